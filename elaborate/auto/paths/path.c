/* The values and conditions of one path. */
#include "auto/paths/path.h"

#include "auto/ode/claim.h"
#include "auto/roots.h"
#include "logic/substitute.h"

const Expr *list_prepend(Pool *pool, const Expr *item, const Expr *list) {
  return expr_make(pool, EXPR_LIST, item, list);
}

/* Equations are kept in the order of their variables. */
static const Expr *with_equation(Pool *pool, const Expr *list, const Expr *equation) {
  const uint32_t index = equation->part[0]->index;
  if (!list || list->part[0]->part[0]->index > index) return list_prepend(pool, equation, list);
  if (list->part[0]->part[0]->index == index) return list_prepend(pool, equation, list->part[1]);
  return list_prepend(pool, list->part[0], with_equation(pool, list->part[1], equation));
}

Path path_with_value(Pool *pool, Path path, const Expr *variable, const Expr *value) {
  path.values = with_equation(pool, path.values, expr_make(pool, EXPR_EQUATION, variable, value));
  return path;
}

const Expr *path_applied(Pool *pool, Path path, const Expr *expr) {
  Exprs from = {0}, to = {0};
  FOR_EACH (cell, path.values) {
    const Expr *variable = cell->part[0]->part[0];
    if (!expr_has_free(expr, variable)) continue;
    PUSH(from, variable);
    PUSH(to, cell->part[0]->part[1]);
  }
  expr = expr_replace(pool, expr, from.items, to.items, from.count);
  free(from.items);
  free(to.items);
  return expr;
}

const Expr *path_term(Pool *pool, Path path, const Expr *term) {
  return term_expand(pool, path_applied(pool, path, term));
}

const Expr *path_condition(Pool *pool, Path path) {
  const Expr *condition = NULL;
  FOR_EACH (cell, path.conditions)
    condition = condition ? expr_make(pool, EXPR_AND, cell->part[0], condition) : cell->part[0];
  return condition ? condition : expr_true(pool);
}

Events path_events(Pool *pool, Path path) {
  Events events = {0};
  for (const Event *event = path.last; event; event = event->before) events.count++;
  events.capacity = events.count;
  events.items = arena_allocate(pool_arena(pool), events.count, sizeof *events.items);
  size_t place = events.count;
  for (const Event *event = path.last; event; event = event->before) events.items[--place] = event;
  return events;
}

Path path_with_fact(Pool *pool, Path path, const Expr *formula) {
  if (formula->kind != EXPR_EQUAL) return path;
  const Expr *gap = path_term(pool, path, claim_of(pool, formula).term);
  if (set_count(gap->free) != 1) return path;
  const Expr *variable = pool_variable(pool, set_next(gap->free, 0));
  const Expr *value = linear_root(pool, gap, variable);
  return value ? path_with_value(pool, path, variable, value) : path;
}

Path path_from_facts(const Goal *goal) {
  Path path = {0};
  for (int pass = 0; pass < 2; pass++)
    FOR_EACH_FORMULA (fact, &goal->sequent, IN_LEFT)
      path = path_with_fact(goal_pool(goal), path, fact->expr);
  return path;
}

static const Expr *decide_comparison(Pool *pool, const Expr *comparison) {
  const Claim claim = claim_of(pool, comparison);
  const int sign = term_sign(pool, claim.term);
  if (sign == SIGN_UNKNOWN)
    return compare_to_zero(pool, term_expand(pool, claim.term), claim.relation);
  const bool holds = claim.relation == EXPR_EQUAL       ? sign == 0
                     : claim.relation == EXPR_NOT_EQUAL ? sign != 0
                     : claim.relation == EXPR_GREATER   ? sign > 0
                                                        : sign >= 0;
  return holds ? expr_true(pool) : expr_false(pool);
}

const Expr *formula_folded(Pool *pool, const Expr *formula) {
  formula = formula_normal(pool, formula);
  Exprs comparisons = {0}, decided = {0};
  formula_comparisons(pool, formula, &comparisons);
  for (size_t i = 0; i < comparisons.count; i++)
    PUSH(decided, decide_comparison(pool, comparisons.items[i]));
  formula = expr_replace(pool, formula, comparisons.items, decided.items, decided.count);
  free(decided.items);
  return formula_normal(pool, formula);
}

static bool list_has(const Expr *list, const Expr *item) {
  FOR_EACH (cell, list)
    if (cell->part[0] == item) return true;
  return false;
}

bool path_require(Pool *pool, Path *path, const Expr *condition) {
  const Exprs conjuncts = formula_operands(pool, formula_folded(pool, condition), EXPR_AND);
  for (size_t i = 0; i < conjuncts.count; i++) {
    const Expr *conjunct = conjuncts.items[i];
    if (conjunct->kind == EXPR_FALSE) return false;
    if (conjunct->kind == EXPR_TRUE || list_has(path->conditions, conjunct)) continue;
    if (expr_is_comparison(conjunct) &&
        list_has(path->conditions, decide_comparison(pool, formula_opposite(pool, conjunct))))
      return false;
    path->conditions = list_prepend(pool, conjunct, path->conditions);
  }
  return true;
}

const Expr *path_description(Pool *pool, Path path, Set changed, Set wanted) {
  Exprs parts = {0};
  FOR_EACH (cell, path.conditions) exprs_include(pool, &parts, cell->part[0]);
  Exprs choices = {0}, holders = {0};
  Set hidden = path.choices ? path.choices->free : NULL;
  FOR_EACH_MEMBER (index, changed) {
    const Expr *variable = pool_variable(pool, index);
    const Expr *value = path_term(pool, path, variable);
    if (value->kind == EXPR_VARIABLE && set_has(hidden, value->index)) {
      hidden = set_remove(pool_arena(pool), hidden, value->index);
      ARENA_PUSH(pool_arena(pool), choices, value);
      ARENA_PUSH(pool_arena(pool), holders, variable);
    } else if (set_has(wanted, index)) {
      exprs_include(pool, &parts, expr_make(pool, EXPR_EQUAL, variable, value));
    }
  }
  Exprs kept = {0};
  for (size_t i = 0; i < parts.count; i++)
    if (!set_meets(parts.items[i]->free, hidden))
      exprs_include(
          pool, &kept,
          expr_replace(pool, parts.items[i], choices.items, holders.items, choices.count));
  return formula_conjunction(pool, kept);
}
