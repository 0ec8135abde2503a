// The primitives of steps.tidalc: a pattern's count of steps.
#include "runtime/pattern/build.h"
#include "stdlib/primitives.h"

static value steps_of(value *arguments) {
  const pattern *p = to_pattern(arguments[0]);
  return p->has_steps ? maybe_just(from_rational(p->steps)) : maybe_nothing();
}

static value set_steps(value *arguments) {
  value given = from_rational(rational_whole(0));
  bool has_steps = maybe_get(arguments[0], &given);
  rational steps = to_rational(given);
  return from_pattern(pattern_with_steps(has_steps ? &steps : NULL, to_pattern(arguments[1])));
}

static value step_join(value *arguments) {
  return from_pattern(pattern_step_join(to_pattern(arguments[0])));
}

static value literal_value(value *arguments) {
  value item;
  return pattern_is_literal(to_pattern(arguments[0]), &item) ? maybe_just(item) : maybe_nothing();
}

const primitive pattern_steps_primitives[] = {
    {"steps", 1, steps_of},
    {"setSteps", 2, set_steps},
    {"stepJoin", 1, step_join},
    {"literalValue", 1, literal_value},
    {0},
};
