// The compiled forms of global names, and the choice among an overloaded name's instances.
#include "lang/compile/instances.h"

#include <string.h>

#include "lang/check/lookup.h"
#include "lang/library/index.h"
#include "runtime/value/buffer.h"
#include "runtime/value/guard.h"
#include "runtime/value/heap.h"

// No class depends on what is still a variable, so all variables count as the same.
static bool agree(const type *a, const type *b) {
  guard_descend();
  a = type_resolve(a);
  b = type_resolve(b);
  if (a == b || a->form != b->form)
    return a == b;
  if (a->form == TYPE_APPLY)
    return agree(a->function, b->function) && agree(a->argument, b->argument);
  return a->form == TYPE_VARIABLE || type_names_equal(a, b);
}

bool instances_agree(const binding *general, type *const *a, type *const *b) {
  for (size_t i = 0; general->scheme && i < general->scheme->parameter_count; i++)
    if (!agree(a[i], b[i]))
      return false;
  return true;
}

static type *specialised(const binding *general, const type *t, type **arguments) {
  return type_replace(t, general->scheme->parameter_count, general->scheme->variables.items,
                      arguments);
}

static const primitive *find_primitive(const binding *named) {
  static table by_name;
  if (!by_name.count) {
    table all = {0};
    for (const primitive *const *list = primitive_tables; *list; list++) {
      for (const primitive *each = *list; each->name; each++) {
        if (table_get(&all, symbol_of(each->name)))
          guard_fail("there are two primitives called `%s`", each->name);
        table_put(&all, symbol_of(each->name), (void *)each);
      }
    }
    by_name = all;
  }
  const primitive *found = table_get(&by_name, symbol_of(named->detail));
  if (!found)
    guard_fail_at(named->place, NULL, "there is no primitive called `%s`", named->detail);
  return found;
}

static const char *instance_suffix(const type *t) {
  if (type_is(t, "[]") || type_is(t, "->") || type_is(t, "()"))
    return type_is(t, "[]") ? "List" : type_is(t, "->") ? "Function" : "Unit";
  const type *head = type_head(t);
  if (type_is_tuple(t))
    return string_format("Tuple%zu", strlen(head->name) - 1);
  return head->form == TYPE_NAME && !type_is_users(t) ? head->name : "Default";
}

// Finds the types of a scheme's parameters by matching it against a type.
static void read_parameters(const scheme *general, const type *shape, type *t, type **arguments) {
  guard_descend();
  shape = type_resolve(shape);
  t = type_resolve(t);
  if (shape->form == TYPE_APPLY && t->form == TYPE_APPLY) {
    read_parameters(general, shape->function, t->function, arguments);
    read_parameters(general, shape->argument, t->argument, arguments);
  }
  for (size_t i = 0; i < general->parameter_count; i++)
    if (general->variables.items[i] == shape && (arguments[i] == shape || t->form != TYPE_VARIABLE))
      arguments[i] = t;
}

static value choose_instance(instances *made, const binding *method, type **arguments,
                             place where) {
  const scheme *general = method->scheme;
  const type *subject = general->context.count
                            ? specialised(method, general->context.items[0].type, arguments)
                            : general->type;
  binding *chosen =
      library_binding(symbol_of(string_format("%s'%s", method->detail, instance_suffix(subject))));
  if (!chosen)
    chosen = library_binding(symbol_of(string_format("%s'Default", method->detail)));
  if (!chosen)
    guard_fail_at(where, NULL, "`%s` cannot be used on %s", method->name, type_format(subject));
  type **own =
      heap_copy(chosen->scheme->variables.items, chosen->scheme->parameter_count * sizeof(type *));
  read_parameters(chosen->scheme, chosen->scheme->type,
                  specialised(method, general->type, arguments), own);
  return instances_need(made, chosen, own, where);
}

static value read_result(value *arguments) {
  const binding *named = arguments[0].opaque;
  if (named->kind == BINDING_BROKEN || (named->result->tag == 0 && !named->result->opaque))
    guard_fail("`%s` has no value, because the statement that defines it failed", named->name);
  return *named->result;
}

static value constructor_value(instances *made, const binding *variant, place where) {
  if (variant->maker)
    return instances_need(made, variant->maker, variant->maker->scheme->variables.items, where);
  if (variant->is_library && variant->owner->name == SYMBOL("Bool"))
    return from_bool(variant->constructor->index);
  return constructor_function(variant->constructor);
}

static value start(instances *made, instance *wanted, place where) {
  binding *global = wanted->binding;
  switch (global->kind) {
  case BINDING_PRIMITIVE:
    return primitive_value(find_primitive(global),
                           specialised(global, global->scheme->type, wanted->arguments));
  case BINDING_OVERLOADED:
    return choose_instance(made, global, wanted->arguments, where);
  case BINDING_CONSTRUCTOR:
    return constructor_value(made, global, where);
  case BINDING_DEFINITION:
    library_check(global);
    wanted->routine = heap_new(sizeof(routine));
    wanted->routine->arity =
        global->body->kind == NODE_FUNCTION ? (int)global->body->items[0]->count : 0;
    return (global->is_library ? routine_value : routine_memo)(wanted->routine);
  default: {
    static const primitive reading = {"", 1, read_result};
    return apply_later(primitive_value(&reading, NULL), 1, (value[]){from_opaque(global)});
  }
  }
}

value instances_need(instances *made, binding *global, type **arguments, place where) {
  guard_descend();
  instance *known = table_get(&made->newest, global);
  for (known = known ? known : global->instances; known; known = known->next)
    if (instances_agree(global, known->arguments, arguments))
      return known->value;
  instance *wanted = heap_copy(&(instance){arguments, .binding = global}, sizeof(instance));
  wanted->value = start(made, wanted, where);
  known = table_get(&made->newest, global);
  wanted->next = known ? known : global->instances;
  table_put(&made->newest, global, wanted);
  HEAP_PUSH(made->items, made->count, wanted);
  return wanted->value;
}

void instances_publish(const instances *made) {
  for (size_t i = 0; i < made->count; i++)
    made->items[i]->binding->instances = made->items[i];
}
