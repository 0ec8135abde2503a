// The nodes of the closure tree that match values against patterns and choose a clause.
#include "lang/compile/code.h"

#include "runtime/value/guard.h"
#include "runtime/value/heap.h"

struct matcher {
  bool (*fits)(const matcher *self, value subject, value *frame);
  matchers parts;
  const matcher *inner;
  const code *constant;
  value viewer;
  int number; // a slot, a constructor's index, or whether a list may go on
};

static const matcher *make(matcher model) { return heap_copy(&model, sizeof model); }

static bool fits(const matcher *test, value subject, value *frame) {
  if (!test)
    return true;
  guard_descend();
  return test->fits(test, subject, frame);
}

static bool all_fit(matchers tests, const value *subjects, value *frame) {
  for (size_t i = 0; i < tests.count; i++)
    if (!fits(tests.items[i], subjects[i], frame))
      return false;
  return true;
}

static bool fits_binding(const matcher *self, value subject, value *frame) {
  frame[self->number] = subject;
  return fits(self->inner, subject, frame);
}

const matcher *match_binding(int slot, const matcher *inner) {
  return make((matcher){fits_binding, .inner = inner, .number = slot});
}

static bool fits_equal(const matcher *self, value subject, value *frame) {
  return value_equal(force(subject), force(self->constant->run(self->constant, frame)));
}

const matcher *match_equal(const code *constant) {
  return make((matcher){fits_equal, .constant = constant});
}

static bool fits_constructor(const matcher *self, value subject, value *frame) {
  const datum *made = to_data(subject);
  return made->constructor->index == self->number && all_fit(self->parts, made->fields, frame);
}

const matcher *match_constructor(int index, matchers fields) {
  return make((matcher){fits_constructor, fields, .number = index});
}

static bool fits_list(const matcher *self, value subject, value *frame) {
  value item;
  for (size_t i = 0; i < self->parts.count; i++)
    if (!list_next(&subject, &item) || !fits(self->parts.items[i], item, frame))
      return false;
  return self->number ? fits(self->inner, subject, frame) : !list_next(&subject, &item);
}

const matcher *match_list(matchers items, const matcher *const *rest) {
  return make((matcher){fits_list, items, rest ? *rest : NULL, .number = rest != NULL});
}

static bool fits_viewed(const matcher *self, value subject, value *frame) {
  value seen;
  return maybe_get(apply1(self->viewer, subject), &seen) &&
         all_fit(self->parts, self->parts.count == 1 ? &seen : to_data(seen)->fields, frame);
}

const matcher *match_viewed(value viewer, matchers fields) {
  return make((matcher){fits_viewed, fields, .viewer = viewer});
}

typedef struct {
  code base;
  const clause *clauses;
  size_t count;
  const code *otherwise;
} choice;

// What a body gives when none of its guards holds. Only the choice round it ever sees this.
static char declined;

static bool holds(const clause *tried, value *frame) {
  for (size_t i = 0; i < tried->tests.count; i++) {
    const code *subject = tried->subjects.items[i];
    if (!fits(tried->tests.items[i], subject->run(subject, frame), frame))
      return false;
  }
  return true;
}

static value run_choice(const code *self, value *frame) {
  guard_descend();
  const choice *among = (const choice *)self;
  for (const clause *tried = among->clauses; tried < among->clauses + among->count; tried++) {
    if (!holds(tried, frame))
      continue;
    value result = tried->body->run(tried->body, frame);
    if (!value_identical(result, from_opaque(&declined)))
      return result;
  }
  return among->otherwise ? among->otherwise->run(among->otherwise, frame) : from_opaque(&declined);
}

const code *code_choose(const clause *clauses, size_t count, const code *otherwise) {
  return heap_copy(&(choice){{run_choice}, clauses, count, otherwise}, sizeof(choice));
}
