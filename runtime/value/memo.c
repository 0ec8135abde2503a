// Memos: values that can be forgotten. A memo redirects to an ordinary thunk, and forgetting drops
// that thunk. All memos are on a weak list, so that they can be found without being kept alive.
#include "runtime/value/memo.h"

#include "runtime/value/guard.h"
#include "runtime/value/heap.h"

typedef struct {
  function base;
  const function *work;
  thunk *_Atomic cached; // or NULL
  const void *_Atomic reader;
} memo;

static weak_list memos;

static value current_thunk(const function *self, value *none) {
  (void)none;
  memo *m = (memo *)self;
  // Hidden from the collector, or it would keep the reader alive.
  if (guard_now.reader)
    atomic_store_explicit(&m->reader, heap_hide(guard_now.reader), memory_order_relaxed);
  thunk *cached = m->cached;
  if (cached)
    return from_thunk(cached);
  value made_thunk = value_suspend(m->work);
  return atomic_compare_exchange_strong(&m->cached, &cached, made_thunk.thunk) ? made_thunk
                                                                               : from_thunk(cached);
}

value memo_new(const function *work) {
  memo *made = heap_copy(&(memo){{current_thunk, 0}, work}, sizeof(memo));
  weak_list_add(&memos, made);
  return value_redirect(&made->base);
}

static void forget(void *item, const void *unused) {
  (void)unused;
  memo *m = item;
  m->cached = NULL;
  m->reader = NULL;
}

static void forget_if_read_by(void *item, const void *reader) {
  if (((memo *)item)->reader == reader)
    forget(item, NULL);
}

void memo_forget(const void *reader) {
  weak_list_visit(&memos, forget_if_read_by, reader ? heap_hide(reader) : NULL);
}

void memo_forget_all(void) { weak_list_visit(&memos, forget, NULL); }
