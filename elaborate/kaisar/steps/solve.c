/* The steps solve and solve for. */
#include "auto/solve.h"

#include "kaisar/execute.h"
#include "kaisar/expand.h"
#include "kaisar/implicit.h"
#include "kaisar/match.h"
#include "kaisar/message.h"
#include "kaisar/steps/domain.h"
#include "kaisar/steps/steps.h"
#include "kaisar/trace.h"
#include "logic/derived.h"

#include <string.h>

static bool is_ode_diamond(const Expr *formula) {
  return formula->kind == EXPR_DIAMOND && formula->part[0]->kind == EXPR_ODE;
}

/* The goal's ODE, if it matches the step's pattern and has a solution. Else NULL. */
static const Expr *solvable_ode(Scope *scope) {
  const Phrase *phrase = &scope->step->pattern;
  if (!execute_take_over(scope, scope_formula(scope)->part[0]->may_bind)) return NULL;
  const Expr *ode = scope_formula(scope)->part[0];
  const Expr *pattern = phrase->expr ? expand_pattern(scope, phrase) : ode;
  const char *why = NULL;
  if (!pattern) return NULL;
  if (!match_pattern(scope, pattern, ode))
    fail_with_goal(scope, phrase->position, match_explain(scope, pattern, ode),
                   "the pattern `%s` does not match the ODE", describe(scope, pattern));
  else if (!ode_solution(scope->pool, ode, expr_fresh(scope->pool, "time"), &why))
    fail_with_goal(scope, scope->step->position,
                   is_ode_box(scope_formula(scope)) ? "Prove invariants of it with `inv`.\n" : NULL,
                   "the ODE has no polynomial solution: %s", why);
  else
    return ode;
  return NULL;
}

/* Runs [y:=X]…[x:=y]…φ so that the state has the equations x = X, and no y. */
static bool run_by_equations(Scope *scope, size_t count) {
  Labels solutions = {0};
  for (size_t i = 0; i < count; i++) {
    const Premises named = derive_equation(scope->goal, scope->at, goal_spare_ghost(scope->goal));
    if (!scope_advance(scope, named.first)) return false;
    ARENA_PUSH(scope->arena, solutions, named.added);
  }
  Exprs variables = {0};
  for (size_t i = 0; i < count; i++) {
    ARENA_PUSH(scope->arena, variables, scope_formula(scope)->part[0]->part[0]);
    if (!execute_equation(scope)) return false;
  }
  for (size_t i = 0; i < count; i++) {
    Ghost *ghost = trace_ghost(scope, trace_value(scope, variables.items[i]));
    const Step swap = {.rule = RULE_SWAP, .at = solutions.items[i], .with = ghost->equation};
    if (!scope_advance(scope, goal_forget(derive(scope->goal, swap).first, swap.with)))
      return false;
    ghost->equation = swap.at;
    ghost->term = trace_freeze(scope, goal_expr(scope->goal, swap.at)->part[1], NULL);
  }
  return true;
}

static bool run_solution(Scope *scope, const Expr *ode) {
  const size_t count = expr_list_length(ode->part[0]);
  const bool substitute =
      execute_may_substitute(scope, ode->may_bind, place_of(scope->step->position));
  Goal *substituted = substitute ? derive_parallel(scope->goal, scope->at, count) : NULL;
  if (!substituted) return run_by_equations(scope, count);
  scope->goal = substituted;
  execute_replaced(scope, ode->may_bind);
  return true;
}

/* From ⊢ [ode & Q]φ to ⊢ [ode & Q](Q -> φ), which gives Q in the end state's own variables. */
static Goal *expect_domain_at_end(Goal *goal, Label at) {
  Pool *pool = goal_pool(goal);
  const Expr *box = goal_expr(goal, at);
  const Expr *parts[] = {box->part[0]->part[1], box->part[1]};
  const Expr *guarded = expr_make(pool, EXPR_IMPLIES, parts[0], parts[1]);
  const Premises through = derive_through(goal, at, expr_make(pool, EXPR_AND, parts[0], guarded));
  const Premises halves = derive_at(derive_next(through.first, RULE_SPLIT, at), RULE_AND_RIGHT, at);
  const Premises inside = derive_at(halves.first, RULE_DW, at);
  const Premises known = derive_at(through.second, RULE_AND_LEFT, through.added);
  const Premises used = derive_at(known.first, RULE_IMPLIES_LEFT, known.added);
  const bool closed = derive_id(inside.first, inside.added, at) &&
                      derive_id(used.first, through.added, known.added) &&
                      derive_id(used.second, known.added, at);
  return closed ? halves.second : NULL;
}

