/* Section 1 of schema/certificate.md as a program. It uses none of the exporter's logic.

   A quantifier, `x := *` and the duration of an ODE each range over a line. A value is a rational
   function of the place on that line, and evaluation at one place notes where the signs that it
   asked for change. Trying each such cut, and a place between each two, decides the whole line.
   The answer is "maybe" if a cut is irrational, if an inner line reads a value that varies along an
   outer one, if an ODE has no polynomial solution, or if the work goes on too long. */
#include "tests/semantics/real.h"

#include <flint/fmpq_poly.h>
#include <flint/fmpq_vec.h>
#include <flint/fmpz_poly_factor.h>
#include <flint/fmpz_poly_q.h>

enum { MOST_CUTS = 12, MOST_ROUNDS = 3, MOST_EQUATIONS = 3, MOST_INTEGRATIONS = 5, FUEL = 400 };
/* One choice of the reals that nobody knows. */
enum { INVERSE_OF_ZERO = 7, ROOT_OF_NEGATIVE = -5 };

typedef struct {
  fmpq_t place;
  fmpq *cuts; /* in rising order */
  slong count;
  unsigned *fuel; /* how many more programs may be run, along any range */
  bool inexact;
  bool consulted; /* a sign was asked for that varies along it */
} Range;

typedef struct State {
  const Expr *variable;
  const fmpz_poly_q_struct *value;
  Range *range; /* along which the value varies */
  const struct State *outer;
} State;

/* What is left to do: programs, and then a formula, which is negated for a diamond. */
typedef struct Rest {
  const Expr *expr;
  const struct Rest *next;
  unsigned rounds;
  bool negated;
} Rest;

static Truth opposite(Truth truth) {
  return (Truth)(TRUTH_YES - truth);
}

static Truth both(Truth a, Truth b) {
  return a < b ? a : b;
}

static Truth either(Truth a, Truth b) {
  return a > b ? a : b;
}

static void add_cut(Range *range, const fmpq_t cut) {
  slong at = 0;
  while (at < range->count && fmpq_cmp(range->cuts + at, cut) < 0) at++;
  if (at < range->count && fmpq_equal(range->cuts + at, cut)) return;
  range->inexact |= range->count == MOST_CUTS;
  if (range->count == MOST_CUTS) return;
  for (slong i = range->count++; i > at; i--) fmpq_swap(range->cuts + i, range->cuts + i - 1);
  fmpq_set(range->cuts + at, cut);
}

static void range_init(Range *range, unsigned *fuel) {
  *range = (Range){.cuts = _fmpq_vec_init(MOST_CUTS), .count = 1}; /* with a cut at 0 */
  fmpq_init(range->place);
  range->fuel = fuel;
}

static void range_clear(Range *range) {
  _fmpq_vec_clear(range->cuts, MOST_CUTS);
  fmpq_clear(range->place);
}

static void cut_at_roots(Range *range, const fmpz_poly_t polynomial) {
  fmpz_poly_factor_t factors;
  fmpz_poly_factor_init(factors);
  fmpz_poly_factor(factors, polynomial);
  fmpq_t root;
  fmpq_init(root);
  for (const fmpz_poly_struct *factor = factors->p; factor < factors->p + factors->num; factor++) {
    if (fmpz_poly_degree(factor) > 1) {
      range->inexact |= fmpz_poly_num_real_roots(factor) > 0;
    } else {
      fmpq_set_fmpz_frac(root, factor->coeffs, factor->coeffs + 1);
      fmpq_neg(root, root);
      add_cut(range, root);
    }
  }
  fmpq_clear(root);
  fmpz_poly_factor_clear(factors);
}

static bool varies(const fmpz_poly_q_t value) {
  return fmpz_poly_degree(value->num) > 0 || fmpz_poly_degree(value->den) > 0;
}

static void value_at(fmpq_t number, const fmpz_poly_q_t value, const Range *range) {
  fmpq_t denominator;
  fmpq_init(denominator);
  fmpz_poly_evaluate_fmpq(number, value->num, range->place);
  fmpz_poly_evaluate_fmpq(denominator, value->den, range->place);
  fmpq_div(number, number, denominator);
  fmpq_clear(denominator);
}

static void set_number(fmpz_poly_q_t value, const fmpq_t number) {
  fmpz_poly_set_fmpz(value->num, fmpq_numref(number));
  fmpz_poly_set_fmpz(value->den, fmpq_denref(number));
}

/* A pole is a cut already, as the sign of every divisor has been asked for. */
static int sign_of(const fmpz_poly_q_t value, Range *range) {
  range->consulted |= varies(value);
  if (fmpz_poly_degree(value->num) > 0) cut_at_roots(range, value->num);
  fmpq_t number;
  fmpq_init(number);
  value_at(number, value, range);
  const int sign = fmpq_sgn(number);
  fmpq_clear(number);
  return sign;
}

