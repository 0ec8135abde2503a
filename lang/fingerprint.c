// Fingerprints of syntax trees.
#include "lang/fingerprint.h"

#include <string.h>

#include "lang/check/lookup.h"
#include "runtime/base/hash.h"
#include "runtime/value/guard.h"

static uint64_t add_string(uint64_t hash, const char *string) {
  return hash_bytes(hash, string, strlen(string) + 1);
}

static uint64_t add_number(uint64_t hash, rational number) {
  if (!rational_is_small(number))
    return add_string(hash, rational_format(number));
  return hash_number(hash_number(hash, (uint64_t)number.numerator), (uint64_t)number.denominator);
}

static uint64_t add_tree(uint64_t hash, const node *tree) {
  guard_descend();
  if (!tree)
    return hash_number(hash, 0);
  hash = hash_number(hash, (tree->count << 8) + (tree->is_decimal << 7) + tree->kind + 1);
  hash = hash_number(hash_number(hash, (uintptr_t)tree->qualifier), (uintptr_t)tree->name);
  if (tree->kind == NODE_STRING)
    hash = add_string(hash, tree->literal.text->bytes);
  else if (tree->kind == NODE_NUMBER)
    hash = add_number(hash, to_rational(tree->literal));
  else if (tree->kind == NODE_CHARACTER)
    hash = hash_number(hash, (uint64_t)tree->literal.integer);
  if (tree->meaning && tree->meaning->binding)
    hash = hash_number(hash, tree->meaning->binding->fingerprint);
  hash = add_tree(add_tree(hash, tree->left), tree->right);
  // A `let`'s definitions are included where their names are used.
  for (size_t i = 0; tree->kind != NODE_LET && i < tree->count; i++)
    hash = add_tree(hash, tree->items[i]);
  return hash;
}

uint64_t fingerprint_of(const node *tree) { return add_tree(HASH_START, tree) | 1; }

static uint64_t add_mentioned_types(uint64_t hash, const scope *in, const node *tree) {
  guard_descend();
  if (!tree)
    return hash;
  const type_definition *named = tree->kind == NODE_TYPE_NAME ? scope_type(in, tree->name) : NULL;
  hash = add_mentioned_types(hash_number(hash, named ? named->fingerprint : 0), in, tree->left);
  for (size_t i = 0; i < tree->count; i++)
    hash = add_mentioned_types(hash, in, tree->items[i]);
  return add_mentioned_types(hash, in, tree->right);
}

// They may refer to one another, so they share one fingerprint.
void fingerprint_types(const scope *in, const node *declarations) {
  uint64_t hash = HASH_START;
  for (size_t i = 0; i < declarations->count; i++) {
    const node *each = declarations->items[i];
    if (each->kind == NODE_DATA || each->kind == NODE_TYPE_SYNONYM)
      hash = add_mentioned_types(add_tree(hash, each), in, each);
  }
  for (size_t i = 0; i < in->types.capacity; i++)
    if (in->types.entries[i].value)
      ((type_definition *)in->types.entries[i].value)->fingerprint = hash | 1;
}

void fingerprint_lets(const node *tree) {
  guard_descend();
  if (!tree)
    return;
  if (tree->kind == NODE_LET)
    for (size_t i = 0; i < tree->meaning->groups.count; i++)
      fingerprint_group(&tree->meaning->groups.items[i]);
  fingerprint_lets(tree->left);
  fingerprint_lets(tree->right);
  for (size_t i = 0; tree->kind != NODE_LET && i < tree->count; i++)
    fingerprint_lets(tree->items[i]);
}

void fingerprint_group(const bindings *group) {
  uint64_t hash = HASH_START;
  for (size_t i = 0; i < group->count; i++) {
    fingerprint_lets(group->items[i]->body);
    hash = add_tree(hash, group->items[i]->body);
  }
  for (size_t i = 0; i < group->count; i++)
    group->items[i]->fingerprint = hash;
}

void fingerprint_actions(node *action, table *seen) {
  guard_descend();
  bool chained = action->kind == NODE_APPLY && action->left->is_implicit && action->count == 2 &&
                 strncmp(action->left->name, ">>", 2) == 0;
  if (action->kind == NODE_LET) {
    fingerprint_actions(action->left, seen);
  } else if (chained) {
    fingerprint_actions(action->items[0], seen);
    node *rest = action->items[1];
    fingerprint_actions(rest->kind == NODE_FUNCTION ? rest->items[0]->left : rest, seen);
  } else if (!node_returned(action)) { // a fingerprint on `return x` would evaluate x too early
    uint64_t text = fingerprint_of(action);
    uintptr_t earlier = (uintptr_t)table_get(seen, (const void *)text);
    table_put(seen, (const void *)text, (void *)(earlier + 1));
    action->origin = hash_number(text, earlier) | 1;
  }
}
