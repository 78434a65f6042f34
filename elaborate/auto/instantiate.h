/* Guessing a term for ∃ on the right or ∀ on the left, such as the duration of an ODE. */
#ifndef AUTO_INSTANTIATE_H
#define AUTO_INSTANTIATE_H

#include "auto/plan.h"

/* Whether a first-order formula has such a quantifier in it. */
bool wants_instance(const Formula *formula);

/* Proves the goal by choosing terms for the quantifiers of the formula at `at`. */
Result prove_by_instance(const Plan *plan, Goal *goal, Label at);

#endif
