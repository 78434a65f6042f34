/* Counting the work of a search. */
#include "arith/budget.h"

enum { UNITS_BETWEEN_LOOKS = 100000 };

void budget_spend(Budget *budget, size_t units) {
  budget->spent += (long)units;
  if (budget->spent < budget->next_look) return;
  budget->next_look = budget->spent + UNITS_BETWEEN_LOOKS;
  budget->expired = search_expired(budget->search);
}

bool budget_left(const Budget *budget) {
  return budget->spent < budget->limit && !budget->expired;
}

long budget_narrow(Budget *budget, long units) {
  const long old = budget->limit;
  if (budget->spent + units < old) budget->limit = budget->spent + units;
  return old;
}

long budget_share(Budget *budget, long parts) {
  return budget_narrow(budget, (budget->limit - budget->spent) / parts);
}
