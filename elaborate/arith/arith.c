/* The ladder: passes over more of the context and with more effort, until one closes the goal. */
#include "arith/arith.h"

#include "arith/cases/explore.h"
#include "arith/relevance.h"

typedef struct {
  Effort effort; /* the least that includes this pass */
  size_t formulas;
  long units, leaf_units;
  Reach reach;
} Pass;

static const Pass PASSES[] = {
    {EFFORT_QUICK, 48, 120000, 30000, REACH_PRODUCTS},
    {EFFORT_NORMAL, 200, 3000000, 400000, REACH_PRODUCTS},
    {EFFORT_FULL, 100000, 60000000, 6000000, REACH_PRODUCTS},
};

static bool run_pass(Tableau *tableau, Goal *goal, const Pass *pass) {
  const Labels labels = relevant_labels(goal, pass->formulas);
  Member *members = allocate(labels.count, sizeof *members);
  for (size_t i = 0; i < labels.count; i++) {
    const bool right = goal_on_right(goal, labels.items[i]);
    members[i] = (Member){literal_of(goal_expr(goal, labels.items[i]), right), right, 0};
  }
  tableau->meter.limit = tableau->meter.spent + pass->units;
  tableau->leaf_units = pass->leaf_units;
  tableau->means.reach = pass->reach;
  const Plan *plan = explore(tableau, members, labels.count);
  const bool proved = plan && plan_apply(plan, goal, labels.items, labels.count);
  free(members);
  free(labels.items);
  return proved;
}

Attempt arith_prove(const Search *search, Goal *goal, Effort effort) {
  Tableau tableau;
  tableau_init(&tableau, search, goal);
  Attempt attempt = {.stuck = goal};
  for (const Pass *pass = PASSES; pass < PASSES + COUNT_OF(PASSES) && pass->effort <= effort;
       pass++) {
    if (run_pass(&tableau, goal, pass))
      attempt = (Attempt){.verdict = VERDICT_PROVED};
    else if (tableau.meter.expired)
      attempt.verdict = VERDICT_TIMEOUT;
    if (attempt.verdict != VERDICT_UNKNOWN) break;
  }
  tableau_release(&tableau);
  return attempt;
}
