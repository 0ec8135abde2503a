// The primitives of making.tidalc: plain controls, ones read from words, and ones with state.
#include "runtime/music/tables.h"
#include "runtime/pattern/build.h"
#include "runtime/value/heap.h"
#include "stdlib/primitives.h"

static value sound(value *arguments) {
  return from_pattern(pattern_sound(to_pattern(arguments[0])));
}

static symbol to_key(value name) {
  const text *key = to_text(name);
  if (key->bytes[0] == '^' && guard_now.interpreter)
    guard_now.interpreter->uses_buses = true;
  return symbol_of(key->bytes);
}

static value pairs(value_kind kind, const value *arguments) {
  return from_pattern(pattern_fields((word_field){to_key(arguments[0]), kind},
                                     (word_field){to_key(arguments[1]), kind},
                                     to_pattern(arguments[2])));
}

static value number_pairs(value *arguments) { return pairs(KIND_DOUBLE, arguments); }

static value integer_pairs(value *arguments) { return pairs(KIND_INT, arguments); }

static value drum_note(value *arguments) {
  const music_entry *drum = music_find(music_drums, to_text(arguments[0])->bytes);
  return from_int(drum ? (int64_t)drum->numbers[0] : 0);
}

static value single(value key, value item) {
  return from_controls(controls_with(NULL, controls_empty(), to_key(key), item));
}

static value field_control(value_kind kind, const value *arguments) {
  const text *written = to_text(arguments[1]);
  value item;
  return word_field_read(kind, written->bytes, written->length, &item)
             ? single(arguments[0], item)
             : from_controls(controls_empty());
}

static value number_field(value *arguments) { return field_control(KIND_DOUBLE, arguments); }

static value integer_field(value *arguments) { return field_control(KIND_INT, arguments); }

static value named_control(value *arguments) {
  return from_pattern(pattern_control(to_key(arguments[0]), to_pattern(arguments[1])));
}

static value pack(const void *data, arena *from, value string) {
  (void)data, (void)from;
  return from_text(to_text(string));
}

// An empty list could be a string or bytes, so strings are packed while their type is known.
static value string_control(value *arguments) {
  return from_pattern(
      pattern_control(to_key(arguments[0]), pattern_map(pack, NULL, to_pattern(arguments[1]))));
}

// A value that is computed when its event is sent: ValueMap -> (ValueMap, Value).
typedef struct {
  function base;
  symbol name;  // of what it keeps in the state
  value source; // the function that updates a number, or the list to take from
} stateful;

static value stateful_control(value (*code)(const function *, value *), const value *arguments) {
  stateful made = {{code, 1}, symbol_of(to_text(arguments[1])->bytes), arguments[2]};
  value item = from_pointer(KIND_STATEFUL, heap_copy(&made, sizeof made));
  return from_pattern(pattern_pure(single(arguments[0], item)));
}

static value update(const function *self, value *arguments) {
  const stateful *control = (const stateful *)self;
  const controls *state = to_controls(arguments[0]);
  const value *old = controls_find(state, control->name);
  bool is_number = old && kind_of(*old) <= KIND_NOTE;
  value next = apply1(control->source, is_number ? maybe_just(from_double(number_to_double(*old)))
                                                 : maybe_nothing());
  return pair_of(from_controls(controls_with(NULL, state, control->name, next)), next);
}

static value updating_control(value *arguments) { return stateful_control(update, arguments); }

// What is left of the list is stored inside a Just, where it stays lazy: it may be endless.
static value take_next(const function *self, value *arguments) {
  const stateful *control = (const stateful *)self;
  const controls *state = to_controls(arguments[0]);
  const value *stored = controls_find(state, control->name);
  value rest = list_empty(), next = rest;
  if (stored && has_kind(*stored, KIND_DATA))
    maybe_get(*stored, &rest);
  if (!list_next(&rest, &next)) {
    rest = control->source;
    list_next(&rest, &next);
  }
  return pair_of(from_controls(controls_with(NULL, state, control->name, maybe_just(rest))),
                 control_value(next));
}

static value taking_control(value *arguments) {
  if (has_kind(force(arguments[2]), KIND_NIL))
    guard_fail("the list to take values from is empty");
  return stateful_control(take_next, arguments);
}

const primitive controls_making_primitives[] = {
    {"sound", 1, sound},
    {"numberPairs", 3, number_pairs},
    {"integerPairs", 3, integer_pairs},
    {"drumNote", 1, drum_note},
    {"numberPiece", 2, number_field},
    {"integerPiece", 2, integer_field},
    {"namedControl", 2, named_control},
    {"stringControl", 2, string_control},
    {"updatingControl", 3, updating_control},
    {"takingControl", 3, taking_control},
    {0},
};
