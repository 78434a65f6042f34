/* Proving ⊢ <α*>φ by a variant: a distance to φ that each iteration can shorten by a fixed step. */
#ifndef AUTO_LOOP_CONVERGENCE_H
#define AUTO_LOOP_CONVERGENCE_H

#include "auto/plan.h"

Result prove_convergence(const Plan *plan, Goal *goal, Label at);

#endif
