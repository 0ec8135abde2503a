// Interned names: equal names are the same pointer. They are never freed, so any thread may keep
// one.
#pragma once

#include <stddef.h>

typedef const char *symbol;

symbol symbol_of(const char *string);
symbol symbol_of_bytes(const char *bytes, size_t length);

// The symbol for a string literal, looked up once.
#define SYMBOL(literal)                                                                            \
  __extension__({                                                                                  \
    static _Atomic(symbol) cached_symbol;                                                          \
    symbol found_symbol = cached_symbol;                                                           \
    if (!found_symbol)                                                                             \
      cached_symbol = found_symbol = symbol_of(literal);                                           \
    found_symbol;                                                                                  \
  })
