/* The loop rule, with invariants from the plainest source to the richest. */
#include "auto/loop/induction.h"

#include "auto/agenda.h"
#include "auto/eliminate.h"
#include "auto/loop/guesses.h"
#include "auto/loop/inference.h"
#include "auto/ode/claim.h"

static const char BEFORE_THE_LOOP[] = "its value when the loop starts";
static const size_t INFERENCE_STEPS[] = {[EFFORT_QUICK] = 30000, [EFFORT_NORMAL] = 150000};

static Exprs annotations(const History *history, const Expr *loop) {
  Exprs hints = {0};
  FOR_EACH (cell, loop->part[HINTS_PART])
    exprs_include(goal_pool(history->goal), &hints, history_resolve(history, cell->part[0]));
  return hints;
}

/* Gives ghosts to the changing variables that the annotations recall, and to some more. */
static History derive_loop_history(Goal *goal, Label at, Set more) {
  Arena *arena = pool_arena(goal_pool(goal));
  const Expr *loop = goal_expr(goal, at)->part[0];
  const Set wanted = set_union(arena, more, recalled_variables(arena, loop->part[HINTS_PART]));
  return derive_history(goal, at, set_intersection(arena, wanted, loop->may_bind), BEFORE_THE_LOOP);
}

static Premises derive_loop(Goal *goal, Label at, const Expr *invariant) {
  return derive(goal, (Step){.rule = RULE_LOOP, .at = at, .formula = invariant});
}

Premises derive_annotated_loop(Goal *goal, Label at) {
  const Expr *loop = goal_expr(goal, at)->part[0];
  if (!loop->part[HINTS_PART]) return (Premises){0};
  const History history = derive_loop_history(goal, at, NULL);
  const Expr *invariant = formula_conjunction(goal_pool(goal), annotations(&history, loop));
  const Premises premises = derive_loop(history.goal, at, invariant);
  if (!premises.applied) goal_reset(goal);
  return premises;
}

static Result by_postcondition(const Plan *plan, Goal *goal, Label at) {
  const Expr *wanted = final_condition(plan->pool, goal_expr(goal, at)->part[1]);
  return result_of_guess(goal, prove_premises(plan, goal, derive_loop(goal, at, wanted)));
}

static Result by_inference(const Plan *plan, Goal *goal, Label at, bool rich) {
  const Expr *box = goal_expr(goal, at);
  const History history = derive_loop_history(goal, at, rich ? goal->ever_free : NULL);
  Fuel fuel = {.left = INFERENCE_STEPS[plan->effort]};
  const Plan limited = plan_with_fuel(plan, &fuel);
  Inference inference = inference_start(&limited, history.goal, at, box->part[1]);
  const Exprs plain = plain_guesses(goal, at, annotations(&history, box->part[0]));
  bool enough = inference_extend(&inference, plain, !rich);
  if (rich && !enough) enough = inference_extend(&inference, rich_guesses(&history, at), true);

  Result result = {0};
  if (enough) {
    Plan sure = *plan;
    sure.effort = EFFORT_NORMAL;
    result =
        prove_premises(&sure, goal, derive_loop(history.goal, at, inference_result(&inference)));
  }
  return result_of_guess(goal, result);
}

/* The first iteration may set up what the later ones keep. */
static Result by_unrolling(const Plan *plan, Goal *goal, Label at) {
  Plan later = *plan;
  later.unrolled = true;
  return result_of_guess(goal, prove_goal(&later, derive_next(goal, RULE_UNFOLD, at)));
}

Result prove_loop(const Plan *plan, Goal *goal, Label at) {
  Plan share = plan_share(plan);
  Result direct = by_postcondition(&share, goal, at);
  if (is_proved(direct)) return direct;
  /* Inference makes too many attempts for each to have full effort. */
  for (int rich = 0; rich < 2 && plan->effort < EFFORT_FULL; rich++) {
    share = plan_share(plan);
    const Result result = by_inference(&share, goal, at, rich);
    if (is_proved(result)) return result;
  }
  if (plan->effort == EFFORT_NORMAL && !plan->unrolled) {
    share = plan_share(plan);
    const Result result = by_unrolling(&share, goal, at);
    if (is_proved(result)) return result;
  }
  direct.attempt.reason = "no invariant was found for a loop, and its postcondition alone leaves "
                          "this goal";
  direct.attempt.advice = "Annotate the loop with @invariant(...), or write a Proof with `inv`.";
  return direct;
}
