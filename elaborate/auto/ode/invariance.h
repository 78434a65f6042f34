/* Proving ⊢ [ode & Q]φ by invariants, without solving the ODE. Both functions leave the goal open
   and unchanged if they fail. */
#ifndef AUTO_ODE_INVARIANCE_H
#define AUTO_ODE_INVARIANCE_H

#include "arith/search.h"

/* Shows that a first-order φ holds at the start and is kept, by whichever rule works: the domain,
   dI, Darboux, a barrier, conjuncts in a workable order. It looks for no other invariants. */
Attempt ode_prove_invariant(const Search *search, Goal *goal, Label at, Effort effort);

/* Proves what is left once invariants are cut into the domain: a goal with ⊢ φ at `at`. */
typedef struct {
  Attempt (*prove)(const Search *search, Goal *goal, Label at, Effort effort, void *context);
  void *context;
} Continuation;

/* Cuts in the ODE's hints and invariants that it finds itself, until φ follows from the domain.
   φ may have modalities; the continuation proves it. */
Attempt ode_prove_safety(const Search *search, Goal *goal, Label at, Effort effort,
                         Continuation rest);

#endif
