/* The steps with arms: case, case … or …, and cases. */
#include "kaisar/forward.h"
#include "kaisar/implicit.h"
#include "kaisar/message.h"
#include "kaisar/split.h"
#include "kaisar/steps/steps.h"
#include "kaisar/tautology.h"

/* What the arms of a step make of a split. */
typedef enum {
  ARMS_PROVE,    /* each proves its part, or the only one chooses its side */
  ARMS_ALTERNATE /* they are the sides of a disjunction, every one */
} Purpose;

/* A split for the arms, and the scope in which the formula has it. */
typedef struct {
  Scope scope;
  Split split; /* without leaves if there is none */
  size_t served;
  bool fits;
} Choice;

static bool fits(const Scope *scope, const Split *split, Shares shares, Purpose purpose,
                 Leniency leniency) {
  if (purpose == ARMS_PROVE && split->any_one)
    return shares.count == 1 && split_share_some(scope, split, shares, leniency) == 1;
  return split_share_out(scope, split, shares, leniency);
}

/* Keeps the first split of the formula that fits, or else the one that serves most arms. */
static void consider(Choice *best, const Scope *scope, const Expr *formula, Shares shares,
                     Purpose purpose, Leniency leniency) {
  const Splits splits = splits_of(scope, formula);
  for (size_t i = 0; !best->fits && i < splits.count; i++) {
    const Split *split = &splits.items[i];
    if (purpose == ARMS_ALTERNATE && !split->any_one) continue;
    if (fits(scope, split, shares, purpose, leniency)) {
      *best = (Choice){*scope, *split, shares.count, true};
    } else if (leniency == MATCH_AS_MEANT) {
      const size_t served = split_share_some(scope, split, shares, leniency);
      const bool of_kind = shares.items[0].arm->is_program == (split->connective == EXPR_CHOICE);
      if (!best->split.whole || served > best->served || (served == best->served && of_kind))
        *best = (Choice){*scope, *split, served, false};
    }
  }
}

/* Leaves in the shares what the best split gives them, and reports what is amiss. */
static void settle(const Choice *best, Shares shares, Purpose purpose) {
  if (best->fits) return;
  const Scope *scope = &best->scope;
  const bool choosing = purpose == ARMS_PROVE && best->split.any_one;
  split_share_some(scope, &best->split, shares, MATCH_AS_MEANT);
  if (choosing && shares.count > 1)
    fail_with_goal(scope, shares.items[1].arm->position,
                   "To go on with several sides, write `case a: P or b: Q;`.\n",
                   "one side of this goal is enough, so it takes a single arm");
  else
    split_report(scope, &best->split, shares, !choosing);
}

/* False if no implicit step leads to a goal that splits. */
static bool choose_for_goal(Choice *best, const Scope *scope, Shares shares, Purpose purpose) {
  Scope trial = *scope;
  for (Leniency leniency = MATCH_AS_WRITTEN; !best->fits && leniency <= MATCH_AS_MEANT;
       leniency++) {
    trial = *scope;
    do consider(best, &trial, scope_formula(&trial), shares, purpose, leniency);
    while (!best->fits && implicit_step(&trial));
  }
  if (!best->split.whole)
    return implicit_fail(scope, scope_formula(&trial),
                         purpose == ARMS_PROVE ? "a goal that splits"
                                               : "a disjunction as its goal");
  settle(best, shares, purpose);
  return true;
}

static void follow_arm(Scope *arm, const Split *split, const Share *share, Label label) {
  split_bind(arm, split, share);
  scope_name_fact(arm, share->arm->name, label);
  prove_by_block(arm, share->arm->block, NULL);
}

bool step_case(Scope *scope) {
  Shares shares = {0};
  Choice best = {0};
  if (!shares_of_step(scope, &shares) || !choose_for_goal(&best, scope, shares, ARMS_PROVE))
    return false;
  /* Arms that were meant to help each other would each fail alone. */
  if (!best.fits && best.split.any_one) return false;
  Labels labels = {0};
  ARENA_PUSH(scope->arena, labels, best.scope.at);
  Goal *goal = best.scope.goal;
  for (size_t i = 0; i < shares.count; i++) {
    const Share *share = &shares.items[i];
    if (share->count == 0) continue;
    const Premises cut = derive_cut(goal, split_formula(scope, &best.split, share));
    Scope arm = scope_branch(&best.scope, cut.first, cut.added);
    for (size_t j = 0; j < labels.count; j++) arm.goal = goal_forget(arm.goal, labels.items[j]);
    follow_arm(&arm, &best.split, share, cut.added);
    ARENA_PUSH(scope->arena, labels, cut.added);
    goal = cut.second;
  }
  scope->goal = NULL;
  return !best.fits || split_close(scope, &best.split, goal, labels) || fail_refused(scope);
}

