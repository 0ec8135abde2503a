// Making nodes, and their steps.
#include "runtime/pattern/node.h"

#include "runtime/value/heap.h"

void *node_new(size_t size, ask_function *ask) {
  if (size > UINT32_MAX)
    guard_exceed("this pattern has too many steps");
  pattern *made = heap_new(size);
  made->ask = ask;
  made->size = (uint32_t)size;
  return made;
}

void *node_like(const pattern *child, size_t size, ask_function *ask) {
  pattern *made = node_new(size, ask);
  made->traits = child->traits;
  node_set_steps(made, pattern_steps(child));
  return made;
}

void *steady_node_like(const pattern *child, size_t size, ask_function *ask) {
  pattern *made = node_like(child, size, ask);
  made->is_steady = child->is_steady;
  return made;
}

pattern *node_around(const pattern *child, ask_function *ask) {
  wrapper *made = node_like(child, sizeof *made, ask);
  made->child = child;
  return &made->base;
}

pattern *steady_node_around(const pattern *child, ask_function *ask) {
  pattern *made = node_around(child, ask);
  made->is_steady = child->is_steady;
  return made;
}

void *node_copy(const pattern *original) { return heap_copy(original, original->size); }

void node_set_steps(pattern *made, const rational *steps) {
  made->has_steps = steps != NULL;
  if (steps)
    made->steps = *steps;
}

const pattern *pattern_with_steps(const rational *steps, const pattern *p) {
  if (steps ? p->has_steps && rational_equal(*steps, p->steps) : !p->has_steps)
    return p;
  pattern *made = node_copy(p);
  node_set_steps(made, steps);
  return made;
}

static rational magnitude(rational a) { return rational_sign(a) < 0 ? rational_negate(a) : a; }

rational rational_gcd(rational a, rational b) {
  while (rational_sign(b) != 0 && !rational_equal(a, b)) {
    guard_step();
    rational rest = rational_reduce(rational_modulo(a, b));
    a = b;
    b = rest;
  }
  return magnitude(a);
}

void node_set_common_steps(pattern *made, const pattern *a, const pattern *b) {
  made->has_steps = a->has_steps && b->has_steps;
  if (!made->has_steps)
    return;
  rational product = magnitude(rational_multiply(a->steps, b->steps));
  made->steps = rational_sign(product) == 0
                    ? product
                    : rational_reduce(rational_divide(product, rational_gcd(a->steps, b->steps)));
}
