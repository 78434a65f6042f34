/* Guesses are first tried one at a time, on top of those that are kept already, which leaves
   arithmetic small goals. The rest are then assumed together, and whichever fails is taken out
   until none does. */
#include "auto/loop/inference.h"

#include "auto/agenda.h"
#include "logic/prune.h"

enum { MOST_GUESSES = 120, MOST_ASSUMED = 16 };

Inference inference_start(const Plan *plan, const Goal *goal, Label at, const Expr *wanted) {
  Pool *pool = plan->pool;
  const Expr *loop = goal_expr(goal, at)->part[0];
  Inference inference = {.plan = plan, .body = loop->part[0], .wanted = wanted};
  inference.start = goal_forget(goal_copy(goal), at);
  const Expr *truth = expr_true(pool);
  const Premises cut =
      derive_cut(goal_copy(inference.start), expr_make(pool, EXPR_BOX, loop, truth));
  const Premises rule =
      derive(cut.first, (Step){.rule = RULE_LOOP, .at = cut.added, .formula = truth});
  inference.inside = goal_forget(goal_forget(rule.third, cut.added), rule.added);
  return inference;
}

/* Whether the formula follows from the guesses that are kept or assumed, and from which of them. */
static bool follows(const Inference *inference, const Plan *plan, const Expr *formula, Set *used) {
  Arena *arena = pool_arena(plan->pool);
  Label labels[MOST_GUESSES] = {0};
  Goal *goal = goal_copy(inference->inside);
  for (size_t i = 0; i < inference->guesses.count; i++) {
    if (inference->guesses.items[i].standing < GUESS_ASSUMED) continue;
    const Premises cut = derive_cut(goal, inference->guesses.items[i].formula);
    goal = cut.second;
    labels[i] = cut.added;
  }
  goal = derive_cut(goal, formula).first;
  if (!is_proved(prove_goal(plan, goal))) return false;
  const Set read = goal_prune(goal);
  *used = NULL;
  for (uint32_t i = 0; i < inference->guesses.count; i++)
    if (labels[i] && set_has(read, labels[i])) *used = set_add(arena, *used, i);
  return true;
}

static bool is_kept_by_body(Inference *inference, Guess *guess) {
  const Expr *step = expr_make(inference->plan->pool, EXPR_BOX, inference->body, guess->formula);
  return follows(inference, inference->plan, step, &guess->needs);
}

static bool suffices(Inference *inference) {
  return inference->wanted &&
         follows(inference, inference->plan, inference->wanted, &inference->enough);
}

static void add_guess(Inference *inference, const Expr *formula) {
  if (inference->guesses.count == MOST_GUESSES) return;
  for (size_t i = 0; i < inference->guesses.count; i++)
    if (inference->guesses.items[i].formula == formula) return;
  Goal *initially = derive_cut(goal_copy(inference->start), formula).first;
  const bool holds = is_proved(prove_goal(inference->plan, initially));
  ARENA_PUSH(pool_arena(inference->plan->pool), inference->guesses,
             (Guess){formula, holds ? GUESS_OPEN : GUESS_DROPPED, NULL});
}

/* Returns whether the guess is newly kept. One that says nothing new is dropped. */
static bool try_alone(Inference *inference, Guess *guess) {
  const Plan quick = plan_at_most(inference->plan, EFFORT_QUICK);
  if (follows(inference, &quick, guess->formula, &guess->needs)) {
    guess->standing = GUESS_DROPPED;
    return false;
  }
  guess->standing = GUESS_ASSUMED;
  guess->standing = is_kept_by_body(inference, guess) ? GUESS_KEPT : GUESS_OPEN;
  return guess->standing == GUESS_KEPT;
}

static bool keep_one_by_one(Inference *inference) {
  const size_t count = inference->guesses.count;
  /* Round and round, until a whole turn has brought nothing. */
  for (size_t i = 0, idle = 0; idle < count && plan_spend(inference->plan, 1);
       i = (i + 1) % count) {
    Guess *guess = &inference->guesses.items[i];
    idle++;
    if (guess->standing != GUESS_OPEN || !try_alone(inference, guess)) continue;
    if (suffices(inference)) return true;
    idle = 0;
  }
  return false;
}

static size_t change_standing(Inference *inference, Standing from, Standing to, size_t most) {
  size_t changed = 0;
  for (size_t i = 0; i < inference->guesses.count && changed < most; i++) {
    if (inference->guesses.items[i].standing != from) continue;
    inference->guesses.items[i].standing = to;
    changed++;
  }
  return changed;
}

static size_t keep_jointly(Inference *inference) {
  size_t left = change_standing(inference, GUESS_OPEN, GUESS_ASSUMED, MOST_ASSUMED);
  for (size_t before = 0; left > 1 && before != left;) {
    before = left;
    for (size_t i = 0; i < inference->guesses.count; i++) {
      Guess *guess = &inference->guesses.items[i];
      if (guess->standing != GUESS_ASSUMED || is_kept_by_body(inference, guess)) continue;
      guess->standing = GUESS_OPEN;
      left--;
    }
  }
  /* One on its own has failed before. */
  change_standing(inference, GUESS_ASSUMED, left > 1 ? GUESS_KEPT : GUESS_OPEN, MOST_ASSUMED);
  return left > 1 ? left : 0;
}

bool inference_extend(Inference *inference, Exprs guesses, bool jointly) {
  if (!inference->inside) return false;
  if (inference->guesses.count == 0 && suffices(inference)) return true;
  for (size_t i = 0; i < guesses.count; i++) add_guess(inference, guesses.items[i]);
  if (keep_one_by_one(inference)) return true;
  return jointly && keep_jointly(inference) > 0 &&
         (suffices(inference) || keep_one_by_one(inference));
}

const Expr *inference_result(const Inference *inference) {
  Pool *pool = inference->plan->pool;
  Set needed = inference->enough;
  for (size_t before = 0; before != set_count(needed);) {
    before = set_count(needed);
    FOR_EACH_MEMBER (i, needed)
      needed = set_union(pool_arena(pool), needed, inference->guesses.items[i].needs);
  }
  const Expr *invariant = NULL;
  for (size_t i = inference->guesses.count; i-- > 0;) {
    const Guess *guess = &inference->guesses.items[i];
    if (guess->standing != GUESS_KEPT || (inference->wanted && !set_has(needed, (uint32_t)i)))
      continue;
    invariant = invariant ? expr_make(pool, EXPR_AND, guess->formula, invariant) : guess->formula;
  }
  return invariant ? invariant : expr_true(pool);
}
