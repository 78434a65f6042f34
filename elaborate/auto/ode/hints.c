/* The annotations of an ODE, as formulas that can be cut in. */
#include "auto/ode/hints.h"

#include "arith/arith.h"
#include "auto/history.h"
#include "auto/ode/claim.h"
#include "auto/ode/system.h"

static const char BEFORE_THE_ODE[] = "its value when the ODE starts";

static const Expr *rate_of(Pool *pool, const Expr *ode, const Expr *variable) {
  FOR_EACH (cell, ode->part[0])
    if (cell->part[0]->part[0] == variable) return cell->part[0]->part[1];
  return expr_integer(pool, 0);
}

/* Puts right sides for rates. */
static const Expr *with_rates(Pool *pool, const Expr *ode, const Expr *expr) {
  if (!expr || !(expr->traits & HAS_NOMINAL)) return expr;
  if (expr->kind == EXPR_RATE) return rate_of(pool, ode, expr->part[0]);
  Expr shape = *expr;
  for (size_t i = 0; i < HINTS_PART; i++) shape.part[i] = with_rates(pool, ode, expr->part[i]);
  return expr_intern(pool, &shape);
}

static bool has_rate(const Expr *expr) {
  if (!expr || !(expr->traits & HAS_NOMINAL)) return false;
  return expr->kind == EXPR_RATE || has_rate(expr->part[0]) || has_rate(expr->part[1]);
}

/* Asks without leaving a step behind. */
static bool holds(const Search *search, Goal *goal, const Expr *guard) {
  Pool *pool = goal_pool(goal);
  if (guard->kind == EXPR_EQUAL && term_equivalent(pool, guard->part[0], guard->part[1]))
    return true;
  const Premises cut = derive_cut(goal, guard);
  const bool proved =
      cut.applied && arith_prove(search, cut.first, EFFORT_QUICK).verdict == VERDICT_PROVED;
  goal_reset(goal);
  return proved;
}

Goal *hints_read(const Search *search, Goal *goal, Label at, Exprs *hints) {
  Pool *pool = goal_pool(goal);
  Arena *arena = pool_arena(pool);
  const Expr *ode = goal_expr(goal, at)->part[0];
  const Expr *list = with_rates(pool, ode, ode->part[HINTS_PART]);
  const Set recalled = set_intersection(arena, recalled_variables(arena, list), ode->may_bind);
  const History history = derive_history(goal, at, recalled, BEFORE_THE_ODE);
  FOR_EACH (cell, ode->part[HINTS_PART]) {
    const Expr *hint = history_resolve(&history, with_rates(pool, ode, cell->part[0]));
    if (hint->kind == EXPR_IMPLIES && has_rate(cell->part[0]->part[0])) {
      if (!holds(search, history.goal, hint->part[0])) continue;
      hint = hint->part[1];
    }
    exprs_include(pool, hints, hint);
  }
  return history.goal;
}

Goal *remember_start(Goal *goal, Label at, Set variables) {
  const System system = system_of(goal, at);
  FOR_EACH_MEMBER (index, variables) {
    const Expr *start = system_start_value(&system, pool_variable(system.pool, index));
    if (set_meets(start->free, system.changing))
      return derive_history(goal, at, variables, BEFORE_THE_ODE).goal;
  }
  return goal;
}
