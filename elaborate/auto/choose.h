/* Proving a diamond on the right, or using a box on the left, by picking a run of its program. */
#ifndef AUTO_CHOOSE_H
#define AUTO_CHOOSE_H

#include "auto/plan.h"

/* For a modality that starts with a choice, a loop, or an ODE without a polynomial solution. */
Result prove_by_choosing(const Plan *plan, Goal *goal, Label at);

#endif
