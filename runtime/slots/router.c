// Turning events into messages, and handing them to the outputs that should have them.
#include "runtime/slots/router.h"

#include <math.h>
#include <stdlib.h>

#include "runtime/value/heap.h"

static void add_once(output_list *list, output *out) {
  for (size_t i = 0; i < list->count; i++)
    if (list->items[i] == out)
      return;
  HEAP_PUSH(list->items, list->count, out);
}

void router_add(router *o, output *out) {
  add_once(&o->defaults, out);
  add_once(&o->every, out);
}

void router_add_route(router *o, const char *sound, output *out) {
  HEAP_PUSH(o->routes, o->route_count, ((route){sound ? symbol_of(sound) : NULL, out}));
  add_once(&o->every, out);
}

bool control_number(const value *item, double *number) {
  switch (item ? kind_of(*item) : KIND_NIL) {
  case KIND_DOUBLE:
  case KIND_NOTE:
    *number = item->number;
    return true;
  case KIND_RATIONAL:
    *number = rational_to_double(to_rational(*item));
    return true;
  case KIND_INT:
  case KIND_INTEGER:
  case KIND_BOOL:
    *number = (double)item->integer;
    return true;
  default:
    return false;
  }
}

double controls_nudge(const controls *values) {
  double nudge = 0;
  return control_number(controls_find(values, SYMBOL("nudge")), &nudge) && isfinite(nudge) ? nudge
                                                                                           : 0;
}

static bool read_bytes(field *made, value list) {
  size_t length = 0;
  for (value rest = list; has_kind(rest, KIND_CONS); rest = rest.cons->tail, length++)
    if (!has_kind(rest.cons->head, KIND_INT))
      return false;
  char *bytes = heap_new_bytes(length + 1);
  *made = (field){made->key, FIELD_BYTES, .bytes = bytes, .length = length};
  for (; has_kind(list, KIND_CONS); list = list.cons->tail)
    *bytes++ = (char)list.cons->head.integer;
  return true;
}

bool control_as_field(const control *from, field *made) {
  value item = from->value;
  *made = (field){.key = from->key, .kind = FIELD_STRING, .bytes = ""};
  if (has_kind(item, KIND_TEXT)) {
    made->bytes = item.text->bytes;
    made->length = item.text->length;
    return true;
  }
  if (has_kind(item, KIND_CONS))
    return read_bytes(made, item);
  if (has_kind(item, KIND_NIL))
    return true;
  bool is_whole =
      has_kind(item, KIND_INT) || has_kind(item, KIND_INTEGER) || has_kind(item, KIND_BOOL);
  made->kind = is_whole ? FIELD_INTEGER : FIELD_FLOAT;
  return control_number(&item, &made->number);
}

static int by_key(const void *a, const void *b) {
  return strcmp(((const field *)a)->key, ((const field *)b)->key);
}

static void read_fields(router *o, message *m, const controls *values) {
  if (values->count >= o->field_capacity) {
    o->field_capacity = 2 * (size_t)values->count + 1;
    o->fields = heap_new_array(o->field_capacity, sizeof(field));
  }
  m->fields = o->fields;
  for (uint32_t i = 0; i < values->count; i++)
    m->count += control_as_field(&values->entries[i], &o->fields[m->count]);
  qsort(o->fields, m->count, sizeof(field), by_key);
}

static bool has_bus(const controls *values) {
  for (uint32_t i = 0; i < values->count; i++)
    if (values->entries[i].key[0] == '^')
      return true;
  return false;
}

static void deliver(output *out, const message *m, bool preparing) {
  void (*method)(output *, const message *) = preparing ? out->type->prepare : out->type->send;
  if (method)
    method(out, m);
}

static bool deliver_by_route(const router *o, const message *m, bool preparing) {
  const char *sound = o->route_count ? message_string(m, "s") : NULL;
  bool is_routed = false;
  for (size_t i = 0; sound && i < o->route_count; i++) {
    if (o->routes[i].sound && strcmp(o->routes[i].sound, sound) == 0) {
      deliver(o->routes[i].out, m, preparing);
      is_routed = true;
    }
  }
  return is_routed;
}

void router_send(router *o, const routing *through, message m, const controls *values) {
  if (!m.is_onset && !has_bus(values))
    return;
  read_fields(o, &m, values);
  message_move(&m, controls_nudge(values));
  if (deliver_by_route(o, &m, false))
    return;
  for (size_t i = 0; i < through->target_count; i++)
    deliver(through->targets[i], &m, false);
  m.dirt_latency = through->dirt_latency;
  for (size_t i = 0; through->uses_default_outputs && i < o->defaults.count; i++)
    deliver(o->defaults.items[i], &m, false);
}

void router_prepare(router *o, const controls *values) {
  message m = {.is_onset = true, .delta = 1, .cps = 1};
  read_fields(o, &m, values);
  if (!deliver_by_route(o, &m, true))
    for (size_t i = 0; i < o->defaults.count; i++)
      deliver(o->defaults.items[i], &m, true);
}

void router_highlight(const routing *through, message m, const event *e) {
  message_move(&m, controls_nudge(e->value.controls));
  for (size_t i = 0; e->positions && i < e->positions->count; i++) {
    const position *step = e->positions->items[i];
    const int corners[4] = {step->begin_column, step->begin_line, step->end_column, step->end_line};
    for (size_t k = 0; k < through->target_count; k++)
      if (through->targets[k]->type->highlight)
        through->targets[k]->type->highlight(through->targets[k], &m, corners);
  }
}

void router_set_tempo(const router *o, tempo now, bool jumped) {
  for (size_t i = 0; i < o->every.count; i++)
    if (o->every.items[i]->type->set_tempo)
      o->every.items[i]->type->set_tempo(o->every.items[i], now, jumped);
}

void router_advance(const router *o, double time) {
  for (size_t i = 0; i < o->every.count; i++)
    if (o->every.items[i]->type->advance)
      o->every.items[i]->type->advance(o->every.items[i], time);
}

void router_hush(const router *o, double time) {
  for (size_t i = 0; i < o->every.count; i++)
    if (o->every.items[i]->type->hush)
      o->every.items[i]->type->hush(o->every.items[i], time);
}

void router_close(router *o) {
  for (size_t i = 0; i < o->every.count; i++)
    o->every.items[i]->type->close(o->every.items[i]);
  *o = (router){0};
}

double router_needed_lookahead(const router *o) {
  double needed = 0;
  for (size_t i = 0; i < o->every.count; i++)
    if (o->every.items[i]->type->needed_lookahead)
      needed = fmax(needed, o->every.items[i]->type->needed_lookahead(o->every.items[i]));
  return needed;
}

bool router_needs_clock(const router *o) {
  for (size_t i = 0; i < o->route_count; i++)
    if (!o->routes[i].sound && o->routes[i].out->type->advance)
      return true;
  return false;
}
