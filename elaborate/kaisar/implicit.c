/* The steps that a proof leaves out. */
#include "kaisar/implicit.h"

#include "kaisar/execute.h"
#include "kaisar/message.h"
#include "kaisar/restate.h"
#include "kaisar/tautology.h"
#include "logic/derived.h"

static const Expr *negate(Pool *pool, const Expr *formula) {
  return formula ? expr_make(pool, EXPR_NOT, formula, NULL) : NULL;
}

static const Expr *pushed_in(Pool *pool, const Expr *negated) {
  static const ExprKind OPPOSITE[EXPR_DIAMOND + 1] = {
      [EXPR_TRUE] = EXPR_FALSE,
      [EXPR_FALSE] = EXPR_TRUE,
      [EXPR_EQUAL] = EXPR_NOT_EQUAL,
      [EXPR_NOT_EQUAL] = EXPR_EQUAL,
      [EXPR_LESS] = EXPR_GREATER_EQUAL,
      [EXPR_GREATER_EQUAL] = EXPR_LESS,
      [EXPR_GREATER] = EXPR_LESS_EQUAL,
      [EXPR_LESS_EQUAL] = EXPR_GREATER,
      [EXPR_AND] = EXPR_OR,
      [EXPR_OR] = EXPR_AND,
      [EXPR_FORALL] = EXPR_EXISTS,
      [EXPR_EXISTS] = EXPR_FORALL,
      [EXPR_BOX] = EXPR_DIAMOND,
      [EXPR_DIAMOND] = EXPR_BOX,
  };
  if (expr_sort(negated) != SORT_FORMULA) return NULL;
  const Expr *a = negated->part[0];
  const Expr *b = negated->part[1];
  const ExprKind opposite = OPPOSITE[negated->kind];
  switch (negated->kind) {
  case EXPR_NOT: return a;
  case EXPR_AND:
  case EXPR_OR: return expr_make(pool, opposite, negate(pool, a), negate(pool, b));
  case EXPR_IMPLIES: return expr_make(pool, EXPR_AND, a, negate(pool, b));
  case EXPR_EQUIVALENT: {
    const Expr *only_first = expr_make(pool, EXPR_AND, a, negate(pool, b));
    return expr_make(pool, EXPR_OR, only_first, expr_make(pool, EXPR_AND, negate(pool, a), b));
  }
  default: return expr_make(pool, opposite, a, expr_is_comparison(negated) ? b : negate(pool, b));
  }
}

const Expr *implicit_reading(Pool *pool, const Expr *formula) {
  if (formula->kind == EXPR_NOT) return pushed_in(pool, formula->part[0]);
  if (!expr_is_modality(formula)) return NULL;
  const Expr *program = formula->part[0];
  const bool box = formula->kind == EXPR_BOX;
  if (program->kind == EXPR_TEST)
    return expr_make(pool, box ? EXPR_IMPLIES : EXPR_AND, program->part[0], formula->part[1]);
  if (program->kind == EXPR_ANY)
    return expr_make(pool, box ? EXPR_FORALL : EXPR_EXISTS, program->part[0], formula->part[1]);
  return NULL;
}

/* Closes [α]φ, <α>!φ ⊢, or <α>φ, [α]!φ ⊢. */
static bool close_duals(Goal *goal, Label negated, Label dual) {
  if (!goal) return false;
  if (goal_expr(goal, negated)->kind == EXPR_DIAMOND)
    return derive_id(derive_to_box(goal, negated), dual, negated);
  goal = derive(derive_to_box(goal, dual), (Step){.rule = RULE_MONO, .at = dual, .with = negated})
             .first;
  return derive_id(derive_negation(derive_negation(goal, dual), dual), negated, dual);
}

/* A quantifier is negated as the modality of `x := *` that it is. */
static const Expr *as_modality(Pool *pool, const Expr *formula) {
  if (expr_is_modality(formula)) return formula;
  return expr_make(pool, formula->kind == EXPR_FORALL ? EXPR_BOX : EXPR_DIAMOND,
                   expr_make(pool, EXPR_ANY, formula->part[0], NULL), formula->part[1]);
}

