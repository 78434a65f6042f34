/* Fuel, time and results, for all the parts of `auto`. */
#include "auto/plan.h"

#include "arith/arith.h"
#include "support/clock.h"

/* What a call of arithmetic costs, in steps: little if it has an answer, else all of its effort. */
enum { ANSWER_STEPS = 30 };
static const size_t FAILURE_STEPS[] = {
    [EFFORT_QUICK] = 60, [EFFORT_NORMAL] = 3000, [EFFORT_FULL] = 20000};
static const double SHARE_OF_TIME = 0.6;

bool plan_spend(const Plan *plan, size_t steps) {
  bool enough = true;
  for (Fuel *fuel = plan->fuel; fuel; fuel = fuel->outer) {
    fuel->left -= steps < fuel->left ? steps : fuel->left;
    enough &= fuel->left > 0;
  }
  return enough && !search_expired(&plan->search);
}

Plan plan_with_fuel(const Plan *plan, Fuel *fuel) {
  Plan limited = *plan;
  fuel->outer = plan->fuel;
  limited.fuel = fuel;
  return limited;
}

Plan plan_at_most(const Plan *plan, Effort effort) {
  Plan lesser = *plan;
  if (lesser.effort > effort) lesser.effort = effort;
  return lesser;
}

Plan plan_share(const Plan *plan) {
  Plan share = *plan;
  const double now = clock_seconds();
  if (now < share.search.deadline)
    share.search.deadline = now + SHARE_OF_TIME * (share.search.deadline - now);
  return share;
}

bool is_proved(Result result) {
  return result.attempt.verdict == VERDICT_PROVED;
}

Result result_stuck(Goal *goal, const char *reason, const char *advice) {
  return (Result){.attempt = {.stuck = goal, .reason = reason, .advice = advice}};
}

Result result_of_guess(Goal *goal, Result result) {
  result.hopeless = false;
  if (!is_proved(result)) goal_reset(goal);
  return result;
}

Result result_explained(Result result, const char *reason, const char *advice) {
  if (is_proved(result)) return result;
  if (!result.attempt.reason) result.attempt.reason = reason;
  if (!result.attempt.advice) result.attempt.advice = advice;
  return result;
}

Result prove_arithmetic(const Plan *plan, Goal *goal) {
  if (!goal || !plan_spend(plan, ANSWER_STEPS)) return result_stuck(goal, NULL, NULL);
  Result result = {.attempt = arith_prove(&plan->search, goal, plan->effort)};
  result.hopeless = result.attempt.verdict == VERDICT_FALSE;
  if (!is_proved(result) && !result.hopeless) plan_spend(plan, FAILURE_STEPS[plan->effort]);
  FOR_EACH_FORMULA (formula, &goal->sequent, IN_ALL)
    if (has_modality(formula->expr)) result.hopeless = false;
  return result;
}

bool goal_implies(const Plan *plan, const Goal *goal, const Expr *formula) {
  return is_proved(prove_arithmetic(plan, derive_cut(goal_copy(goal), formula).first));
}

bool is_universal(const Formula *formula) {
  const ExprKind kind = formula->expr->kind;
  if (formula_on_right(formula)) return kind == EXPR_BOX || kind == EXPR_FORALL;
  return kind == EXPR_DIAMOND || kind == EXPR_EXISTS;
}

bool is_existential(const Formula *formula) {
  const ExprKind kind = formula->expr->kind;
  return kind >= EXPR_FORALL && kind <= EXPR_DIAMOND && !is_universal(formula);
}

bool has_modality(const Expr *expr) {
  return (expr->traits & HAS_MODALITY) != 0;
}
