// The table of interned names.
#include "runtime/value/symbol.h"

#include <stdlib.h>
#include <string.h>

#include "platform/thread.h"
#include "runtime/base/hash.h"
#include "runtime/value/guard.h"

// Names are never freed, so a program that makes them without end has to be stopped. This is
// several times what the largest source can hold. Patterns that play may fill only half of it, so
// that statements can still be read; and outside a guard, where nothing may fail, it is no limit.
enum { BYTE_LIMIT = 64 << 20, OVERHEAD = 48 };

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
  size_t capacity = table.capacity ? 2 * table.capacity : 1024;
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
  size_t limit = !guard_now.serial ? SIZE_MAX : guard_now.reader ? BYTE_LIMIT / 2 : BYTE_LIMIT;
  mutex_lock(&table.lock);
  if (make_room()) {
    char **name = find(table.names, table.capacity, bytes, length);
    if (!*name && table.bytes + length < limit) {
      *name = copy_name(bytes, length);
      table.count++;
      table.bytes += length + OVERHEAD;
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
