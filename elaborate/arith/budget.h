/* Counting the work of a search, so that its result does not depend on the clock. */
#ifndef ARITH_BUDGET_H
#define ARITH_BUDGET_H

#include "arith/search.h"

/* A unit is about one operation on small rationals: a twentieth of a microsecond. */
typedef struct {
  const Search *search;
  long spent, limit;
  long next_look; /* when to look at the clock again */
  bool expired;
} Budget;

void budget_spend(Budget *budget, size_t units);
bool budget_left(const Budget *budget);

/* Lowers the limit to at most `units` from now, and returns the old limit, to be put back. */
long budget_narrow(Budget *budget, long units);
/* The same, to one of `parts` equal shares of what is left. */
long budget_share(Budget *budget, long parts);

#endif
