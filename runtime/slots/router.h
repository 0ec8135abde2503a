// The router turns an event into a message, and decides which outputs receive it.
#pragma once

#include "runtime/pattern/pattern.h"
#include "runtime/slots/routing.h"

typedef struct {
  const char *sound; // or NULL
  output *out;
} route;

typedef struct {
  output **items;
  size_t count;
} output_list;

typedef struct {
  output_list defaults; // what `--out` names
  output_list every;    // those and the routed ones, once each
  route *routes;
  size_t route_count;
  field *fields; // space for the fields of one message
  size_t field_capacity;
} router;

void router_add(router *o, output *out);
void router_add_route(router *o, const char *sound, output *out);

// Gives `m` its fields from the controls, and sends it. Its times do not yet include `nudge`.
void router_send(router *o, const routing *through, message m, const controls *values);

void router_prepare(router *o, const controls *values);
void router_highlight(const routing *through, message m, const event *e);
void router_set_tempo(const router *o, tempo now, bool jumped);
void router_advance(const router *o, double time);
void router_hush(const router *o, double time);
void router_close(router *o);

// The largest lookahead that an output needs.
double router_needed_lookahead(const router *o);

// Whether an output sends a clock to other programs, and so needs the clock even when nothing
// plays.
bool router_needs_clock(const router *o);

// A control's value as a number, if it is one.
bool control_number(const value *item, double *number);

// False for a value that no output has a form for, such as a pattern.
bool control_as_field(const control *from, field *made);

// An event's `nudge`, or 0.
double controls_nudge(const controls *values);
