/* The Darboux and barrier rules, derived from differential ghosts without any search. In both, φ of
   ⊢ [ode & Q]φ is a comparison of p with 0. Each rule comes as a condition, for derive_condition,
   and a function that proves the goal once that condition is the domain. */
#ifndef AUTO_ODE_DARBOUX_H
#define AUTO_ODE_DARBOUX_H

#include "auto/ode/steps.h"

/* p' >= cofactor*p for an inequality, else p' = cofactor*p, and that all of this is smooth. */
const Expr *darboux_condition(Pool *pool, const Expr *box, const Expr *cofactor);
bool derive_darboux(Invariance invariance, const Expr *cofactor);
/* Both of them, for a caller whose domain has the guards. Returns the goal ⊢ p' >= cofactor*p, or
   its like, at `at`, with the domain taken apart; NULL if the rule fails. */
Goal *derive_darboux_within(Invariance invariance, const Expr *cofactor);

/* For an inequality: p = 0 -> p' > 0, and that p is smooth. */
const Expr *barrier_condition(Pool *pool, const Expr *box);
bool derive_barrier(Invariance invariance);

#endif
