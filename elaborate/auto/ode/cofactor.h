/* Guessing the cofactor g of a Darboux invariant p, where p' = g*p or p' >= g*p, by algebra. */
#ifndef AUTO_ODE_COFACTOR_H
#define AUTO_ODE_COFACTOR_H

#include "auto/ode/system.h"

typedef struct {
  const Expr *quotient, *remainder;
} Division;

/* Of polynomials. All NULL if a term is too large, or the divisor is 0. */
Division term_division(Pool *pool, const Expr *dividend, const Expr *divisor);

/* Guesses other than 0, the likeliest first: quotients of p' by p, also after taking away multiples
   of the system's lasting facts. */
Exprs cofactor_guesses(const System *system, const Expr *p);

/* Writes the term as a sum of multiples of the generators and of the system's lasting equations, if
   that can be done without raising the degree much. Adds the multiplier of each generator. */
bool cofactors_in_ideal(const System *system, const Expr *term, Exprs generators, Exprs *cofactors);

#endif
