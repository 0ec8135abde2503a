// The primitives of events.tidalc: reading and gathering events, and moving their positions.
#include "runtime/pattern/records.h"
#include "runtime/pattern/transform.h"
#include "stdlib/primitives.h"

// Users' functions over events call these for every event of every slice, so they are in C.
static value whole_or_part(value *arguments) {
  const value *fields = to_data(arguments[0])->fields;
  value whole;
  return maybe_get(fields[EVENT_WHOLE], &whole) ? whole : fields[EVENT_PART];
}

static value whole_start(value *arguments) { return to_data(whole_or_part(arguments))->fields[0]; }
static value whole_stop(value *arguments) { return to_data(whole_or_part(arguments))->fields[1]; }

static value part_end(value record, int which) {
  return to_data(to_data(record)->fields[EVENT_PART])->fields[which];
}

static value part_start(value *arguments) { return part_end(arguments[0], 0); }
static value part_stop(value *arguments) { return part_end(arguments[0], 1); }

static value collect(value *arguments) {
  return from_pattern(pattern_collect(to_pattern(arguments[0])));
}

static value uncollect(value *arguments) {
  return from_pattern(pattern_uncollect(to_pattern(arguments[0])));
}

static value mono(value *arguments) { return from_pattern(pattern_mono(to_pattern(arguments[0]))); }

static value shift_positions(value *arguments) {
  return from_pattern(pattern_shift_positions((int)to_int(arguments[0]), (int)to_int(arguments[1]),
                                              to_pattern(arguments[2])));
}

const primitive pattern_events_primitives[] = {
    {"wholeOrPart", 1, whole_or_part, .strict = true},
    {"wholeStart", 1, whole_start, .strict = true},
    {"wholeStop", 1, whole_stop, .strict = true},
    {"eventPartStart", 1, part_start, .strict = true},
    {"eventPartStop", 1, part_stop, .strict = true},
    {"collect", 1, collect},
    {"uncollect", 1, uncollect},
    {"mono", 1, mono},
    {"shiftPositions", 3, shift_positions},
    {0},
};
