/* Swapping, admissible substitution, and plain replacement. */
#include "logic/substitute.h"

#include "support/map.h"

typedef struct {
  Pool *pool;
  Map done;
  const Expr *const *from;
  size_t count;
} Replacement;

static bool may_contain(const Replacement *replacement, const Expr *expr) {
  for (size_t i = 0; i < replacement->count; i++)
    if (set_includes(expr->mentioned, replacement->from[i]->mentioned)) return true;
  return false;
}

static const Expr *replace(Replacement *replacement, const Expr *expr) {
  if (!expr || !may_contain(replacement, expr)) return expr;
  const Expr *result = map_get(&replacement->done, expr->id);
  if (result) return result;
  Expr shape = *expr;
  for (size_t i = 0; i < EXPR_PARTS; i++) shape.part[i] = replace(replacement, expr->part[i]);
  result = expr_intern(replacement->pool, &shape);
  map_put(&replacement->done, expr->id, result);
  return result;
}

const Expr *expr_replace(Pool *pool, const Expr *expr, const Expr *const *from,
                         const Expr *const *to, size_t count) {
  Replacement replacement = {.pool = pool, .from = from, .count = count};
  for (size_t i = 0; i < count; i++) map_put(&replacement.done, from[i]->id, to[i]);
  const Expr *result = replace(&replacement, expr);
  map_release(&replacement.done);
  return result;
}

const Expr *expr_swap(Pool *pool, const Expr *expr, const Expr *x, const Expr *y) {
  return expr_replace(pool, expr, (const Expr *[]){x, y}, (const Expr *[]){y, x}, 2);
}

typedef struct {
  Pool *pool;
  Map done;
  const Expr *variable, *term;
  bool admissible;
} Substitution;

static void forbid_binding(Substitution *substitution, Set bound) {
  if (set_has(bound, substitution->variable->index) || set_meets(bound, substitution->term->free))
    substitution->admissible = false;
}

static const Expr *substitute(Substitution *substitution, const Expr *expr) {
  const Expr *variable = substitution->variable;
  if (!expr || !substitution->admissible || !expr_has_free(expr, variable)) return expr;
  if (expr == variable) return substitution->term;
  const Expr *result = map_get(&substitution->done, expr->id);
  if (result) return result;

  bool enter[EXPR_PARTS] = {true, true, true};
  switch (expr->kind) {
  case EXPR_FORALL:
  case EXPR_EXISTS: forbid_binding(substitution, expr->part[0]->free); break;
  case EXPR_ASSIGN: enter[0] = false; break;
  case EXPR_BOX:
  case EXPR_DIAMOND:
  case EXPR_SEQUENCE:
    enter[1] = !set_has(expr->part[0]->must_bind, variable->index) &&
               expr_has_free(expr->part[1], variable);
    if (enter[1]) forbid_binding(substitution, expr->part[0]->may_bind);
    break;
  case EXPR_REPEAT:
  case EXPR_ODE: forbid_binding(substitution, expr->may_bind); break;
  default: break;
  }
  Expr shape = *expr;
  for (size_t i = 0; i < EXPR_PARTS; i++)
    if (enter[i]) shape.part[i] = substitute(substitution, expr->part[i]);
  if (!substitution->admissible) return expr;
  result = expr_intern(substitution->pool, &shape);
  map_put(&substitution->done, expr->id, result);
  return result;
}

const Expr *expr_substitute(Pool *pool, const Expr *expr, const Expr *variable, const Expr *term) {
  Substitution substitution = {pool, {0}, variable, term, true};
  const Expr *result = substitute(&substitution, expr);
  map_release(&substitution.done);
  return substitution.admissible ? result : NULL;
}
