// Speeds, ranges and controls in mini-notation.
#include "lang/notation/operators.h"

#include "runtime/music/tables.h"
#include "runtime/pattern/build.h"
#include "runtime/pattern/step_limit.h"
#include "runtime/value/heap.h"

const pattern *notation_argument(const pattern *p) {
  value item;
  return pattern_is_constant(p, &item) ? pattern_pure(item) : p;
}

typedef struct {
  const pattern *p;
  rational per;
  bool slower;
} speed_change;

static const pattern *build_speed(const void *data, const value *rates) {
  const speed_change *change = data;
  rational rate = rational_divide(to_rational(rates[0]), change->per);
  return change->slower ? pattern_slow(rate, change->p) : pattern_fast(rate, change->p);
}

const pattern *notation_speed(const pattern *rates, rational per, bool slower, const pattern *p) {
  if (rational_sign(per) == 0)
    return pattern_silence();
  speed_change change = {p, per, slower};
  value rate;
  if (pattern_is_pure(notation_argument(rates), &rate))
    return build_speed(&change, &rate);
  return pattern_with_steps(pattern_steps(p), pattern_bind(JOIN_INNER, rates, build_speed,
                                                           heap_copy(&change, sizeof change)));
}

static bool can_be_counted(value_kind kind) { return kind <= KIND_NOTE || kind == KIND_CHAR; }

static rational count_of(value end) {
  return has_kind(end, KIND_CHAR) ? rational_whole(end.integer) : number_to_rational(end);
}

// As Haskell counts: up from the lower end in ones, to within a half of the upper.
static const pattern *build_range(const void *data, const value *pair) {
  (void)data;
  const value *ends = pair->data->fields;
  value_kind kind = has_kind(ends[0], KIND_BIG) ? KIND_INTEGER : kind_of(ends[0]);
  if (!can_be_counted(kind))
    return pattern_fastcat(2, (const pattern *[]){pattern_pure(ends[0]), pattern_pure(ends[1])});
  rational from = count_of(ends[0]), to = count_of(ends[1]), low = rational_min(from, to);
  rational width = rational_add(rational_subtract(rational_max(from, to), low), rational_of(3, 2));
  size_t count = step_count(rational_to_double(rational_floor(width)));
  const pattern **steps = heap_new_array(count, sizeof(const pattern *));
  bool falls = rational_less(to, from);
  for (size_t i = 0; i < count; i++) {
    rational number = rational_add(low, rational_whole((int64_t)i));
    steps[falls ? count - 1 - i : i] =
        pattern_pure(kind == KIND_CHAR ? from_char((int32_t)rational_to_int(number))
                                       : number_from_rational(kind, number));
  }
  return pattern_fastcat(count, steps);
}

static value make_pair(const void *data, arena *from, value left, value right) {
  (void)data, (void)from;
  return pair_of(left, right);
}

const pattern *notation_range(const pattern *from, const pattern *to) {
  return pattern_bind(JOIN_BOTH, pattern_combine(STRUCTURE_BOTH, make_pair, NULL, from, to),
                      build_range, NULL);
}

static bool convert_control(const void *data, value *found) {
  word_kind words = *(const word_kind *)data;
  if (words_are_numbers(words)) {
    if (kind_of(*found) > KIND_NOTE)
      return false;
    *found = number_from_rational(words_number_kind(words), number_to_rational(*found));
    return true;
  }
  if (words == WORDS_CHORD && has_kind(*found, KIND_TEXT)) {
    *found = from_opaque((void *)music_chord(found->text->bytes));
    return true;
  }
  return (words == WORDS_NAME && has_kind(*found, KIND_TEXT)) ||
         (words == WORDS_BOOL && has_kind(*found, KIND_BOOL));
}

const pattern *notation_control(const text *name, word_kind words) {
  return pattern_state(symbol_of(name->bytes), convert_control, heap_copy(&words, sizeof words),
                       pattern_silence());
}
