/* Most rules owe nothing to the reals: they are about which variables are read and written. They
   must then be sound over the integers modulo 3 too, with an ODE as any number of Euler steps.
   There all 81 states can be tried, so quantifiers and loops are exact however they are nested. */
#include "tests/semantics/finite.h"

#include "tests/semantics/cases.h"

#include <string.h>

enum { VALUES = 3, STATES = VALUES * VALUES * VALUES * VALUES };
_Static_assert(COMMON_VARIABLES == 4, "a state is a number with one digit for each variable");

typedef struct {
  bool has[STATES];
} States;

static unsigned place_of(Pool *pool, const Expr *variable) {
  unsigned place = 1;
  for (uint32_t i = 0; case_variable(pool, i) != variable; i++) place *= VALUES;
  return place;
}

static unsigned updated(unsigned state, unsigned place, unsigned value) {
  return state - state / place % VALUES * place + value * place;
}

typedef struct {
  unsigned in[STATES];
} Values;

static unsigned operate(const Expr *term, unsigned a, unsigned b) {
  switch (term->kind) {
  case EXPR_NUMBER: return (unsigned)(term->name[0] - '0');
  case EXPR_NEGATE: return VALUES - a;
  case EXPR_ADD: return a + b;
  case EXPR_SUBTRACT: return a + VALUES - b;
  case EXPR_MULTIPLY: return a * b;
  case EXPR_POWER: return term->index == 0 ? 1 : term->index % 2 ? a : a * a;
  default: return term->kind + term->index + a + 2 * b; /* any function will do */
  }
}

static Values values_of(Pool *pool, const Expr *term) {
  Values values = {0};
  if (!term) return values;
  const Values a = values_of(pool, term->part[0]);
  const Values b = values_of(pool, term->part[1]);
  const unsigned place = term->kind == EXPR_VARIABLE ? place_of(pool, term) : 0;
  for (unsigned state = 0; state < STATES; state++)
    values.in[state] = (place ? state / place : operate(term, a.in[state], b.in[state])) % VALUES;
  return values;
}

static States where_true(Pool *pool, const Expr *formula);

static States combine(ExprKind connective, States a, States b) {
  for (unsigned state = 0; state < STATES; state++) {
    const bool p = a.has[state];
    const bool q = b.has[state];
    a.has[state] = connective == EXPR_NOT       ? !p
                   : connective == EXPR_AND     ? p && q
                   : connective == EXPR_OR      ? p || q
                   : connective == EXPR_IMPLIES ? !p || q
                                                : p == q;
  }
  return a;
}

static States complement(States states) {
  return combine(EXPR_NOT, states, states);
}

static States for_some_value(Pool *pool, const Expr *variable, States target) {
  const unsigned place = place_of(pool, variable);
  States states = {0};
  for (unsigned state = 0; state < STATES; state++)
    for (unsigned value = 0; value < VALUES; value++)
      states.has[state] |= target.has[updated(state, place, value)];
  return states;
}

static States before_euler_step(Pool *pool, const Expr *equations, States target) {
  unsigned next[STATES];
  for (unsigned state = 0; state < STATES; state++) next[state] = state;
  FOR_EACH (cell, equations) {
    const unsigned place = place_of(pool, cell->part[0]->part[0]);
    const Values rate = values_of(pool, cell->part[0]->part[1]);
    for (unsigned state = 0; state < STATES; state++)
      next[state] = updated(next[state], place, (state / place + rate.in[state]) % VALUES);
  }
  States states;
  for (unsigned state = 0; state < STATES; state++) states.has[state] = target.has[next[state]];
  return states;
}

static States reaching(Pool *pool, const Expr *program, States target);

/* A loop or an ODE: the least fixed point. */
static States reaching_at_last(Pool *pool, const Expr *program, States target) {
  const bool ode = program->kind == EXPR_ODE;
  const States domain = where_true(pool, ode ? program->part[1] : expr_true(pool));
  for (target = combine(EXPR_AND, domain, target);;) {
    const States before = ode ? before_euler_step(pool, program->part[0], target)
                              : reaching(pool, program->part[0], target);
    const States more = combine(EXPR_OR, target, combine(EXPR_AND, domain, before));
    if (memcmp(more.has, target.has, sizeof more.has) == 0) return target;
    target = more;
  }
}

/* The states from which some run ends in the target. */
static States reaching(Pool *pool, const Expr *program, States target) {
  const Expr *a = program->part[0];
  const Expr *b = program->part[1];
  switch (program->kind) {
  case EXPR_ANY: return for_some_value(pool, a, target);
  case EXPR_TEST: return combine(EXPR_AND, where_true(pool, a), target);
  case EXPR_SEQUENCE: return reaching(pool, a, reaching(pool, b, target));
  case EXPR_CHOICE: return combine(EXPR_OR, reaching(pool, a, target), reaching(pool, b, target));
  case EXPR_ASSIGN: break;
  default: return reaching_at_last(pool, program, target);
  }
  const unsigned place = place_of(pool, a);
  const Values values = values_of(pool, b);
  States states;
  for (unsigned state = 0; state < STATES; state++)
    states.has[state] = target.has[updated(state, place, values.in[state])];
  return states;
}

static States where_true(Pool *pool, const Expr *formula) {
  const Expr *a = formula->part[0];
  const Expr *b = formula->part[1];
  States states = {0};
  switch (formula->kind) {
  case EXPR_TRUE: return complement(states);
  case EXPR_FALSE: return states;
  case EXPR_NOT: return complement(where_true(pool, a));
  case EXPR_EXISTS: return for_some_value(pool, a, where_true(pool, b));
  case EXPR_FORALL: return complement(for_some_value(pool, a, complement(where_true(pool, b))));
  case EXPR_DIAMOND: return reaching(pool, a, where_true(pool, b));
  case EXPR_BOX: return complement(reaching(pool, a, complement(where_true(pool, b))));
  default: break;
  }
  if (formula->kind > EXPR_NOT)
    return combine(formula->kind, where_true(pool, a), where_true(pool, b));
  const Values left = values_of(pool, a);
  const Values right = values_of(pool, b);
  for (unsigned state = 0; state < STATES; state++)
    states.has[state] = case_compares(formula->kind, (int)left.in[state] - (int)right.in[state]);
  return states;
}

bool finite_is_valid(Pool *pool, const Expr *formula) {
  const States states = where_true(pool, formula);
  return !memchr(states.has, false, sizeof states.has);
}
