/* Those rungs work on goals, so the facts are stated as a goal of their own, and its proof is read
   back as a plan. */
#include "arith/algebra/handover.h"

#include "arith/squares/nonlinear.h"

/* What a failure is taken to have cost. */
static const size_t UNITS[] = {
    [EFFORT_QUICK] = 50000, [EFFORT_NORMAL] = 1000000, [EFFORT_FULL] = 10000000};

const Plan *hand_over(const Store *store, Effort effort) {
  Algebra *algebra = store->algebra;
  Pool *pool = algebra->ring.pool;
  const size_t count = store->facts.count;
  Derivation *derivation = derivation_new(pool, expr_false(pool));
  Label *labels = allocate(count, sizeof *labels);
  Goal *goal = derivation->root;
  for (size_t i = 0; i < count && goal; i++) {
    const Literal literal = fact_literal(algebra, store->facts.items[i]);
    const Premises cut = derive_cut(goal, literal_formula(pool, literal));
    goal = literal_on_right(literal) ? cut.first : cut.second;
    labels[i] = cut.added;
  }
  const Plan *plan = NULL;
  if (goal && nonlinear_close(algebra->meter->search, goal, labels, count, effort))
    plan = plan_of_proof(algebra->plans, goal);
  if (!plan) meter_spend(algebra->meter, UNITS[effort]);
  free(labels);
  derivation_free(derivation);
  return plan;
}