static int sign_of_difference(const fmpz_poly_q_t a, const fmpz_poly_q_t b, Range *range) {
  fmpz_poly_q_t difference;
  fmpz_poly_q_init(difference);
  fmpz_poly_q_sub(difference, a, b);
  const int sign = sign_of(difference, range);
  fmpz_poly_q_clear(difference);
  return sign;
}

/* Takes the value at the present place, which then says nothing about the places near it. */
static void freeze(fmpz_poly_q_t value, Range *range) {
  if (!varies(value)) return;
  range->inexact = true;
  fmpq_t number;
  fmpq_init(number);
  value_at(number, value, range);
  set_number(value, number);
  fmpq_clear(number);
}

static bool take_whole_root(fmpz *number, uint32_t degree) {
  return fmpz_root(number, number, degree) != 0;
}

static bool take_root(fmpz_poly_q_t value, uint32_t degree, Range *range) {
  const int sign = sign_of(value, range);
  if (sign <= 0) {
    fmpz_poly_q_set_si(value, sign < 0 ? ROOT_OF_NEGATIVE : 0);
    return true;
  }
  freeze(value, range);
  return take_whole_root(value->num->coeffs, degree) && take_whole_root(value->den->coeffs, degree);
}

/* Puts the result in `a`. Returns false if it is irrational. */
static bool operate(const Expr *term, fmpz_poly_q_t a, const fmpz_poly_q_t b, Range *range) {
  switch (term->kind) {
  case EXPR_NEGATE: fmpz_poly_q_neg(a, a); break;
  case EXPR_ADD: fmpz_poly_q_add(a, a, b); break;
  case EXPR_SUBTRACT: fmpz_poly_q_sub(a, a, b); break;
  case EXPR_MULTIPLY: fmpz_poly_q_mul(a, a, b); break;
  case EXPR_POWER: fmpz_poly_q_pow(a, a, term->index); break;
  case EXPR_ROOT: return take_root(a, term->index, range);
  case EXPR_INVERSE:
    if (sign_of(a, range) == 0)
      fmpz_poly_q_set_si(a, INVERSE_OF_ZERO);
    else
      fmpz_poly_q_inv(a, a);
    break;
  case EXPR_ABS:
    if (sign_of(a, range) < 0) fmpz_poly_q_neg(a, a);
    break;
  case EXPR_MIN:
  case EXPR_MAX:
    if ((sign_of_difference(a, b, range) > 0) == (term->kind == EXPR_MIN)) fmpz_poly_q_set(a, b);
    break;
  default: fmpz_poly_q_set_si(a, strtol(term->name, NULL, 10));
  }
  return true;
}

static bool evaluate(fmpz_poly_q_t value, const Expr *term, const State *state, Range *range) {
  if (term->kind == EXPR_VARIABLE) {
    while (state->variable != term) state = state->outer;
    fmpz_poly_q_set(value, state->value);
    if (state->range != range) freeze(value, state->range);
    return true;
  }
  fmpz_poly_q_t second;
  fmpz_poly_q_init(second);
  const bool known = (!term->part[0] || evaluate(value, term->part[0], state, range)) &&
                     (!term->part[1] || evaluate(second, term->part[1], state, range)) &&
                     operate(term, value, second, range);
  fmpz_poly_q_clear(second);
  return known;
}

/* A claim about each place of a range. */
typedef struct Sweep Sweep;
struct Sweep {
  Truth (*claim)(const Sweep *sweep, Range *range);
  const Expr *program;
  const Rest *rest;
  const State *state;
  const fmpz_poly_q_struct *solution;
  const fmpq *duration;
};

/* Even steps go before, between and after the cuts; odd steps go onto them. */
static void go_to(Range *range, slong step) {
  const fmpq *next = range->cuts + step / 2;
  if (step % 2) {
    fmpq_set(range->place, next);
  } else if (step == 0) {
    fmpq_sub_si(range->place, next, 1);
  } else if (step / 2 == range->count) {
    fmpq_add_si(range->place, next - 1, 1);
  } else {
    fmpq_add(range->place, next - 1, next);
    fmpq_div_2exp(range->place, range->place, 1);
  }
}

static Truth everywhere(const Sweep *sweep) {
  Range range;
  range_init(&range, sweep->state->range->fuel);
  if (sweep->duration) add_cut(&range, sweep->duration);
  Truth truth = TRUTH_YES;
  for (slong step = 0; truth != TRUTH_NO && step <= 2 * range.count;) {
    const slong known = range.count;
    go_to(&range, step);
    truth = both(truth, sweep->claim(sweep, &range));
    step = range.count == known ? step + 1 : 0;
  }
  if (range.inexact) truth = both(truth, TRUTH_MAYBE);
  range_clear(&range);
  return truth;
}

