/* Proving ⊢ [α*]φ by an invariant. */
#ifndef AUTO_LOOP_INDUCTION_H
#define AUTO_LOOP_INDUCTION_H

#include "auto/plan.h"

/* The loop rule with the conjunction of the loop's annotations. It fails if there are none. */
Premises derive_annotated_loop(Goal *goal, Label at);

/* Looks for an invariant, with the annotations, if any, among the guesses. */
Result prove_loop(const Plan *plan, Goal *goal, Label at);

#endif
