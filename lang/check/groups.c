// Sorting definitions by what they use: Tarjan's strongly connected components.
#include "lang/check/groups.h"

#include "runtime/value/guard.h"
#include "runtime/value/heap.h"

typedef struct {
  dependent **stack;
  size_t depth, visited;
  binding_groups groups;
} sorter;

static void sort_from(sorter *s, dependent *definition) {
  guard_descend();
  size_t bottom = s->depth;
  definition->order = definition->lowest = ++s->visited;
  s->stack[s->depth++] = definition;
  for (size_t i = 0; i < definition->use_count; i++) {
    dependent *used = definition->uses[i];
    if (!used->order)
      sort_from(s, used);
    if (!used->is_sorted && used->lowest < definition->lowest)
      definition->lowest = used->lowest;
  }
  if (definition->lowest != definition->order)
    return;
  bindings group = {0};
  for (size_t i = bottom; i < s->depth; i++) {
    s->stack[i]->is_sorted = true;
    HEAP_PUSH(group.items, group.count, s->stack[i]->binding);
  }
  s->depth = bottom;
  HEAP_PUSH(s->groups.items, s->groups.count, group);
}

binding_groups groups_of(dependent *const *definitions, size_t count) {
  sorter s = {heap_new_array(count, sizeof(dependent *))};
  for (size_t i = 0; i < count; i++)
    if (!definitions[i]->order)
      sort_from(&s, definitions[i]);
  return s.groups;
}
