/* Inequalities that keep each other, so that none can be cut in before the rest. */
#ifndef AUTO_ODE_MUTUAL_H
#define AUTO_ODE_MUTUAL_H

#include "arith/search.h"

/* Proves ⊢ [ode & Q]φ for a conjunction φ of inequalities p >= 0. For each, either p' > 0 where
   p = 0 and the others hold, or p' is at least a multiple of p plus non-negative multiples of the
   others. */
bool prove_mutual(const Search *search, Goal *goal, Label at, Effort effort);

#endif