/* The disjunction of the parts that have arms, in the order of the arms. */
static const Expr *disjunction(const Scope *scope, const Split *split, Shares shares) {
  Exprs sides = {0};
  for (size_t i = 0; i < shares.count; i++)
    ARENA_PUSH(scope->arena, sides, split_formula(scope, split, &shares.items[i]));
  return expr_join(scope->pool, EXPR_OR, sides.items, sides.count);
}

bool step_or(Scope *scope) {
  Shares shares = {0};
  Choice best = {0};
  if (!shares_of_step(scope, &shares) || !choose_for_goal(&best, scope, shares, ARMS_ALTERNATE) ||
      !best.fits)
    return false;
  *scope = best.scope;
  const Premises cut = derive_cut(scope->goal, disjunction(scope, &best.split, shares));
  if (!split_close(scope, &best.split, cut.second, (Labels){(Label[]){scope->at, cut.added}, 2, 0}))
    return fail_refused(scope);
  scope->goal = goal_forget(cut.first, scope->at);
  Label side = scope->at = cut.added;
  for (size_t i = 0; i < shares.count; i++) {
    split_bind(scope, &best.split, &shares.items[i]);
    scope_name_fact(scope, shares.items[i].arm->name, side);
    if (i + 1 == shares.count) break;
    const Premises sides = derive_at(scope->goal, RULE_OR_RIGHT, side);
    scope->goal = sides.first;
    side = sides.added;
  }
  return true;
}

/* The fact as a disjunction, where one rule for connectives makes it one. */
static const Expr *as_disjunction(Pool *pool, const Expr *fact) {
  if (fact->kind == EXPR_IMPLIES)
    return expr_make(pool, EXPR_OR, expr_make(pool, EXPR_NOT, fact->part[0], NULL), fact->part[1]);
  const Expr *plainer = fact->kind == EXPR_NOT ? implicit_reading(pool, fact) : NULL;
  return plainer && plainer->kind == EXPR_OR ? plainer : fact;
}

static Shares served_shares(const Scope *scope, Shares shares) {
  Shares served = {0};
  for (size_t i = 0; i < shares.count; i++)
    if (shares.items[i].count > 0) ARENA_PUSH(scope->arena, served, shares.items[i]);
  return served;
}

/* Each arm assumes its side of the disjunction at `sides`. */
static void follow_sides(const Scope *scope, const Split *split, Shares shares, Label sides) {
  Goal *goal = scope->goal;
  for (size_t i = 0; i < shares.count; i++) {
    const Premises cases =
        i + 1 < shares.count ? derive_at(goal, RULE_OR_LEFT, sides) : (Premises){.first = goal};
    /* A label of its own lets the report show the arm's name for the fact. */
    const Premises own = derive_at(cases.first, RULE_COPY, sides);
    Scope arm = *scope;
    arm.goal = goal_forget(own.first, sides);
    follow_arm(&arm, split, &shares.items[i], own.added);
    goal = cases.second;
  }
}

bool step_cases(Scope *scope) {
  Shares shares = {0};
  const Label fact = forward_at_end(scope, forward_prove(scope, scope->step->forward, NULL));
  if (!fact || !shares_of_step(scope, &shares)) return false;
  const Expr *formula = goal_expr(scope->goal, fact);
  const Expr *sides = as_disjunction(scope->pool, formula);
  Choice best = {0};
  consider(&best, scope, sides, shares, ARMS_ALTERNATE, MATCH_AS_WRITTEN);
  consider(&best, scope, sides, shares, ARMS_ALTERNATE, MATCH_AS_MEANT);
  if (!best.split.whole)
    return fail_at(scope, scope->step->forward->position,
                   "`cases` needs a disjunction, and this is `%s`", describe(scope, formula));
  settle(&best, shares, ARMS_ALTERNATE);
  shares = served_shares(scope, shares);
  if (shares.count == 0) return false;
  const Premises cut = derive_cut(scope->goal, disjunction(scope, &best.split, shares));
  const Labels both = {(Label[]){fact, cut.added}, 2, 0};
  const bool closed =
      !best.fits || (sides == formula ? split_close(scope, &best.split, cut.first, both)
                                      : tautology_close(cut.first, both.items, 2, (Exprs){0}));
  if (!scope_advance(scope, closed ? cut.second : NULL)) return false;
  scope_set_aside(scope, fact);
  follow_sides(scope, &best.split, shares, cut.added);
  scope->goal = NULL;
  return true;
}
