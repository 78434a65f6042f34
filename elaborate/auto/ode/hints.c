/* The annotations of an ODE, as formulas that can be cut in. */
#include "auto/ode/hints.h"

#include "arith/arith.h"
#include "auto/ode/claim.h"
#include "auto/ode/steps.h"
#include "auto/ode/system.h"
#include "logic/substitute.h"

typedef struct {
  Goal *goal;
  const Expr *ode;
  Exprs variables, ghosts;
} Reader;

static void name_start_values(Reader *reader, Set variables) {
  Pool *pool = goal_pool(reader->goal);
  FOR_EACH_MEMBER (index, variables) {
    const Expr *variable = pool_variable(pool, index);
    if (!set_has(reader->ode->may_bind, index) || exprs_have(reader->variables, variable)) continue;
    const Expr *ghost = expr_fresh(pool, variable->name);
    derivation_explain_ghost(reader->goal->derivation, ghost,
                             (GhostNote){variable->name, NULL, "its value when the ODE starts"});
    reader->goal =
        derive(reader->goal, (Step){.rule = RULE_GHOST, .ghost = ghost, .term = variable}).first;
    ARENA_PUSH(pool_arena(pool), reader->variables, variable);
    ARENA_PUSH(pool_arena(pool), reader->ghosts, ghost);
  }
}

static const Expr *rate_of(Pool *pool, const Expr *ode, const Expr *variable) {
  FOR_EACH (cell, ode->part[0])
    if (cell->part[0]->part[0] == variable) return cell->part[0]->part[1];
  return expr_integer(pool, 0);
}

/* Puts right sides for rates, and ghosts for the variables within old(). */
static const Expr *resolve(Reader *reader, const Expr *expr) {
  if (!expr || !(expr->traits & HAS_NOMINAL)) return expr;
  Pool *pool = goal_pool(reader->goal);
  if (expr->kind == EXPR_RATE) return rate_of(pool, reader->ode, expr->part[0]);
  if (expr->kind == EXPR_NOMINAL) {
    const Expr *inner = resolve(reader, expr->part[0]);
    name_start_values(reader, inner->free);
    return expr_replace(pool, inner, reader->variables.items, reader->ghosts.items,
                        reader->variables.count);
  }
  Expr shape = *expr;
  for (size_t i = 0; i < HINTS_PART; i++) shape.part[i] = resolve(reader, expr->part[i]);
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
  Reader reader = {.goal = goal, .ode = goal_expr(goal, at)->part[0]};
  FOR_EACH (cell, reader.ode->part[HINTS_PART]) {
    const Expr *hint = cell->part[0];
    if (hint->kind == EXPR_IMPLIES && has_rate(hint->part[0])) {
      const Expr *guard = resolve(&reader, hint->part[0]);
      if (!holds(search, reader.goal, guard)) continue;
      hint = hint->part[1];
    }
    exprs_include(pool, hints, resolve(&reader, hint));
  }
  return reader.goal;
}

Goal *remember_start(Goal *goal, Label at, Set variables) {
  Pool *pool = goal_pool(goal);
  const System system = system_of(goal, at);
  Reader reader = {.goal = goal, .ode = system.ode};
  Set loose = NULL;
  FOR_EACH_MEMBER (index, variables)
    if (set_meets(system_start_value(&system, pool_variable(pool, index))->free, system.changing))
      loose = set_add(pool_arena(pool), loose, index);
  if (!loose) return goal;
  name_start_values(&reader, variables);
  FOR_EACH_FORMULA (formula, &goal->sequent, IN_LEFT) {
    if (!formula_is_plain(formula->expr) || !set_meets(formula->expr->free, loose)) continue;
    const Premises copy = derive_at(reader.goal, RULE_COPY, formula->label);
    reader.goal = copy.first;
    for (size_t i = 0; i < reader.variables.count; i++) {
      const Expr *variable = reader.variables.items[i];
      const Label same = goal_find_fact(
          reader.goal, expr_make(pool, EXPR_EQUAL, reader.ghosts.items[i], variable));
      if (expr_has_free(formula->expr, variable))
        reader.goal =
            derive(reader.goal, (Step){.rule = RULE_SWAP, .at = copy.added, .with = same}).first;
    }
  }
  return reader.goal;
}
