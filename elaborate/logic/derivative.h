/* Derivatives along an ODE, exactly as the specification spells them. `equations` is the ODE's
   list of equations. */
#ifndef LOGIC_DERIVATIVE_H
#define LOGIC_DERIVATIVE_H

#include "logic/expr.h"

/* The derivative of a term or formula, or NULL for a formula that has none. */
const Expr *expr_derivative(Pool *pool, const Expr *expr, const Expr *equations);

typedef enum { GUARD_DIFFERENTIABLE, GUARD_CONTINUOUS } Guard;

/* `formula`, behind the conditions for every term in `subject` to be that smooth. */
const Expr *expr_guard(Pool *pool, Guard guard, const Expr *subject, const Expr *equations,
                       const Expr *formula);

/* An opaque term within `expr` that mentions one of the variables, or NULL. */
const Expr *expr_opaque_over(const Expr *expr, Set variables);

#endif
