/* Guessing the cofactor g of a Darboux invariant p, where p' = g*p or p' >= g*p. */
#ifndef AUTO_ODE_COFACTOR_H
#define AUTO_ODE_COFACTOR_H

#include "logic/expr.h"

/* The quotient of p' by p, or NULL. `exact` says whether nothing remains. */
const Expr *cofactor_by_division(Pool *pool, const Expr *p, const Expr *rate, bool *exact);

#endif
