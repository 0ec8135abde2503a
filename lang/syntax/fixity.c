// Resolving chains of operators by precedence, with the shunting-yard algorithm. It uses stacks and
// not recursion, because a chain may be of any length.
#include "lang/syntax/fixity.h"

#include "lang/syntax/hint.h"
#include "lang/syntax/surface.h"
#include "lang/syntax/syntax_errors.h"
#include "runtime/value/buffer.h"
#include "runtime/value/guard.h"
#include "runtime/value/heap.h"

static const fixity undeclared = {ASSOCIATES_LEFT, 9}, negation = {ASSOCIATES_LEFT, 6};

typedef struct shadowed_fixity {
  symbol name;
  fixity *was;
  const struct shadowed_fixity *earlier;
} shadowed_fixity;

void fixity_bind(fixity_scope *scope, symbol name, fixity *declared) {
  shadowed_fixity shadowed = {name, table_get(&scope->fixities, name), scope->shadowed};
  scope->shadowed = heap_copy(&shadowed, sizeof shadowed);
  table_put(&scope->fixities, name, declared ? declared : (fixity *)&undeclared);
}

void fixity_unbind(fixity_scope *scope, const shadowed_fixity *mark) {
  for (; scope->shadowed != mark; scope->shadowed = scope->shadowed->earlier)
    table_put(&scope->fixities, scope->shadowed->name, scope->shadowed->was);
}

static fixity fixity_of(const fixity_scope *scope, const node *op) {
  if (op->name == SYMBOL(":"))
    return (fixity){ASSOCIATES_RIGHT, 5};
  const fixity *local = op->qualifier ? NULL : table_get(&scope->fixities, op->name);
  return local ? *local : scope->context->find(scope->context->data, op->qualifier, op->name);
}

// Operators that wait for their right operands, each with its `fixity` set.
typedef struct {
  node **operators, **operands;
  size_t operator_count, operand_count;
} stacks;

static void reduce(stacks *s) {
  node *op = s->operators[--s->operator_count], *right = s->operands[--s->operand_count],
       *call = NULL;
  if (tree_is(op, SURFACE_MINUS)) {
    call = tree_implicit_call(SYMBOL("negate"), op->place);
  } else {
    call = tree_around(NODE_APPLY, s->operands[--s->operand_count]);
    call->left = op;
    op->is_infix = false;
  }
  call->is_infix = true;
  s->operands[s->operand_count++] = tree_add(call, right);
}

static _Noreturn void fail_mixed(const node *earlier, const node *later) {
  const char *first = syntax_quote(earlier->place), *second = syntax_quote(later->place);
  if (earlier->fixity.associativity == ASSOCIATES_NOT &&
      later->fixity.associativity == ASSOCIATES_NOT)
    guard_fail_at(later->place, "add brackets, or join two comparisons with `&&`",
                  "%s cannot follow %s without brackets", second, first);
  guard_fail_at(later->place, "put brackets round the part that should be worked out first",
                "%s and %s bind equally tightly, so it is not clear which comes first", first,
                second);
}

static void push_operator(stacks *s, node *op) {
  fixity next = op->fixity;
  while (s->operator_count) {
    const node *waiting = s->operators[s->operator_count - 1];
    bool is_level = waiting->fixity.precedence == next.precedence;
    if (is_level && (waiting->fixity.associativity != next.associativity ||
                     next.associativity == ASSOCIATES_NOT))
      fail_mixed(waiting, op);
    if (is_level ? next.associativity == ASSOCIATES_RIGHT
                 : waiting->fixity.precedence < next.precedence)
      break;
    reduce(s);
  }
  s->operators[s->operator_count++] = op;
}

static void push_minus(stacks *s, node *minus, const node *operand) {
  const node *waiting = s->operator_count ? s->operators[s->operator_count - 1] : NULL;
  place number = place_spanning(minus->place, operand->place);
  if (waiting && waiting->fixity.precedence >= negation.precedence)
    hint_fail(number, hint_fix(number, "write ", "(%s)", place_text(number)),
              "a negative number needs brackets after %s", syntax_quote(waiting->place));
  minus->fixity = negation;
  s->operators[s->operator_count++] = minus;
}

// A section's own operator must be the last to be applied.
static _Noreturn void fail_section(const node *chain, const node *own, const node *other,
                                   bool lacks_left) {
  place inside = {chain->place.source, chain->place.begin + 1, chain->place.end - 1};
  const hint *found = hint_fix(chain->place, "name what is left out: ",
                               lacks_left ? "(\\x -> x %s)" : "(\\x -> %s x)", place_text(inside));
  if (lacks_left && other->name == SYMBOL("$"))
    found = hint_advice("use brackets in place of the `$`, as in: (# speed (slow 2 sine))");
  hint_fail(other->place, found, "brackets that %s with %s cannot also hold this %s",
            lacks_left ? "start" : "end", syntax_quote(own->place), syntax_quote(other->place));
}

static node *section(const node *chain, node *root, const node *own, bool lacks_left) {
  if (root->left != own)
    fail_section(chain, own, root->left, lacks_left);
  if (!lacks_left) {
    root->count = 1;
    return root;
  }
  return tree_pair(NODE_SECTION, root->left, root->items[1]);
}

node *fixity_resolve(const fixity_scope *scope, node *chain) {
  node **items = chain->items;
  size_t count = chain->count;
  bool lacks_left = tree_is(items[0], SURFACE_HOLE);
  bool lacks_right = tree_is(items[count - 1], SURFACE_HOLE);
  const node *own = lacks_left ? items[1] : lacks_right ? items[count - 2] : NULL;
  // The operand stack reuses the space of the items that have been read.
  stacks s = {.operators = heap_new_array(count, sizeof(node *)), .operands = items};
  bool wants_operand = true;
  for (size_t i = 0; i < count; i++) {
    node *item = items[i];
    if (tree_is(item, SURFACE_MINUS)) {
      push_minus(&s, item, items[i + 1]);
      continue;
    }
    if (wants_operand) {
      s.operands[s.operand_count++] = item;
    } else {
      item->fixity = fixity_of(scope, item);
      push_operator(&s, item);
    }
    wants_operand = !wants_operand;
  }
  while (s.operator_count)
    reduce(&s);
  node *root = own ? section(chain, s.operands[0], own, lacks_left) : s.operands[0];
  return chain->is_bracketed ? surface_bracketed(root, chain->place) : root;
}
