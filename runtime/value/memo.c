// Values that can be forgotten, and the list of them, which keeps none alive.
#include "runtime/value/memo.h"

#include "runtime/value/guard.h"
#include "runtime/value/heap.h"

typedef struct {
  function base;
  const function *work;
  thunk *_Atomic known; // or NULL
  const void *_Atomic reader;
} memo;

static weak_list memos;

static value recall(const function *self, value *none) {
  (void)none;
  memo *m = (memo *)self;
  // Hidden from the collector, or it would keep the reader alive.
  if (guard_now.reader)
    atomic_store_explicit(&m->reader, heap_hide(guard_now.reader), memory_order_relaxed);
  thunk *known = m->known;
  if (known)
    return from_thunk(known);
  value fresh = value_suspend(m->work);
  return atomic_compare_exchange_strong(&m->known, &known, fresh.thunk) ? fresh : from_thunk(known);
}

value memo_new(const function *work) {
  memo *made = heap_copy(&(memo){{recall, 0}, work}, sizeof(memo));
  weak_list_add(&memos, made);
  return value_redirect(&made->base);
}

static void forget(void *item, const void *unused) {
  (void)unused;
  memo *m = item;
  m->known = NULL;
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
