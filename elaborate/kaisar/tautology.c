/* A small tableau. */
#include "kaisar/tautology.h"

#include "logic/derived.h"

enum { MOST_STEPS = 5000 };

typedef struct {
  Set atoms; /* by the ids of their bare forms */
  size_t steps;
} Tableau;

static bool closes_at_once(Goal *goal) {
  FOR_EACH_FORMULA (right, &goal->sequent, IN_RIGHT) {
    if (right->expr->kind == EXPR_TRUE)
      return derive_at(goal, RULE_TRUE_RIGHT, right->label).applied;
    FOR_EACH_FORMULA (left, &goal->sequent, IN_LEFT)
      if (left->expr->bare == right->expr->bare) return derive_id(goal, left->label, right->label);
  }
  FOR_EACH_FORMULA (left, &goal->sequent, IN_LEFT)
    if (left->expr->kind == EXPR_FALSE)
      return derive_at(goal, RULE_FALSE_LEFT, left->label).applied;
  return false;
}

static bool unfolds(const Tableau *tableau, const Expr *program) {
  return program->kind == EXPR_CHOICE || program->kind == EXPR_TEST ||
         program->kind == EXPR_SEQUENCE || program->kind == EXPR_ANY ||
         (program->kind == EXPR_REPEAT && tableau->atoms);
}

/* RULE_ID if the formula is not to be taken apart. */
static Rule rule_for(const Tableau *tableau, const Formula *formula) {
  const Expr *expr = formula->expr;
  const bool right = formula_on_right(formula);
  if (set_has(tableau->atoms, expr->bare->id)) return RULE_ID;
  switch (expr->kind) {
  case EXPR_NOT: return right ? RULE_NOT_RIGHT : RULE_NOT_LEFT;
  case EXPR_AND: return right ? RULE_AND_RIGHT : RULE_AND_LEFT;
  case EXPR_OR: return right ? RULE_OR_RIGHT : RULE_OR_LEFT;
  case EXPR_IMPLIES: return right ? RULE_IMPLIES_RIGHT : RULE_IMPLIES_LEFT;
  case EXPR_EQUIVALENT: return RULE_EQUIVALENCE;
  default: return expr_is_modality(expr) && unfolds(tableau, expr->part[0]) ? RULE_UNFOLD : RULE_ID;
  }
}

static bool branches(Rule rule) {
  return rule == RULE_AND_RIGHT || rule == RULE_OR_LEFT || rule == RULE_IMPLIES_LEFT;
}

static Step next_step(const Tableau *tableau, const Goal *goal) {
  Step step = {.rule = RULE_ID};
  FOR_EACH_FORMULA (formula, &goal->sequent, IN_ALL) {
    const Rule rule = rule_for(tableau, formula);
    if (rule == RULE_ID) continue;
    if (step.rule == RULE_ID || !branches(rule)) step = (Step){.rule = rule, .at = formula->label};
    if (!branches(rule)) break;
  }
  return step;
}

static bool close_branch(Tableau *tableau, Goal *goal) {
  while (goal && !closes_at_once(goal)) {
    const Step step = next_step(tableau, goal);
    if (step.rule == RULE_ID || ++tableau->steps > MOST_STEPS) return false;
    const Premises premises = derive(goal, step);
    if (premises.second && !close_branch(tableau, premises.first)) return false;
    goal = premises.second ? premises.second : premises.first;
  }
  return goal != NULL;
}

bool tautology_close(Goal *goal, const Label *labels, size_t count, Exprs atoms) {
  if (!goal) return false;
  Tableau tableau = {0};
  for (size_t i = 0; i < atoms.count; i++)
    tableau.atoms = set_add(pool_arena(goal_pool(goal)), tableau.atoms, atoms.items[i]->bare->id);
  if (close_branch(&tableau, goal_keep_only(goal, labels, count))) return true;
  goal_reset(goal);
  return false;
}

bool tautology_close_under(Goal *goal, const Label *labels, size_t count, Exprs atoms,
                           size_t depth) {
  if (depth == 0 || !goal) return tautology_close(goal, labels, count, atoms);
  Premises all = {.first = goal, .added = labels[count - 1]};
  for (size_t i = count - 1; i-- > 1;) all = derive_both(all.first, labels[i], all.added);
  goal = derive(all.first, (Step){.rule = RULE_MONO, .at = labels[0], .with = all.added}).first;
  if (!goal) return false;
  Label *inner = arena_copy(pool_arena(goal_pool(goal)), labels, count, sizeof *labels);
  inner[1] = all.added;
  for (size_t i = 2; i < count; i++) {
    const Premises parts = derive_at(goal, RULE_AND_LEFT, inner[i - 1]);
    inner[i] = parts.added;
    goal = parts.first;
  }
  return tautology_close_under(goal, inner, count, atoms, depth - 1);
}
