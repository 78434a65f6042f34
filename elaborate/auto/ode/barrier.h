/* Proofs that are found by semidefinite programming. Each runs in a process of its own. */
#ifndef AUTO_ODE_BARRIER_H
#define AUTO_ODE_BARRIER_H

#include "arith/search.h"
#include "auto/ode/simulation.h"
#include "auto/ode/steps.h"

/* Proves that an inequality p is kept, by finding g with p' >= g*p where these facts hold. */
bool prove_by_cofactor(const Search *search, Invariance invariance, Exprs facts, Effort effort);

typedef struct {
  const System *system; /* the slice that φ depends on */
  const Simulation *simulation;
  Exprs cofactors; /* to try besides numbers */
} BarrierLeads;

/* Proves ⊢ [ode & Q]φ, for a normal φ, by finding a polynomial B that is not negative at the start,
   stays so, and is negative wherever φ fails. */
bool prove_by_barrier(const Search *search, Goal *goal, Label at, BarrierLeads leads,
                      Effort effort);

#endif
