/* Monotonicity, for a program that stands on both sides of a goal. */
#include "auto/twins.h"

#include "auto/agenda.h"
#include "logic/derived.h"

static bool is_twin(const Formula *formula, const Expr *program) {
  return expr_is_modality(formula->expr) && is_existential(formula) &&
         formula->expr->part[0]->bare == program->bare;
}

/* The universal one of a pair, or NULL. A single statement is better run. */
static const Formula *find_twin(const Goal *goal) {
  FOR_EACH_FORMULA (formula, &goal->sequent, IN_ALL) {
    if (!expr_is_modality(formula->expr) || !is_universal(formula)) continue;
    const Expr *program = formula->expr->part[0];
    if (program->kind < EXPR_SEQUENCE) continue;
    FOR_EACH_FORMULA (other, &goal->sequent, IN_ALL)
      if (is_twin(other, program)) return formula;
  }
  return NULL;
}

bool twins_wait(const Plan *plan, const Goal *goal) {
  return !plan->skips_twins && find_twin(goal);
}

static Goal *as_box(Goal *goal, const Formula *formula) {
  return formula->expr->kind == EXPR_BOX ? goal : derive_to_box(goal, formula->label);
}

static Goal *derive_past_twins(Goal *goal, const Formula *universal) {
  Goal *current = as_box(goal, universal);
  Label known = 0;
  FOR_EACH_FORMULA (formula, &goal->sequent, IN_ALL) {
    if (!is_twin(formula, universal->expr->part[0])) continue;
    current = as_box(current, formula);
    const Premises both = known ? derive_both(current, known, formula->label)
                                : (Premises){.first = current, .added = formula->label};
    current = both.first;
    known = both.added;
  }
  return derive(current, (Step){.rule = RULE_MONO, .at = universal->label, .with = known}).first;
}

Result prove_twins(const Plan *plan, Goal *goal) {
  const Plan share = plan_share(plan);
  const Result result = prove_goal(&share, derive_past_twins(goal, find_twin(goal)));
  if (is_proved(result)) return result;
  goal_reset(goal);
  Plan apart = *plan;
  apart.skips_twins = true;
  return prove_goal(&apart, goal);
}
