// An output that stands for several others, which can be added and switched while the music plays.
#pragma once

#include "runtime/slots/output.h"

// It is on the collected heap, and closes its members. One thread at a time may change it.
output *output_switch_new(void);

// The member starts switched off. It then gets no events, but still the tempo, `hush` and `panic`.
void output_switch_add(output *self, const char *name, output *member);

// NULL if there is no member of that name.
output *output_switch_find(output *self, const char *name);

void output_switch_turn_on(output *self, const output *member);

// Turns that member on, and all others off. It may be NULL.
void output_switch_select(output *self, const output *member);

// An output that passes everything on to `owned_elsewhere`, but does not close it.
output *output_borrow(output *owned_elsewhere);
