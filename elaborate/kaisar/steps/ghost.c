/* The step Ghost: one more equation for an ODE. */
#include "kaisar/execute.h"
#include "kaisar/expand.h"
#include "kaisar/implicit.h"
#include "kaisar/message.h"
#include "kaisar/steps/domain.h"
#include "kaisar/steps/steps.h"
#include "kaisar/steps/tidy.h"
#include "kaisar/trace.h"
#include "logic/derivative.h"
#include "logic/substitute.h"

/* Fills in the step's slope a and offset b, if the rate is a*y + b with no y in them. */
static bool read_linear(Pool *pool, const Expr *rate, Step *step) {
  const Expr *y = step->ghost;
  const Expr *at_zero = expr_substitute(pool, rate, y, expr_integer(pool, 0));
  const Expr *at_one = expr_substitute(pool, rate, y, expr_integer(pool, 1));
  step->offset = term_expand(pool, at_zero);
  step->slope = term_expand(pool, expr_make(pool, EXPR_SUBTRACT, at_one, at_zero));
  const Expr *product = expr_make(pool, EXPR_MULTIPLY, step->slope, y);
  return term_equivalent(pool, rate, expr_make(pool, EXPR_ADD, product, step->offset));
}

/* Applies dG, and proves its premise that the coefficients are continuous. */
static bool add_equation(Scope *scope, Step step) {
  Pool *pool = scope->pool;
  const Expr *ode = scope_formula(scope)->part[0];
  const Expr *both = expr_list(pool, (const Expr *[]){step.slope, step.offset}, 2);
  if (expr_guard(pool, GUARD_CONTINUOUS, both, ode->part[0], expr_true(pool))->kind == EXPR_TRUE) {
    const Premises rule = derive(scope->goal, step);
    derive_at(rule.second, RULE_TRUE_RIGHT, scope->at);
    return scope_advance(scope, rule.first);
  }
  const Goal *before = scope->goal;
  if (!execute_depart(scope, ode->may_bind, (Spared){0})) return false;
  const Premises rule = derive(scope->goal, step);
  Scope side = scope_branch(scope, scope->goal, scope->at);
  if (!execute_arrive(&side, ode->may_bind, rule.second)) return false;
  chain_name_facts(&side, scope->chain, rule.added);
  tidy_goal(&side);
  prove_by_block(&side, NULL, "the condition that the ghost's rate stays defined");
  scope->goal = rule.first;
  execute_return(scope, ode->may_bind, before);
  return true;
}

bool step_ghost(Scope *scope) {
  const ProofStep *step = scope->step;
  if (scope->chain && scope->chain->known && !step_finally(scope)) return false;
  if (!implicit_until(scope, is_ode_box, "an ODE under a box") ||
      !execute_take_over(scope, scope_formula(scope)->part[0]->may_bind))
    return false;
  chain_start_ode(scope);
  const Set changing = scope_formula(scope)->part[0]->may_bind;
  const Expr *start = expand_for_sequent(scope, &step->value, SORT_TERM, NULL);
  const Expr *y = start ? trace_introduce(scope, step->variable, "a differential ghost") : NULL;
  const Expr *rate = y ? expand_for_sequent(scope, &step->rate, SORT_TERM, changing) : NULL;
  if (!rate) return false;
  Step rule = {.rule = RULE_DG, .at = scope->at, .ghost = y};
  if (!read_linear(scope->pool, rate, &rule))
    return fail_at(
        scope, step->rate.position,
        "the rate `%s` is not linear in %s, so the ghost could blow up before the ODE ends",
        describe(scope, rate), step->variable.text);
  const Step witness = {.rule = RULE_EXISTS_RIGHT, .at = scope->at, .term = start};
  return add_equation(scope, rule) && scope_advance(scope, derive(scope->goal, witness).first) &&
         execute_equation(scope);
}
