// Defaulting: choosing a type that the code does not determine, as for `2 + 2` or a bare "bd sn".
// The candidates are tried in order, and the first that meets all the constraints is taken.
#include "lang/check/checker.h"

#include "lang/check/constant.h"
#include "lang/explain/explain.h"
#include "runtime/value/guard.h"
#include "runtime/value/heap.h"
#include "runtime/value/table.h"

// Integer, Rational, Double and Pattern String are the defaults. The rest are tried only where
// those would fail.
static type_variables candidates(bool is_container) {
  static type_variables values, containers;
  if (!values.count) {
    type *list[] = {type_named("Pattern"), type_named("[]"), type_named("IO")};
    containers = (type_variables){heap_copy(list, sizeof list), sizeof list / sizeof(type *)};
    type *plain[] = {type_named("Integer"),
                     type_named("Rational"),
                     type_named("Double"),
                     type_pattern(type_string()),
                     type_string(),
                     type_pattern(type_named("Integer")),
                     type_pattern(type_named("Double")),
                     type_named("Int"),
                     type_named("Note"),
                     type_named("Bool")};
    values = (type_variables){heap_copy(plain, sizeof plain), sizeof plain / sizeof(type *)};
  }
  return is_container ? containers : values;
}

static void read_string(void *data) {
  const node *string = data;
  constant_of_literal(string, string->meaning->type, &(value){0});
}

// With `works`, also rejects a choice that would certainly fail at run time: one that makes a
// string bad mini-notation, or that compares patterns.
static bool satisfies(const predicates *about, bool works) {
  for (size_t i = 0; i < about->count; i++)
    if (!class_admits(about->items[i].class, about->items[i].type))
      return false;
  for (size_t i = 0; works && i < about->count; i++) {
    const predicate *each = &about->items[i];
    if ((each->class & (CLASS_EQ | CLASS_ORD)) && type_is(each->type, "Pattern"))
      return false;
    if (each->origin->kind == NODE_STRING &&
        !guard_run(NULL, read_string, (void *)each->origin, &(failure){0}))
      return false;
  }
  return true;
}

static void choose(type *variable, const predicates *about) {
  bool is_container = false;
  for (size_t i = 0; i < about->count; i++)
    is_container = is_container ||
                   (about->items[i].class & (CLASSES_OF_CONTAINERS | CLASS_FOLDABLE)) ||
                   type_argument_count(about->items[i].type) > 0;
  type_variables choices = candidates(is_container);
  for (size_t i = 0; i < 2 * choices.count; i++) {
    variable->bound = choices.items[i % choices.count];
    if (satisfies(about, i < choices.count))
      return;
  }
  variable->bound = NULL;
  explain_conflicting_classes(about);
}

void check_default(checker *c, size_t from, int level, const type_variables *kept) {
  // Choosing a container uncovers predicates on what it holds.
  for (;;) {
    check_reduce(c, from);
    table about = {0};
    type_variables open = {0};
    bool has_container = false;
    for (size_t i = from; i < c->wanted.count; i++) {
      type *variable = type_head(c->wanted.items[i].type);
      if (variable->level <= level || variable->rigid || type_variables_hold(kept, variable))
        continue;
      predicates *list = table_get(&about, variable);
      if (!list) {
        table_put(&about, variable, list = heap_new(sizeof *list));
        HEAP_PUSH(open.items, open.count, variable);
      }
      HEAP_PUSH(list->items, list->count, c->wanted.items[i]);
      has_container |= type_argument_count(c->wanted.items[i].type) > 0;
    }
    if (open.count == 0)
      return;
    for (size_t i = 0; i < open.count; i++) {
      const predicates *list = table_get(&about, open.items[i]);
      bool applied = false;
      for (size_t k = 0; k < list->count; k++)
        applied = applied || type_argument_count(list->items[k].type) > 0;
      if (applied || !has_container)
        choose(open.items[i], list);
    }
  }
}
