// The stage's outputs: which of them an event goes to, and in what form.
#pragma once

#include "runtime/clock/stage.h"

typedef struct {
  const char *sound; // or NULL
  output *out;
} route;

typedef struct {
  output **items;
  size_t count;
} output_list;

typedef struct {
  output_list house; // what `--out` names
  output_list every; // those and the routed ones, once each
  route *routes;
  size_t route_count;
  field *fields; // the scheduler's room for one message
  size_t field_capacity;
} outlets;

void outlets_add(outlets *o, output *out);
void outlets_add_route(outlets *o, const char *sound, output *out);

// Gives `m` its fields from the controls, and sends it. Its times do not yet include `nudge`.
void outlets_send(outlets *o, const wiring *through, message m, const controls *values);

void outlets_prepare(outlets *o, const controls *values);
void outlets_highlight(const wiring *through, message m, const event *e);
void outlets_set_tempo(const outlets *o, tempo now, bool jumped);
void outlets_advance(const outlets *o, double time);
void outlets_hush(const outlets *o, double time);
void outlets_close(outlets *o);

// Whether an output keeps time for others, and so needs the clock even when nothing plays.
bool outlets_keep_time(const outlets *o);

// A control's value as a number, if it is one.
bool control_number(const value *item, double *number);

// False for a value that no output has a form for, such as a pattern.
bool control_as_field(const control *from, field *made);

// An event's `nudge`, or 0.
double controls_nudge(const controls *values);
