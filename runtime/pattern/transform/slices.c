// Playing parts of samples, through the controls `begin`, `end` and `speed`, and parts of cycles.
#include "runtime/pattern/node.h"
#include "runtime/pattern/transform.h"
#include "runtime/value/heap.h"

// Leaves `*number` alone unless the control is there and is a number.
static bool read_number(const controls *in, symbol key, double *number) {
  const value *found = controls_find(in, key);
  if (!found || kind_of(*found) > KIND_NOTE)
    return false;
  *number = number_to_double(*found);
  return true;
}

typedef struct {
  double begin, end;
} portion;

static const portion entire_sample = {0, 1};

// The controls, set to play `inner` of `outer` of the sample.
static value with_portion(arena *from, const controls *old, portion outer, portion inner) {
  symbol begin = SYMBOL("begin");
  symbol end = SYMBOL("end");
  controls *made = controls_new(from, old->count + 2);
  for (uint32_t i = 0; i < old->count; i++)
    if (old->entries[i].key != begin && old->entries[i].key != end)
      made->entries[made->count++] = old->entries[i];
  double length = outer.end - outer.begin;
  made->entries[made->count++] = (control){begin, from_double(inner.begin * length + outer.begin)};
  made->entries[made->count++] = (control){end, from_double(inner.end * length + outer.begin)};
  return from_controls(made);
}

static portion nth_portion(int64_t index, int64_t count) {
  return (portion){(double)index / (double)count, (double)(index + 1) / (double)count};
}

static const pattern *with_steps_times(int64_t count, const pattern *original, const pattern *p) {
  if (!original->has_steps)
    return pattern_with_steps(NULL, p);
  rational steps = rational_multiply(original->steps, rational_whole(count));
  return pattern_with_steps(&steps, p);
}

// As in Tidal 1.10, `chop` stays inside an existing portion only if both `begin` and `end` are set.
static value chopped(arena *from, value item, int64_t piece, int64_t count) {
  const controls *old = to_controls(item);
  portion outer = entire_sample;
  if (!read_number(old, SYMBOL("begin"), &outer.begin) ||
      !read_number(old, SYMBOL("end"), &outer.end))
    outer = entire_sample;
  return with_portion(from, old, outer, nth_portion(piece, count));
}

const pattern *pattern_chop(int64_t count, const pattern *p) {
  return with_steps_times(count, p, pattern_subdivide(count, chopped, p));
}

typedef struct {
  int64_t count;
  const double *length;
  const pattern *child;
} striation;

static portion striation_portion(const striation *grains, int64_t turn) {
  if (!grains->length)
    return nth_portion(turn, grains->count);
  double begin = turn ? (1 - *grains->length) / (double)(grains->count - 1) * (double)turn : 0;
  return (portion){begin, begin + *grains->length};
}

static void ask_striation(const void *data, query *q, int64_t turn, const span *asked,
                          want wanted) {
  const striation *grains = data;
  size_t first = q->count;
  pattern_ask(grains->child, q, asked, wanted);
  for (size_t i = first; i < q->count; i++) {
    const controls *old = to_controls(q->events[i].value);
    portion outer = entire_sample;
    read_number(old, SYMBOL("begin"), &outer.begin);
    read_number(old, SYMBOL("end"), &outer.end);
    q->events[i].value = with_portion(&q->arena, old, outer, striation_portion(grains, turn));
  }
}

const pattern *pattern_striate(int64_t count, const double *length, const pattern *p) {
  striation grains = {count, length ? heap_copy(length, sizeof *length) : NULL, p};
  const pattern *turns = pattern_turns(count, p, ask_striation, heap_copy(&grains, sizeof grains));
  return with_steps_times(count, p, pattern_fast(rational_whole(count), turns));
}

// Where slice `index` of `count` starts; the index wraps around. With no slices, all start at 0.
static rational slice_start(int64_t index, int64_t count) {
  if (count == 0)
    return rational_whole(0);
  return rational_fraction(rational_divide(rational_whole(index), rational_whole(count)));
}

static value slice_begin(const void *data, arena *from, value index, value count) {
  (void)data, (void)from;
  return from_double(rational_to_double(slice_start(index.integer, count.integer)));
}

static value slice_end(const void *data, arena *from, value index, value count) {
  double width = count.integer ? 1 / (double)count.integer : 0;
  return from_double(slice_begin(data, from, index, count).number + width);
}

const pattern *pattern_slice(const pattern *counts, const pattern *indices, const pattern *p) {
  const pattern *begins = pattern_combine(STRUCTURE_LEFT, slice_begin, NULL, indices, counts);
  const pattern *ends = pattern_combine(STRUCTURE_LEFT, slice_end, NULL, indices, counts);
  const pattern *portions =
      pattern_operate(STRUCTURE_LEFT, OPERATION_RIGHT, pattern_control(SYMBOL("begin"), begins),
                      pattern_control(SYMBOL("end"), ends));
  return pattern_operate(STRUCTURE_LEFT, OPERATION_RIGHT, portions, p);
}

static bool fit_speed(const void *data, query *q, event *e) {
  span whole = event_whole_or_part(e);
  double speed = *(const double *)data / rational_to_double(span_length(&whole));
  const controls *old = to_controls(e->value);
  const value *before = controls_find(old, SYMBOL("speed"));
  if (before && has_kind(*before, KIND_DOUBLE))
    speed *= before->number;
  e->value = from_controls(controls_with(&q->arena, old, SYMBOL("speed"), from_double(speed)));
  return true;
}

const pattern *pattern_fit_speed(double cycles, const pattern *p) {
  return pattern_filter_wholes(fit_speed, heap_copy(&cycles, sizeof cycles), p);
}

typedef struct {
  int64_t count;
  const pattern *child;
} bites;

static const pattern *build_bite(const void *data, const value *index) {
  const bites *all = data;
  rational begin = slice_start(index->integer, all->count);
  rational length = rational_divide(rational_whole(1), rational_whole(all->count));
  return pattern_zoom((span){begin, rational_add(begin, length)}, all->child);
}

const pattern *pattern_bite(int64_t count, const pattern *indices, const pattern *p) {
  if (count < 1)
    return pattern_silence();
  bites all = {count, p};
  return pattern_bind(JOIN_SQUEEZE, indices, build_bite, heap_copy(&all, sizeof all));
}
