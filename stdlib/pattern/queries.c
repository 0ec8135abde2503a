// The primitives of queries.tidalc: a pattern as a function from a State to events.
#include "runtime/pattern/build.h"
#include "runtime/pattern/node.h"
#include "runtime/pattern/records.h"
#include "stdlib/primitives.h"

static value run_query(value *arguments) {
  const value *state = to_data(arguments[1])->fields;
  query *q = query_new();
  q->state = to_controls(force(state[1]));
  q->keeps_positions = true;
  span asked = to_span(state[0]);
  pattern_ask(to_pattern(arguments[0]), q, &asked, WANT_ALL);
  return from_events(q->events, q->count);
}

typedef struct {
  pattern base;
  value answer; // State -> [Event a]
} function_node;

static const constructor state_record = {"State", 0, 2, (const char *const[]){"arc", "controls"}};

static void ask_function_node(const pattern *self, query *q, const span *asked, want wanted) {
  (void)wanted;
  value known = value_keep(from_controls(q->state ? q->state : controls_empty()));
  value state = data_new(&state_record, (value[]){from_span(*asked), known});
  push_events(q, apply1(((const function_node *)self)->answer, state));
}

static value from_query_function(value *arguments) {
  function_node *made = node_new(sizeof *made, ask_function_node);
  made->answer = arguments[0];
  return from_pattern(&made->base);
}

static value split_queries(value *arguments) {
  return from_pattern(pattern_split(to_pattern(arguments[0])));
}

// A pattern, and a function of the language that changes its queries or its answers.
typedef struct {
  pattern base;
  value change;
  const pattern *child;
} rewrite_node;

static pattern *rewrite_node_new(ask_function *ask, const value *arguments) {
  rewrite_node *made = node_new(sizeof *made, ask);
  made->change = arguments[0];
  made->child = to_pattern(arguments[1]);
  return &made->base;
}

static void ask_changed_events(const pattern *self, query *q, const span *asked, want wanted) {
  (void)wanted;
  const rewrite_node *node = (const rewrite_node *)self;
  size_t first = q->count;
  pattern_ask_with_positions(node->child, q, asked);
  value events = from_events(q->events + first, q->count - first);
  q->count = first;
  push_events(q, apply1(node->change, events));
}

static value with_events(value *arguments) {
  pattern *made = rewrite_node_new(ask_changed_events, arguments);
  node_set_steps(made, pattern_steps(((const rewrite_node *)made)->child));
  return from_pattern(made);
}

static span changed_span(const rewrite_node *node, span old) {
  return to_span(apply1(node->change, from_span(old)));
}

static void ask_changed_query(const pattern *self, query *q, const span *asked, want wanted) {
  (void)wanted;
  const rewrite_node *node = (const rewrite_node *)self;
  span inner = changed_span(node, *asked);
  pattern_ask(node->child, q, &inner, WANT_ALL);
}

static value with_query_arc(value *arguments) {
  return from_pattern(rewrite_node_new(ask_changed_query, arguments));
}

static void ask_changed_results(const pattern *self, query *q, const span *asked, want wanted) {
  (void)wanted;
  const rewrite_node *node = (const rewrite_node *)self;
  size_t first = q->count;
  pattern_ask(node->child, q, asked, WANT_ALL);
  for (event *e = q->events + first; e < q->events + q->count; e++) {
    if (event_has_whole(e))
      e->whole = changed_span(node, e->whole);
    e->part = changed_span(node, e->part);
  }
}

static value with_result_arc(value *arguments) {
  return from_pattern(rewrite_node_new(ask_changed_results, arguments));
}

const primitive pattern_queries_primitives[] = {
    {"query", 2, run_query},
    {"pattern", 1, from_query_function},
    {"splitQueries", 1, split_queries},
    {"withEvents", 2, with_events},
    {"withQueryArc", 2, with_query_arc},
    {"withResultArc", 2, with_result_arc},
    {0},
};
