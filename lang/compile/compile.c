// Compiling checked trees to closure trees, with every name resolved to a slot or a constant.
#include "lang/compile/compile.h"

#include "lang/check/constant.h"
#include "lang/check/lookup.h"
#include "lang/compile/instances.h"
#include "lang/library/index.h"
#include "runtime/value/arithmetic.h"
#include "runtime/value/buffer.h"
#include "runtime/value/guard.h"
#include "runtime/value/heap.h"

// The types that the parameters of the enclosing definitions stand for.
typedef struct {
  size_t count;
  type **variables, **types;
} substitution;

// The routine being compiled.
typedef struct context {
  instances *globals;
  table *locals; // binding to variable, or to local_definition
  routine *routine;
  table *captured; // variable to its slot here, plus 1
  const struct context *outer;
  substitution types;
} context;

typedef struct {
  const routine *home;
  int slot;
} variable;

// A `let` has a slot for each set of types that each of its definitions is used at. They are found
// as its body is compiled, and compiled after it.
typedef struct local_instance {
  variable variable;
  const binding *binding;
  type **arguments;
  struct local_instance *next; // of the same binding
} local_instance;

typedef struct {
  routine *home;
  local_instance **items;
  size_t count;
} local_instances;

typedef struct {
  local_instances *of_let;
  local_instance *first;
} local_definition;

static const code *compile(const context *c, const node *tree, bool is_tail);
static const code *compile_lazily(const context *c, const node *tree);

static int slot_of(const context *c, const variable *wanted) {
  guard_descend();
  if (wanted->home == c->routine)
    return wanted->slot;
  intptr_t known = (intptr_t)table_get(c->captured, wanted);
  if (known)
    return (int)known - 1;
  struct capture link = {slot_of(c->outer, wanted), c->routine->frame_size++};
  HEAP_PUSH(c->routine->captures, c->routine->capture_count, link);
  table_put(c->captured, wanted, (void *)((intptr_t)link.to + 1));
  return link.to;
}

static int place_in(const context *c, const binding *parameter, int slot) {
  table_put(c->locals, parameter, heap_copy(&(variable){c->routine, slot}, sizeof(variable)));
  return slot;
}

static type *actual(const context *c, const type *t) {
  return type_replace(t, c->types.count, c->types.variables, c->types.types);
}

static substitution extended(substitution outer, const scheme *general, type **arguments) {
  if (general->parameter_count == 0)
    return outer;
  size_t count = outer.count + general->parameter_count;
  substitution both = {count, heap_new_array(count, sizeof(type *)),
                       heap_new_array(count, sizeof(type *))};
  for (size_t i = 0; i < count; i++) {
    bool is_own = i < general->parameter_count;
    both.variables[i] =
        is_own ? general->variables.items[i] : outer.variables[i - general->parameter_count];
    both.types[i] = is_own ? arguments[i] : outer.types[i - general->parameter_count];
  }
  return both;
}

static type **arguments_of(const context *c, const meaning *use) {
  const scheme *general = use->binding->scheme;
  size_t count = general ? general->parameter_count : 0;
  type **arguments = count ? heap_new_array(count, sizeof(type *)) : NULL;
  for (size_t i = 0; i < count; i++)
    arguments[i] = actual(c, use->arguments ? use->arguments[i] : general->variables.items[i]);
  return arguments;
}

static const variable *local_instance_of(local_definition *defined, const binding *named,
                                         type **arguments) {
  for (const local_instance *known = defined->first; known; known = known->next)
    if (instances_agree(named, known->arguments, arguments))
      return &known->variable;
  local_instances *all = defined->of_let;
  local_instance wanted = {{all->home, all->home->frame_size++}, named, arguments, defined->first};
  defined->first = heap_copy(&wanted, sizeof wanted);
  HEAP_PUSH(all->items, all->count, defined->first);
  return &defined->first->variable;
}

static value library_value(const context *c, const char *name, type *argument, place where) {
  return instances_need(c->globals, library_require(name), heap_copy(&argument, sizeof(type *)),
                        where);
}

static bool is_users_undefined(const node *tree) {
  const binding *named = tree->kind == NODE_VARIABLE ? tree->meaning->binding : NULL;
  return named && named->is_library && named->name == SYMBOL("undefined") &&
         !tree->place.source->is_library;
}

