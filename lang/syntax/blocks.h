// Cutting a script into the blocks that an editor would send, and a block into statements.
#pragma once

#include "runtime/value/place.h"

typedef struct {
  place *items;
  size_t count;
} places;

// A script's blocks. Blank lines separate them, except inside brackets or a comment that close.
// `:{ ... :}` makes one block of what it holds, and a line that starts with a `:command` is one.
// Blocks of nothing but comments are left out.
places blocks_of_script(place script);

// The same for a file as GHCi's `:script` reads it, where each line outside `:{ :}` stands alone.
places blocks_of_lines(place script);

// The blocks that a script's faulty block was more likely meant as, if there are several. A
// bracket left open in one paragraph may have paired with a surplus one far below, so here it
// holds nothing together past a paragraph that starts like `d2 $`.
places block_apart(place block);

// Whether a block is a `:command`.
bool block_is_command(place block);

// A block cut before each line that starts, as far left as its first line, with something that can
// begin a statement, outside brackets and comments. This is the second reading of a block that
// GHCi would refuse. It never fails, whatever the text. A signature and the clauses of the
// function that follows it stay together.
places block_statements(place block);
