// The primitives of scales.tidalc: from degrees to semitones.
#include "runtime/music/tables.h"
#include "runtime/pattern/build.h"
#include "stdlib/primitives.h"

// As a bind, so that a name is looked up once and not for every note.
static const pattern *build_scale(const void *data, const value *names) {
  (void)data;
  return pattern_pure(from_opaque((void *)music_scale(to_text(names[0])->bytes)));
}

static value semitones_of(const void *data, arena *from, value degree, value entry) {
  (void)data, (void)from;
  const music_entry *scale = entry.opaque;
  int64_t count = (int64_t)scale->count, step = degree.integer % count;
  int64_t octave = degree.integer / count - (step < 0);
  return from_double(scale->numbers[step < 0 ? step + count : step] + 12 * (double)octave);
}

static value semitones_in_scale(value *arguments) {
  const pattern *names = to_pattern(arguments[0]);
  const pattern *scales = pattern_with_arguments(STRUCTURE_BOTH, 1, &names, build_scale, NULL);
  return from_pattern(
      pattern_combine(STRUCTURE_LEFT, semitones_of, NULL, to_pattern(arguments[1]), scales));
}

static value scale_semitones(value *arguments) {
  (void)arguments;
  return music_rows(music_scales);
}

const primitive music_scales_primitives[] = {
    {"semitonesInScale", 2, semitones_in_scale},
    {"scaleSemitones", 0, scale_semitones},
    {0},
};
