// Cutting a script into the blocks that an editor would send, and a block into statements.
#pragma once

#include "runtime/value/place.h"

// A script's blocks. Blank lines separate them, except inside brackets or a comment that close.
// `:{ ... :}` makes one block of what it holds, and a line that starts with a `:command` is one.
// Blocks of nothing but comments are left out.
places blocks_of_script(place script);

// The same for a file as GHCi's `:script` reads it, where each line outside `:{ :}` stands alone.
places blocks_of_lines(place script);

// Splits a block that has an error into the blocks that were probably meant. A bracket left open in
// one paragraph may have matched an extra closing bracket far below. So here a paragraph that
// starts like `d2 $` always starts a new block.
places block_apart(place block);

// Whether a block is a `:command`.
bool block_is_command(place block);

// Splits a block into statements, for when GHCi would refuse it as one. A statement starts at each
// line that is outside brackets and comments, is not indented more than the first line, and starts
// with a token that can begin a statement. A signature stays with the clauses that follow it. It
// never fails.
places block_statements(place block);
