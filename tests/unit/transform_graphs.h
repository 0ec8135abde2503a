// The transformations and the nodes of chance, as further kinds for pattern_graphs.h. Each is put
// over patterns of whole numbers, and gives one.
#pragma once

#include "runtime/music/tables.h"
#include "runtime/pattern/chord.h"
#include "runtime/pattern/transform.h"
#include "runtime/value/heap.h"
#include "tests/unit/pattern_tools.h"

// What a transformation is made from.
typedef struct {
  const pattern *p, *other, *third;
  int64_t count;   // from 1 to 4
  rational amount; // above 0, and at most 1
  bool flag;
} makings;

static value digest_controls(const void *data, arena *from, value item) {
  const controls *sorted = controls_sorted(from, item.controls);
  value sum = from_int(0);
  for (uint32_t i = 0; i < sorted->count; i++)
    sum = mix(data, from, sum, sorted->entries[i].value);
  return sum;
}

static const pattern *digested(const pattern *p) { return pattern_map(digest_controls, NULL, p); }

static value parity(const void *data, arena *from, value item) {
  (void)data, (void)from;
  return from_int(item.integer % 2);
}

static const pattern *switches(const pattern *p) { return pattern_map(parity, NULL, p); }

static value share_of_one(const void *data, arena *from, value item) {
  (void)data, (void)from;
  return from_double((double)(item.integer % 10) / 10);
}

static const pattern *sounds(const pattern *p) { return pattern_control(symbol_of("n"), p); }

static const pattern *chord_on(const makings *m) {
  static const voicing inverted = {VOICING_INVERT, 1};
  const pattern *pieces[] = {
      m->p, pattern_pure(from_opaque((void *)music_chord("major"))),
      pattern_fast(rational_whole(m->count), pattern_pure(from_opaque((void *)&inverted)))};
  return pattern_chord(2 + m->flag, heap_copy(pieces, sizeof pieces));
}

static value first_argument(const function *self, value *arguments) {
  (void)self;
  return arguments[0];
}

static const function unchanged = {first_argument, 1};

// Kinds from STEADY_TRANSFORMATIONS on may depend, as they do in Tidal, on where a query is cut.
enum { STEADY_TRANSFORMATIONS = 17, TRANSFORMATIONS = 31 };

static const pattern *steady_transformation(int64_t kind, const makings *m) {
  const pattern *both[] = {m->p, m->other};
  switch (kind) {
  case 0:
    return pattern_iter(m->count, m->flag, m->p);
  case 1:
    return pattern_loop_first(m->p);
  case 2:
    return pattern_within((span){rational_of(m->flag, 4), m->amount}, m->p, m->other);
  case 3:
    return pattern_chunk(m->count, m->p, m->other);
  case 4:
    return pattern_starting(m->flag ? &m->amount : NULL, m->flag ? NULL : &m->amount, m->p);
  case 5:
    return pattern_struct(switches(m->other), m->p);
  case 6:
    return pattern_mask(switches(m->other), m->p);
  case 7:
    return pattern_sew(switches(pattern_split(m->third)), m->p, m->other);
  case 8:
    return pattern_segment(rational_divide(rational_whole(m->count), m->amount), m->p);
  case 9:
    return pattern_subdivide(m->count, NULL, m->p);
  case 10:
    return digested(pattern_chop(m->count, sounds(m->p)));
  case 11:
    return digested(pattern_striate(m->count, NULL, sounds(m->p)));
  case 12:
    return digested(pattern_stut(m->count, 0.5, m->amount, sounds(m->p)));
  case 13:
    return digested(pattern_matching(m->flag, sounds(switches(m->other)), sounds(switches(m->p))));
  case 14:
    return pattern_degrade(0.4, m->flag, m->amount, m->p);
  case 15:
    return pattern_choice(2, both, m->amount);
  default:
    return pattern_euclid(m->count, 5, m->p, m->flag ? m->other : pattern_silence());
  }
}

static const pattern *transformation(int64_t kind, const makings *m) {
  const pattern *both[] = {m->p, m->other};
  const value items[] = {from_int(1), from_int(2), from_int(3)};
  switch (kind - STEADY_TRANSFORMATIONS) {
  case 0:
    return pattern_arpeggio(m->flag ? "updown" : "converge", pattern_overlay(m->p, chord_on(m)));
  case 1:
    return pattern_roll(m->flag ? m->amount : rational_negate(m->amount), chord_on(m));
  case 2:
    return pattern_rotate(m->flag ? m->count : -m->count, m->p);
  case 3:
    return pattern_stretch(m->p);
  case 4:
    return pattern_late_in_period(rational_whole(m->count), m->amount, m->p, m->other);
  case 5:
    return pattern_bite(m->count, m->other, m->p);
  case 6:
    return pattern_smooth(m->p);
  case 7:
    return pattern_select(m->flag, pattern_map(share_of_one, NULL, pattern_split(m->third)), 2,
                          both);
  case 8:
    return pattern_fit(m->count, 3, items, m->p);
  case 9:
    return pattern_during((span){m->amount, rational_whole(m->count)}, m->p);
  case 10:
    return digested(pattern_fit_speed(
        1, pattern_slice(pattern_pure(from_int(m->count)), m->other, sounds(m->p))));
  case 11:
    return pattern_mono(pattern_overlay(m->p, m->other));
  case 12:
    return pattern_uncollect(pattern_collect(pattern_overlay(m->p, m->other)));
  case 13:
    return pattern_arpeggio_with(from_function(&unchanged), chord_on(m));
  default:
    return steady_transformation(kind, m);
  }
}