static bool close_negated_binder(Goal *goal, Label at, Label dual) {
  const Expr *negated = goal_expr(goal, at)->part[0];
  goal = derive_negation(goal, at);
  if (expr_is_modality(negated)) return close_duals(goal, at, dual);
  const Premises cut = derive_cut(goal, as_modality(goal_pool(goal), negated));
  return derive_id(derive_next(cut.first, RULE_UNFOLD, cut.added), at, cut.added) &&
         close_duals(cut.second, cut.added, dual);
}

static bool push_negation(Scope *scope) {
  const Expr *negated = scope_formula(scope)->part[0];
  /* Nothing but a pattern cares how a comparison is written, and patterns see through this. */
  if (expr_is_comparison(negated)) return false;
  const bool binds = negated->kind >= EXPR_FORALL;
  const Expr *pushed = pushed_in(scope->pool, binds ? as_modality(scope->pool, negated) : negated);
  const Premises cut = derive_cut(scope->goal, pushed);
  if (!cut.applied) return false;
  const Expr *parts[] = {negated->part[0], negated->part[1]};
  const Exprs atoms = {parts, (size_t)(parts[0] != NULL) + (parts[1] != NULL), 0};
  if (binds ? !close_negated_binder(cut.second, scope->at, cut.added)
            : !tautology_close(cut.second, (Label[]){scope->at, cut.added}, 2, atoms))
    return false;
  return scope_advance(scope, derive_move(cut.first, cut.added, scope->at));
}

Goal *implicit_push_in_fact(Goal *goal, Label at) {
  Pool *pool = goal_pool(goal);
  const Expr *negated = goal_expr(goal, at)->part[0];
  if (negated->kind == EXPR_NOT) return derive_negation(derive_negation(goal, at), at);
  if (negated->kind != EXPR_EXISTS) return NULL;
  const Premises cut = derive_exchange(goal, at, pushed_in(pool, negated));
  Goal *both = goal_keep_only(cut.second, (Label[]){at, cut.added}, 2);
  both = derive_negation(derive_negation(derive_open(both, cut.added, NULL), cut.added), at);
  return derive_id(instantiate_with(both, at, negated->part[0]), cut.added, at) ? cut.first : NULL;
}

bool implicit_step(Scope *scope) {
  const Expr *formula = scope_formula(scope);
  if (formula->kind == EXPR_NOT) return push_negation(scope);
  if (!expr_is_modality(formula)) return false;
  switch (formula->part[0]->kind) {
  case EXPR_ASSIGN: return execute_assignment(scope, place_of(scope->step->position));
  case EXPR_SEQUENCE:
  case EXPR_TEST:
  case EXPR_ANY: return scope_advance(scope, derive_next(scope->goal, RULE_UNFOLD, scope->at));
  default: return false;
  }
}

static const char *program_advice(const Expr *formula) {
  const bool box = formula->kind == EXPR_BOX;
  switch (formula->part[0]->kind) {
  case EXPR_CHOICE: return "The goal starts with a choice: try `case` or `after`.\n";
  case EXPR_REPEAT:
    return box ? "The goal starts with a loop under a box: try `inv`.\n"
               : "The goal starts with a loop under a diamond: try `con`.\n";
  default:
    return box ? "The goal starts with an ODE under a box: try `solve` or `inv`.\n"
               : "The goal starts with an ODE under a diamond: try `solve for`.\n";
  }
}

static const char *advice_for(const Expr *formula) {
  switch (formula->kind) {
  case EXPR_IMPLIES: return "The goal starts with a premise or a test: try `assume`.\n";
  case EXPR_AND:
  case EXPR_OR:
  case EXPR_EQUIVALENT: return "The goal has parts: try `case`, or `show`.\n";
  case EXPR_FORALL: return "The goal starts with any value: try `assign x := *`.\n";
  case EXPR_EXISTS: return "The goal asks for a value: try `assign x := * with` a term.\n";
  case EXPR_BOX:
  case EXPR_DIAMOND: return program_advice(formula);
  default: return "The goal is arithmetic: try `show _ by R`.\n";
  }
}

bool implicit_fail(const Scope *scope, const Expr *last, const char *needed) {
  return fail_with_goal(scope, scope->step->position, advice_for(last), "this step needs %s",
                        needed);
}

bool implicit_until(Scope *scope, bool (*fits)(const Expr *formula), const char *needed) {
  Scope trial = *scope;
  while (!fits(scope_formula(&trial)))
    if (!implicit_step(&trial)) return implicit_fail(scope, scope_formula(&trial), needed);
  *scope = trial;
  return true;
}
