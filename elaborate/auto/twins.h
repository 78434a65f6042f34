/* Twins: one program in a formula about all of its runs and in one about some run, as in
   [α]φ ⊢ [α]ψ. Monotonicity passes over such a program without looking into it. */
#ifndef AUTO_TWINS_H
#define AUTO_TWINS_H

#include "auto/plan.h"

/* Whether the goal has twins that the plan has yet to try. */
bool twins_wait(const Plan *plan, const Goal *goal);
/* Tries monotonicity, and then the goal as if it had no twins. */
Result prove_twins(const Plan *plan, Goal *goal);

#endif
