// Making types, looking into them, and unifying them.
#include "lang/types/type.h"

#include <string.h>

#include "lang/types/binding.h"
#include "runtime/value/guard.h"
#include "runtime/value/heap.h"

static type *make(type model) { return heap_copy(&model, sizeof model); }

type *type_variable(int level) { return make((type){.form = TYPE_VARIABLE, .level = level}); }

type **type_fresh_variables(size_t count, int level) {
  type **made = heap_new_array(count, sizeof(type *));
  for (size_t i = 0; i < count; i++)
    made[i] = type_variable(level);
  return made;
}

type *type_named(const char *name) {
  return make((type){.form = TYPE_NAME, .name = symbol_of(name)});
}

type *type_apply(type *function, type *argument) {
  return make((type){.form = TYPE_APPLY, .function = function, .argument = argument});
}

// A name never changes, so the commonest are made once.
static type *shared(type **made, const char *name) {
  return *made ? *made : (*made = type_named(name));
}

type *type_function(type *from, type *to) {
  static type *arrow;
  return type_apply(type_apply(shared(&arrow, "->"), from), to);
}

type *type_list(type *item) {
  static type *list;
  return type_apply(shared(&list, "[]"), item);
}

type *type_pattern(type *item) { return type_apply(type_named("Pattern"), item); }

type *type_string(void) {
  static type *character;
  return type_list(shared(&character, "Char"));
}

type *type_controls(void) {
  return type_apply(type_apply(type_named("Map"), type_string()), type_named("Value"));
}

type *type_tuple(size_t size, type *const *items) {
  char name[MAX_TUPLE_SIZE + 2] = "(";
  size_t commas = size ? size - 1 : 0;
  memset(name + 1, ',', commas);
  name[commas + 1] = ')';
  type *tuple = type_named(name);
  for (size_t i = 0; i < size; i++)
    tuple = type_apply(tuple, items[i]);
  return tuple;
}

type *type_head(const type *t) {
  type *head = type_resolve(t);
  while (head->form == TYPE_APPLY)
    head = type_resolve(head->function);
  return head;
}

bool type_is_users(const type *t) {
  const type_definition *declared = type_head(t)->definition;
  return declared && declared->fingerprint;
}

bool type_is(const type *t, const char *name) {
  const type *head = t ? type_head(t) : NULL;
  return head && head->form == TYPE_NAME && head->name[0] == name[0] &&
         strcmp(head->name, name) == 0 && !type_is_users(head);
}

bool type_is_tuple(const type *t) {
  const type *head = type_head(t);
  return head->form == TYPE_NAME && head->name[0] == '(';
}

size_t type_argument_count(const type *t) {
  size_t count = 0;
  for (t = type_resolve(t); t->form == TYPE_APPLY; t = type_resolve(t->function))
    count++;
  return count;
}

type *type_argument(const type *t, int index) {
  int count = t ? (int)type_argument_count(t) : 0;
  if (index >= count)
    return NULL;
  for (t = type_resolve(t); --count > index;)
    t = type_resolve(t->function);
  return type_resolve(t->argument);
}

static bool is_function(const type *t) { return type_is(t, "->") && type_argument_count(t) == 2; }

type *type_result(const type *t) {
  while (is_function(t))
    t = type_argument(t, 1);
  return type_resolve(t);
}

type *type_parameter(const type *function, size_t index) {
  for (; index > 0 && is_function(function); index--)
    function = type_argument(function, 1);
  return is_function(function) ? type_argument(function, 0) : NULL;
}

size_t type_arity(const type *t) {
  size_t count = 0;
  for (; is_function(t); t = type_argument(t, 1))
    count++;
  return count;
}

bool type_is_string(const type *t) {
  return type_is(t, "[]") && type_is(type_argument(t, 0), "Char");
}

bool type_is_controls(const type *t) {
  return type_is(t, "Map") && type_is_string(type_argument(t, 0)) &&
         type_is(type_argument(t, 1), "Value");
}

bool type_is_control_pattern(const type *t) {
  return type_is(t, "Pattern") && type_is_controls(type_argument(t, 0));
}

bool type_is_arc(const type *t) {
  return type_is(t, "ArcF") && type_is(type_argument(t, 0), "Rational");
}

