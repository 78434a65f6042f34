/* A search through the instances of nested quantifiers, one at a time. */
#include "auto/instantiate.h"

#include "auto/agenda.h"
#include "auto/terms.h"
#include "logic/derived.h"

enum { MOST_INSTANCES_TOGETHER = 6 };
static const size_t STEPS[] = {
    [EFFORT_QUICK] = 2500, [EFFORT_NORMAL] = 40000, [EFFORT_FULL] = 150000};

static bool has_existential(const Expr *formula, bool right) {
  if (!(formula->traits & HAS_QUANTIFIER)) return false;
  switch (formula->kind) {
  case EXPR_FORALL: return !right || has_existential(formula->part[1], right);
  case EXPR_EXISTS: return right || has_existential(formula->part[1], right);
  case EXPR_NOT: return has_existential(formula->part[0], !right);
  case EXPR_EQUIVALENT: return true;
  default:
    return has_existential(formula->part[0], right != (formula->kind == EXPR_IMPLIES)) ||
           has_existential(formula->part[1], right);
  }
}

bool wants_instance(const Formula *formula) {
  return !has_modality(formula->expr) && has_existential(formula->expr, formula_on_right(formula));
}

static Result commit(const Plan *plan, Goal *goal, Label at, bool outermost);

/* For a goal that needs one instance in one case and another in the next. */
static Result try_together(const Plan *plan, Goal *goal, Label at, Exprs terms) {
  Goal *current = goal;
  for (size_t i = 0; i < terms.count && i < MOST_INSTANCES_TOGETHER; i++) {
    const Premises copy = derive_at(current, RULE_COPY, at);
    current = derive_instance(copy.first, copy.added, terms.items[i]);
  }
  current = goal_forget(current, at);
  const bool modal = has_modality(goal_expr(goal, at));
  return result_of_guess(goal, modal ? prove_goal(plan, current) : prove_arithmetic(plan, current));
}

static Result try_terms(const Plan *plan, Goal *goal, Label at) {
  const Exprs terms = guess_terms(goal, at);
  for (size_t i = 0; i < terms.count && plan_spend(plan, 1); i++) {
    const Plan share = plan_share(plan);
    const Result result = commit(&share, derive_instance(goal, at, terms.items[i]), at, false);
    if (is_proved(result_of_guess(goal, result))) return result;
  }
  return terms.count > 1 && plan->effort > EFFORT_QUICK ? try_together(plan, goal, at, terms)
                                                        : (Result){0};
}

/* Works on the one formula, and what becomes of it. The caller has tried arithmetic on the
   outermost. */
static Result commit(const Plan *plan, Goal *goal, Label at, bool outermost) {
  if (!goal || !plan_spend(plan, 1)) return (Result){0};
  const Formula *formula = sequent_find(&goal->sequent, at);
  const bool quantifier = formula->expr->kind == EXPR_FORALL || formula->expr->kind == EXPR_EXISTS;
  if (has_modality(formula->expr))
    return quantifier && is_existential(formula) ? try_terms(plan, goal, at)
                                                 : prove_goal(plan, goal);
  if (!wants_instance(formula)) return prove_arithmetic(plan, goal);
  if (is_universal(formula)) return commit(plan, derive_open(goal, at, NULL), at, outermost);
  if (quantifier) {
    const Plan quick = plan_at_most(plan, EFFORT_QUICK);
    const Result direct = outermost ? (Result){0} : prove_arithmetic(&quick, goal);
    return is_proved(direct) || direct.hopeless ? direct : try_terms(plan, goal, at);
  }
  const Premises parts = derive_connective(goal, formula);
  if (parts.second) {
    const Result first = commit(plan, parts.first, at, false);
    return is_proved(first) ? commit(plan, parts.second, at, false) : first;
  }
  const Result first = commit(plan, parts.first, at, outermost);
  if (is_proved(first) || !parts.added) return first;
  return commit(plan, parts.first, parts.added, outermost);
}

Result prove_by_instance(const Plan *plan, Goal *goal, Label at) {
  const Formula *formula = sequent_find(&goal->sequent, at);
  if (has_modality(formula->expr) && !is_existential(formula))
    return result_stuck(goal, goal->derivation->refusal, NULL);
  /* Most terms are wrong, so all are tried quickly before any is tried hard. */
  for (Effort effort = EFFORT_QUICK; effort <= plan->effort; effort++) {
    Fuel fuel = {.left = STEPS[plan->effort]};
    Plan round = plan_with_fuel(plan, &fuel);
    round.effort = effort;
    const Result result = result_of_guess(goal, commit(&round, goal, at, true));
    if (is_proved(result)) return result;
  }
  return result_stuck(goal, "no value was found for a quantifier, a duration or x := *",
                      "Give one in a Proof, with `assign x := * with ...` or `solve for ...`.");
}
