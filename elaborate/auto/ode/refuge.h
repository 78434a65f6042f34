/* An inequality that the flow leaves only for another, its refuge, which it never leaves. */
#ifndef AUTO_ODE_REFUGE_H
#define AUTO_ODE_REFUGE_H

#include "arith/search.h"

/* Proves ⊢ [ode & Q](φ | ψ) for inequalities of p and of q, where φ is a fact. Either p' > 0 where
   p = 0 and q <= 0, or p' is at least a multiple of p less a non-negative multiple of q. And q is a
   strict barrier or a Darboux inequality. A failure may leave steps. */
bool prove_by_refuge(const Search *search, Goal *goal, Label at, Effort effort);

#endif
