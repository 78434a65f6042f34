/* A choice is passed by way of its summary, a disjunction with one case for each path. That loses
   nothing, but arithmetic would still have to try every combination of cases. So bounds that hold
   in all the cases are added, and mostly close the goal without a split. */
#include "auto/merge.h"

#include "auto/agenda.h"
#include "auto/eliminate.h"
#include "auto/history.h"
#include "auto/ode/claim.h"
#include "auto/paths/explore.h"
#include "auto/roots.h"
#include "logic/derived.h"
#include "logic/substitute.h"

enum {
  MOST_PATHS_APART = 64,
  MOST_PATHS_WHEN_MERGING_FAILS = 1024,
  MOST_CASES = 32,
  MOST_SUBJECTS = 12,
  EXPLORER_STEPS = 4000,
};

typedef struct {
  const Plan *plan;
  Label at;
  const Expr *choice, *rest;
  History history;
  Paths paths;    /* none if the choice has no summary */
  Exprs wishes;   /* the facts that the choice may spoil, and what is wanted in the end */
  Exprs subjects; /* the terms that are worth bounding */
} Merge;

bool merge_waits(const Plan *plan, const Expr *formula) {
  return plan->merging == MERGE_IF_MANY && count_paths(formula->part[1], 2) > 1 &&
         count_paths(formula, MOST_PATHS_APART + 1) > MOST_PATHS_APART;
}

static const Expr *summary_of(const Merge *merge) {
  Pool *pool = merge->plan->pool;
  Exprs cases = {0};
  for (size_t i = 0; i < merge->paths.count; i++)
    exprs_include(
        pool, &cases,
        path_description(pool, merge->paths.items[i], merge->choice->may_bind, merge->rest->free));
  return formula_normal(pool, expr_join(pool, EXPR_OR, cases.items, cases.count));
}

static Paths paths_of(const Merge *merge) {
  Pool *pool = merge->plan->pool;
  if (merge->choice->traits & (HAS_LOOP | HAS_ODE | HAS_MODALITY)) return (Paths){0};
  Explorer explorer = {.pool = pool, .width = MOST_CASES, .steps = EXPLORER_STEPS};
  const Paths paths =
      paths_explore(&explorer, history_start(&merge->history), merge->choice, expr_true(pool));
  return explorer.incomplete || paths.count > MOST_CASES ? (Paths){0} : paths;
}

static void add_subject(Merge *merge, const Expr *term) {
  if (set_meets(term->free, merge->choice->may_bind) && merge->subjects.count < MOST_SUBJECTS)
    exprs_include(merge->plan->pool, &merge->subjects, term);
}

/* A bound that an earlier merge has added speaks of ghosts, which the rest does not read. */
static void add_wish(Merge *merge, const Expr *formula, Set readable) {
  if (formula_is_plain(formula) && set_meets(formula->free, merge->choice->may_bind) &&
      set_includes(readable, formula->free))
    exprs_include(merge->plan->pool, &merge->wishes, formula);
}

static void gather_interests(Merge *merge, const Goal *goal) {
  Pool *pool = merge->plan->pool;
  const Set readable = goal_expr(goal, merge->at)->mentioned;
  const Expr *wanted = formula_normal(pool, final_condition(pool, merge->rest));
  const Exprs conjuncts = formula_operands(pool, wanted, EXPR_AND);
  for (size_t i = 0; i < conjuncts.count; i++) add_wish(merge, conjuncts.items[i], readable);
  FOR_EACH_FORMULA (fact, &goal->sequent, IN_LEFT) add_wish(merge, fact->expr, readable);

  FOR_EACH_MEMBER (index, merge->choice->may_bind)
    if (set_has(merge->rest->free, index)) add_subject(merge, pool_variable(pool, index));
  Exprs comparisons = {0};
  formula_comparisons(pool, wanted, &comparisons);
  for (size_t i = 0; i < comparisons.count; i++) {
    const Expr *term = claim_of(pool, comparisons.items[i]).term;
    if (set_count(set_intersection(pool_arena(pool), term->free, merge->choice->may_bind)) > 1)
      add_subject(merge, term);
  }
}

/* The least (-1) or greatest (1) of some values, if they differ only by numbers. */
static const Expr *extreme(Pool *pool, Exprs values, int direction) {
  const Expr *best = values.items[0];
  for (size_t i = 1; i < values.count; i++) {
    const int sign = term_sign(pool, term_difference(pool, values.items[i], best));
    if (sign == SIGN_UNKNOWN) return NULL;
    if (sign == direction) best = values.items[i];
  }
  return best;
}

static void add_both_bounds(Pool *pool, Exprs *bounds, const Expr *term, const Expr *low,
                            const Expr *high) {
  exprs_include(pool, bounds, expr_make(pool, EXPR_GREATER_EQUAL, term, low));
  exprs_include(pool, bounds, expr_make(pool, EXPR_LESS_EQUAL, term, high));
}

/* Adds the bounds that the term may have. Returns whether they are the best there can be. */
static bool add_bounds(const Merge *merge, const Expr *term, Exprs *bounds) {
  Pool *pool = merge->plan->pool;
  Exprs values = {0};
  bool all_known = merge->paths.count > 0;
  for (size_t i = 0; i < merge->paths.count; i++) {
    const Path path = merge->paths.items[i];
    Explorer explorer = {.pool = pool, .width = MOST_CASES, .steps = EXPLORER_STEPS};
    const Paths ends = paths_fixed(&explorer, (Paths){&merge->paths.items[i], 1, 1});
    for (size_t j = 0; j < ends.count; j++)
      exprs_include(pool, &values, path_term(pool, ends.items[j], term));
    all_known &= !path.choices && ends.count == 1;
  }
  const Expr *low = values.count > 0 ? extreme(pool, values, -1) : NULL;
  if (low) add_both_bounds(pool, bounds, term, low, extreme(pool, values, 1));
  if (low && all_known) return true;
  if (low) values.count = 0;
  const Expr *before = history_then(&merge->history, term);
  if (!set_meets(before->free, merge->choice->may_bind)) exprs_include(pool, &values, before);
  exprs_include(pool, &values, expr_integer(pool, 0));
  for (size_t i = 0; i < values.count; i++)
    add_both_bounds(pool, bounds, term, values.items[i], values.items[i]);
  return false;
}

