// Primitives that see a pattern as a function from a State to events.
#include "lang/primitive.h"
#include "runtime/pattern/node.h"
#include "runtime/pattern/records.h"

static const constructor state_record = {"State", 0, 2, (const char *const[]){"arc", "controls"}};

typedef struct {
  pattern base;
  value answer; // State -> [Event a]
} handmade;

static void ask_handmade(const pattern *self, query *q, const span *asked, want wanted) {
  (void)wanted;
  value known = value_keep(from_controls(q->state ? q->state : controls_empty()));
  value state = data_new(&state_record, (value[]){from_span(*asked), known});
  push_events(q, apply1(((const handmade *)self)->answer, state));
}

static value from_query_function(value *arguments) {
  handmade *made = node_new(sizeof *made, ask_handmade);
  made->answer = arguments[0];
  return from_pattern(&made->base);
}

static value run_query(value *arguments) {
  const value *state = to_data(arguments[1])->fields;
  query *q = query_new();
  q->state = to_controls(force(state[1]));
  q->keeps_positions = true;
  span asked = to_span(state[0]);
  pattern_ask(to_pattern(arguments[0]), q, &asked, WANT_ALL);
  return from_events(q, 0);
}

const primitive query_primitives[] = {
    {"pattern", 1, from_query_function},
    {"query", 2, run_query},
    {0},
};
