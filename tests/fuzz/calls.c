// Calls built from signatures: the library's, and those of the values in extremes.txt.
#include "tests/fuzz/calls.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

#include "lang/check/declare.h"
#include "lang/check/lookup.h"
#include "lang/reference/documentation.h"
#include "lang/syntax/source.h"
#include "runtime/value/heap.h"
#include "tests/fuzz/harness.h"
#include "tests/unit/unit.h"

enum { MAX_DEPTH = 4, MAX_PARAMETERS = 32, ATTEMPTS = 30 };

// Ways to write a value of one type.
typedef struct {
  const scheme *scheme;
  const char **spellings;
  size_t count;
} maker;

typedef struct {
  maker *items;
  size_t count;
} makers;

// The library's names are grouped by module, so that the thousands of controls do not crowd out the
// rest.
static struct {
  makers extremes, *modules;
  size_t module_count;
} known;

typedef struct {
  uint64_t seed;
  buffer out;
  type *parameters[MAX_PARAMETERS]; // of the functions around this place: x0, x1, ...
  size_t parameter_count;
} writer;

static size_t below(writer *w, size_t count) { return random_bits(&w->seed) % count; }

static const scheme *scheme_of(const char *signature) {
  const source *text = source_from_bytes("extremes", signature, strlen(signature), SIZE_MAX / 2);
  return declare_signature(NULL, syntax_read_type(place_of_all(text)), 1);
}

static void read_extremes(void) {
  FILE *file = fopen("tests/fuzz/extremes.txt", "re");
  fuzz_require(file, "run this from the top of the source tree");
  makers *all = &known.extremes;
  for (char line[256]; fgets(line, sizeof line, file);) {
    line[strcspn(line, "\n")] = '\0';
    if (strncmp(line, ":: ", 3) == 0) {
      HEAP_PUSH(all->items, all->count, (maker){scheme_of(line + 3)});
    } else if (all->count > 0 && line[0]) {
      maker *latest = &all->items[all->count - 1];
      for (char *rest = line, *word; (word = strsep(&rest, ";"));)
        HEAP_PUSH(latest->spellings, latest->count, string_format("(%s)", word + (*word == ' ')));
    }
  }
  (void)fclose(file);
}

static maker maker_of(const binding *named) {
  const char *spelling = documentation_name("", named->name);
  return (maker){named->scheme, heap_copy(&spelling, sizeof spelling), 1};
}

static void read_library(void) {
  const library_entry *entries = NULL;
  const source *module = NULL;
  for (size_t i = 0, count = library_entries(&entries); i < count; i++) {
    const library_entry *each = &entries[i];
    if (each->is_type || !library_is_public(each) ||
        library_require(each->name)->kind == BINDING_REMOVED)
      continue;
    if (each->text.source != module)
      HEAP_PUSH(known.modules, known.module_count, (makers){0});
    module = each->text.source;
    makers *latest = &known.modules[known.module_count - 1];
    HEAP_PUSH(latest->items, latest->count, maker_of(library_require(each->name)));
  }
}

static const maker *any_name(writer *w) {
  const makers *module = &known.modules[below(w, known.module_count)];
  return &module->items[below(w, module->count)];
}

// ---- Choosing types ----

static type *any_type(writer *w) {
  static const char *const names[] = {"Int",  "Int",  "Double", "Double", "Rational", "Integer",
                                      "Note", "Bool", "Char",   "Value",  "ColourD"};
  type *controls = type_controls();
  type *plain = type_named(names[below(w, sizeof names / sizeof *names)]);
  type *others[] = {
      controls,
      controls,
      controls,
      type_string(),
      type_list(plain),
      type_pattern(plain),
      type_pattern(controls),
      type_named("ID"),
      type_apply(type_named("ArcF"), plain),
      type_apply(type_named("Maybe"), plain),
      type_function(plain, plain),
      type_tuple(2, (type *[]){plain, type_string()}),
  };
  return below(w, 5) < 3 ? plain : others[below(w, sizeof others / sizeof(type *))];
}

// Binds every variable that is still open.
static void settle(writer *w, type *t, bool is_applied) {
  static const char *const containers[] = {"Pattern", "Pattern", "[]", "Maybe", "IO"};
  t = type_resolve(t);
  if (t->form == TYPE_VARIABLE) {
    type_unify(t, is_applied ? type_named(containers[below(w, 5)]) : any_type(w));
  } else if (t->form == TYPE_APPLY) {
    settle(w, t->function, true);
    settle(w, t->argument, false);
  }
}

static type *after_arguments(type *function, size_t count) {
  while (count-- > 0)
    function = type_argument(function, 1);
  return function;
}

// A type without variables at which a maker gives `wanted` (anything, if that is NULL) once it has
// so many arguments. NULL if there is none, or by bad luck.
static type *instance_for(writer *w, const scheme *general, size_t arguments, type *wanted) {
  const type_variables *old = &general->variables;
  type **fresh = type_fresh_variables(old->count, 1);
  type *made = type_replace(general->type, old->count, old->items, fresh);
  if (wanted && !type_unify(wanted, after_arguments(made, arguments)))
    return NULL;
  settle(w, made, false);
  for (size_t i = 0; i < general->context.count; i++) {
    const predicate *each = &general->context.items[i];
    if (!class_admits(each->class, type_replace(each->type, old->count, old->items, fresh)))
      return NULL;
  }
  return made;
}

// ---- Writing ----

static void write_value(writer *w, type *wanted, int depth);

