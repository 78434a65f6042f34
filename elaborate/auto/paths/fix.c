/* Fixing the free choices of a path at their bounds, where a run is most likely to go furthest. */
#include "auto/paths/fix.h"

#include "auto/ode/claim.h"
#include "auto/roots.h"
#include "logic/substitute.h"

enum { MOST_BOUNDS = 4 };

static Exprs bounds_of(Pool *pool, Path path, const Expr *choice, Set later) {
  Exprs comparisons = {0}, bounds = {0};
  FOR_EACH (cell, path.conditions)
    if (expr_has_free(cell->part[0], choice) && !set_meets(cell->part[0]->free, later))
      formula_comparisons(pool, cell->part[0], &comparisons);
  for (size_t i = 0; i < comparisons.count && bounds.count < MOST_BOUNDS; i++) {
    const Expr *root = linear_root(pool, claim_of(pool, comparisons.items[i]).term, choice);
    if (root) exprs_include(pool, &bounds, term_expand(pool, root));
  }
  const size_t found = bounds.count;
  const Expr *first = found > 0 ? bounds.items[0] : expr_integer(pool, 0);
  const Expr *one = expr_integer(pool, 1);
  if (found >= 2) {
    const Expr *sum = term_sum(pool, first, bounds.items[1]);
    exprs_include(pool, &bounds, term_quotient(pool, sum, expr_integer(pool, 2)));
    return bounds;
  }
  exprs_include(pool, &bounds, term_expand(pool, term_sum(pool, first, one)));
  exprs_include(pool, &bounds, term_expand(pool, term_difference(pool, first, one)));
  return bounds;
}

static bool fix(Explorer *explorer, Path *path, const Expr *choice, const Expr *value) {
  Pool *pool = explorer->pool;
  const Path open = *path;
  path->fixed = list_prepend(pool, expr_make(pool, EXPR_EQUATION, choice, value), path->fixed);
  path->conditions = NULL;
  if (!path_require(pool, path, expr_replace(pool, path_condition(pool, open), &choice, &value, 1)))
    return false;
  FOR_EACH (cell, open.values) {
    const Expr *term = cell->part[0]->part[1];
    if (expr_has_free(term, choice) && !explorer_assign(explorer, path, cell->part[0]->part[0],
                                                        term_at(pool, term, choice, value)))
      return false;
  }
  return explorer_spend(explorer, 1);
}

/* Fixes the choices of a list, the earliest first, as the bounds of later ones depend on them. */
static Paths fix_all(Explorer *explorer, Path path, const Expr *choices, Set later) {
  Pool *pool = explorer->pool;
  Paths result = {0};
  if (!choices) {
    path.choices = NULL;
    ARENA_PUSH(pool_arena(pool), result, path);
    return result;
  }
  const Expr *choice = choices->part[0];
  const Paths earlier =
      fix_all(explorer, path, choices->part[1], set_add(pool_arena(pool), later, choice->index));
  for (size_t i = 0; i < earlier.count; i++) {
    const Exprs bounds = bounds_of(pool, earlier.items[i], choice, later);
    for (size_t j = 0; j < bounds.count; j++) {
      Path fixed = earlier.items[i];
      if (fix(explorer, &fixed, choice, bounds.items[j]))
        ARENA_PUSH(pool_arena(pool), result, fixed);
    }
  }
  return explorer_thin(explorer, result);
}

Paths paths_fixed(Explorer *explorer, Paths paths) {
  Paths result = {0};
  for (size_t i = 0; i < paths.count; i++) {
    const Paths fixed = fix_all(explorer, paths.items[i], paths.items[i].choices, NULL);
    for (size_t j = 0; j < fixed.count; j++)
      ARENA_PUSH(pool_arena(explorer->pool), result, fixed.items[j]);
  }
  return result;
}