static const Expr *duration_variable(Scope *scope) {
  const ProofStep *step = scope->step;
  const char *name = step->variable.text;
  const bool is_pattern = name && name[strlen(name) - 1] == '_' &&
                          !expand_knows_variable(scope, expr_variable(scope->pool, name));
  if (name && !is_pattern) return trace_introduce(scope, step->variable, "the duration of an ODE");
  const Expr *ghost = trace_new_value(scope, expr_variable(scope->pool, "duration"));
  trace_ghost(scope, ghost)->last_line = step->position.line;
  if (is_pattern) match_bind(scope, pool_expr(scope->pool, scope_symbol(scope, name)), ghost);
  return ghost;
}

static bool match_domain(Scope *scope, const Fact *domain) {
  const Phrase *phrase = &scope->step->domain.pattern;
  if (!phrase->expr) return true;
  const Expr *pattern = expand_pattern(scope, phrase);
  if (!pattern) return false;
  const Expr *at_end =
      domain->ends[1] ? goal_expr(scope->goal, domain->ends[1]) : expr_true(scope->pool);
  return match_pattern(scope, pattern, at_end) ||
         match_pattern(scope, pattern, goal_expr(scope->goal, domain->ends[0])) ||
         match_pattern(scope, pattern, goal_expr(scope->goal, domain->label)) ||
         fail_with_goal(scope, phrase->position, match_explain(scope, pattern, at_end),
                        "the pattern `%s` does not match the domain `%s`", describe(scope, pattern),
                        describe(scope, at_end));
}

bool step_solve(Scope *scope) {
  const ProofStep *step = scope->step;
  /* Invariants of an ODE are in its domain now, and those of a loop need their `finally`. */
  if (scope->chain && scope->chain->known && !step_finally(scope)) return false;
  scope->chain = NULL;
  if (!implicit_until(scope, is_ode_box, "an ODE under a box")) return false;
  const Expr *ode = solvable_ode(scope);
  const Expr *time = ode ? duration_variable(scope) : NULL;
  if (!time) return false;

  const bool bounded = ode->part[1]->kind != EXPR_TRUE;
  Fact domain = {.name = step->domain.name.text, .aside = !bounded};
  if (bounded) {
    const Premises start = assume_domain(scope->goal, scope->at);
    domain.ends[0] = start.added;
    if (!scope_advance(scope, start.first) ||
        !scope_advance(scope, expect_domain_at_end(scope->goal, scope->at)))
      return false;
  }
  const SolvedBox solved = derive_solve_box(scope->goal, scope->at, time);
  if (!scope_advance(scope, solved.goal) || !run_solution(scope, ode)) return false;
  if (bounded) {
    const Premises end = derive_at(scope->goal, RULE_IMPLIES_RIGHT, scope->at);
    domain.ends[1] = end.added;
    if (!scope_advance(scope, end.first)) return false;
  }
  domain.label = solved.domain;
  scope_name_fact(scope, step->name, solved.duration);
  scope_add_fact(scope, domain);
  return match_domain(scope, &domain);
}

bool step_solve_for(Scope *scope) {
  const ProofStep *step = scope->step;
  if (!implicit_until(scope, is_ode_diamond, "an ODE under a diamond")) return false;
  const Expr *ode = solvable_ode(scope);
  const Expr *duration = ode ? expand_for_sequent(scope, &step->value, SORT_TERM, NULL) : NULL;
  if (!duration) return false;
  const SolvedDiamond solved = derive_solve_diamond(scope->goal, scope->at, duration);
  if (!scope_advance(scope, solved.goal)) return false;
  Scope allowed = scope_branch(scope, solved.allowed, scope->at);
  prove_by_block(&allowed, step->block, "the condition that the ODE can run so long");
  return run_solution(scope, ode);
}
