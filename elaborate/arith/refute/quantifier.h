/* Deciding quantified formulas whose free variables have values. */
#ifndef ARITH_REFUTE_QUANTIFIER_H
#define ARITH_REFUTE_QUANTIFIER_H

#include "arith/refute/evaluate.h"

bool is_quantified(const Expr *formula);
/* Whether the comparison holds when its left side minus its right has that sign. */
bool comparison_allows(const Expr *comparison, int sign);

/* For a first-order formula that starts with a quantifier. */
Truth quantifier_truth(Pool *pool, const State *state, const Expr *formula);

/* Adds, for each comparison in the formula that is linear in the variable, the term for it at which
   the two sides meet. Tells whether that is every comparison that has the variable. */
bool boundary_terms(Pool *pool, const Expr *formula, const Expr *variable, Exprs *terms);

#endif
