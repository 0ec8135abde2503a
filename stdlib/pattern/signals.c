// The primitives of signals.tidalc: the waves, and any function of time.
#include <math.h>

#include "runtime/pattern/build.h"
#include "runtime/value/heap.h"
#include "stdlib/primitives.h"

static value sample_in_language(const void *data, rational time) {
  return apply1(*(const value *)data, from_rational(time));
}

static value make_signal(value *arguments) {
  return from_pattern(pattern_signal(sample_in_language, heap_copy(arguments, sizeof(value))));
}

// In the order of the library's WaveShape.
typedef enum { SHAPE_SINE, SHAPE_RAMP, SHAPE_SQUARE } shape;

// shape(time) * scale + offset
typedef struct {
  shape shape;
  value_kind kind;
  double scale, offset;
} wave;

static double shape_at(shape which, rational exact) {
  double time = rational_to_double(exact), phase = time - floor(time);
  return which == SHAPE_SINE   ? sin(M_PI * 2 * time)
         : which == SHAPE_RAMP ? phase
                               : floor(phase * 2);
}

static value sample_double(const void *data, rational time) {
  const wave *w = data;
  return number_from_double(w->kind, shape_at(w->shape, time) * w->scale + w->offset);
}

static value sample_exactly(const void *data, rational time) {
  const wave *w = data;
  rational level = w->shape == SHAPE_RAMP ? rational_fraction(time)
                                          : rational_from_double(shape_at(w->shape, time));
  return from_rational(rational_add(rational_multiply(level, rational_from_double(w->scale)),
                                    rational_from_double(w->offset)));
}

// After the type: a shape, a scale, an offset, and fromRational, for types that are not numbers.
static value make_wave(value *arguments) {
  const type *element = type_argument(type_result(to_type(arguments[0])), 0);
  wave made = {(shape)to_data(arguments[1])->constructor->index, type_number_kind(element),
               to_double(arguments[2]), to_double(arguments[3])};
  bool is_double = type_is(element, "Double") || type_is(element, "Note");
  const pattern *signal =
      pattern_signal(is_double ? sample_double : sample_exactly, heap_copy(&made, sizeof made));
  bool is_number = is_double || made.kind == KIND_RATIONAL;
  return from_pattern(is_number ? signal : pattern_fmap(arguments[4], signal));
}

const primitive pattern_signals_primitives[] = {
    {"sig", 1, make_signal},
    {"waveSignal", 4, make_wave, .typed = true},
    {0},
};
