// Wording type errors: what was needed where, and what stands there.
#include "lang/explain.h"

#include <string.h>

#include "runtime/value/buffer.h"
#include "runtime/value/guard.h"

static const char *callee_of(const call *whole) {
  const node *callee = whole->callee;
  return callee->name ? string_format("`%s`", node_spelling(callee)) : "this function";
}

static const char *need(const demand *why, const char *needed) {
  if (!why)
    return string_format("%s is needed here", needed);
  switch (why->role) {
  case ROLE_ARGUMENT:
    if (why->call->is_infix && why->index < 2)
      return string_format("%s needs %s on its %s", callee_of(why->call), needed,
                           why->index ? "right" : "left");
    return string_format("%s needs %s as its %s argument", callee_of(why->call), needed,
                         describe_ordinal(why->index));
  case ROLE_SIGNED:
    return string_format("the signature says that `%s` is %s", why->name, needed);
  default:
    return string_format("%s is needed here", needed);
  }
}

void explain_mismatch(const node *tree, type *expected, type *actual, const demand *why,
                      const call *made_by) {
  (void)made_by;
  guard_fail_at(tree->place, string_format("%s / %s", type_format(expected), type_format(actual)),
                "%s, but this is %s", need(why, describe_type(expected)), describe_type(actual));
}

void explain_surplus(const call *whole, size_t taken, type *result) {
  guard_fail_at(whole->arguments[taken]->place, NULL, "%s takes %zu arguments, giving %s",
                callee_of(whole), taken, describe_type(result));
}

void explain_refused(const predicate *refused) {
  guard_fail_at(refused->origin->place, NULL, "%s is needed here, not %s",
                describe_class(refused->class), describe_type(refused->type));
}

void explain_undecided(const predicates *about) {
  guard_fail_at(about->items[0].origin->place, NULL,
                "no type fits all the ways in which this is used");
}

void explain_unpromised(const predicate *needed, const binding *definition) {
  guard_fail_at(needed->origin->place, NULL, "the signature of `%s` must say `%s %s =>` for this",
                definition->name, class_name(needed->class), type_format(needed->type));
}

void explain_unshowable(const node *tree, type *t, const call *as_call) {
  (void)as_call;
  guard_fail_at(tree->place, NULL, "this is %s, which cannot be played or shown", describe_type(t));
}
