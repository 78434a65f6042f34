/* Literals: formulas on a side. The search works on these, and needs no labels. */
#ifndef ARITH_LITERAL_H
#define ARITH_LITERAL_H

#include "logic/expr.h"

/* A formula that is taken to hold (on the left) or to fail (on the right). 0 is no literal. */
typedef uint32_t Literal;
typedef VECTOR(Literal) Literals;

Literal literal_of(const Expr *formula, bool on_right);
const Expr *literal_formula(const Pool *pool, Literal literal);
bool literal_on_right(Literal literal);
Literal literal_opposite(Literal literal);

/* The signs that a value may have. */
typedef enum {
  SIGN_NONE = 0,
  SIGN_NEGATIVE = 1,
  SIGN_ZERO = 2,
  SIGN_POSITIVE = 4,
  SIGN_NONPOSITIVE = SIGN_NEGATIVE | SIGN_ZERO,
  SIGN_NONNEGATIVE = SIGN_POSITIVE | SIGN_ZERO,
  SIGN_NONZERO = SIGN_NEGATIVE | SIGN_POSITIVE,
  SIGN_ANY = SIGN_NONZERO | SIGN_ZERO,
} Signs;

Signs signs_of_number(int number);
Signs signs_negated(Signs signs);
Signs signs_of_product(Signs a, Signs b);
Signs signs_of_sum(Signs a, Signs b);
bool signs_within(Signs signs, Signs allowed);
/* Whether just one sign is left. */
bool signs_are_definite(Signs signs);
/* Whether the negative or the positive is ruled out. */
bool signs_are_one_sided(Signs signs);

/* What a comparison says, as a witness reads it: the term is zero, nonzero, non-negative or
   positive. */
typedef struct {
  const Expr *term;
  Signs signs;
} Claim;

Claim literal_claim(Pool *pool, Literal comparison);

#endif