static const code *compile_name(const context *c, const node *name) {
  binding *named = name->meaning->binding;
  if (is_users_undefined(name))
    return code_failure(name->place, "`undefined` was needed here");
  type **arguments = arguments_of(c, name->meaning);
  if (named->is_global)
    return code_constant(instances_need(c->globals, named, arguments, name->place));
  void *local = table_get(c->locals, named);
  return code_slot(slot_of(
      c, named->kind == BINDING_PARAMETER ? local : local_instance_of(local, named, arguments)));
}

static value compile_literal(const context *c, const node *literal) {
  if (!literal->meaning) // a character, or a string that the checker supplied for a missing field
    return literal->literal;
  if (literal->meaning->constant)
    return *literal->meaning->constant;
  type *t = actual(c, literal->meaning->type);
  value plain = literal->literal;
  if (constant_of_literal(literal, t, &plain))
    return plain;
  const char *converter = literal->kind == NODE_STRING ? "fromString"
                          : literal->is_decimal        ? "fromRational"
                                                       : "fromInteger";
  if (literal->kind == NODE_NUMBER && !literal->is_decimal)
    plain = number_from_rational(KIND_INTEGER, to_rational(plain));
  return apply_later(library_value(c, converter, t, literal->place), 1, &plain);
}

static codes compile_each(const context *c, node *const *trees, size_t count) {
  codes compiled = {heap_new_array(count, sizeof(const code *)), count};
  for (size_t i = 0; i < count; i++)
    compiled.items[i] = compile_lazily(c, trees[i]);
  return compiled;
}

static const matcher *compile_pattern(const context *c, const node *pattern);

static matchers compile_patterns(const context *c, node *const *patterns, size_t count) {
  matchers compiled = {heap_new_array(count, sizeof(const matcher *)), count};
  for (size_t i = 0; i < count; i++)
    compiled.items[i] = compile_pattern(c, patterns[i]);
  return compiled;
}

static const matcher *compile_constructed(const context *c, const node *pattern) {
  binding *variant = (pattern->kind == NODE_APPLY ? pattern->left : pattern)->meaning->binding;
  matchers fields = compile_patterns(c, pattern->items, pattern->count);
  if (variant->viewer)
    return match_viewed(instances_need(c->globals, variant->viewer,
                                       variant->viewer->scheme->variables.items, pattern->place),
                        fields);
  if (variant->name == SYMBOL(":"))
    return match_list((matchers){fields.items, 1}, &fields.items[1]);
  if (!variant->constructor || variant->constructor->arity == 0)
    return match_equal(code_constant(instances_need(c->globals, variant, NULL, pattern->place)));
  return match_constructor(variant->constructor->index, fields);
}

static const matcher *compile_pattern(const context *c, const node *pattern) {
  guard_descend();
  switch (pattern->kind) {
  case NODE_WILDCARD:
    return NULL;
  case NODE_VARIABLE:
  case NODE_AS: {
    int slot = place_in(c, pattern->meaning->binding, c->routine->frame_size++);
    return match_binding(slot, pattern->left ? compile_pattern(c, pattern->left) : NULL);
  }
  case NODE_NUMBER:
  case NODE_STRING:
  case NODE_CHARACTER:
    return match_equal(code_constant(compile_literal(c, pattern)));
  case NODE_LIST:
    return match_list(compile_patterns(c, pattern->items, pattern->count), NULL);
  case NODE_TUPLE:
    return match_constructor(0, compile_patterns(c, pattern->items, pattern->count));
  case NODE_ANNOTATION:
    return compile_pattern(c, pattern->left);
  default:
    return compile_constructed(c, pattern);
  }
}

static void add_test(clause *to, const code *subject, const matcher *test) {
  HEAP_PUSH(to->subjects.items, to->subjects.count, subject);
  HEAP_PUSH(to->tests.items, to->tests.count, test);
}

static bool may_decline(const node *body) {
  return (body->kind == NODE_LET ? body->left : body)->kind == NODE_GUARDS;
}

static const code *no_match(const node *tree) {
  if (tree->name)
    return code_failure(tree->place,
                        string_format("`%s` has no case for what it was given", tree->name));
  return code_failure(tree->place, "none of the cases here fits the value");
}

