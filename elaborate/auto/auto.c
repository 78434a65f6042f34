/* Proving without help: runs the programs of a goal, and hands what is left to arithmetic. */
#include "auto/auto.h"

#include "arith/arith.h"
#include "auto/ode/invariance.h"
#include "auto/solve.h"
#include "logic/derived.h"

static Attempt prove_all(const Search *search, Premises premises, Effort effort) {
  Attempt attempt = auto_prove(search, premises.first, effort);
  if (attempt.verdict == VERDICT_PROVED && premises.second)
    attempt = auto_prove(search, premises.second, effort);
  if (attempt.verdict == VERDICT_PROVED && premises.third)
    attempt = auto_prove(search, premises.third, effort);
  return attempt;
}

static Premises only(Goal *goal) {
  return (Premises){.applied = goal != NULL, .first = goal};
}

static Premises open_program(Goal *goal, const Formula *formula) {
  const Label at = formula->label;
  const Expr *program = formula->expr->part[0];
  const bool right = formula_on_right(formula);
  if (formula->expr->kind == EXPR_DIAMOND) return only(derive_to_box(goal, at));
  if (program->kind == EXPR_ASSIGN) return only(derive_assignment(goal, at));
  if (program->kind == EXPR_ODE)
    return only(derive_solve(goal, at, expr_fresh(goal_pool(goal), "t")));
  if (program->kind != EXPR_REPEAT) return derive_at(goal, RULE_UNFOLD, at);
  if (!right) return (Premises){0};
  const Expr *hints = program->part[HINTS_PART];
  const Expr *invariant = hints ? hints->part[0] : formula->expr->part[1];
  return derive(goal, (Step){.rule = RULE_LOOP, .at = at, .formula = invariant});
}

static Premises open_formula(Goal *goal, const Formula *formula) {
  const Label at = formula->label;
  const bool right = formula_on_right(formula);
  switch (formula->expr->kind) {
  case EXPR_NOT: return only(derive_negation(goal, at));
  case EXPR_AND: return derive_at(goal, right ? RULE_AND_RIGHT : RULE_AND_LEFT, at);
  case EXPR_OR: return derive_at(goal, right ? RULE_OR_RIGHT : RULE_OR_LEFT, at);
  case EXPR_IMPLIES: return derive_at(goal, right ? RULE_IMPLIES_RIGHT : RULE_IMPLIES_LEFT, at);
  case EXPR_EQUIVALENT: return derive_at(goal, RULE_EQUIVALENCE, at);
  case EXPR_FORALL:
  case EXPR_EXISTS: return only(derive_open(goal, at, NULL));
  default: return open_program(goal, formula);
  }
}

static Attempt prove_rest(const Search *search, Goal *goal, Label at, Effort effort,
                          void *context) {
  (void)at;
  (void)context;
  return auto_prove(search, goal, effort);
}

static Attempt prove_formula(const Search *search, Goal *goal, const Formula *formula,
                             Effort effort) {
  const Expr *expr = formula->expr;
  if (!formula_on_right(formula) || expr->kind != EXPR_BOX || expr->part[0]->kind != EXPR_ODE)
    return (Attempt){.stuck = goal};
  const SolvedBox solved = derive_solve_box(goal, formula->label, expr_fresh(goal_pool(goal), "t"));
  if (solved.goal) return auto_prove(search, solved.goal, effort);
  return ode_prove_safety(search, goal, formula->label, effort, (Continuation){prove_rest, NULL});
}

Attempt auto_prove(const Search *search, Goal *goal, Effort effort) {
  FOR_EACH_FORMULA (formula, &goal->sequent, IN_ALL) {
    const Expr *expr = formula->expr;
    const bool conjunction = expr->kind == EXPR_AND && !formula_on_right(formula);
    if (!(expr->traits & HAS_MODALITY) && !conjunction) continue;
    const bool evolves =
        formula_on_right(formula) && expr->kind == EXPR_BOX && expr->part[0]->kind == EXPR_ODE;
    const Premises premises = evolves ? (Premises){0} : open_formula(goal, formula);
    if (!evolves && !premises.applied) continue;
    const Attempt attempt = evolves ? prove_formula(search, goal, formula, effort)
                                    : prove_all(search, premises, effort);
    if (attempt.verdict != VERDICT_PROVED) goal_reset(goal);
    return attempt;
  }
  return arith_prove(search, goal, effort);
}

Decision auto_decide(const Search *search, Derivation *derivation) {
  Decision decision = {.attempt = auto_prove(search, derivation->root, EFFORT_FULL)};
  decision.refuted =
      decision.attempt.verdict == VERDICT_FALSE && !(derivation->theorem->traits & HAS_MODALITY);
  decision.refutation.initial = decision.attempt.counterexample;
  return decision;
}
