/* Picard iteration with a choice: in a right side, each variable is replaced by one of its bounds,
   and the result is integrated. Simulation tells which of the integrals are bounds in turn. */
#include "auto/ode/envelope.h"

#include "auto/ode/candidates.h"
#include "auto/ode/claim.h"
#include "auto/roots.h"
#include "auto/solve.h"
#include "logic/polynomial.h"

enum { ROUNDS = 3, MAX_BOUNDS = 10, MAX_RATES = 64, MAX_DEGREE = 4 };

/* What a variable lies above or below, as polynomials in `time`. */
typedef struct {
  Exprs terms, tried;
  bool exact; /* it is equal to its only term */
} Bounds;

typedef struct {
  const Simulation *simulation;
  const System *system;
  const Expr *time, *elapsed; /* a fresh variable, and its value by the clock */
  Bounds *bounds;             /* for each variable of the system */
  Exprs *candidates;
} Envelopes;

static size_t clock_place(const System *system) {
  size_t i = 0;
  while (i < system->rates.count && abs(term_sign(system->pool, system->rates.items[i])) != 1) i++;
  return i;
}

const Expr *system_clock(const System *system) {
  const size_t place = clock_place(system);
  return place < system->variables.count ? system->variables.items[place] : NULL;
}

static bool is_constant(const System *system, const Expr *term) {
  return term && !set_meets(term->free, system->ode->may_bind);
}

/* With 0 a summand is dropped, and 1 and -1 bound the parts of a direction. */
static Exprs constant_bounds(const Envelopes *envelopes, const Expr *x) {
  const System *system = envelopes->system;
  Pool *pool = system->pool;
  Exprs bounds = {0};
  exprs_include(pool, &bounds, expr_integer(pool, 0));
  const Range range = simulation_range(envelopes->simulation, &envelopes->simulation->states, x);
  for (long sign = -1; sign <= 1 && range.low > -1.001 && range.high < 1.001; sign += 2)
    exprs_include(pool, &bounds, expr_integer(pool, sign));
  for (size_t i = 0; i < system->lasting.count && bounds.count < MAX_BOUNDS / 2; i++) {
    if (!expr_is_comparison(system->lasting.items[i])) continue;
    const Expr *limit = linear_root(pool, claim_of(pool, system->lasting.items[i]).term, x);
    if (is_constant(system, limit)) exprs_include(pool, &bounds, term_expand(pool, limit));
  }
  return bounds;
}

/* The right side with a bound for each variable, in every combination up to a limit. */
static Exprs bounded_rates(const Envelopes *envelopes, const Expr *rate) {
  const System *system = envelopes->system;
  Pool *pool = system->pool;
  Exprs rates = {0};
  exprs_include(pool, &rates, rate);
  for (size_t i = 0; i < system->variables.count; i++) {
    const Expr *x = system->variables.items[i];
    if (!expr_has_free(rate, x)) continue;
    const Exprs before = rates, bounds = envelopes->bounds[i].terms;
    rates = (Exprs){0};
    for (size_t j = 0; j < before.count * bounds.count && rates.count < MAX_RATES; j++)
      exprs_include(
          pool, &rates,
          term_at(pool, before.items[j / bounds.count], x, bounds.items[j % bounds.count]));
  }
  return rates;
}

/* NULL unless the rate is a polynomial in time of low degree. */
static const Expr *integral(const Envelopes *envelopes, const Expr *start, const Expr *rate) {
  Pool *pool = envelopes->system->pool;
  const Exprs coefficients = term_coefficients(pool, rate, envelopes->time);
  if (coefficients.count == 0 || coefficients.count > MAX_DEGREE) return NULL;
  for (uint32_t i = 0; i < coefficients.count; i++) {
    const Expr *power =
        expr_divide(pool, expr_power(pool, envelopes->time, i + 1), expr_integer(pool, i + 1));
    start = term_sum(pool, start, term_product(pool, coefficients.items[i], power));
  }
  return term_expand(pool, start);
}

static void try_bound(Envelopes *envelopes, size_t i, const Expr *bound) {
  Pool *pool = envelopes->system->pool;
  Bounds *bounds = &envelopes->bounds[i];
  if (!is_constant(envelopes->system, bound) || exprs_have(bounds->tried, bound)) return;
  exprs_include(pool, &bounds->tried, bound);
  const size_t before = envelopes->candidates->count;
  const Expr *level = term_at(pool, bound, envelopes->time, envelopes->elapsed);
  candidates_compare(envelopes->simulation, envelopes->system->variables.items[i], level, false,
                     envelopes->candidates);
  if (envelopes->candidates->count == before) return;
  bounds->exact = envelopes->candidates->items[before]->kind == EXPR_EQUAL;
  if (bounds->exact) bounds->terms.count = 0;
  exprs_include(pool, &bounds->terms, bound);
}

static void integrate_variable(Envelopes *envelopes, size_t i) {
  const System *system = envelopes->system;
  const Bounds *bounds = &envelopes->bounds[i];
  const Expr *start = system_start_value(system, system->variables.items[i]);
  const Exprs rates = bounded_rates(envelopes, system->rates.items[i]);
  for (size_t j = 0; j < rates.count && !bounds->exact && bounds->terms.count < MAX_BOUNDS; j++)
    try_bound(envelopes, i, integral(envelopes, start, rates.items[j]));
}

void envelopes_add(const Simulation *simulation, const System *system, Exprs *candidates) {
  Pool *pool = system->pool;
  const size_t count = system->variables.count, place = clock_place(system);
  const Expr *clock = system->variables.items[place];
  const Expr *start = system_start_value(system, clock);
  if (!is_constant(system, start) || simulation->starts.count == 0) return;
  Envelopes envelopes = {simulation, system, fresh_duration(pool), .candidates = candidates};
  envelopes.elapsed =
      term_quotient(pool, term_difference(pool, clock, start), system->rates.items[place]);
  exprs_include(pool, candidates, compare_to_zero(pool, envelopes.elapsed, EXPR_GREATER_EQUAL));
  envelopes.bounds = allocate(count, sizeof *envelopes.bounds);
  for (size_t i = 0; i < count; i++)
    envelopes.bounds[i].terms = constant_bounds(&envelopes, system->variables.items[i]);
  for (size_t i = 0; i < ROUNDS * count; i++) integrate_variable(&envelopes, i % count);
  free(envelopes.bounds);
}
