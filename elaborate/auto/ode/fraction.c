/* Clearing denominators, one divisor at a time. The results are guesses: a divisor may be 0. */
#include "auto/ode/fraction.h"

#include "auto/ode/claim.h"
#include "auto/roots.h"
#include "logic/polynomial.h"
#include "logic/substitute.h"

enum { MAX_DIVISORS = 6, MAX_POWER = 8 };

static const Expr *find_inverse(Pool *pool, Exprs terms, Set variables) {
  for (size_t i = 0; i < terms.count; i++) {
    Set atoms = NULL;
    term_atoms(pool, terms.items[i], &atoms);
    FOR_EACH_MEMBER (id, atoms) {
      const Expr *atom = pool_expr(pool, id);
      if (atom->kind == EXPR_INVERSE && set_meets(atom->free, variables)) return atom;
    }
  }
  return NULL;
}

static Exprs coefficients_of(Pool *pool, const Expr *term, const Expr *inverse) {
  const Expr *unknown = expr_fresh(pool, "inverse");
  term = expr_replace(pool, term_expand(pool, term), &inverse, &unknown, 1);
  return term_coefficients(pool, term, unknown);
}

/* Returns the power of the divisor by which it has multiplied the terms, or 0 if it cannot. */
static uint32_t clear_divisor(Pool *pool, Exprs terms, const Expr *inverse) {
  uint32_t power = 0;
  for (size_t i = 0; i < terms.count; i++) {
    const size_t count = coefficients_of(pool, terms.items[i], inverse).count;
    if (count == 0 || count > MAX_POWER) return 0;
    if (count > power + 1) power = (uint32_t)count - 1;
  }
  for (size_t i = 0; i < terms.count; i++) {
    const Exprs coefficients = coefficients_of(pool, terms.items[i], inverse);
    const Expr *sum = expr_integer(pool, 0);
    for (uint32_t j = 0; j < coefficients.count; j++) {
      const Expr *factor = expr_power(pool, inverse->part[0], power - j);
      sum = term_sum(pool, sum, term_product(pool, coefficients.items[j], factor));
    }
    terms.items[i] = term_expand(pool, sum);
  }
  return power;
}

const Expr *clear_denominators(Pool *pool, Exprs terms, Set variables) {
  const Expr *scale = NULL;
  for (size_t i = 0; i < MAX_DIVISORS; i++) {
    const Expr *inverse = find_inverse(pool, terms, variables);
    const uint32_t power = inverse ? clear_divisor(pool, terms, inverse) : 0;
    if (power == 0) break;
    const Expr *factor = expr_power(pool, inverse, power);
    scale = scale ? term_product(pool, scale, factor) : factor;
  }
  return scale;
}

System system_without_quotients(const System *system) {
  const Exprs rates = exprs_copy(system->pool, system->rates);
  const bool changed = clear_denominators(system->pool, rates, system->changing) != NULL;
  return changed ? system_with_rates(system, rates) : *system;
}
