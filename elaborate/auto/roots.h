/* Terms seen as polynomials in one variable: where they vanish, and where they turn. The results
   are guesses, so a divisor may be 0 and a radicand negative. */
#ifndef AUTO_ROOTS_H
#define AUTO_ROOTS_H

#include "logic/expr.h"

/* From the constant one up. There are none if the term is no polynomial in the variable. */
Exprs term_coefficients(Pool *pool, const Expr *term, const Expr *variable);
/* a/b, with their common factors cancelled. */
const Expr *term_quotient(Pool *pool, const Expr *a, const Expr *b);
/* The term with a value for the variable, multiplied out. */
const Expr *term_at(Pool *pool, const Expr *term, const Expr *variable, const Expr *value);
/* -1, 0 or 1 for a constant, else SIGN_UNKNOWN. */
enum { SIGN_UNKNOWN = 2 };
int term_sign(Pool *pool, const Expr *term);

/* NULL unless the term has degree 1 in the variable. */
const Expr *linear_root(Pool *pool, const Expr *term, const Expr *variable);
/* NULL unless it has degree 2. */
const Expr *turning_point(Pool *pool, const Expr *term, const Expr *variable);
/* Adds the two roots if it has degree 2. */
void add_quadratic_roots(Pool *pool, const Expr *term, const Expr *variable, Exprs *roots);

/* Whether a formula that holds for two values of the variable plainly holds between them. */
bool formula_is_convex(Pool *pool, const Expr *formula, const Expr *variable);

#endif
