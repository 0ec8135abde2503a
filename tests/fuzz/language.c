// Fuzzes the language's parser: from bytes to text, blocks, statements and syntax trees.
#include "lang/statement.h"
#include "lang/syntax/blocks.h"
#include "lang/syntax/source.h"
#include "tests/fuzz/harness.h"

typedef struct {
  const char *bytes;
  size_t length;
  const source *text;
} file;

static void decode(void *data) {
  file *given = data;
  given->text = source_from_bytes("<input>", given->bytes, given->length, FUZZ_SOURCE_LIMIT);
}

static void parse(void *data) {
  const place *code = data;
  fuzz_require(code->begin <= code->end && code->end <= code->source->length,
               "a block lies outside its source");
  guard_note(code);
  statement_read(scope_new(NULL), *code, &(statement_options){FUZZ_NESTING_LIMIT});
}

static void parse_blocks(places blocks) {
  for (size_t i = 0; i < blocks.count; i++) {
    if (block_is_command(blocks.items[i]) || fuzz_guarded(parse, &blocks.items[i]))
      continue;
    places pieces = block_statements(blocks.items[i]);
    for (size_t k = 0; pieces.count > 1 && k < pieces.count; k++)
      fuzz_guarded(parse, &pieces.items[k]);
    places apart = block_apart(blocks.items[i]);
    if (apart.count > 1)
      parse_blocks(apart);
  }
}

void fuzz_one(const char *bytes, size_t length) {
  file given = {bytes, length};
  if (!fuzz_guarded(decode, &given))
    return;
  place all = {given.text, 0, (uint32_t)given.text->length};
  parse_blocks((length % 4 ? blocks_of_script : blocks_of_lines)(all));
}
