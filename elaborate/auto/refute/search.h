/* Looking for a state and a run that show a theorem with programs to be false. */
#ifndef AUTO_REFUTE_SEARCH_H
#define AUTO_REFUTE_SEARCH_H

#include "auto/auto.h"
#include "auto/plan.h"

/* Each effort looks where the one before it has not. */
bool refute_theorem(const Plan *plan, const Expr *theorem, Refutation *refutation);

#endif
