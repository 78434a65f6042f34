/* Renaming the context gives a fact's bound variables the names of ghosts, so a fact and the same
   text written later may differ to the rules. The two are taken apart side by side. */
#include "kaisar/restate.h"

#include "kaisar/leaf.h"
#include "kaisar/match.h"
#include "kaisar/tautology.h"
#include "logic/derived.h"
#include "logic/substitute.h"

static bool is_among(Scope *trial, const Expr *formula, const Expr *fact) {
  return match_pattern(trial, formula, fact) ||
         (fact->kind == EXPR_AND &&
          (is_among(trial, formula, fact->part[0]) || is_among(trial, formula, fact->part[1])));
}

bool restates(const Scope *scope, const Expr *formula, const Expr *fact) {
  Scope trial = *scope;
  return is_among(&trial, formula, fact) ||
         (formula->kind == EXPR_AND && restates(scope, formula->part[0], fact) &&
          restates(scope, formula->part[1], fact));
}

/* From [x:=y]φ to φ with y in all of x's places, if y is x or is not in φ. */
static Goal *assign_by_renaming(Goal *goal, Label at) {
  Pool *pool = goal_pool(goal);
  const Expr *box = goal_expr(goal, at);
  const Expr *x = box->part[0]->part[0];
  const Expr *y = box->part[0]->part[1];
  if (y->kind != EXPR_VARIABLE || (y != x && expr_mentions(box->part[1], y))) return goal;
  const bool right = goal_on_right(goal, at);
  const Premises cut = derive_cut(goal, expr_swap(pool, box->part[1], x, y));
  Goal *both = goal_keep_only(right ? cut.second : cut.first, (Label[]){at, cut.added}, 2);
  const Premises run = derive_equation(both, at, goal_spare_ghost(goal));
  const Step swap = {.rule = RULE_SWAP, .at = cut.added, .with = run.added};
  if (!derive_id(derive(run.first, swap).first, right ? cut.added : at, right ? at : cut.added))
    return NULL;
  return derive_move(right ? cut.first : cut.second, cut.added, at);
}

Goal *instantiate_with(Goal *goal, Label at, const Expr *term) {
  const Expr *quantified = goal_expr(goal, at);
  goal = derive_instance(goal, at, term);
  const Expr *result = goal_expr(goal, at);
  const bool stuck =
      result && result->kind == EXPR_BOX && result->part[1]->depth == quantified->part[1]->depth &&
      result->part[0] == expr_make(goal_pool(goal), EXPR_ASSIGN, quantified->part[0], term);
  return stuck ? assign_by_renaming(goal, at) : goal;
}

/* The first two variables that stand in the same place and differ. */
static bool first_difference(const Expr *a, const Expr *b, const Expr *pair[2]) {
  if (!a || !b || a->bare == b->bare || a->kind != b->kind) return false;
  pair[0] = a;
  pair[1] = b;
  return a->kind == EXPR_VARIABLE || first_difference(a->part[0], b->part[0], pair) ||
         first_difference(a->part[1], b->part[1], pair);
}

/* Gives a variable that the fact only binds the name that it has in the goal. NULL if none. */
static Goal *align_bound(Goal *goal, Label left, Label right) {
  Pool *pool = goal_pool(goal);
  const Expr *fact = goal_expr(goal, left);
  const Expr *pair[2];
  if (!first_difference(fact, goal_expr(goal, right), pair) || expr_has_free(fact, pair[0]) ||
      expr_mentions(fact, pair[1]))
    return NULL;
  const Expr *assignment = expr_make(pool, EXPR_ASSIGN, pair[0], pair[1]);
  const Premises cut = derive_cut(goal, expr_make(pool, EXPR_BOX, assignment, fact));
  if (!derive_id(derive_next(cut.first, RULE_ASSIGN, cut.added), left, cut.added)) return NULL;
  return derive_move(assign_by_renaming(cut.second, cut.added), cut.added, left);
}

static bool side_by_side(Goal *goal, Label left, Label right);

static bool open_both(Goal *goal, Label left, Label right) {
  const bool universal = goal_expr(goal, left)->kind == EXPR_FORALL;
  const Expr *variable = goal_expr(goal, universal ? right : left)->part[0];
  goal = derive_open(goal, universal ? right : left, NULL);
  return side_by_side(instantiate_with(goal, universal ? left : right, variable), left, right);
}

static bool side_by_side(Goal *goal, Label left, Label right) {
  const Expr *fact = goal_expr(goal, left);
  const Expr *formula = goal_expr(goal, right);
  if (!fact || !formula || fact->kind != formula->kind) return false;
  if (fact->bare == formula->bare) return derive_id(goal, left, right);
  Premises parts;
  Premises cases;
  switch (fact->kind) {
  case EXPR_FORALL:
  case EXPR_EXISTS: return open_both(goal, left, right);
  case EXPR_NOT:
    return side_by_side(derive_negation(derive_negation(goal, left), right), right, left);
  case EXPR_EQUIVALENT:
    goal = derive_next(derive_next(goal, RULE_EQUIVALENCE, left), RULE_EQUIVALENCE, right);
    return side_by_side(goal, left, right);
  case EXPR_AND:
    parts = derive_at(goal, RULE_AND_LEFT, left);
    cases = derive_at(parts.first, RULE_AND_RIGHT, right);
    return side_by_side(cases.first, left, right) && side_by_side(cases.second, parts.added, right);
  case EXPR_OR:
    parts = derive_at(goal, RULE_OR_RIGHT, right);
    cases = derive_at(parts.first, RULE_OR_LEFT, left);
    return side_by_side(cases.first, left, right) && side_by_side(cases.second, left, parts.added);
  case EXPR_IMPLIES:
    parts = derive_at(goal, RULE_IMPLIES_RIGHT, right);
    cases = derive_at(parts.first, RULE_IMPLIES_LEFT, left);
    return side_by_side(cases.first, parts.added, left) && side_by_side(cases.second, left, right);
  case EXPR_BOX:
  case EXPR_DIAMOND:
    if (fact->part[0]->bare != formula->part[0]->bare)
      return side_by_side(align_bound(goal, left, right), left, right);
    goal = derive(goal, (Step){.rule = RULE_MONO, .at = right, .with = left}).first;
    return side_by_side(goal, left, right);
  default: return false;
  }
}

/* Takes the fact apart as far as the conjunct that the goal restates. */
static bool restate_conjunct(const Scope *scope, Goal *goal, Label fact) {
  const Expr *formula = scope_formula(scope);
  if (side_by_side(goal, fact, scope->at)) return true;
  const Premises parts = derive_at(goal, RULE_AND_LEFT, fact);
  if (!parts.applied) return false;
  const Label next = restates(scope, formula, goal_expr(parts.first, fact)) ? fact : parts.added;
  return restate_conjunct(scope, parts.first, next);
}

bool restate(const Scope *scope, Label fact) {
  const Label both[] = {fact, scope->at};
  if (tautology_close(scope->goal, both, 2, (Exprs){0})) return true;
  if ((scope_formula(scope)->traits & (HAS_QUANTIFIER | HAS_MODALITY)) &&
      restate_conjunct(scope, goal_keep_only(scope->goal, both, 2), fact))
    return true;
  /* What is left are the equations of the state, and negated comparisons. */
  const Grounds grounds = {.listed = true, .facts = {&fact, 1, 0}};
  return leaf_search(scope, &grounds, PROVER_AUTO, EFFORT_NORMAL).attempt.verdict == VERDICT_PROVED;
}