static Truth holds(const Expr *formula, const State *state, Range *range);
static Truth after(const Rest *rest, const State *state, Range *range);

static Truth with_any_value(const Sweep *sweep, Range *range) {
  fmpz_poly_q_t place;
  fmpz_poly_q_init(place);
  fmpz_poly_set_coeff_si(place->num, 1, 1);
  const State state = {sweep->program->part[0], place, range, sweep->state};
  const Truth truth = after(sweep->rest, &state, range);
  fmpz_poly_q_clear(place);
  return truth;
}

static const State *along_solution(const Sweep *sweep, Range *range, State cells[MOST_EQUATIONS]) {
  const State *state = sweep->state;
  size_t i = 0;
  FOR_EACH (cell, sweep->program->part[0]) {
    cells[i] = (State){cell->part[0]->part[0], sweep->solution + i, range, state};
    state = &cells[i++];
  }
  return state;
}

static Truth within_domain(const Sweep *sweep, Range *range) {
  if (fmpq_sgn(range->place) < 0 || fmpq_cmp(range->place, sweep->duration) > 0) return TRUTH_YES;
  State cells[MOST_EQUATIONS];
  return holds(sweep->program->part[1], along_solution(sweep, range, cells), range);
}

static Truth after_any_duration(const Sweep *sweep, Range *range) {
  State cells[MOST_EQUATIONS];
  const State *end = along_solution(sweep, range, cells);
  if (fmpq_sgn(range->place) < 0 || holds(sweep->program->part[1], end, range) == TRUTH_NO)
    return TRUTH_YES;
  const Truth outcome = after(sweep->rest, end, range);
  if (outcome == TRUTH_YES) return outcome;
  Sweep run = *sweep;
  run.claim = within_domain;
  run.duration = range->place;
  return either(opposite(everywhere(&run)), outcome);
}

/* The rate is a polynomial. */
static void integrate(fmpz_poly_q_t rate) {
  fmpq_poly_t polynomial;
  fmpq_poly_init(polynomial);
  fmpq_poly_set_fmpz_poly(polynomial, rate->num);
  fmpq_poly_scalar_div_fmpz(polynomial, polynomial, rate->den->coeffs);
  fmpq_poly_integral(polynomial, polynomial);
  fmpq_poly_get_numerator(rate->num, polynomial);
  fmpz_poly_set_fmpz(rate->den, fmpq_poly_denref(polynomial));
  fmpq_poly_clear(polynomial);
}

/* Picard's iteration. Returns whether it comes to rest at polynomials. */
static bool find_solution(const Sweep *sweep, fmpz_poly_q_struct *solution) {
  Range time;
  range_init(&time, sweep->state->range->fuel);
  fmpz_poly_q_t start;
  fmpz_poly_q_t next;
  fmpz_poly_q_init(start);
  fmpz_poly_q_init(next);
  State cells[MOST_EQUATIONS];
  const State *state = sweep->state;
  bool polynomial = true;
  bool changed = true;
  for (size_t round = 0; polynomial && changed && round < MOST_INTEGRATIONS; round++) {
    changed = round == 0;
    fmpz_poly_q_struct *value = solution;
    FOR_EACH (cell, sweep->program->part[0]) {
      polynomial = evaluate(next, cell->part[0]->part[1], state, &time) && !time.consulted &&
                   fmpz_poly_degree(next->num) < MOST_CUTS;
      if (!polynomial) break;
      integrate(next);
      evaluate(start, cell->part[0]->part[0], sweep->state, &time);
      fmpz_poly_q_add(next, next, start);
      changed |= !fmpz_poly_q_equal(next, value);
      fmpz_poly_q_set(value++, next);
    }
    state = along_solution(sweep, &time, cells);
  }
  fmpz_poly_q_clear(start);
  fmpz_poly_q_clear(next);
  range_clear(&time);
  return polynomial && !changed;
}

static Truth after_ode(const Rest *rest, const State *state, Range *range) {
  fmpz_poly_q_struct solution[MOST_EQUATIONS];
  for (size_t i = 0; i < MOST_EQUATIONS; i++) fmpz_poly_q_init(solution + i);
  const Sweep sweep = {after_any_duration, rest->expr, rest->next, state, solution, NULL};
  Truth truth;
  if (find_solution(&sweep, solution))
    truth = everywhere(&sweep);
  else /* only the run of duration 0 is known */
    truth = either(opposite(holds(rest->expr->part[1], state, range)),
                   both(after(rest->next, state, range), TRUTH_MAYBE));
  for (size_t i = 0; i < MOST_EQUATIONS; i++) fmpz_poly_q_clear(solution + i);
  return truth;
}

