/* Making a derivative fit to be read. The polynomials stay the same. */
#include "kaisar/steps/tidy.h"

#include "arith/arith.h"
#include "logic/derived.h"

typedef struct {
  Pool *pool;
  const Expr *zero, *one;
  Map done;
} Tidying;

static const Expr *negated(const Tidying *tidying, const Expr *term) {
  return term == tidying->zero ? term : expr_make(tidying->pool, EXPR_NEGATE, term, NULL);
}

static const Expr *simplified(const Tidying *tidying, const Expr *expr) {
  const Expr *a = expr->part[0];
  const Expr *b = expr->part[1];
  const Expr *zero = tidying->zero;
  switch (expr->kind) {
  case EXPR_AND: return b->kind == EXPR_TRUE ? a : expr;
  case EXPR_NEGATE: return negated(tidying, a);
  case EXPR_ADD: return a == zero ? b : b == zero ? a : expr;
  case EXPR_SUBTRACT: return b == zero ? a : a == zero ? negated(tidying, b) : expr;
  case EXPR_POWER: return expr->index == 0 ? tidying->one : expr->index == 1 ? a : expr;
  case EXPR_MULTIPLY:
    if (a == zero || b == zero) return zero;
    if (b == tidying->one) return a;
    return a == tidying->one && b->kind != EXPR_INVERSE ? b : expr;
  default: return expr;
  }
}

static const Expr *tidy(Tidying *tidying, const Expr *expr) {
  if (!expr || expr_is_opaque(expr)) return expr;
  const Expr *result = map_get(&tidying->done, expr->id);
  if (result) return result;
  Expr shape = *expr;
  for (size_t i = 0; i < HINTS_PART; i++) shape.part[i] = tidy(tidying, expr->part[i]);
  result = simplified(tidying, expr_intern(tidying->pool, &shape));
  map_put(&tidying->done, expr->id, result);
  return result;
}

void tidy_goal(Scope *scope) {
  Pool *pool = scope->pool;
  Tidying tidying = {pool, expr_integer(pool, 0), expr_integer(pool, 1), {0}};
  const Expr *formula = tidy(&tidying, scope_formula(scope));
  map_release(&tidying.done);
  if (formula == scope_formula(scope)) return;
  const Premises cut = derive_cut(scope->goal, formula);
  Goal *same = goal_keep_only(cut.second, (Label[]){scope->at, cut.added}, 2);
  if (same && arith_prove(scope->shared->search, same, EFFORT_NORMAL).verdict == VERDICT_PROVED)
    scope->goal = derive_move(cut.first, cut.added, scope->at);
}
