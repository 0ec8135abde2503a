// Lets the types choose between today's meaning of a name and an older one.
//
// A statement is first checked with today's meanings. If it fails inside a call of a name in the
// table below, that one use is given its older meaning and the statement is checked again. The
// change is kept if the error is gone or has moved on, and this repeats. So code that is valid
// today never changes its meaning, and one statement can mix both meanings of a name.
#include "lang/check/older.h"

#include <string.h>

#include "lang/check/lookup.h"
#include "lang/syntax/surface.h"
#include "runtime/value/guard.h"
#include "runtime/value/heap.h"

static const char no_slot[] = "leave out the slot's number";

static const older_form forms[] = {
    {"scale", "range", "write `range`"},
    {"scale", "_range", "write `_range`"},
    {"solo", "only", "write `only`"},
    {"steps", "sseqs", "write `sseqs`"},
    {"p", "parseBP_E", "write `parseBP_E`"},
    {"mapResultTime", "withResultTime", "write `withResultTime`"},
    {"mapResultArc", "withResultArc", "write `withResultArc`"},
    {"mapQueryTime", "withQueryTime", "write `withQueryTime`"},
    {"mapQueryArc", "withQueryArc", "write `withQueryArc`"},
    {"cps", "older'cps", "write `setcps`", .is_preferred = true},
    {"trigger", "older'trigger", no_slot},
    {"triggerWith", "older'triggerWith", no_slot},
    {"qtrigger", "older'ctrigger", no_slot},
    {"qt", "older'ctrigger", no_slot},
    {"ctrigger", "older'ctrigger", no_slot},
    {"rtrigger", "older'rtrigger", no_slot},
    {"ftrigger", "older'ftrigger", no_slot},
    {"pF", "older'pF", "it needs no default and gives no pair, as in: let x = pF \"x\""},
    {"pI", "older'pI", "it needs no default and gives no pair, as in: let x = pI \"x\""},
    {"pS", "older'pS", "it needs no default and gives no pair, as in: let x = pS \"x\""},
};

// One use of a name that has an older meaning.
typedef struct {
  node *name;
  const older_form *form;
  const node *call; // the name with all its arguments
  bool is_in_do;    // the call is a line of a `do`, so its type can cause an error on another line
} use;

typedef struct {
  node *tree;
  void (*check)(node *tree, void *data);
  void *data;
  use *uses; // inner calls before outer ones
  size_t count;
} search;

static bool applies_first_operand(const node *tree) {
  return tree->kind == NODE_APPLY &&
         (tree->left->name == SYMBOL("$") || tree->left->name == SYMBOL("."));
}

static void find_uses(search *s, node *tree, const node *call, bool is_in_do) {
  guard_descend();
  bool is_do = tree->kind == NODE_APPLY && tree->left->is_implicit && tree->left->name[0] == '>';
  for (size_t i = tree->count; i-- > 0;)
    if (i == 0 && applies_first_operand(tree))
      find_uses(s, tree->items[i], call, is_in_do);
    else
      find_uses(s, tree->items[i], tree->items[i], is_do);
  if (tree->right)
    find_uses(s, tree->right, tree->right, false);
  if (tree->left && tree->kind == NODE_APPLY)
    find_uses(s, tree->left, call, is_in_do);
  else if (tree->left)
    find_uses(s, tree->left, tree->left, false);
  for (size_t i = 0; tree->kind == NODE_VARIABLE && i < sizeof forms / sizeof *forms; i++)
    if (tree->name[0] == forms[i].name[0] && strcmp(tree->name, forms[i].name) == 0)
      HEAP_PUSH(s->uses, s->count, ((use){tree, &forms[i], call, is_in_do}));
}

static void check_copy(void *data) {
  const search *s = data;
  s->check(tree_copy(s->tree), s->data);
}

static bool is_in_call(const use *of, place where) {
  place call = of->call->place;
  return call.source == where.source && call.begin <= where.begin && where.begin < call.end;
}

typedef enum { UNCHANGED, IMPROVED, ACCEPTED } outcome;

// Gives one use its older meaning, and keeps that if it helps. `*failed` is the current error.
static outcome try_use(search *s, const use *tried, failure *failed) {
  bool may_be_cause =
      is_in_call(tried, failed->place) || (tried->is_in_do && tried->form->is_preferred);
  const older_form *before = tried->name->older; // a later row of the table may replace it
  if ((before && before >= tried->form) || !may_be_cause)
    return UNCHANGED;
  tried->name->older = tried->form;
  failure next;
  if (guard_run(NULL, check_copy, s, &next))
    return ACCEPTED;
  bool has_moved_on = is_in_call(tried, next.place) ? is_in_call(tried, failed->place) &&
                                                          next.place.begin > failed->place.begin
                                                    : next.place.begin != failed->place.begin;
  if (!has_moved_on) {
    tried->name->older = before;
    return UNCHANGED;
  }
  *failed = next;
  return IMPROVED;
}

void older_forms_try(node *tree, void (*check)(node *tree, void *data), void *data) {
  search s = {tree, check, data};
  find_uses(&s, tree, tree, false);
  if (s.count == 0) {
    check(tree, data);
    return;
  }
  failure failed;
  const use *outermost = &s.uses[s.count - 1];
  if (outermost->form->is_preferred && outermost->call == tree && outermost->name != tree) {
    outermost->name->older = outermost->form;
    if (guard_run(NULL, check_copy, &s, &failed))
      return;
    outermost->name->older = NULL;
  }
  if (guard_run(NULL, check_copy, &s, &failed))
    return;
  outcome latest = IMPROVED;
  while (latest == IMPROVED) {
    latest = UNCHANGED;
    for (size_t i = 0; i < s.count && latest == UNCHANGED; i++)
      latest = try_use(&s, &s.uses[i], &failed);
  }
  if (latest != ACCEPTED)
    guard_raise(failed);
}

binding *older_form_resolve(node *name, binding *found) {
  // A boot file defines its own `p` and `solo`, with the same types as the library's.
  const binding *usual = library_binding(name->name);
  if (!found || (usual && found->is_global && found->scheme &&
                 strcmp(type_format(found->scheme->type), type_format(usual->scheme->type)) == 0))
    return library_require(name->older->meaning);
  name->older = NULL;
  return found;
}
