// Warnings about code that is valid, but hardly ever does what was meant.
#include "lang/check/warnings.h"

#include "lang/check/lookup.h"
#include "lang/explain/hints.h"
#include "lang/library/index.h"
#include "runtime/value/buffer.h"
#include "runtime/value/guard.h"

void warn_of_stray_definition(const binding *defined) {
  const char *name = defined->name, *hint = NULL;
  const node *clause = defined->body->kind == NODE_FUNCTION ? defined->body->items[0] : NULL;
  symbol left = clause ? clause->items[0]->name : name;
  bool is_slot = hint_slot_number(left);
  bool is_value = type_arity(defined->scheme->type) == 0 && !type_is(defined->scheme->type, "IO");
  if (is_slot && name == SYMBOL("$"))
    hint = "take out the `=`; to have the usual `$` again, write: let ($) = (Prelude.$)";
  else if (is_value && (is_slot || name == SYMBOL("setcps")) && library_entry_of_value(name))
    hint = string_format(
        "to use it, write %s $ ...; to have the usual one again: let %s = Sound.Tidal.Context.%s",
        name, name, name);
  if (hint)
    failure_warn(&(failure){
        .place = defined->place,
        .message = string_format("this gives `%s` a new meaning, and plays nothing", name),
        .hint = hint});
}

static const node *first_use(const node *tree, const binding *named) {
  guard_descend();
  if (!tree || (tree->meaning && tree->meaning->binding == named))
    return tree;
  const node *found = first_use(tree->left, named);
  found = found ? found : first_use(tree->right, named);
  for (size_t i = 0; !found && i < tree->count; i++)
    found = first_use(tree->items[i], named);
  return found;
}

void warn_of_redefinition(const scope *in, const binding *defined) {
  // Functions, lists and actions are often made of themselves; patterns and numbers are not.
  const type *t = defined->scheme->type;
  if (!type_is(t, "Pattern") && type_resolve(t)->form != TYPE_VARIABLE)
    return;
  const node *use = first_use(defined->body, defined);
  const binding *earlier = use ? scope_value(in, NULL, defined->name) : NULL;
  if (earlier && !(earlier->body && first_use(earlier->body, earlier)))
    failure_warn(&(failure){
        .place = use->place,
        .message = string_format("this means the new `%s` itself, not the earlier one, so it may "
                                 "never end",
                                 defined->name),
        .hint = "give the new one another name"});
}

void warn_of_bare_cps(const node *statement) {
  if (node_calls(statement, "cps"))
    failure_warn(
        &(failure){.place = statement->left->place,
                   .message = "`cps` on its own is only a pattern, and leaves the tempo as it is",
                   .hint = string_format("setcps %s", place_text(statement->items[0]->place))});
}
