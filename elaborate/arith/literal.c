/* Literals, and the arithmetic of signs. */
#include "arith/literal.h"

#include "logic/witness.h"

Literal literal_of(const Expr *formula, bool on_right) {
  return 2 * formula->bare->id + on_right;
}

const Expr *literal_formula(const Pool *pool, Literal literal) {
  return pool_expr(pool, literal / 2);
}

bool literal_on_right(Literal literal) {
  return literal % 2 != 0;
}

Literal literal_opposite(Literal literal) {
  return literal ^ 1;
}

Signs signs_of_number(int number) {
  if (number == 0) return SIGN_ZERO;
  return number > 0 ? SIGN_POSITIVE : SIGN_NEGATIVE;
}

Signs signs_negated(Signs signs) {
  return (signs & SIGN_ZERO) | (signs & SIGN_NEGATIVE ? SIGN_POSITIVE : 0) |
         (signs & SIGN_POSITIVE ? SIGN_NEGATIVE : 0);
}

Signs signs_of_product(Signs a, Signs b) {
  return (a & SIGN_ZERO) | (a & SIGN_POSITIVE ? b : 0) | (a & SIGN_NEGATIVE ? signs_negated(b) : 0);
}

Signs signs_of_sum(Signs a, Signs b) {
  if (a == SIGN_ZERO || b == SIGN_ZERO) return a == SIGN_ZERO ? b : a;
  const Signs directions = (a | b) & SIGN_NONZERO;
  return directions == SIGN_NONZERO ? SIGN_ANY : directions | (a & b & SIGN_ZERO);
}

bool signs_within(Signs signs, Signs allowed) {
  return (signs & allowed) == signs;
}

bool signs_are_definite(Signs signs) {
  return signs == SIGN_NEGATIVE || signs == SIGN_ZERO || signs == SIGN_POSITIVE;
}

bool signs_are_one_sided(Signs signs) {
  return !signs_within(SIGN_NONZERO, signs);
}

Claim literal_claim(Pool *pool, Literal comparison) {
  static const Signs OF_RELATION[] = {[RELATION_ZERO] = SIGN_ZERO,
                                      [RELATION_NONNEGATIVE] = SIGN_NONNEGATIVE,
                                      [RELATION_POSITIVE] = SIGN_POSITIVE};
  const Reading reading =
      comparison_reading(literal_formula(pool, comparison), literal_on_right(comparison));
  return (Claim){expr_make(pool, EXPR_SUBTRACT, reading.plus, reading.minus),
                 reading.squared ? SIGN_NONZERO : OF_RELATION[reading.relation]};
}
