/* The ways past an ODE, and their order: annotations say that invariants are meant, and otherwise a
   solution, which loses nothing, comes first. */
#include "auto/flow.h"

#include "auto/agenda.h"
#include "auto/eliminate.h"
#include "auto/ode/claim.h"
#include "auto/ode/invariance.h"
#include "auto/roots.h"
#include "auto/solve.h"
#include "logic/derived.h"

/* Adds what the domain fact says of one moment, which is 0 or the end. */
static Goal *derive_domain_at(const Plan *plan, Goal *goal, const SolvedBox *solved,
                              const Expr *moment) {
  const Premises copy = derive_at(goal, RULE_COPY, solved->domain);
  const Premises used =
      derive_at(derive_instance(copy.first, copy.added, moment), RULE_IMPLIES_LEFT, copy.added);
  const Premises ends = derive_at(used.first, RULE_AND_RIGHT, copy.added);
  Goal *const bounds[] = {ends.first, ends.second};
  for (size_t i = 0; i < COUNT_OF(bounds); i++) {
    const Expr *bound = goal_expr(bounds[i], copy.added);
    if (!bound) return NULL;
    Witness *witness = witness_new(plan->pool);
    LineNumber lines[2] = {witness_fact(witness, copy.added)};
    if (bound->part[0] != bound->part[1]) {
      lines[1] = witness_fact(witness, solved->duration);
      witness_sum(witness, lines, NULL, 2);
    }
    if (!derive_arith(bounds[i], witness)) return NULL;
  }
  return used.second;
}

/* Where the two ends say all that the domain fact does, it is dropped, to leave a goal without
   quantifiers. */
static Goal *derive_solved(const Plan *plan, Goal *goal, Label at) {
  Pool *pool = plan->pool;
  const Expr *ode = goal_expr(goal, at)->part[0];
  const Expr *time = fresh_duration(pool);
  const SolvedBox solved = derive_solve_box(goal, at, time);
  if (!solved.goal) return NULL;
  derivation_explain_ghost(goal->derivation, time, (GhostNote){.text = "the duration of an ODE"});
  Goal *current = solved.goal;
  if (ode->part[1]->kind != EXPR_TRUE) {
    current = derive_domain_at(plan, current, &solved, expr_integer(pool, 0));
    current = derive_domain_at(plan, current, &solved, time);
  }
  const Expr *throughout = goal_expr(solved.goal, solved.domain);
  if (formula_is_convex(pool, throughout->part[1]->part[1], throughout->part[0]))
    current = goal_forget(current, solved.domain);
  Goal *ended = derive_parallel(current, at, expr_list_length(ode->part[0]));
  return ended ? ended : current;
}

static Result by_solution(const Plan *plan, Goal *goal, Label at) {
  Goal *solved = derive_solved(plan, goal, at);
  const Result result = solved ? prove_goal(plan, solved) : (Result){0};
  if (!is_proved(result)) goal_reset(goal);
  return result;
}

static Attempt prove_rest(const Search *search, Goal *goal, Label at, Effort effort,
                          void *context) {
  (void)at;
  Plan plan = *(const Plan *)context;
  plan.search = *search;
  plan.effort = effort;
  return prove_goal(&plan, goal).attempt;
}

static Result by_invariants(const Plan *plan, Goal *goal, Label at) {
  static const size_t STEPS[] = {
      [EFFORT_QUICK] = 300, [EFFORT_NORMAL] = 10000, [EFFORT_FULL] = 40000};
  if (!plan_spend(plan, STEPS[EFFORT_QUICK])) return (Result){0};
  Plan context = *plan;
  const Continuation rest = {prove_rest, &context};
  const Result result = {.attempt = ode_prove_safety(&plan->search, goal, at, plan->effort, rest)};
  if (!is_proved(result)) plan_spend(plan, STEPS[plan->effort]);
  return result;
}

/* When more programs follow the ODE, the search for invariants has nothing to aim at. These are
   formulas that may hold after the ODE and suffice for the rest. */
static Exprs waypoints(Pool *pool, const Expr *rest) {
  Exprs found = {0};
  const Expr *exact = formula_first_order(pool, rest);
  if (exact && formula_is_plain(exact)) exprs_include(pool, &found, exact);
  const Expr *next = rest;
  while (next->kind == EXPR_BOX || next->kind == EXPR_SEQUENCE) next = next->part[0];
  if (next->kind == EXPR_REPEAT) {
    FOR_EACH (cell, next->part[HINTS_PART])
      if (!(cell->part[0]->traits & HAS_NOMINAL)) exprs_include(pool, &found, cell->part[0]);
  }
  exprs_include(pool, &found, final_condition(pool, rest));
  return found;
}

static Result by_waypoint(const Plan *plan, Goal *goal, Label at) {
  const Expr *rest = goal_expr(goal, at)->part[1];
  if (!has_modality(rest)) return (Result){0};
  const Exprs middles = waypoints(plan->pool, rest);
  Result first = {0};
  for (size_t i = 0; i < middles.count; i++) {
    const Plan share = plan_share(plan);
    const Premises through = derive_through(goal, at, middles.items[i]);
    const Result result = result_of_guess(goal, prove_premises(&share, goal, through));
    if (is_proved(result)) return result;
    if (i == 0) first = result;
  }
  return first;
}

typedef Result Way(const Plan *plan, Goal *goal, Label at);

Result prove_flow(const Plan *plan, Goal *goal, Label at) {
  const Expr *box = goal_expr(goal, at);
  const bool annotated = box->part[0]->part[HINTS_PART] != NULL;
  const bool solvable = ode_solution(plan->pool, box->part[0], fresh_duration(plan->pool), NULL);
  Way *ways[3];
  size_t count = 0;
  if (annotated) ways[count++] = by_invariants;
  if (solvable) ways[count++] = by_solution;
  if (has_modality(box->part[1])) ways[count++] = by_waypoint;
  if (!annotated) ways[count++] = by_invariants;

  Result first = {0};
  for (size_t i = 0; i < count; i++) {
    const Plan share = i + 1 < count ? plan_share(plan) : *plan;
    const Result result = ways[i](&share, goal, at);
    if (is_proved(result) || result.hopeless) return result;
    if (!first.attempt.stuck) first = result;
  }
  if (solvable) return first;
  return result_explained(first, "no invariant was found for an ODE without a polynomial solution",
                          "Annotate the ODE with @invariant(...), or write a Proof with `inv` and "
                          "`Ghost` steps.");
}
