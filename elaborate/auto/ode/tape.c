/* Terms compiled for evaluation in floating point. */
#include "auto/ode/tape.h"

#include "support/map.h"

#include <math.h>
#include <string.h>

typedef struct {
  ExprKind kind;
  uint32_t index, a, b;
} Operation;

struct Tape {
  size_t width;
  Map cells; /* from an id to its cell, plus 1 */
  VECTOR(Operation) operations;
  VECTOR(double) values, spreads, adjoints;
};

static size_t add_cell(Tape *tape, const Expr *term, Operation operation, double value) {
  PUSH(tape->operations, operation);
  PUSH(tape->values, value);
  PUSH(tape->spreads, 0);
  PUSH(tape->adjoints, 0);
  map_put_number(&tape->cells, term->id, tape->operations.count);
  return tape->operations.count - 1;
}

Tape *tape_new(Pool *pool, Set variables) {
  Tape *tape = allocate(1, sizeof *tape);
  FOR_EACH_MEMBER (index, variables)
    add_cell(tape, pool_variable(pool, index), (Operation){.kind = EXPR_NUMBER}, 0);
  tape->width = tape->operations.count;
  add_cell(tape, expr_integer(pool, 0), (Operation){.kind = EXPR_NUMBER}, 0);
  return tape;
}

void tape_free(Tape *tape) {
  map_release(&tape->cells);
  free(tape->operations.items);
  free(tape->values.items);
  free(tape->spreads.items);
  free(tape->adjoints.items);
  free(tape);
}

size_t tape_width(const Tape *tape) {
  return tape->width;
}

static double raise_to(double base, uint32_t exponent) {
  double power = 1;
  for (; exponent > 0; exponent /= 2, base *= base)
    if (exponent % 2) power *= base;
  return power;
}

static inline double compute(Operation operation, double a, double b) {
  switch (operation.kind) {
  case EXPR_NEGATE: return -a;
  case EXPR_ADD: return a + b;
  case EXPR_SUBTRACT: return a - b;
  case EXPR_MULTIPLY: return a * b;
  case EXPR_POWER: return raise_to(a, operation.index);
  case EXPR_INVERSE: return a == 0 ? NAN : 1 / a;
  case EXPR_ROOT: return operation.index == 2 ? sqrt(a) : pow(a, 1.0 / operation.index);
  case EXPR_ABS: return fabs(a);
  case EXPR_MIN: return a < b ? a : b;
  default: return a > b ? a : b;
  }
}

size_t tape_add(Tape *tape, const Expr *term) {
  const size_t known = map_get_number(&tape->cells, term->id);
  if (known) return known - 1;
  const Operation constant = {.kind = EXPR_NUMBER};
  if (!term->part[0])
    return add_cell(tape, term, constant,
                    term->kind == EXPR_NUMBER ? strtod(term->name, NULL) : NAN);
  const size_t a = tape_add(tape, term->part[0]);
  const size_t b = term->part[1] ? tape_add(tape, term->part[1]) : a;
  const Operation operation = {term->kind, term->index, (uint32_t)a, (uint32_t)b};
  const double value = compute(operation, tape->values.items[a], tape->values.items[b]);
  return add_cell(tape, term, term->free ? operation : constant, value);
}

const double *tape_run(Tape *tape, const double *point) {
  double *values = tape->values.items;
  memcpy(values, point, tape->width * sizeof *values);
  for (size_t i = tape->width; i < tape->operations.count; i++) {
    const Operation operation = tape->operations.items[i];
    if (operation.kind != EXPR_NUMBER)
      values[i] = compute(operation, values[operation.a], values[operation.b]);
  }
  return values;
}

/* A cell's partial derivatives by its two operands. */
typedef struct {
  double a, b;
} Slopes;

static inline Slopes slopes_of(const Tape *tape, size_t cell) {
  const Operation operation = tape->operations.items[cell];
  const double value = tape->values.items[cell];
  const double a = tape->values.items[operation.a];
  const double b = tape->values.items[operation.b];
  switch (operation.kind) {
  case EXPR_NEGATE: return (Slopes){-1, 0};
  case EXPR_ADD: return (Slopes){1, 1};
  case EXPR_SUBTRACT: return (Slopes){1, -1};
  case EXPR_MULTIPLY: return (Slopes){b, a};
  case EXPR_POWER:
    return (Slopes){operation.index ? operation.index * raise_to(a, operation.index - 1) : 0, 0};
  case EXPR_INVERSE: return (Slopes){-value * value, 0};
  case EXPR_ROOT: return (Slopes){a > 0 ? value / (operation.index * a) : 1, 0};
  case EXPR_ABS: return (Slopes){a < 0 ? -1 : 1, 0};
  default: return value == a ? (Slopes){1, 0} : (Slopes){0, 1};
  }
}

const double *tape_spreads(Tape *tape) {
  double *spreads = tape->spreads.items;
  for (size_t i = 0; i < tape->operations.count; i++) {
    const Operation operation = tape->operations.items[i];
    spreads[i] = fabs(tape->values.items[i]);
    if (operation.kind == EXPR_NUMBER) continue;
    const Slopes slopes = slopes_of(tape, i);
    const double inherited =
        fabs(slopes.a) * spreads[operation.a] + fabs(slopes.b) * spreads[operation.b];
    if (inherited > spreads[i]) spreads[i] = inherited;
  }
  return spreads;
}

const double *tape_gradient(Tape *tape, size_t cell) {
  double *adjoints = tape->adjoints.items;
  memset(adjoints, 0, (cell < tape->width ? tape->width : cell) * sizeof *adjoints);
  adjoints[cell] = 1;
  for (size_t i = cell; i > tape->width; i--) {
    const Operation operation = tape->operations.items[i];
    if (adjoints[i] == 0 || operation.kind == EXPR_NUMBER) continue;
    const Slopes slopes = slopes_of(tape, i);
    adjoints[operation.a] += adjoints[i] * slopes.a;
    adjoints[operation.b] += adjoints[i] * slopes.b;
  }
  return adjoints;
}