static void write_call(writer *w, const maker *m, type *instance, size_t arguments, int depth) {
  const char *spelling = m->spellings[below(w, m->count)];
  if (m->scheme->variables.count > 0 && arguments > 0)
    spelling = string_format("(%s :: %s)", spelling, type_format(instance));
  buffer_printf(&w->out, arguments ? "(%s" : "%s", spelling);
  for (size_t i = 0; i < arguments; i++) {
    buffer_add_string(&w->out, " ");
    write_value(w, type_parameter(instance, i), depth + 1);
  }
  buffer_add_string(&w->out, arguments ? ")" : "");
}

static bool try_call(writer *w, const maker *m, type *wanted, int depth) {
  size_t arity = type_arity(m->scheme->type), left = type_arity(wanted);
  if (arity < left || (arity > left && depth >= MAX_DEPTH))
    return false;
  // What fits anywhere, as `head` and `undefined` do, would otherwise be most of every script.
  const type *result = type_resolve(type_result(m->scheme->type));
  if (result->form == TYPE_VARIABLE && m->scheme->context.count == 0 && below(w, 30) != 0)
    return false;
  type *instance = instance_for(w, m->scheme, arity - left, wanted);
  if (instance)
    write_call(w, m, instance, arity - left, depth);
  return instance != NULL;
}

static bool try_parameter(writer *w, type *wanted) {
  for (size_t i = w->parameter_count; i-- > 0;) {
    if (type_fits(wanted, w->parameters[i]) && below(w, 3) != 0) {
      buffer_printf(&w->out, "x%zu", i);
      return true;
    }
  }
  return false;
}

static bool try_function(writer *w, type *wanted, int depth) {
  if (!type_is(wanted, "->") || w->parameter_count == MAX_PARAMETERS)
    return false;
  buffer_printf(&w->out, "(\\x%zu -> ", w->parameter_count);
  w->parameters[w->parameter_count++] = type_argument(wanted, 0);
  write_value(w, after_arguments(wanted, 1), depth);
  w->parameter_count--;
  buffer_add_string(&w->out, ")");
  return true;
}

static bool try_constructor(writer *w, type *wanted, int depth) {
  const type_definition *declared = type_head(wanted)->definition;
  if (!declared || declared->variants.count == 0)
    return false;
  maker variant = maker_of(declared->variants.items[below(w, declared->variants.count)]);
  return try_call(w, &variant, wanted, depth < MAX_DEPTH ? depth : MAX_DEPTH - 1);
}

static void write_value(writer *w, type *wanted, int depth) {
  if (try_parameter(w, wanted))
    return;
  depth -= depth >= MAX_DEPTH && type_is_tuple(wanted); // there is no way to write one but a call
  bool from_library = below(w, type_is(wanted, "->") ? 2 : 5) == 0;
  for (int i = 0; from_library && i < ATTEMPTS; i++)
    if (try_call(w, any_name(w), wanted, depth))
      return;
  if (try_function(w, wanted, depth))
    return;
  for (size_t i = 0; i < 8 * known.extremes.count; i++)
    if (try_call(w, &known.extremes.items[below(w, known.extremes.count)], wanted, depth))
      return;
  if (!try_constructor(w, wanted, depth))
    buffer_add_string(&w->out, "undefined");
}

// A statement that makes full use of `it`.
static void write_use(writer *w, type *of) {
  if (type_is(of, "IO")) {
    buffer_add_string(&w->out, "d1 $ s \"a b\"\n\nit\n\nd2 $ s \"c\"");
  } else if (type_is(of, "Pattern") && class_admits(CLASS_SHOW, of) && below(w, 4) == 0) {
    buffer_add_string(&w->out, "print $ queryArc it ");
    write_value(w, type_apply(type_named("ArcF"), type_named("Rational")), 2);
  } else if (type_is(of, "Pattern")) {
    bool plays = type_is_controls(type_argument(of, 0)) && below(w, 2);
    buffer_add_string(&w->out, plays ? "d1 it" : "it");
  } else {
    buffer_add_string(&w->out, class_admits(CLASS_SHOW, of) ? "print it" : "print (seq it ())");
  }
}

const char *calls_script(uint64_t seed) {
  if (!known.modules) {
    read_extremes();
    read_library();
  }
  writer w = {seed};
  const maker *called = NULL;
  type *instance = NULL;
  for (int i = 0; !instance; i++) {
    called = i % ATTEMPTS ? called : any_name(&w);
    instance = instance_for(&w, called->scheme, 0, NULL);
  }
  type *result = type_result(instance);
  buffer_add_string(&w.out, "it = ");
  write_call(&w, called, instance, type_arity(instance), 0);
  buffer_printf(&w.out, " :: %s\n\n", type_format(result));
  write_use(&w, result);
  return buffer_string(&w.out);
}

const char *calls_vary(const char *script, uint64_t seed) {
  static const char *const numbers[] = {"0",
                                        "1",
                                        "0.5",
                                        "1e9",
                                        "1e-9",
                                        "1e308",
                                        "1e999",
                                        "65536",
                                        "2147483648",
                                        "4294967296",
                                        "4611686018427387904",
                                        "9223372036854775807",
                                        "9223372036854775808",
                                        "(-1)",
                                        "(0/0)",
                                        "-1"};
  writer w = {seed};
  const char *chosen = NULL;
  size_t seen = 0;
  for (const char *at = script; *at; at++)
    if (isdigit((uint8_t)*at) && at > script && !isalnum((uint8_t)at[-1]) && !below(&w, ++seen))
      chosen = at;
  if (!chosen)
    return NULL;
  return string_format("%.*s%s%s", (int)(chosen - script), script,
                       numbers[below(&w, sizeof numbers / sizeof *numbers)],
                       chosen + strspn(chosen, "0123456789"));
}
