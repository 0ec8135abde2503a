// Sorting the events on a query's stack.
#pragma once

#include "runtime/pattern/pattern.h"

// Negative, zero or positive.
typedef int event_order(const event *a, const event *b);

// By start, then by end.
int span_compare(const span *a, const span *b);

// Signals come first.
int event_compare_wholes(const event *a, const event *b);

// Sorts the events from `first` up; equal ones keep their order. `order` may fail the guard.
void query_sort(query *q, size_t first, event_order *order);
