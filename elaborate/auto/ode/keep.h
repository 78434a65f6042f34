/* Choosing the rule by which a formula is an invariant. */
#ifndef AUTO_ODE_KEEP_H
#define AUTO_ODE_KEEP_H

#include "arith/search.h"

/* As ode_prove_invariant, for a goal whose facts are taken apart. A failure may leave steps. */
Attempt prove_kept(const Search *search, Goal *goal, Label at, Effort effort);

/* Cuts in as many of the formulas as can be, in whatever order works, and returns the goal that is
   left. The others remain pending, and `failure` tells why the first of them does. */
Goal *cut_invariants(const Search *search, Goal *goal, Label at, Exprs *pending, Effort effort,
                     Attempt *failure);

#endif
