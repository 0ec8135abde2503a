// From a statement's syntax, through names and types, to compiled code.
#include "lang/statement.h"

#include "lang/check/declare.h"
#include "lang/check/infer.h"
#include "lang/check/lookup.h"
#include "lang/check/older.h"
#include "lang/check/resolve.h"
#include "lang/compile/compile.h"
#include "lang/fingerprint.h"
#include "lang/library/index.h"
#include "lang/syntax/desugar.h"
#include "runtime/value/guard.h"
#include "runtime/value/heap.h"

node *statement_read(const scope *in, place block, const statement_options *options) {
  syntax_context context = scope_syntax(in, options->nesting_limit);
  return syntax_read_statement(block, &context);
}

static void declare_types(scope *into, const node *declarations) {
  type_definition **declared = heap_new_array(declarations->count, sizeof(type_definition *));
  for (size_t i = 0; i < declarations->count; i++) {
    const node *each = declarations->items[i];
    if (each->kind == NODE_IMPORT && each->qualifier)
      table_put(&into->modules, each->qualifier, (void *)each->name);
    if (each->kind == NODE_IMPORT && !each->is_qualified)
      table_put(&into->modules, each->name, (void *)each->name);
    if (each->kind == NODE_DATA || each->kind == NODE_TYPE_SYNONYM) {
      declared[i] = declare_type_name(each);
      if (table_get(&into->types, declared[i]->name))
        guard_fail_at(each->place, "rename or remove one of the two",
                      "the type `%s` is declared twice here", declared[i]->name);
      table_put(&into->types, declared[i]->name, declared[i]);
    }
  }
  fingerprint_types(into, declarations);
  for (size_t i = 0; i < declarations->count; i++)
    if (declared[i] && declared[i]->is_synonym)
      declare_synonym(into, declared[i]);
  for (size_t i = 0; i < declarations->count; i++) {
    if (!declared[i] || declared[i]->is_synonym)
      continue;
    bindings names = declare_constructors(into, declared[i], declarations->items[i]);
    for (size_t k = 0; k < names.count; k++)
      table_put(&into->values, names.items[k]->name, names.items[k]);
  }
}

static void define_values(statement *made, node *declarations) {
  scope *into = made->defined;
  binding_groups groups = resolve_declarations(into, declarations);
  infer_declarations(&groups);
  for (size_t g = 0; g < groups.count; g++) {
    fingerprint_group(&groups.items[g]);
    for (size_t i = 0; i < groups.items[g].count; i++) {
      binding *defined = groups.items[g].items[i];
      HEAP_PUSH(made->definitions.items, made->definitions.count, defined);
      compile_definition(defined);
      table_put(&into->values, defined->name, defined);
    }
  }
}

static void prepare_expression(statement *made, node *tree, const statement_options *options) {
  resolve_expression(made->defined, tree);
  made->type = infer_statement(tree, options->prefers_patterns, &made->is_polymorphic);
  made->kind = type_is(made->type, "IO") ? STATEMENT_ACTION : STATEMENT_VALUE;
  fingerprint_lets(tree);
  if (made->kind == STATEMENT_ACTION) {
    made->type = type_argument(made->type, 0);
    fingerprint_actions(tree, options->origins);
  }
  made->expression = tree;
  made->fingerprint = fingerprint_of(tree);
  made->work = compile_expression(tree);
}

// `pattern <- action` is the action, and the definition `pattern = its result`.
static void prepare_bind(statement *made, node *tree, const statement_options *options) {
  made->kind = STATEMENT_ACTION;
  made->type = type_variable(1);
  resolve_expression(made->defined, tree->right);
  infer_as(tree->right, type_apply(type_named("IO"), made->type));
  fingerprint_lets(tree->right);
  fingerprint_actions(tree->right, options->origins);
  made->work = compile_expression(tree->right);
  binding *result =
      binding_new(BINDING_RESULT, tree->left->name ? tree->left->name : SYMBOL("it"), tree->place);
  result->is_global = true;
  result->fingerprint = fingerprint_of(tree->right);
  result->result = made->result = heap_new(sizeof(value));
  result->scheme = heap_copy(&(scheme){made->type}, sizeof(scheme));
  type_gather_variables(made->type, -1, &result->scheme->variables);
  // A value that is only returned can be computed again, so it may be dropped like a definition's.
  result->body = node_returned(tree->right);
  if (result->body) {
    result->kind = BINDING_DEFINITION;
    result->is_checked = true;
  }
  node *definition = tree_new(NODE_DESTRUCTURE, tree->place);
  definition->left = tree->left;
  definition->right = node_naming(result, tree->right->place);
  define_values(made, node_with_items(NODE_DECLARATIONS, tree->place, NULL, 1, &definition));
}

// `instance Tidally where tidal = x` makes x the stream that `d1` and the rest act on.
static void prepare_instance(statement *made, const node *instance,
                             const statement_options *options) {
  const node *method = instance->count == 1 ? instance->items[0] : NULL;
  if (!method || method->kind != NODE_DEFINITION || method->name != SYMBOL("tidal"))
    guard_fail_at(instance->place, "instance Tidally where tidal = tidalInst",
                  "this instance must define `tidal`, and nothing else");
  node *use = node_naming(library_require("useStream"), method->place);
  prepare_expression(made, node_with_items(NODE_APPLY, method->place, use, 1, &method->left),
                     options);
}

typedef struct {
  const scope *in;
  const statement_options *options;
  statement made;
} preparation;

static void prepare(node *tree, void *data) {
  preparation *job = data;
  statement *made = &job->made;
  *made = (statement){STATEMENT_DECLARATIONS, tree->place, .defined = scope_new(job->in)};
  if (tree->kind == NODE_BIND) {
    prepare_bind(made, tree, job->options);
  } else if (tree->kind == NODE_DECLARATIONS) {
    declare_types(made->defined, tree);
    define_values(made, tree);
    for (size_t i = 0; i < tree->count; i++)
      if (tree->items[i]->kind == NODE_INSTANCE)
        prepare_instance(made, tree->items[i], job->options);
  } else {
    prepare_expression(made, tree, job->options);
  }
}

statement statement_prepare(const scope *in, node *tree, const statement_options *options) {
  preparation job = {in, options};
  older_forms_try(tree, prepare, &job);
  return job.made;
}

scope *statement_placeholders(const node *tree) {
  node names = {0};
  if (tree->kind == NODE_BIND)
    pattern_names(tree->left, &names);
  for (size_t i = 0; tree->kind == NODE_DECLARATIONS && i < tree->count; i++) {
    const node *each = tree->items[i];
    declaration_names(each, &names);
    for (size_t k = 0; each->kind == NODE_DATA && k < each->count; k++)
      HEAP_PUSH(names.items, names.count, each->items[k]);
  }
  scope *made = scope_new(NULL);
  for (size_t i = 0; i < names.count; i++)
    table_put(&made->values, names.items[i]->name,
              binding_broken(names.items[i]->name, names.items[i]->place));
  return made;
}
