/* Joining the branches of a choice again, so that n choices in a row take n steps and not 2^n. */
#ifndef AUTO_MERGE_H
#define AUTO_MERGE_H

#include "auto/plan.h"

/* Whether a modality that starts with a choice has so many paths that merging is to be tried, and
   the plan has not settled on that yet. */
bool merge_waits(const Plan *plan, const Expr *formula);

/* Runs the choice in front of the modality at `at`, which is on the right or is universal, and
   returns the one goal that is left: it knows that one of the branches was taken, and what they
   have in common. NULL, with the goal untouched, if that fails. */
Goal *derive_merge(const Plan *plan, Goal *goal, Label at);

/* Tries the goal with all of its choices merged, and then with none. */
Result prove_by_merging(const Plan *plan, Goal *goal, Label at);

#endif
