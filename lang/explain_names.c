// Wording the errors for names that mean nothing.
#include "lang/explain.h"

#include <ctype.h>

#include "runtime/system/nearest.h"
#include "runtime/value/buffer.h"
#include "runtime/value/guard.h"

static bool is_operator(symbol name) { return ispunct((unsigned char)name[0]) && name[0] != '_'; }

static void offer(void *data, symbol name) {
  nearest *search = data;
  if (is_operator(name) == is_operator(search->wanted))
    nearest_offer(search, name);
}

void explain_unknown_name(const scope *in, const table *locals, const node *name,
                          name_setting setting) {
  symbol module = name->qualifier ? scope_unknown_module(in, name->qualifier) : NULL;
  if (module)
    guard_fail_at(name->place, NULL, "`%s` is from the module %s, which tidalc does not have",
                  node_spelling(name), module);
  nearest search = {.wanted = name->name};
  for (size_t i = 0; i < locals->capacity; i++)
    if (locals->entries[i].value)
      offer(&search, locals->entries[i].key);
  scope_visit_names(in, false, offer, &search);
  buffer hint = {0};
  if (setting == NAME_AFTER_SOUND)
    buffer_printf(&hint, "the name of a sound goes in quotes: s \"%s\"", name->name);
  else if (search.best)
    buffer_printf(&hint, "did you mean `%s`?", search.best);
  if (setting == NAME_AFTER_HASH && name->kind == NODE_VARIABLE && !is_operator(name->name))
    buffer_printf(&hint, "%s a control of your own, first write: let %s = pF \"%s\"",
                  search.best ? " For" : "for", name->name, name->name);
  guard_fail_at(name->place, hint.bytes, "there is %s called `%s`",
                is_operator(name->name) ? "no operator" : "nothing", node_spelling(name));
}

void explain_unknown_type(const scope *in, const node *name) {
  static const char *const built_in[] = {"Int", "Integer", "Double", "Rational", "Char", "IO"};
  nearest search = {.wanted = name->name};
  for (size_t i = 0; i < sizeof built_in / sizeof *built_in; i++)
    offer(&search, built_in[i]);
  scope_visit_names(in, true, offer, &search);
  guard_fail_at(name->place, search.best ? string_format("did you mean `%s`?", search.best) : NULL,
                "there is no type called `%s`", name->name);
}