/* What may hold after every branch. */
static Exprs lemmas_of(const Merge *merge) {
  Pool *pool = merge->plan->pool;
  Exprs lemmas = {0};
  bool tight = true;
  for (size_t i = 0; i < merge->subjects.count; i++)
    tight &= add_bounds(merge, merge->subjects.items[i], &lemmas);
  for (size_t i = 0; i < merge->paths.count; i++) tight &= !merge->paths.items[i].conditions;
  for (size_t i = 0; !tight && i < merge->wishes.count; i++)
    exprs_include(pool, &lemmas, merge->wishes.items[i]);
  return lemmas;
}

/* Without the summaries of earlier choices, on which arithmetic would waste its effort. */
static Goal *keep_for_lemma(Goal *goal, Label lemma, Label summary) {
  VECTOR(Label) kept = {0};
  PUSH(kept, lemma);
  FOR_EACH_FORMULA (fact, &goal->sequent, IN_FACTS)
    if (fact->label == summary || (fact->expr->kind != EXPR_OR && formula_is_plain(fact->expr)))
      PUSH(kept, fact->label);
  goal = goal_keep(goal, kept.items, kept.count);
  free(kept.items);
  return goal;
}

static Goal *pass_by_summary(const Merge *merge) {
  Plan apart = plan_at_most(merge->plan, EFFORT_QUICK);
  apart.merging = MERGE_NEVER;
  apart.effort = EFFORT_NORMAL;
  const Premises through = derive_through(merge->history.goal, merge->at, summary_of(merge));
  if (!through.applied) return NULL;
  /* That all runs fit the summary needs no fact. That there is a run may. */
  const bool box = goal_expr(through.first, merge->at)->kind == EXPR_BOX;
  if (!is_proved(prove_goal(&apart, box ? goal_keep(through.first, &merge->at, 1) : through.first)))
    return NULL;

  apart.effort = EFFORT_QUICK;
  Goal *goal = through.second;
  const Exprs lemmas = lemmas_of(merge);
  for (size_t i = 0; i < lemmas.count; i++) {
    const Premises cut = derive_cut(goal, lemmas.items[i]);
    if (cut.applied &&
        is_proved(prove_arithmetic(&apart, keep_for_lemma(cut.first, cut.added, through.added))))
      goal = cut.second;
    else
      goal_reset(goal);
  }
  return goal;
}

/* For a choice with an ODE or a loop in it, only what its branches have in common is kept. */
static Goal *pass_by_lemmas(const Merge *merge) {
  Pool *pool = merge->plan->pool;
  Plan quick = plan_at_most(merge->plan, EFFORT_QUICK);
  quick.merging = MERGE_IF_MANY;
  const Exprs lemmas = lemmas_of(merge);
  Exprs common = {0};
  for (size_t i = 0; i < lemmas.count; i++) {
    Goal *trial = derive_through(goal_copy(merge->history.goal), merge->at, lemmas.items[i]).first;
    if (is_proved(prove_goal(&quick, trial))) exprs_include(pool, &common, lemmas.items[i]);
  }
  quick.effort = EFFORT_NORMAL;
  const Premises through =
      derive_through(merge->history.goal, merge->at, formula_conjunction(pool, common));
  return is_proved(prove_goal(&quick, through.first)) ? through.second : NULL;
}

Goal *derive_merge(const Plan *plan, Goal *goal, Label at) {
  Goal *start = goal_on_right(goal, at) ? goal : derive_to_box(goal, at);
  const Expr *formula = goal_expr(start, at);
  if (!formula) return NULL;
  Merge merge = {.plan = plan, .at = at, .choice = formula->part[0], .rest = formula->part[1]};
  gather_interests(&merge, start);
  merge.history = derive_history(start, at, merge.choice->may_bind, "its value before a choice");
  Goal *merged = NULL;
  if (merge.history.goal) {
    merge.paths = paths_of(&merge);
    if (merge.paths.count > 0)
      merged = pass_by_summary(&merge);
    else if (count_paths(formula, MOST_PATHS_APART + 1) > MOST_PATHS_APART ||
             (merge.choice->traits & HAS_ODE))
      merged = pass_by_lemmas(&merge);
  }
  if (!merged) goal_reset(goal);
  return merged;
}

Result prove_by_merging(const Plan *plan, Goal *goal, Label at) {
  const size_t paths = count_paths(goal_expr(goal, at), MOST_PATHS_WHEN_MERGING_FAILS + 1);
  const bool can_split = paths <= MOST_PATHS_WHEN_MERGING_FAILS && plan->effort > EFFORT_QUICK;
  Plan changed = can_split ? plan_share(plan) : *plan;
  changed.merging = MERGE_ALWAYS;
  const Result merged = result_of_guess(goal, prove_goal(&changed, goal));
  if (is_proved(merged) || !can_split) return merged;
  changed = *plan;
  changed.merging = MERGE_NEVER;
  return prove_goal(&changed, goal);
}
