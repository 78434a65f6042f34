/* Counting the work of a numerical search. */
#include "arith/squares/budget.h"

Budget budget_for(const Search *search, Effort effort) {
  static const double STEPS[] = {[EFFORT_QUICK] = 8e3, [EFFORT_NORMAL] = 5e5, [EFFORT_FULL] = 8e6};
  return (Budget){search, STEPS[effort]};
}

bool budget_spend(Budget *budget, double steps) {
  if (steps > budget->steps || search_expired(budget->search)) return false;
  budget->steps -= steps;
  return true;
}

Budget budget_share(Budget *budget, double share) {
  const Budget part = {budget->search, budget->steps * share};
  budget->steps -= part.steps;
  return part;
}

void budget_return(Budget *budget, const Budget *share) {
  budget->steps += share->steps;
}
