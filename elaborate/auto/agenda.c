/* Rounds of rising effort over the goals that running the programs leaves. */
#include "auto/agenda.h"

#include "auto/choose.h"
#include "auto/flow.h"
#include "auto/ground.h"
#include "auto/instantiate.h"
#include "auto/loop/induction.h"
#include "auto/merge.h"
#include "auto/twins.h"

static const char TOO_LONG[] = "the search took more steps than it is allowed";
static const char TOO_LONG_ADVICE[] =
    "Annotate the loops, or write a Proof that cuts the program into parts with `after`.";

static Result prove_modal_formula(const Plan *plan, Goal *goal, const Formula *formula) {
  const Label at = formula->label;
  if (!expr_is_modality(formula->expr)) return prove_by_instance(plan, goal, at);
  if (is_existential(formula)) return prove_by_choosing(plan, goal, at);
  switch (formula->expr->part[0]->kind) {
  case EXPR_ODE: return prove_flow(plan, goal, at);
  case EXPR_REPEAT: return prove_loop(plan, goal, at);
  case EXPR_CHOICE: return prove_by_merging(plan, goal, at);
  default: return result_stuck(goal, goal->derivation->refusal, NULL);
  }
}

/* Tries each formula with programs, the universal ones first, and then the goal without them. */
static Result prove_modal_goal(const Plan *plan, Goal *goal) {
  Result first = {0};
  for (int universal = 1; universal >= 0; universal--) {
    FOR_EACH_FORMULA (formula, &goal->sequent, IN_ALL) {
      if (!has_modality(formula->expr) || is_universal(formula) != universal) continue;
      const Result result = prove_modal_formula(plan, goal, formula);
      if (is_proved(result) || result.hopeless) return result;
      if (!first.attempt.stuck) first = result;
    }
  }
  const Plan modest = plan_at_most(plan, EFFORT_NORMAL);
  const Result result = prove_arithmetic(&modest, goal);
  return is_proved(result) ? result : first;
}

static Result prove_first_order_goal(const Plan *plan, Goal *goal) {
  const Formula *quantified = NULL;
  FOR_EACH_FORMULA (formula, &goal->sequent, IN_ALL)
    if (!quantified && wants_instance(formula)) quantified = formula;
  if (!quantified) return prove_arithmetic(plan, goal);

  Plan share = plan_share(plan);
  if (plan->effort < EFFORT_FULL) {
    const Result ground = prove_arithmetic(&share, derive_ground_facts(goal));
    if (is_proved(result_of_guess(goal, ground))) return ground;
  }

  share = plan_share(plan);
  const Result result = prove_arithmetic(&share, goal);
  if (is_proved(result) || result.hopeless) return result;
  FOR_EACH_FORMULA (formula, &goal->sequent, IN_ALL) {
    if (!wants_instance(formula)) continue;
    const Result instance = prove_by_instance(plan, goal, formula->label);
    if (is_proved(instance)) return instance;
  }
  return result;
}

static Result prove_task(const Plan *plan, Goal *goal) {
  if (!plan_spend(plan, 1)) return result_stuck(goal, NULL, NULL);
  if (twins_wait(plan, goal)) return prove_twins(plan, goal);
  FOR_EACH_FORMULA (formula, &goal->sequent, IN_ALL)
    if (has_modality(formula->expr)) return prove_modal_goal(plan, goal);
  return prove_first_order_goal(plan, goal);
}

static Result failure_of(const Plan *plan, const Task *task, Result result) {
  if (!result.attempt.stuck) result.attempt.stuck = task->goal;
  if (plan->fuel->left == 0 && !plan->fuel->outer)
    result = result_explained(result, TOO_LONG, TOO_LONG_ADVICE);
  if (task->reason && result.attempt.reason)
    result.attempt.reason =
        arena_format(pool_arena(plan->pool), "%s: %s", task->reason, result.attempt.reason);
  return result_explained(result, task->reason, task->advice);
}

Result agenda_round(const Plan *plan, Tasks *tasks, bool last) {
  Result outcome = {.attempt.verdict = VERDICT_PROVED};
  size_t kept = 0;
  bool stopped = false;
  for (size_t i = 0; i < tasks->count; i++) {
    const Task task = tasks->items[i];
    if (!stopped) {
      const Result result = prove_task(plan, task.goal);
      if (is_proved(result)) continue;
      if (is_proved(outcome) || result.hopeless) outcome = failure_of(plan, &task, result);
      stopped = last || result.hopeless || !plan_spend(plan, 0);
    }
    tasks->items[kept++] = task;
  }
  tasks->count = kept;
  return outcome;
}

static Result run_rounds(const Plan *plan, Goal *goal, Tasks *tasks) {
  Result result = {0};
  for (Effort effort = EFFORT_QUICK; effort <= plan->effort; effort++) {
    const Plan round = plan_at_most(plan, effort);
    result = agenda_round(&round, tasks, effort == plan->effort);
    if (is_proved(result) || result.hopeless) break;
  }
  if (!is_proved(result)) goal_reset(goal);
  return result;
}

Result prove_goal(const Plan *plan, Goal *goal) {
  return prove_premises(plan, goal, (Premises){.applied = goal != NULL, .first = goal});
}

Result prove_premises(const Plan *plan, Goal *goal, Premises premises) {
  if (!premises.applied) return result_stuck(goal, NULL, NULL);
  Tasks tasks = {0};
  Goal *const goals[] = {premises.first, premises.second, premises.third};
  for (size_t i = 0; i < COUNT_OF(goals) && goals[i]; i++)
    execute(plan, (Task){.goal = goals[i]}, &tasks);
  return run_rounds(plan, goal, &tasks);
}
