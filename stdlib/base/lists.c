// Primitives that walk or sort whole lists, in constant stack. Each advances its own argument as it
// walks, so that the cells already passed can be collected.
#include <inttypes.h>
#include <string.h>

#include "runtime/value/guard.h"
#include "runtime/value/heap.h"
#include "stdlib/primitives.h"

static value length(value *arguments) {
  int64_t count = 0;
  for (value item; list_next(&arguments[0], &item);)
    count++;
  return from_int(count);
}

static value reverse(value *arguments) {
  value reversed = list_empty();
  for (value item; list_next(&arguments[0], &item);)
    reversed = list_prepend(item, reversed);
  return reversed;
}

static value drop(value *arguments) {
  value item;
  for (int64_t left = to_int(arguments[0]); left > 0 && list_next(&arguments[1], &item);)
    left--;
  return arguments[1];
}

static value item_at(value *arguments) {
  int64_t wanted = to_int(arguments[1]), passed = 0;
  if (wanted < 0)
    guard_fail("`!!` counts from 0, so there is no item %" PRId64, wanted);
  for (value item; list_next(&arguments[0], &item); passed++)
    if (passed == wanted)
      return item;
  guard_fail("`!!` counts from 0, so a list of length %" PRId64 " has no item %" PRId64, passed,
             wanted);
}

static value fold_strictly(value *arguments) {
  value total = force(arguments[1]);
  for (value item; list_next(&arguments[2], &item);)
    total = apply2(arguments[0], total, item);
  return total;
}

// Each deferred step takes stack when it is forced, so the total is forced after this many.
enum { MAX_DEFERRED_STEPS = 256 };

static value fold_lazily(value *arguments) {
  value total = arguments[1], item;
  for (size_t done = 1; list_next(&arguments[2], &item); done++) {
    total = apply_later(arguments[0], 2, (value[]){total, item});
    if (done % MAX_DEFERRED_STEPS == 0)
      total = force(total);
  }
  return total;
}

// Whether `a` belongs after `b`. `order` is the user's comparison, or () to compare by value.
typedef bool follows_test(value order, value a, value b);

// A stable merge sort; `spare` has room for half of the items.
static void merge_sort(value *items, size_t count, value *spare, follows_test *follows,
                       value order) {
  if (count < 2)
    return;
  size_t half = count / 2;
  merge_sort(items, half, spare, follows, order);
  merge_sort(items + half, count - half, spare, follows, order);
  if (!follows(order, items[half - 1], items[half]))
    return;
  memcpy(spare, items, half * sizeof(value));
  for (size_t left = 0, right = half, at = 0; left < half; at++)
    items[at] =
        right < count && follows(order, spare[left], items[right]) ? items[right++] : spare[left++];
}

static value sorted(value list, follows_test *follows, value order) {
  size_t count = 0;
  value *items = list_to_array(list, &count);
  // A comparison by value would force them all anyway, and then go through each thunk many times.
  for (size_t i = 0; count > 1 && has_kind(order, KIND_DATA) && i < count; i++)
    items[i] = force(items[i]);
  merge_sort(items, count, heap_new_array(count / 2 + 1, sizeof(value)), follows, order);
  return list_of(count, items);
}

static bool is_greater(value order, value a, value b) {
  (void)order;
  return value_compare(a, b) > 0;
}

static bool has_greater_first(value order, value a, value b) {
  return is_greater(order, to_data(a)->fields[0], to_data(b)->fields[0]);
}

static bool is_ordered_after(value order, value a, value b) {
  enum { INDEX_OF_GT = 2 };
  return apply2(order, a, b).data->constructor->index == INDEX_OF_GT;
}

static value sort(value *arguments) { return sorted(arguments[0], is_greater, value_unit()); }

static value sort_by_firsts(value *arguments) {
  return sorted(arguments[0], has_greater_first, value_unit());
}

static value sort_by(value *arguments) {
  return sorted(arguments[1], is_ordered_after, arguments[0]);
}

const primitive list_primitives[] = {
    {"listLength", 1, length},
    {"listReverse", 1, reverse},
    {"listDrop", 2, drop},
    {"listIndex", 2, item_at},
    {"foldStrictly", 3, fold_strictly},
    {"foldLazily", 3, fold_lazily},
    {"sort", 1, sort},
    {"sortByFirsts", 1, sort_by_firsts},
    {"sortBy", 2, sort_by},
    {0},
};
