// Switching outputs. Members are only ever added, so the scheduler reads the list without a lock.
#include "devices/output/switch.h"

#include <math.h>
#include <stdatomic.h>

#include "runtime/value/heap.h"

typedef struct switch_member {
  struct switch_member *_Atomic next;
  const char *name;
  output *out;
  atomic_bool is_on;
  bool has_tempo; // the scheduler's
} switch_member;

typedef struct {
  output base;
  switch_member *_Atomic first;
  bool owns_members;
  bool has_tempo; // this and `tempo` are the scheduler's
  tempo tempo;
} output_switch;

static switch_member *first_of(output *self) { return ((output_switch *)self)->first; }

// A member that was added late is told the tempo before anything else.
static const output_type *updated_type(output *self, switch_member *member) {
  const output_switch *s = (output_switch *)self;
  if (s->has_tempo && !member->has_tempo && member->out->type->set_tempo)
    member->out->type->set_tempo(member->out, s->tempo, true);
  member->has_tempo = s->has_tempo;
  return member->out->type;
}

static bool is_panic(const message *m) {
  const char *sound = message_string(m, "s");
  return sound && strcmp(sound, "superpanic") == 0;
}

static void send(output *self, const message *m) {
  for (switch_member *each = first_of(self); each; each = each->next)
    if ((each->is_on || is_panic(m)) && updated_type(self, each)->send)
      each->out->type->send(each->out, m);
}

static void prepare(output *self, const message *m) {
  for (switch_member *each = first_of(self); each; each = each->next)
    if (each->is_on && updated_type(self, each)->prepare)
      each->out->type->prepare(each->out, m);
}

static void set_tempo(output *self, tempo now, bool jumped) {
  output_switch *s = (output_switch *)self;
  s->tempo = now;
  s->has_tempo = true;
  for (switch_member *each = s->first; each; each = each->next) {
    if (each->out->type->set_tempo)
      each->out->type->set_tempo(each->out, now, jumped);
    each->has_tempo = true;
  }
}

static void advance(output *self, double time) {
  for (switch_member *each = first_of(self); each; each = each->next)
    if (updated_type(self, each)->advance)
      each->out->type->advance(each->out, time);
}

static void hush(output *self, double time) {
  for (switch_member *each = first_of(self); each; each = each->next)
    if (each->out->type->hush)
      each->out->type->hush(each->out, time);
}

static double needed_lookahead(output *self) {
  double needed = 0;
  for (switch_member *each = first_of(self); each; each = each->next)
    if (each->is_on && each->out->type->needed_lookahead)
      needed = fmax(needed, each->out->type->needed_lookahead(each->out));
  return needed;
}

static void close_members(output *self) {
  for (switch_member *each = first_of(self); each && ((output_switch *)self)->owns_members;
       each = each->next)
    each->out->type->close(each->out);
}

output *output_switch_new(void) {
  static const output_type type = {.send = send,
                                   .prepare = prepare,
                                   .set_tempo = set_tempo,
                                   .advance = advance,
                                   .hush = hush,
                                   .needed_lookahead = needed_lookahead,
                                   .close = close_members};
  return heap_copy(&(output_switch){{&type}, .owns_members = true}, sizeof(output_switch));
}

void output_switch_add(output *self, const char *name, output *member) {
  switch_member *_Atomic *end = &((output_switch *)self)->first;
  while (*end)
    end = &(*end)->next;
  *end = heap_copy(&(switch_member){.name = name, .out = member}, sizeof(switch_member));
}

output *output_switch_find(output *self, const char *name) {
  for (switch_member *each = first_of(self); each; each = each->next)
    if (strcmp(each->name, name) == 0)
      return each->out;
  return NULL;
}

void output_switch_turn_on(output *self, const output *member) {
  for (switch_member *each = first_of(self); each; each = each->next)
    if (each->out == member)
      each->is_on = true;
}

void output_switch_select(output *self, const output *member) {
  for (switch_member *each = first_of(self); each; each = each->next)
    each->is_on = each->out == member;
}

output *output_borrow(output *owned_elsewhere) {
  output *borrower = output_switch_new();
  ((output_switch *)borrower)->owns_members = false;
  output_switch_add(borrower, "", owned_elsewhere);
  output_switch_select(borrower, owned_elsewhere);
  return borrower;
}