value_kind type_number_kind(const type *t) {
  return type_is(t, "Int")        ? KIND_INT
         : type_is(t, "Integer")  ? KIND_INTEGER
         : type_is(t, "Rational") ? KIND_RATIONAL
         : type_is(t, "Note")     ? KIND_NOTE
                                  : KIND_DOUBLE;
}

size_t type_constructors(const type *t, const constructor *const **constructors) {
  const type_definition *declared = t ? type_head(t)->definition : NULL;
  *constructors = declared ? declared->constructors : NULL;
  return declared ? declared->variants.count : 0;
}

// The library's types have no fingerprint, so they equal those that C code makes by name.
bool type_names_equal(const type *a, const type *b) {
  return a->name == b->name && (a->definition ? a->definition->fingerprint : 0) ==
                                   (b->definition ? b->definition->fingerprint : 0);
}

bool type_variables_hold(const type_variables *set, const type *variable) {
  for (size_t i = 0; i < set->count; i++) {
    guard_step();
    if (set->items[i] == variable)
      return true;
  }
  return false;
}

void type_gather_variables(const type *t, int level, type_variables *into) {
  guard_descend();
  type *found = type_resolve(t);
  if (found->form == TYPE_APPLY) {
    type_gather_variables(found->function, level, into);
    type_gather_variables(found->argument, level, into);
  } else if (found->form == TYPE_VARIABLE && found->level > level &&
             !type_variables_hold(into, found)) {
    HEAP_PUSH(into->items, into->count, found);
  }
}

type *type_replace(const type *t, size_t count, type *const *variables, type *const *replacements) {
  guard_descend();
  type *found = type_resolve(t);
  if (found->form == TYPE_APPLY && count > 0) {
    type *function = type_replace(found->function, count, variables, replacements);
    type *argument = type_replace(found->argument, count, variables, replacements);
    bool same =
        function == type_resolve(found->function) && argument == type_resolve(found->argument);
    return same ? found : type_apply(function, argument);
  }
  for (size_t i = 0; found->form == TYPE_VARIABLE && i < count; i++) {
    guard_step();
    if (variables[i] == found)
      return replacements[i];
  }
  return found;
}

// The occurs check. `variable` may not be bound to a type that contains it, or that contains a
// rigid variable of an inner definition. As a side effect, the variables of `t` are moved out to
// the level of `variable`.
static bool admits(const type *variable, type *t) {
  guard_descend();
  t = type_resolve(t);
  if (t->form == TYPE_APPLY)
    return admits(variable, t->function) && admits(variable, t->argument);
  if (t->form == TYPE_VARIABLE && t->level > variable->level) {
    if (t->rigid)
      return false;
    t->level = variable->level;
  }
  return t != variable;
}

static bool is_open(const type *t) { return t->form == TYPE_VARIABLE && !t->rigid; }

// `trail` lists the variables bound so far, so that they can be unbound. It is linked through their
// `function` field, which variables do not otherwise use.
static bool unify(type *a, type *b, type **trail) {
  guard_descend();
  a = type_resolve(a);
  b = type_resolve(b);
  if (a == b)
    return true;
  if (is_open(a) || is_open(b)) {
    type *variable = is_open(b) ? b : a, *other = is_open(b) ? a : b;
    if (!admits(variable, other))
      return false;
    variable->bound = other;
    variable->function = *trail;
    *trail = variable;
    return true;
  }
  if (a->form == TYPE_APPLY && b->form == TYPE_APPLY)
    return unify(a->function, b->function, trail) && unify(a->argument, b->argument, trail);
  return a->form == TYPE_NAME && b->form == TYPE_NAME && type_names_equal(a, b);
}

static void unbind(type *trail) {
  for (; trail; trail = trail->function)
    trail->bound = NULL;
}

bool type_unify(type *expected, type *actual) {
  type *trail = NULL;
  bool unified = unify(expected, actual, &trail);
  if (!unified)
    unbind(trail);
  return unified;
}

bool type_fits(type *expected, type *actual) {
  type *trail = NULL;
  bool unified = unify(expected, actual, &trail);
  unbind(trail);
  return unified;
}
