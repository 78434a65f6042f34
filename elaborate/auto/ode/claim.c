/* Formulas and terms in the shapes in which invariants are handled. */
#include "auto/ode/claim.h"

#include "logic/derivative.h"
#include "logic/polynomial.h"
#include "support/map.h"

Claim claim_of(Pool *pool, const Expr *comparison) {
  const ExprKind kind = comparison->kind;
  const bool reversed = kind == EXPR_LESS || kind == EXPR_LESS_EQUAL;
  const Expr *plus = comparison->part[reversed];
  const Expr *minus = comparison->part[!reversed];
  const Expr *term = minus == expr_integer(pool, 0) ? plus : term_difference(pool, plus, minus);
  if (!reversed) return (Claim){term, kind};
  return (Claim){term, kind == EXPR_LESS ? EXPR_GREATER : EXPR_GREATER_EQUAL};
}

bool claim_is_inequality(Claim claim) {
  return claim.relation == EXPR_GREATER || claim.relation == EXPR_GREATER_EQUAL;
}

const Expr *compare_to_zero(Pool *pool, const Expr *term, ExprKind relation) {
  return expr_make(pool, relation, term, expr_integer(pool, 0));
}

static const ExprKind OPPOSITES[] = {
    [EXPR_TRUE] = EXPR_FALSE,         [EXPR_FALSE] = EXPR_TRUE,
    [EXPR_EQUAL] = EXPR_NOT_EQUAL,    [EXPR_NOT_EQUAL] = EXPR_EQUAL,
    [EXPR_LESS] = EXPR_GREATER_EQUAL, [EXPR_LESS_EQUAL] = EXPR_GREATER,
    [EXPR_GREATER] = EXPR_LESS_EQUAL, [EXPR_GREATER_EQUAL] = EXPR_LESS,
};

static const Expr *join(Pool *pool, bool conjunction, const Expr *a, const Expr *b) {
  const ExprKind neutral = conjunction ? EXPR_TRUE : EXPR_FALSE;
  if (a->kind == neutral || b->kind == OPPOSITES[neutral] || a == b) return b;
  if (b->kind == neutral || a->kind == OPPOSITES[neutral]) return a;
  return expr_make(pool, conjunction ? EXPR_AND : EXPR_OR, a, b);
}

static const Expr *normalize(Pool *pool, Map *done, const Expr *formula, bool positive) {
  const uint64_t key = 2 * (uint64_t)formula->id + positive;
  const Expr *result = map_get(done, key);
  if (result) return result;
  const Expr *a = formula->part[0];
  const Expr *b = formula->part[1];
  if (formula->kind == EXPR_NOT) {
    result = normalize(pool, done, a, !positive);
  } else if (formula->kind == EXPR_EQUIVALENT) {
    const Expr *forward = expr_make(pool, EXPR_IMPLIES, a, b);
    const Expr *backward = expr_make(pool, EXPR_IMPLIES, b, a);
    result = normalize(pool, done, expr_make(pool, EXPR_AND, forward, backward), positive);
  } else if (formula->kind >= EXPR_AND && formula->kind <= EXPR_IMPLIES) {
    const Expr *first = normalize(pool, done, a, positive != (formula->kind == EXPR_IMPLIES));
    const Expr *second = normalize(pool, done, b, positive);
    result = join(pool, positive == (formula->kind == EXPR_AND), first, second);
  } else if (positive) {
    result = formula;
  } else if (formula->kind < COUNT_OF(OPPOSITES)) {
    result = expr_make(pool, OPPOSITES[formula->kind], a, b);
  } else {
    result = expr_make(pool, EXPR_NOT, formula, NULL);
  }
  map_put(done, key, result);
  return result;
}

static const Expr *normal_form(Pool *pool, const Expr *formula, bool positive) {
  Map done = {0};
  const Expr *result = normalize(pool, &done, formula, positive);
  map_release(&done);
  return result;
}

const Expr *formula_normal(Pool *pool, const Expr *formula) {
  return normal_form(pool, formula, true);
}

const Expr *formula_opposite(Pool *pool, const Expr *formula) {
  return normal_form(pool, formula, false);
}

Exprs formula_operands(Pool *pool, const Expr *formula, ExprKind connective) {
  Exprs operands = {0};
  expr_flatten(pool_arena(pool), &operands, formula, connective);
  return operands;
}

const Expr *formula_conjunction(Pool *pool, Exprs conjuncts) {
  if (conjuncts.count == 0) return expr_true(pool);
  return expr_join(pool, EXPR_AND, conjuncts.items, conjuncts.count);
}

static void collect_comparisons(Pool *pool, Map *seen, const Expr *formula, Exprs *comparisons) {
  if (map_get(seen, formula->id)) return;
  map_put(seen, formula->id, formula);
  if (expr_is_comparison(formula)) exprs_include(pool, comparisons, formula);
  if (formula->kind != EXPR_AND && formula->kind != EXPR_OR) return;
  collect_comparisons(pool, seen, formula->part[0], comparisons);
  collect_comparisons(pool, seen, formula->part[1], comparisons);
}

void formula_comparisons(Pool *pool, const Expr *formula, Exprs *comparisons) {
  Map seen = {0};
  collect_comparisons(pool, &seen, formula, comparisons);
  map_release(&seen);
}

bool formula_is_plain(const Expr *formula) {
  return !(formula->traits & (HAS_QUANTIFIER | HAS_MODALITY));
}

const Expr *lie_derivative(Pool *pool, const Expr *term, const Expr *ode) {
  return term_expand(pool, expr_derivative(pool, term, ode->part[0]));
}

const Expr *term_sum(Pool *pool, const Expr *a, const Expr *b) {
  return expr_make(pool, EXPR_ADD, a, b);
}

const Expr *term_difference(Pool *pool, const Expr *a, const Expr *b) {
  return expr_make(pool, EXPR_SUBTRACT, a, b);
}

const Expr *term_product(Pool *pool, const Expr *a, const Expr *b) {
  return expr_make(pool, EXPR_MULTIPLY, a, b);
}

const Expr *term_negated(Pool *pool, const Expr *a) {
  return expr_make(pool, EXPR_NEGATE, a, NULL);
}

bool term_is_zero(Pool *pool, const Expr *term) {
  return term_equivalent(pool, term, expr_integer(pool, 0));
}

bool exprs_have(Exprs exprs, const Expr *expr) {
  for (size_t i = 0; i < exprs.count; i++)
    if (exprs.items[i] == expr) return true;
  return false;
}

void exprs_include(Pool *pool, Exprs *exprs, const Expr *expr) {
  if (!exprs_have(*exprs, expr)) ARENA_PUSH(pool_arena(pool), *exprs, expr);
}

Exprs exprs_copy(Pool *pool, Exprs exprs) {
  Exprs copy = {0};
  for (size_t i = 0; i < exprs.count; i++) ARENA_PUSH(pool_arena(pool), copy, exprs.items[i]);
  return copy;
}

void exprs_reverse(Exprs exprs) {
  for (size_t i = 0; i < exprs.count / 2; i++) {
    const Expr *first = exprs.items[i];
    exprs.items[i] = exprs.items[exprs.count - 1 - i];
    exprs.items[exprs.count - 1 - i] = first;
  }
}
