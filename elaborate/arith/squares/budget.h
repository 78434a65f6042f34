/* Counting the work of a numerical search, so that its result does not depend on the clock. */
#ifndef ARITH_SQUARES_BUDGET_H
#define ARITH_SQUARES_BUDGET_H

#include "arith/search.h"

/* A step is an estimate, from the sizes of a problem, of about a microsecond's work. */
typedef struct {
  const Search *search;
  double steps; /* that are left */
} Budget;

Budget budget_for(const Search *search, Effort effort);
/* Takes the steps, unless there are not so many or the time is up. */
bool budget_spend(Budget *budget, double steps);

/* Moves a share of what is left into a budget of its own; budget_return gives back the rest. */
Budget budget_share(Budget *budget, double share);
void budget_return(Budget *budget, const Budget *share);

#endif
