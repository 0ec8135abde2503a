// Reading text into syntax trees: tokens, then layout and the grammar, then desugaring.
#include "lang/syntax/syntax.h"

#include "lang/syntax/desugar.h"

static node *declarations_of(tokens all, const syntax_context *context) {
  node *group = layout_parse(all, TOKEN_WANT_DECLARATIONS, context->nesting_limit);
  desugar_declarations(&(fixity_scope){.context = context}, group, true);
  return group;
}

node *syntax_read_statement(place block, const syntax_context *context) {
  tokens all = tokens_read(block, context->nesting_limit);
  if (!all.count)
    return NULL;
  if (tokens_are_declarations(all.items, all.items + all.count))
    return declarations_of(all, context);
  node *statement = layout_parse(all, TOKEN_WANT_STATEMENT, context->nesting_limit);
  return desugar_statement(&(fixity_scope){.context = context}, statement, NULL);
}

node *syntax_read_declarations(place block, const syntax_context *context) {
  return declarations_of(tokens_read(block, context->nesting_limit), context);
}

node *syntax_read_type(place block) {
  return layout_parse(tokens_read(block, 0), TOKEN_WANT_TYPE, 0);
}
