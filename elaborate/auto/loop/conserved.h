/* Polynomials of degree 1 or 2, in some variables and in constants, that a program does not change.
   Products of smaller ones are left out. They live in the pool's arena. */
#ifndef AUTO_LOOP_CONSERVED_H
#define AUTO_LOOP_CONSERVED_H

#include "auto/paths/path.h"

Exprs conserved_on_paths(Pool *pool, Paths paths, Set variables);
Exprs conserved_by_ode(Pool *pool, const Expr *ode, Set variables);

#endif
