// Joining the parts of an event that was cut at the borders of slices. Events are passed on in
// their original order, once they are complete.
#pragma once

#include "runtime/scheduler/sequencer.h"

typedef struct rejoiner rejoiner;

rejoiner *rejoiner_new(sequencer_visitor *visit, void *data);
void rejoiner_begin_slice(rejoiner *r, span slice);

// `unresolved` is the value with its stateful controls still in it, by which parts are matched. An
// event that is not wanted only serves to lengthen an earlier one.
void rejoiner_add(rejoiner *r, const char *slot, const event *e, value unresolved, bool is_wanted);

void rejoiner_finish(rejoiner *r);
