/* Terms seen as polynomials in one variable. */
#include "auto/roots.h"

#include "auto/ode/claim.h"
#include "logic/derivative.h"
#include "logic/polynomial.h"
#include "logic/substitute.h"

Exprs term_coefficients(Pool *pool, const Expr *term, const Expr *variable) {
  Exprs coefficients = {0};
  Ring ring;
  if (expr_opaque_over(term, variable->free) ||
      !ring_init_for(&ring, pool, (const Expr *[]){term, variable}, 2))
    return coefficients;
  fmpq_mpoly_t whole, part;
  fmpq_mpoly_init(whole, ring.context);
  fmpq_mpoly_init(part, ring.context);
  ring_read(&ring, whole, term);
  const slong index = ring_index(&ring, variable);
  const slong degree = fmpq_mpoly_degree_si(whole, index, ring.context);
  for (ulong power = 0; power == 0 || (slong)power <= degree; power++) {
    fmpq_mpoly_get_coeff_vars_ui(part, whole, &index, &power, 1, ring.context);
    ARENA_PUSH(pool_arena(pool), coefficients, ring_term(&ring, part));
  }
  fmpq_mpoly_clear(part, ring.context);
  fmpq_mpoly_clear(whole, ring.context);
  ring_clear(&ring);
  return coefficients;
}

const Expr *term_quotient(Pool *pool, const Expr *a, const Expr *b) {
  Ring ring;
  if (term_is_zero(pool, b) || !ring_init_for(&ring, pool, (const Expr *[]){a, b}, 2))
    return expr_divide(pool, a, b);
  fmpq_mpoly_t top, bottom, common;
  fmpq_mpoly_init(top, ring.context);
  fmpq_mpoly_init(bottom, ring.context);
  fmpq_mpoly_init(common, ring.context);
  ring_read(&ring, top, a);
  ring_read(&ring, bottom, b);
  if (!fmpq_mpoly_gcd(common, top, bottom, ring.context)) fmpq_mpoly_one(common, ring.context);
  /* With a monic divisor, 1/(2*b) and -1/b have the same atom. */
  fmpq_t lead;
  fmpq_init(lead);
  fmpq_mpoly_get_term_coeff_fmpq(lead, bottom, 0, ring.context);
  fmpq_mpoly_scalar_mul_fmpq(common, common, lead, ring.context);
  fmpq_clear(lead);
  fmpq_mpoly_divides(top, top, common, ring.context);
  fmpq_mpoly_divides(bottom, bottom, common, ring.context);
  const Expr *quotient = ring_term(&ring, top);
  if (!fmpq_mpoly_is_one(bottom, ring.context))
    quotient = expr_divide(pool, quotient, ring_term(&ring, bottom));
  fmpq_mpoly_clear(common, ring.context);
  fmpq_mpoly_clear(bottom, ring.context);
  fmpq_mpoly_clear(top, ring.context);
  ring_clear(&ring);
  return quotient;
}

const Expr *term_at(Pool *pool, const Expr *term, const Expr *variable, const Expr *value) {
  return term_expand(pool, expr_replace(pool, term, &variable, &value, 1));
}

int term_sign(Pool *pool, const Expr *term) {
  fmpq_t value;
  fmpq_init(value);
  const int sign = term_constant(pool, term, value) ? fmpq_sgn(value) : SIGN_UNKNOWN;
  fmpq_clear(value);
  return sign;
}

static const Expr *times(Pool *pool, long factor, const Expr *term) {
  return term_product(pool, expr_integer(pool, factor), term);
}

const Expr *linear_root(Pool *pool, const Expr *term, const Expr *variable) {
  if (!expr_has_free(term, variable)) return NULL;
  const Exprs c = term_coefficients(pool, term, variable);
  return c.count == 2 ? term_quotient(pool, term_negated(pool, c.items[0]), c.items[1]) : NULL;
}

const Expr *turning_point(Pool *pool, const Expr *term, const Expr *variable) {
  const Exprs c = term_coefficients(pool, term, variable);
  return c.count == 3 ? term_quotient(pool, c.items[1], times(pool, -2, c.items[2])) : NULL;
}

/* The square root, as a polynomial if there is one. */
static const Expr *square_root(Pool *pool, const Expr *term) {
  const Expr *root = expr_root(pool, term_expand(pool, term), 2);
  Ring ring;
  if (!ring_init_for(&ring, pool, &term, 1)) return root;
  fmpq_mpoly_t square;
  fmpq_mpoly_init(square, ring.context);
  ring_read(&ring, square, term);
  if (fmpq_mpoly_sqrt(square, square, ring.context)) root = ring_term(&ring, square);
  fmpq_mpoly_clear(square, ring.context);
  ring_clear(&ring);
  return root;
}

void add_quadratic_roots(Pool *pool, const Expr *term, const Expr *variable, Exprs *roots) {
  const Exprs c = term_coefficients(pool, term, variable);
  if (c.count != 3) return;
  const Expr *discriminant =
      term_difference(pool, expr_power(pool, c.items[1], 2),
                      times(pool, 4, term_product(pool, c.items[0], c.items[2])));
  if (term_sign(pool, discriminant) < 0) return;
  const Expr *root = square_root(pool, discriminant);
  for (long sign = -1; sign <= 1; sign += 2) {
    const Expr *top = term_difference(pool, times(pool, sign, root), c.items[1]);
    exprs_include(pool, roots, term_quotient(pool, top, times(pool, 2, c.items[2])));
  }
}

bool formula_is_convex(Pool *pool, const Expr *formula, const Expr *variable) {
  const Exprs conjuncts = formula_operands(pool, formula_normal(pool, formula), EXPR_AND);
  for (size_t i = 0; i < conjuncts.count; i++) {
    const Expr *conjunct = conjuncts.items[i];
    if (!expr_has_free(conjunct, variable)) continue;
    if (!expr_is_comparison(conjunct) || conjunct->kind == EXPR_NOT_EQUAL) return false;
    const size_t count = term_coefficients(pool, claim_of(pool, conjunct).term, variable).count;
    if (count != 1 && count != 2) return false;
  }
  return true;
}