// The subjects stand in the slots from `first_slot` on.
static const code *compile_clauses(const context *c, const node *tree, int first_slot,
                                   bool is_tail) {
  clause *clauses = heap_new_array(tree->count, sizeof *clauses);
  for (size_t i = 0; i < tree->count; i++) {
    const node *written = tree->items[i];
    for (size_t k = 0; k < written->count; k++) {
      const node *pattern = written->items[k];
      if (pattern->kind == NODE_VARIABLE)
        place_in(c, pattern->meaning->binding, first_slot + (int)k);
      else if (pattern->kind != NODE_WILDCARD)
        add_test(&clauses[i], code_slot(first_slot + (int)k), compile_pattern(c, pattern));
    }
    clauses[i].body = compile(c, written->left, is_tail);
  }
  if (tree->count > 0 && clauses[0].tests.count == 0 && !may_decline(tree->items[0]->left))
    return clauses[0].body;
  return code_choose(clauses, tree->count, no_match(tree));
}

static const code *compile_guards(const context *c, const node *tree, bool is_tail) {
  clause *clauses = heap_new_array(tree->count, sizeof *clauses);
  for (size_t i = 0; i < tree->count; i++) {
    for (size_t k = 0; k < tree->items[i]->count; k++) {
      const node *condition = tree->items[i]->items[k];
      if (condition->kind == NODE_BIND) {
        const code *subject = compile_lazily(c, condition->right);
        add_test(&clauses[i], subject, compile_pattern(c, condition->left));
      } else {
        add_test(&clauses[i], compile(c, condition, false),
                 match_equal(code_constant(from_bool(true))));
      }
    }
    clauses[i].body = compile(c, tree->items[i]->left, is_tail);
  }
  return code_choose(clauses, tree->count, NULL);
}

static const code *compile_case(const context *c, const node *tree, bool is_tail) {
  if (!tree->left)
    return compile_clauses(c, tree, 0, is_tail);
  int slot = c->routine->frame_size++;
  const code *subject = compile_lazily(c, tree->left);
  return code_store(slot, subject, compile_clauses(c, tree, slot, is_tail));
}

// Gives a routine its body: a function's clauses, or an expression to be worked out when needed.
static routine *compile_routine(const context *outer, routine *made, const node *tree,
                                substitution types) {
  context inner = {outer->globals, outer->locals, made, &(table){0}, outer, types};
  bool is_function = tree->kind == NODE_FUNCTION;
  made->frame_size = made->arity = is_function ? (int)tree->items[0]->count : 0;
  made->body = is_function ? compile_clauses(&inner, tree, 0, true) : compile(&inner, tree, true);
  return made;
}

static const code *compile_closure(const context *c, const node *tree) {
  return code_closure(compile_routine(c, heap_new(sizeof(routine)), tree, c->types));
}

static const code *compile_let(const context *c, const node *tree, bool is_tail) {
  local_instances *all = heap_copy(&(local_instances){c->routine}, sizeof *all);
  const binding_groups *groups = &tree->meaning->groups;
  for (size_t g = 0; g < groups->count; g++)
    for (size_t i = 0; i < groups->items[g].count; i++)
      table_put(c->locals, groups->items[g].items[i],
                heap_copy(&(local_definition){all}, sizeof(local_definition)));
  const code *body = compile(c, tree->left, is_tail);
  let_item *items = NULL;
  size_t count = 0;
  while (count < all->count) {
    const local_instance *next = all->items[count];
    substitution types = extended(c->types, next->binding->scheme, next->arguments);
    let_item item = {next->variable.slot,
                     compile_routine(c, heap_new(sizeof(routine)), next->binding->body, types)};
    HEAP_PUSH(items, count, item);
  }
  return code_let(items, count, body);
}

// The constructor that a tree gives all its fields to, if it is plain data; else NULL.
static const constructor *saturated(const node *tree) {
  if (tree->kind != NODE_APPLY || tree->left->kind != NODE_CONSTRUCTOR)
    return NULL;
  const binding *variant = tree->left->meaning->binding;
  bool whole =
      variant->constructor && !variant->maker && (size_t)variant->constructor->arity == tree->count;
  return whole ? variant->constructor : NULL;
}

// A call of a strict primitive such as `+`, whose arguments need no thunks; NULL for any other.
static const code *compile_strict_call(const context *c, const node *callee, node *const *arguments,
                                       size_t count, place where) {
  if (callee->kind != NODE_VARIABLE || !callee->meaning->binding->is_library ||
      !callee->meaning->binding->is_global || is_users_undefined(callee))
    return NULL;
  value function = instances_need(c->globals, callee->meaning->binding,
                                  arguments_of(c, callee->meaning), callee->place);
  const primitive *which = strict_primitive(function, count);
  if (!which)
    return NULL;
  codes evaluated = {heap_new_array(count, sizeof(const code *)), count};
  for (size_t i = 0; i < count; i++)
    evaluated.items[i] = compile(c, arguments[i], false);
  return code_strict_call(which, evaluated, where);
}

