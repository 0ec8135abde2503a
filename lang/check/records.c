// Record syntax, rewritten in place as constructors applied to their fields in order.
#include "lang/check/records.h"

#include "lang/check/lookup.h"
#include "lang/explain/explain.h"
#include "lang/library/index.h"
#include "runtime/value/buffer.h"
#include "runtime/value/guard.h"
#include "runtime/value/heap.h"

static bool has_field(const constructor *variant, symbol name) {
  for (int i = 0; variant->fields && i < variant->arity; i++)
    if (variant->fields[i] == name)
      return true;
  return false;
}

static const node *unknown_field(const node *record, const constructor *variant) {
  for (size_t i = 0; i < record->count; i++)
    if (!has_field(variant, record->items[i]->name))
      return record->items[i];
  return NULL;
}

static node *given_for(const node *record, const constructor *variant, int index) {
  for (size_t i = 0; variant->fields && i < record->count; i++)
    if (record->items[i]->name == variant->fields[index])
      return record->items[i]->left;
  return NULL;
}

// Records have gained fields from one Tidal to the next, so those with a natural default get it.
static node *missing_field(const binding *variant, int index, place where) {
  const type *t = type_parameter(variant->scheme->type, (size_t)index);
  if (type_is(t, "Maybe") || type_is(t, "Bool"))
    return node_naming(library_require(type_is(t, "Bool") ? "False" : "Nothing"), where);
  const char *const *fields = variant->constructor->fields;
  node *reason = tree_new(NODE_STRING, where);
  reason->literal = text_of(string_format("this `%s` was made without its field `%s`",
                                          variant->name, fields ? fields[index] : "_"));
  return node_with_items(NODE_APPLY, where, node_naming(library_require("error"), where), 1,
                         &reason);
}

static node *applied(node *head, place where) {
  return node_with_items(NODE_APPLY, where, head, 0, NULL);
}

void records_construct(node *record, bool is_pattern) {
  const binding *variant = record->left->meaning->binding;
  if (!variant->constructor)
    guard_fail_at(record->left->place, NULL, "`%s` has no fields", variant->name);
  const node *stray = unknown_field(record, variant->constructor);
  if (stray)
    explain_unknown_field(NULL, stray, variant->constructor);
  node *plain = applied(record->left, record->place);
  for (int i = 0; i < variant->constructor->arity; i++) {
    node *item = given_for(record, variant->constructor, i);
    if (!item)
      item = is_pattern ? tree_new(NODE_WILDCARD, record->place)
                        : missing_field(variant, i, record->place);
    HEAP_PUSH(plain->items, plain->count, item);
  }
  *record = plain->count ? *plain : *record->left;
}

// `Variant a _ c -> Variant a NEW c`
static node *updating_clause(const node *record, binding *variant) {
  place where = record->place;
  node *pattern = applied(node_naming(variant, where), where),
       *body = applied(node_naming(variant, where), where);
  for (int i = 0; i < variant->constructor->arity; i++) {
    node *item = tree_copy(given_for(record, variant->constructor, i));
    binding *kept = binding_new(BINDING_PARAMETER, variant->constructor->fields[i], where);
    node *taken = item ? tree_new(NODE_WILDCARD, where) : node_naming(kept, where);
    item = item ? item : node_naming(kept, where);
    HEAP_PUSH(pattern->items, pattern->count, taken);
    HEAP_PUSH(body->items, body->count, item);
  }
  return node_with_items(NODE_CLAUSE, where, body, 1, &pattern);
}

static const type_definition *owner_of(const scope *in, const node *record) {
  for (size_t i = 0; i < record->count; i++) {
    // A user's own `steps` or `path` does not hide the field.
    const binding *field = scope_value(in, NULL, record->items[i]->name);
    field = field && field->owner ? field : library_binding(record->items[i]->name);
    if (field && field->owner)
      return field->owner;
  }
  if (record->count == 0)
    guard_fail_at(record->place, NULL, "these braces change no field");
  explain_unknown_field(in, record->items[0], NULL);
}

void records_update(const scope *in, node *record) {
  const type_definition *owner = owner_of(in, record);
  node *choice = node_with_items(NODE_CASE, record->place, record->left, 0, NULL);
  for (size_t i = 0; i < owner->variants.count; i++) {
    if (!unknown_field(record, owner->constructors[i])) {
      node *clause = updating_clause(record, owner->variants.items[i]);
      HEAP_PUSH(choice->items, choice->count, clause);
    }
  }
  if (choice->count == 0)
    explain_unknown_field(NULL, unknown_field(record, owner->constructors[0]),
                          owner->constructors[0]);
  *record = *choice;
}
