/* Derivatives along an ODE, and the conditions under which they exist. */
#include "logic/derivative.h"

#include "support/map.h"

typedef struct {
  Pool *pool;
  Set changing;
  Map done;
} Walk;

static const Expr *times(Pool *pool, const Expr *a, const Expr *b) {
  return expr_make(pool, EXPR_MULTIPLY, a, b);
}

static const Expr *minus(Pool *pool, const Expr *a, const Expr *b) {
  return expr_make(pool, EXPR_SUBTRACT, a, b);
}

static const Expr *derivative_of_abs(Pool *pool, const Expr *a, const Expr *da) {
  return expr_divide(pool, times(pool, da, expr_make(pool, EXPR_ABS, a, NULL)), a);
}

/* From the derivatives of the parts. */
static const Expr *chain_rule(Pool *pool, const Expr *term, const Expr *da, const Expr *db) {
  const Expr *a = term->part[0];
  const Expr *b = term->part[1];
  switch (term->kind) {
  case EXPR_MULTIPLY: {
    const Expr *left = times(pool, da, b);
    return expr_make(pool, EXPR_ADD, left, times(pool, a, db));
  }
  case EXPR_POWER: {
    const Expr *factor = expr_integer(pool, term->index);
    if (term->index == 0) return factor;
    return times(pool, times(pool, factor, expr_power(pool, a, term->index - 1)), da);
  }
  case EXPR_INVERSE:
    return expr_make(pool, EXPR_NEGATE, times(pool, da, expr_power(pool, term, 2)), NULL);
  case EXPR_ROOT: {
    const Expr *divisor = times(pool, expr_integer(pool, term->index), a);
    return expr_divide(pool, times(pool, da, term), divisor);
  }
  case EXPR_ABS: return derivative_of_abs(pool, a, da);
  case EXPR_MIN:
  case EXPR_MAX: {
    const Expr *gap = minus(pool, a, b);
    const Expr *spread = derivative_of_abs(pool, gap, minus(pool, da, db));
    const Expr *twice = expr_make(pool, term->kind == EXPR_MAX ? EXPR_ADD : EXPR_SUBTRACT,
                                  expr_make(pool, EXPR_ADD, da, db), spread);
    return expr_divide(pool, twice, expr_integer(pool, 2));
  }
  default: return expr_make(pool, term->kind, da, db);
  }
}

/* The connective of a formula's derivative, or EXPR_FALSE if there is none. */
static ExprKind derived_connective(ExprKind kind) {
  switch (kind) {
  case EXPR_EQUAL:
  case EXPR_NOT_EQUAL: return EXPR_EQUAL;
  case EXPR_GREATER:
  case EXPR_GREATER_EQUAL: return EXPR_GREATER_EQUAL;
  case EXPR_LESS:
  case EXPR_LESS_EQUAL: return EXPR_LESS_EQUAL;
  case EXPR_AND:
  case EXPR_OR: return EXPR_AND;
  default: return EXPR_FALSE;
  }
}

static const Expr *differentiate(Walk *walk, const Expr *expr) {
  const bool is_term = expr_sort(expr) == SORT_TERM;
  if (is_term && !set_meets(expr->mentioned, walk->changing)) return expr_integer(walk->pool, 0);
  if (!is_term && derived_connective(expr->kind) == EXPR_FALSE) return NULL;
  const Expr *result = map_get(&walk->done, expr->id);
  if (result) return result;
  const Expr *da = differentiate(walk, expr->part[0]);
  const Expr *db = expr->part[1] ? differentiate(walk, expr->part[1]) : NULL;
  if (is_term)
    result = chain_rule(walk->pool, expr, da, db);
  else if (da && db)
    result = expr_make(walk->pool, derived_connective(expr->kind), da, db);
  map_put(&walk->done, expr->id, result);
  return result;
}

const Expr *expr_derivative(Pool *pool, const Expr *expr, const Expr *equations) {
  Walk walk = {.pool = pool, .changing = equations->may_bind};
  FOR_EACH (cell, equations)
    map_put(&walk.done, cell->part[0]->part[0]->id, cell->part[0]->part[1]);
  const Expr *result = differentiate(&walk, expr);
  map_release(&walk.done);
  return result;
}

static const Expr *condition(Pool *pool, Guard guard, const Expr *term) {
  const bool differentiable = guard == GUARD_DIFFERENTIABLE;
  if (!expr_is_opaque(term) || (!differentiable && term->kind > EXPR_ROOT)) return NULL;
  ExprKind comparison = EXPR_NOT_EQUAL;
  if (term->kind == EXPR_ROOT) comparison = differentiable ? EXPR_GREATER : EXPR_GREATER_EQUAL;
  return expr_make(pool, comparison, term->part[0],
                   term->part[1] ? term->part[1] : expr_integer(pool, 0));
}

/* Whether the walk has yet to see the expression, and could find something in it. */
static bool visit(Walk *walk, const Expr *expr) {
  if (!expr || !(expr->traits & HAS_OPAQUE) || !set_meets(expr->mentioned, walk->changing) ||
      map_get(&walk->done, expr->id))
    return false;
  map_put(&walk->done, expr->id, expr);
  return true;
}

static const Expr *add_guards(Walk *walk, Guard guard, const Expr *expr, const Expr *formula) {
  if (!visit(walk, expr)) return formula;
  formula = add_guards(walk, guard, expr->part[0], formula);
  formula = add_guards(walk, guard, expr->part[1], formula);
  const Expr *needed = condition(walk->pool, guard, expr);
  return needed ? expr_make(walk->pool, EXPR_AND, needed, formula) : formula;
}

const Expr *expr_guard(Pool *pool, Guard guard, const Expr *subject, const Expr *equations,
                       const Expr *formula) {
  Walk walk = {.pool = pool, .changing = equations->may_bind};
  formula = add_guards(&walk, guard, subject, formula);
  map_release(&walk.done);
  return formula;
}

static const Expr *find_opaque(Walk *walk, const Expr *expr) {
  if (!visit(walk, expr)) return NULL;
  if (expr_is_opaque(expr)) return expr;
  const Expr *found = find_opaque(walk, expr->part[0]);
  return found ? found : find_opaque(walk, expr->part[1]);
}

const Expr *expr_opaque_over(const Expr *expr, Set variables) {
  Walk walk = {.changing = variables};
  const Expr *found = find_opaque(&walk, expr);
  map_release(&walk.done);
  return found;
}
