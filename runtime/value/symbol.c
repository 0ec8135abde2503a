// The table of interned names.
#include "runtime/value/symbol.h"

#include <stdlib.h>
#include <string.h>

#include "platform/thread.h"
#include "runtime/base/hash.h"
#include "runtime/value/guard.h"

// Names are never freed, so a program that makes new ones endlessly has to be stopped. The limit is
// several times what the largest source can hold. Playing patterns may use only half of it, so that
// new statements can still be read. Outside a guard nothing may fail, so the limit does not apply
// there.
enum { MAX_SYMBOL_BYTES = 64 << 20, BYTES_PER_ENTRY = 48 };

enum { FIRST_CAPACITY = 8192 }; // holds the names of the library

static struct {
  mutex lock;
  char **names; // open addressing; at most half full
  size_t capacity, count, bytes;
} table = {.lock = MUTEX_INITIALIZER};

static char **find(char **names, size_t capacity, const char *bytes, size_t length) {
  for (size_t i = hash_bytes(HASH_START, bytes, length);; i++) {
    char **name = &names[i & (capacity - 1)];
    if (!*name || (strncmp(*name, bytes, length) == 0 && (*name)[length] == '\0'))
      return name;
  }
}

static bool make_room(void) {
  if (2 * table.count < table.capacity)
    return true;
  size_t capacity = table.capacity ? 2 * table.capacity : FIRST_CAPACITY;
  char **names = calloc(capacity, sizeof *names);
  if (!names)
    return false;
  for (size_t i = 0; i < table.capacity; i++)
    if (table.names[i])
      *find(names, capacity, table.names[i], strlen(table.names[i])) = table.names[i];
  free(table.names);
  table.names = names;
  table.capacity = capacity;
  return true;
}

static char *copy_name(const char *bytes, size_t length) {
  char *copy = calloc(length + 1, 1);
  return copy ? memcpy(copy, bytes, length) : NULL;
}

symbol symbol_of_bytes(const char *bytes, size_t length) {
  length = strnlen(bytes, length);
  symbol result = NULL;
  size_t limit = !guard_now.serial  ? SIZE_MAX
                 : guard_now.reader ? MAX_SYMBOL_BYTES / 2
                                    : MAX_SYMBOL_BYTES;
  mutex_lock(&table.lock);
  if (make_room()) {
    char **name = find(table.names, table.capacity, bytes, length);
    if (!*name && table.bytes + length < limit) {
      *name = copy_name(bytes, length);
      table.count++;
      table.bytes += length + BYTES_PER_ENTRY;
    }
    result = *name;
  }
  mutex_unlock(&table.lock);
  if (!result)
    guard_exceed("there are too many different names to keep (the limit is %zu MiB of them)",
                 limit >> 20);
  return result;
}

symbol symbol_of(const char *string) { return symbol_of_bytes(string, strlen(string)); }
