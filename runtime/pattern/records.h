// The language's Arc and Event, and its lists of patterns, to and from their C forms.
#pragma once

#include "runtime/pattern/pattern.h"

// The fields of the language's Event.
enum { EVENT_CONTEXT, EVENT_WHOLE, EVENT_PART, EVENT_VALUE, EVENT_FIELD_COUNT };

span to_span(value arc);
value from_span(span s);

// The results of these may be kept past the query.
event to_event(value record);
value from_event(const event *e);
value from_events(const event *events, size_t count);

// Pushes each event of a list.
void push_events(query *q, value list);

// An array on the heap.
const pattern **to_patterns(value list, size_t *count);

// The same, for patterns that play in different cycles. Such lists may nest endlessly, as in `go k
// = cat [pure k, go (k + 1)]`, so deeply nested ones are built only when they are asked.
const pattern **to_lazy_patterns(value list, size_t *count);