static Truth after_assignment(const Rest *rest, const State *state, Range *range) {
  fmpz_poly_q_t value;
  fmpz_poly_q_init(value);
  const State next = {rest->expr->part[0], value, range, state};
  const bool known = evaluate(value, rest->expr->part[1], state, range);
  const Truth truth = known ? after(rest->next, &next, range) : TRUTH_MAYBE;
  fmpz_poly_q_clear(value);
  return truth;
}

/* Whether every run of the programs ends where the formula holds. */
static Truth after(const Rest *rest, const State *state, Range *range) {
  const Expr *expr = rest->expr;
  if (!rest->next) {
    const Truth truth = holds(expr, state, range);
    return rest->negated ? opposite(truth) : truth;
  }
  if (*range->fuel == 0) return TRUTH_MAYBE;
  --*range->fuel;
  const Rest second = {.expr = expr->part[1], .next = rest->next};
  const Rest again = {.expr = expr, .next = rest->next, .rounds = rest->rounds + 1};
  Rest first = {.expr = expr->part[0], .next = rest->next};
  switch (expr->kind) {
  case EXPR_ASSIGN: return after_assignment(rest, state, range);
  case EXPR_ODE: return after_ode(rest, state, range);
  case EXPR_TEST: {
    const Truth test = holds(expr->part[0], state, range);
    return test == TRUTH_NO ? TRUTH_YES : either(opposite(test), after(rest->next, state, range));
  }
  case EXPR_SEQUENCE: first.next = &second; return after(&first, state, range);
  case EXPR_CHOICE: return both(after(&first, state, range), after(&second, state, range));
  case EXPR_REPEAT: {
    const Truth now = after(rest->next, state, range);
    if (now == TRUTH_NO || rest->rounds == MOST_ROUNDS) return both(now, TRUTH_MAYBE);
    first.next = &again;
    return both(now, after(&first, state, range));
  }
  default: return everywhere(&(Sweep){with_any_value, expr, rest->next, state, NULL, NULL});
  }
}

static Truth compares(const Expr *comparison, const State *state, Range *range) {
  fmpz_poly_q_t a;
  fmpz_poly_q_t b;
  fmpz_poly_q_init(a);
  fmpz_poly_q_init(b);
  Truth truth = TRUTH_MAYBE;
  if (evaluate(a, comparison->part[0], state, range) &&
      evaluate(b, comparison->part[1], state, range))
    truth = case_compares(comparison->kind, sign_of_difference(a, b, range)) ? TRUTH_YES : TRUTH_NO;
  fmpz_poly_q_clear(a);
  fmpz_poly_q_clear(b);
  return truth;
}

static Truth connects(const Expr *formula, const State *state, Range *range) {
  const Truth a = holds(formula->part[0], state, range);
  if (formula->kind == EXPR_NOT) return opposite(a);
  const Truth b = holds(formula->part[1], state, range);
  if (formula->kind == EXPR_AND) return both(a, b);
  if (formula->kind == EXPR_OR) return either(a, b);
  const Truth forward = either(opposite(a), b);
  return formula->kind == EXPR_IMPLIES ? forward : both(forward, either(opposite(b), a));
}

static Truth holds(const Expr *formula, const State *state, Range *range) {
  const ExprKind kind = formula->kind;
  if (kind <= EXPR_FALSE) return kind == EXPR_TRUE ? TRUTH_YES : TRUTH_NO;
  if (kind < EXPR_NOT) return compares(formula, state, range);
  if (kind < EXPR_FORALL) return connects(formula, state, range);
  /* A quantifier is run as it stands, like `x := *`. */
  const Rest last = {formula->part[1], .negated = kind == EXPR_EXISTS || kind == EXPR_DIAMOND};
  const Rest first = {.expr = kind < EXPR_BOX ? formula : formula->part[0], .next = &last};
  const Truth truth = after(&first, state, range);
  return last.negated ? opposite(truth) : truth;
}

Truth real_truth(Pool *pool, const Expr *formula, const long halves[ALL_VARIABLES]) {
  Range nowhere;
  unsigned fuel = FUEL;
  range_init(&nowhere, &fuel);
  fmpz_poly_q_t values[ALL_VARIABLES];
  State cells[ALL_VARIABLES];
  for (uint32_t i = 0; i < ALL_VARIABLES; i++) {
    fmpz_poly_q_init(values[i]);
    fmpz_poly_q_set_si(values[i], halves[i]);
    fmpz_poly_q_scalar_div_si(values[i], values[i], 2);
    cells[i] = (State){case_variable(pool, i), values[i], &nowhere, i ? &cells[i - 1] : NULL};
  }
  const Truth truth = holds(formula, &cells[ALL_VARIABLES - 1], &nowhere);
  for (size_t i = 0; i < ALL_VARIABLES; i++) fmpz_poly_q_clear(values[i]);
  range_clear(&nowhere);
  return truth;
}
