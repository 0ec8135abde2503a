// Primitives for actions: chaining them, and printing. An action is a function of ().
#include <string.h>

#include "runtime/base/log.h"
#include "runtime/value/buffer.h"
#include "runtime/value/heap.h"
#include "stdlib/primitives.h"

// An action that does nothing but give a result.
typedef struct {
  function base;
  value result;
} pure_action;

static value return_result(const function *self, value *unit) {
  (void)unit;
  return ((const pure_action *)self)->result;
}

static value make_pure_action(value *arguments) {
  return from_function(
      heap_copy(&(pure_action){{return_result, 1}, arguments[0]}, sizeof(pure_action)));
}

// `apply` forces what it returns, but `x <- return y` must leave y until it is needed.
static value perform(value action) {
  action = force(action);
  if (action.function->code == return_result)
    return return_result(action.function, NULL);
  return apply1(action, value_unit());
}

// The second action is a tail call, so that a chain of any length needs no stack.
static value bind(value *arguments) {
  value result = perform(arguments[0]);
  return tail_call(arguments[1], 2, (value[]){result, value_unit()});
}

static value then(value *arguments) {
  perform(arguments[0]);
  return tail_call(arguments[1], 1, (value[]){value_unit()});
}

// Text goes out in pieces of about this size, so that an endless string takes no memory.
enum { PIECE_SIZE = 4096 };

// Tabs are kept, as people lay out tables with them.
static void write_piece(log_channel channel, buffer *piece) {
  for (size_t at = 0; at < piece->length;) {
    const char *tab = memchr(piece->bytes + at, '\t', piece->length - at);
    size_t length = tab ? (size_t)(tab - piece->bytes) - at : piece->length - at;
    log_sanitise(piece->bytes + at, length);
    at += length + 1;
  }
  if (piece->length)
    log_write(channel, piece->bytes, piece->length);
  piece->length = 0;
}

// The arguments are whether it is for standard error, the text, and what ends it.
static value write_text(value *arguments) {
  log_channel channel = to_bool(arguments[0]) ? LOG_MESSAGE : LOG_OUTPUT;
  buffer piece = {0};
  for (value character; list_next(&arguments[1], &character);) {
    buffer_add_character(&piece, (int32_t)to_int(character));
    if (piece.length >= PIECE_SIZE)
      write_piece(channel, &piece);
  }
  buffer_add_string(&piece, to_text(arguments[2])->bytes);
  write_piece(channel, &piece);
  return value_unit();
}

const primitive action_primitives[] = {
    {"actionPure", 1, make_pure_action},
    {"actionBind", 3, bind},
    {"actionThen", 3, then},
    {"writeText", 4, write_text},
    {0},
};
