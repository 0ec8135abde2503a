// The language's arcs, events and patterns, to and from their C forms.
#include "runtime/pattern/records.h"

#include "runtime/pattern/node.h"
#include "runtime/value/heap.h"

static const constructor arc_record = {"Arc", 0, 2, (const char *const[]){"start", "stop"}};
static const constructor event_record = {
    "Event", 0, EVENT_FIELD_COUNT, (const char *const[]){"context", "whole", "part", "value"}};

// A Context made here has a second field, which the language does not see: its positions, with
// their places in the source. So an event that passes through users' code is still highlighted.
static const constructor context_record = {"Context", 0, 1,
                                           (const char *const[]){"contextPosition"}};

span to_span(value arc) {
  const value *ends = to_data(arc)->fields;
  return (span){to_rational(ends[0]), to_rational(ends[1])};
}

value from_span(span s) {
  return data_new(&arc_record, (value[]){from_rational(s.begin), from_rational(s.end)});
}

typedef struct {
  function base;
  const positions *listed;
} position_list;

static value list_positions(const function *self, value *arguments) {
  (void)arguments;
  const positions *listed = ((const position_list *)self)->listed;
  value list = list_empty();
  for (size_t i = listed->count; i-- > 0;) {
    const position *at = listed->items[i];
    list = list_prepend(pair_of(pair_of(from_int(at->begin_column), from_int(at->begin_line)),
                                pair_of(from_int(at->end_column), from_int(at->end_line))),
                        list);
  }
  return list;
}

static value from_positions(const positions *passing) {
  const positions *kept = positions_keep(passing);
  datum *made = heap_new(sizeof *made + 2 * sizeof(value));
  made->constructor = &context_record;
  made->fields[0] = list_empty();
  made->fields[1] = from_opaque((void *)kept);
  if (kept)
    made->fields[0] = value_suspend(
        heap_copy(&(position_list){{list_positions, 0}, kept}, sizeof(position_list)));
  return from_data(made);
}

static const positions *to_positions(value context) {
  const datum *record = to_data(context);
  if (record->constructor == &context_record)
    return record->fields[1].opaque;
  size_t count = 0;
  const value *pairs = list_to_array(record->fields[0], &count);
  positions *made = heap_new(sizeof *made + count * sizeof(const position *));
  for (; made->count < count; made->count++) {
    const value *ends = to_data(pairs[made->count])->fields;
    const value *begin = to_data(ends[0])->fields, *end = to_data(ends[1])->fields;
    position at = {(int)to_int(begin[0]), (int)to_int(begin[1]), (int)to_int(end[0]),
                   (int)to_int(end[1])};
    made->items[made->count] = heap_copy(&at, sizeof at);
  }
  return count ? made : NULL;
}

event to_event(value record) {
  const value *fields = to_data(record)->fields;
  value whole;
  return (event){maybe_get(fields[EVENT_WHOLE], &whole) ? to_span(whole) : span_none(),
                 to_span(fields[EVENT_PART]), force(fields[EVENT_VALUE]),
                 to_positions(fields[EVENT_CONTEXT])};
}

value from_event(const event *e) {
  value whole = event_has_whole(e) ? maybe_just(from_span(e->whole)) : maybe_nothing();
  return data_new(&event_record, (value[]){from_positions(e->positions), whole, from_span(e->part),
                                           value_keep(e->value)});
}

value from_events(const event *events, size_t count) {
  value list = list_empty();
  while (count > 0)
    list = list_prepend(from_event(&events[--count]), list);
  return list;
}

void push_events(query *q, value list) {
  for (value item; list_next(&list, &item);) {
    event made = to_event(item);
    made.positions = q->keeps_positions ? made.positions : NULL;
    *query_push(q) = made;
  }
}

typedef struct {
  pattern base;
  value lazy;
} deferred;

static void ask_deferred(const pattern *self, query *q, const span *asked, want wanted) {
  pattern_ask(force(((const deferred *)self)->lazy).pattern, q, asked, wanted);
  // Prevents a tail call, so that a pattern that only asks itself soon reaches the stack's limit.
  __asm__ volatile("");
}

// A thunk is left until the pattern is asked. The result then has no steps.
static const pattern *to_pattern_later(value lazy) {
  if (!has_kind(lazy, KIND_THUNK))
    return lazy.pattern;
  deferred *made = node_new(sizeof *made, ask_deferred);
  made->lazy = lazy;
  return &made->base;
}

const pattern *to_pattern(value lazy) {
  return value_is_being_forced(lazy) ? to_pattern_later(lazy) : force(lazy).pattern;
}

const pattern **to_patterns(value list, size_t *count) {
  const value *items = list_to_array(list, count);
  const pattern **patterns = heap_new_array(*count, sizeof(const pattern *));
  for (size_t i = 0; i < *count; i++)
    patterns[i] = to_pattern(items[i]);
  return patterns;
}

// Lists of patterns that are nested up to this depth are built at once. It is deeper than people
// write by hand, so their mistakes are reported at once. It is small enough that a function that
// calls itself several times in each list does not build much that may never play.
enum { MAX_EAGER_DEPTH = 5 };

const pattern **to_lazy_patterns(value list, size_t *count) {
  // Nested calls come through the interpreter, so the depth cannot be passed as an argument. A
  // failure unwinds without restoring it, so it is valid only under the guard that set it.
  static _Thread_local struct nesting {
    uint64_t guard;
    int depth;
  } now;
  const struct nesting before = now;
  now = (struct nesting){guard_now.serial, before.guard == guard_now.serial ? before.depth + 1 : 1};
  const value *items = list_to_array(list, count);
  const pattern **patterns = heap_new_array(*count, sizeof(const pattern *));
  for (size_t i = 0; i < *count; i++)
    patterns[i] = now.depth > MAX_EAGER_DEPTH ? to_pattern_later(items[i]) : to_pattern(items[i]);
  now = before;
  return patterns;
}
