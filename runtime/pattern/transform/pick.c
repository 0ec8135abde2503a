// Picking from a list by a pattern's values.
#include <math.h>

#include "runtime/pattern/transform.h"
#include "runtime/value/heap.h"

typedef struct {
  double highest, scale;
  const pattern *const *items;
} selection;

static const pattern *selected(const selection *among, double selector) {
  return among->items[(size_t)(fmax(0, fmin(selector, among->highest)) * among->scale)];
}

static bool select_item(const void *data, query *q, event *e) {
  (void)q;
  e->value = from_pattern(selected(data, e->value.number));
  return true;
}

const pattern *pattern_select(bool evenly, const pattern *selectors, size_t count,
                              const pattern *const *items) {
  if (count == 0)
    return pattern_silence();
  selection among = {evenly ? 0.999999 : 1, (double)(evenly ? count : count - 1),
                     heap_copy(items, count * sizeof(const pattern *))};
  value selector;
  if (pattern_is_literal(selectors, &selector))
    return selected(&among, selector.number);
  // A filter rather than a map, because the join of a map would try to cache each value of a
  // signal.
  return pattern_join(JOIN_INNER,
                      pattern_filter(select_item, heap_copy(&among, sizeof among), selectors));
}

typedef struct {
  rational stride, count;
  const value *items;
} fit_list;

static bool fit_item(const void *data, query *q, event *e) {
  (void)q;
  const fit_list *list = data;
  rational index = rational_add(rational_whole(e->value.integer),
                                rational_multiply(list->stride, rational_floor(e->part.begin)));
  e->value = force(list->items[rational_to_int(rational_modulo(index, list->count))]);
  return true;
}

const pattern *pattern_fit(int64_t stride, size_t count, const value *items,
                           const pattern *indices) {
  if (count == 0)
    return pattern_silence();
  fit_list list = {rational_whole(stride), rational_whole((int64_t)count),
                   heap_copy(items, count * sizeof *items)};
  return pattern_filter(fit_item, heap_copy(&list, sizeof list), indices);
}