static const code *compile_apply(const context *c, const node *tree, bool is_tail) {
  const constructor *variant = saturated(tree);
  if (variant) {
    codes fields = compile_each(c, tree->items, tree->count);
    return tree->left->name == SYMBOL(":") ? code_list((codes){fields.items, 1}, fields.items[1])
                                           : code_construct(variant, fields);
  }
  size_t count = 0;
  const node *callee = tree;
  for (; callee->kind == NODE_APPLY; callee = callee->left)
    count += callee->count;
  node **arguments = heap_new_array(count, sizeof(node *));
  size_t end = count;
  for (const node *layer = tree; layer != callee; layer = layer->left)
    for (size_t i = layer->count; i-- > 0;)
      arguments[--end] = layer->items[i];
  const code *strict = compile_strict_call(c, callee, arguments, count, tree->place);
  if (strict)
    return strict;
  const code *function = compile(c, callee, false);
  return code_apply(function, compile_each(c, arguments, count), is_tail, tree->place);
}

static const code *compile_section(const context *c, const node *tree, bool is_tail) {
  value flip = library_value(c, "flip", NULL, tree->place);
  return code_apply(code_constant(flip), compile_each(c, (node *[]){tree->left, tree->right}, 2),
                    is_tail, tree->place);
}

static const code *compile_plain(const context *c, const node *tree, bool is_tail) {
  switch (tree->kind) {
  case NODE_VARIABLE:
  case NODE_CONSTRUCTOR:
    return compile_name(c, tree);
  case NODE_NUMBER:
  case NODE_STRING:
  case NODE_CHARACTER:
    return code_constant(compile_literal(c, tree));
  case NODE_LIST:
    return code_list(compile_each(c, tree->items, tree->count), code_constant(list_empty()));
  case NODE_TUPLE:
    return code_construct(tuple_constructor((int)tree->count),
                          compile_each(c, tree->items, tree->count));
  case NODE_APPLY:
    return compile_apply(c, tree, is_tail);
  case NODE_SECTION:
    return compile_section(c, tree, is_tail);
  case NODE_FUNCTION:
    return compile_closure(c, tree);
  case NODE_CASE:
    return compile_case(c, tree, is_tail);
  case NODE_GUARDS:
    return compile_guards(c, tree, is_tail);
  case NODE_LET:
    return compile_let(c, tree, is_tail);
  case NODE_IF: {
    const code *condition = compile(c, tree->items[0], false),
               *yes = compile(c, tree->items[1], is_tail);
    return code_if(condition, yes, compile(c, tree->items[2], is_tail));
  }
  default:
    return compile(c, tree->left, is_tail); // an annotation
  }
}

static const code *compile(const context *c, const node *tree, bool is_tail) {
  guard_descend();
  if (tree->origin)
    return code_origin(tree->origin, tree->place, compile_plain(c, tree, false));
  return compile_plain(c, tree, is_tail);
}

// Code that gives the value, or a thunk for it, without evaluating anything.
static const code *compile_lazily(const context *c, const node *tree) {
  bool is_value = (tree->kind <= NODE_TUPLE && !is_users_undefined(tree)) ||
                  tree->kind == NODE_FUNCTION || saturated(tree);
  return is_value ? compile(c, tree, false) : compile_closure(c, tree);
}

static void compile_needed(const context *top) {
  for (size_t i = 0; i < top->globals->count; i++) {
    const instance *next = top->globals->items[i];
    if (next->routine)
      compile_routine(top, next->routine, next->binding->body,
                      extended((substitution){0}, next->binding->scheme, next->arguments));
  }
  instances_publish(top->globals);
}

value compile_expression(node *tree) {
  context top = {&(instances){0}, &(table){0}};
  const routine *whole = compile_routine(&top, heap_new(sizeof(routine)), tree, (substitution){0});
  compile_needed(&top);
  return routine_value(whole);
}

void compile_definition(binding *global) {
  context top = {&(instances){0}, &(table){0}};
  if (global->scheme->parameter_count == 0)
    instances_need(top.globals, global, NULL, global->place);
  compile_needed(&top);
}
