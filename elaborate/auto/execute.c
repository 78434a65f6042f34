/* Symbolic execution. The moves are tried in a fixed order, each on the newest formula first. */
#include "auto/execute.h"

#include "auto/eliminate.h"
#include "auto/loop/induction.h"
#include "auto/merge.h"
#include "auto/solve.h"
#include "auto/twins.h"
#include "logic/derived.h"

/* What one move did: nothing, if the premises are not `applied`. */
typedef struct {
  Premises premises;
  bool inducts; /* the premises are those of the loop rule */
} Progress;

typedef Progress Move(const Plan *plan, Goal *goal, const Formula *formula);

static Progress leaves(Goal *goal) {
  return (Progress){.premises = {.applied = goal != NULL, .first = goal}};
}

static Progress by_rule(Goal *goal, Rule rule, Label at) {
  return (Progress){.premises = derive_at(goal, rule, at)};
}

Premises derive_connective(Goal *goal, const Formula *formula) {
  static const Rule RULES[][2] = {
      [EXPR_NOT] = {RULE_NOT_LEFT, RULE_NOT_RIGHT},
      [EXPR_AND] = {RULE_AND_LEFT, RULE_AND_RIGHT},
      [EXPR_OR] = {RULE_OR_LEFT, RULE_OR_RIGHT},
      [EXPR_IMPLIES] = {RULE_IMPLIES_LEFT, RULE_IMPLIES_RIGHT},
      [EXPR_EQUIVALENT] = {RULE_EQUIVALENCE, RULE_EQUIVALENCE},
  };
  const ExprKind kind = formula->expr->kind;
  if (kind < EXPR_NOT || kind > EXPR_EQUIVALENT) return (Premises){0};
  return derive_at(goal, RULES[kind][formula_on_right(formula)], formula->label);
}

static bool branches(const Formula *formula) {
  const ExprKind kind = formula->expr->kind;
  return formula_on_right(formula) ? kind == EXPR_AND : kind == EXPR_OR || kind == EXPR_IMPLIES;
}

static Progress close_at_once(const Plan *plan, Goal *goal, const Formula *formula) {
  (void)plan;
  const Label at = formula->label;
  if (!formula_on_right(formula))
    return formula->expr->kind == EXPR_FALSE ? by_rule(goal, RULE_FALSE_LEFT, at) : (Progress){0};
  if (formula->expr->kind == EXPR_TRUE) return by_rule(goal, RULE_TRUE_RIGHT, at);
  FOR_EACH_FORMULA (fact, &goal->sequent, IN_LEFT)
    if (fact->expr->bare == formula->expr->bare)
      return (Progress){.premises.applied = derive_id(goal, fact->label, at)};
  return (Progress){0};
}

/* Facts are taken apart so that those about constants outlive a loop or an ODE. What else is plain
   arithmetic is left whole, as arithmetic splits it more sparingly. */
static Progress open_without_branching(const Plan *plan, Goal *goal, const Formula *formula) {
  (void)plan;
  const Expr *expr = formula->expr;
  const bool plain = !(expr->traits & (HAS_MODALITY | HAS_QUANTIFIER));
  if (branches(formula) || (plain && expr->kind != EXPR_AND)) return (Progress){0};
  if (expr->kind == EXPR_FORALL || expr->kind == EXPR_EXISTS)
    return leaves(is_universal(formula) ? derive_open(goal, formula->label, NULL) : NULL);
  return (Progress){.premises = derive_connective(goal, formula)};
}

static Progress split_conjunction(const Plan *plan, Goal *goal, const Formula *formula) {
  (void)plan;
  if (!formula_on_right(formula) || formula->expr->kind != EXPR_AND) return (Progress){0};
  if (!has_modality(formula->expr) && sequent_count(&goal->sequent, IN_RIGHT) > 1)
    return (Progress){0};
  return by_rule(goal, RULE_AND_RIGHT, formula->label);
}

/* A program whose run the proof picks becomes arithmetic as a whole, where it can: taken apart, it
   would multiply the goals by its tests. */
static Progress eliminate_programs(const Plan *plan, Goal *goal, const Formula *formula) {
  (void)plan;
  if (!has_modality(formula->expr) || is_universal(formula)) return (Progress){0};
  if (expr_is_modality(formula->expr)) {
    const ExprKind first = formula->expr->part[0]->kind;
    if (first == EXPR_SEQUENCE) return by_rule(goal, RULE_UNFOLD, formula->label);
    Goal *assigned = derive_substitution(goal, formula->label);
    if (assigned) return leaves(assigned);
  }
  return leaves(derive_first_order(goal, formula->label));
}

static Progress split_fact(const Plan *plan, Goal *goal, const Formula *formula) {
  (void)plan;
  if (!has_modality(formula->expr) || !branches(formula)) return (Progress){0};
  return (Progress){.premises = derive_connective(goal, formula)};
}

static Progress run_choice(const Plan *plan, Goal *goal, const Formula *formula) {
  if (merge_waits(plan, formula->expr)) return (Progress){0};
  Goal *merged = plan->merging == MERGE_ALWAYS ? derive_merge(plan, goal, formula->label) : NULL;
  return merged ? leaves(merged) : by_rule(goal, RULE_UNFOLD, formula->label);
}

static Progress run_program(const Plan *plan, Goal *goal, const Formula *formula) {
  if (!expr_is_modality(formula->expr)) return (Progress){0};
  const Label at = formula->label;
  const Expr *program = formula->expr->part[0];
  const bool universal = is_universal(formula);
  const bool diamond = formula->expr->kind == EXPR_DIAMOND;
  switch (program->kind) {
  case EXPR_ASSIGN: return leaves(derive_assignment(goal, at));
  case EXPR_CHOICE: return universal ? run_choice(plan, goal, formula) : (Progress){0};
  case EXPR_REPEAT:
    if (!universal) return (Progress){0};
    if (diamond) return leaves(derive_to_box(goal, at));
    if (plan->doubts_hints) return (Progress){0};
    return (Progress){derive_annotated_loop(goal, at), .inducts = true};
  case EXPR_ODE:
    if (diamond) return leaves(derive_to_box(goal, at));
    return leaves(universal ? NULL : derive_solve(goal, at, fresh_duration(plan->pool)));
  default: return by_rule(goal, RULE_UNFOLD, at);
  }
}

static Progress first_of(const Plan *plan, Goal *goal, Move *const *moves, size_t count) {
  for (size_t i = 0; i < count; i++) {
    FOR_EACH_FORMULA (formula, &goal->sequent, IN_ALL) {
      const Progress progress = moves[i](plan, goal, formula);
      if (progress.premises.applied) return progress;
    }
  }
  return (Progress){0};
}

static Progress advance(const Plan *plan, Goal *goal) {
  static Move *const LOGIC[] = {close_at_once, open_without_branching, split_conjunction};
  static Move *const PROGRAMS[] = {eliminate_programs, split_fact, run_program};
  const Progress progress = first_of(plan, goal, LOGIC, COUNT_OF(LOGIC));
  if (progress.premises.applied || twins_wait(plan, goal)) return progress;
  return first_of(plan, goal, PROGRAMS, COUNT_OF(PROGRAMS));
}

static const Task INDUCTION[MAX_PREMISES] = {
    {NULL, "the loop's invariant is not shown to hold at the start",
     "Weaken the @invariant, or assume more about the initial state."},
    {NULL, "the loop's body is not shown to keep its invariant",
     "Of the variables that the loop changes, only the invariant is known: add to the @invariant "
     "what this goal lacks."},
    {NULL, "the loop's invariant is not shown to imply what follows the loop",
     "Add to the @invariant what this goal lacks."},
};

void execute(const Plan *plan, Task task, Tasks *left) {
  Tasks pending = {0};
  PUSH(pending, task);
  while (pending.count > 0) {
    task = pending.items[--pending.count];
    const Progress progress = plan_spend(plan, 1) ? advance(plan, task.goal) : (Progress){0};
    if (!progress.premises.applied) ARENA_PUSH(pool_arena(plan->pool), *left, task);
    const Premises *premises = &progress.premises;
    Goal *const goals[MAX_PREMISES] = {premises->first, premises->second, premises->third};
    for (size_t i = MAX_PREMISES; premises->applied && i-- > 0;) {
      Task next = progress.inducts ? INDUCTION[i] : task;
      next.goal = goals[i];
      if (next.goal) PUSH(pending, next);
    }
  }
  free(pending.items);
}
