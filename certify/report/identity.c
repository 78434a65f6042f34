/* Building the terms of a witness's lines, without multiplying them out. */
#include "certify/report/identity.h"

#include <string.h>

static bool is_number(const Expr *term, const char *spelling) {
  return term->kind == EXPR_NUMBER && strcmp(term->name, spelling) == 0;
}

/* Products and sums group to the left, where they need no brackets. Regrouping is cut off at a
   depth, since a shared term may have more operands than could ever be visited. */
enum { DEEPEST_REGROUPED = 12 };

static const Expr *times(Pool *pool, const Expr *a, const Expr *b) {
  if (is_number(a, "1") || is_number(b, "1")) return is_number(a, "1") ? b : a;
  if (b->kind != EXPR_MULTIPLY || b->depth > DEEPEST_REGROUPED)
    return expr_make(pool, EXPR_MULTIPLY, a, b);
  return expr_make(pool, EXPR_MULTIPLY, times(pool, a, b->part[0]), b->part[1]);
}

/* `sum`, which may be NULL, plus a rational times a term. */
static const Expr *plus(Pool *pool, const Expr *sum, const char *rational, const Expr *term) {
  const bool negative = rational[0] == '-';
  fmpq_t weight;
  fmpq_init(weight);
  fmpq_set_str(weight, rational + negative, 10);
  const Expr *summand = times(pool, expr_rational(pool, weight), term);
  fmpq_clear(weight);
  if (sum) return expr_make(pool, negative ? EXPR_SUBTRACT : EXPR_ADD, sum, summand);
  return negative ? expr_make(pool, EXPR_NEGATE, summand, NULL) : summand;
}

static const Expr *term_of_fact(Pool *pool, const Formula *formula) {
  const Reading reading = comparison_reading(formula->expr, formula_on_right(formula));
  const Expr *difference = reading.plus;
  if (!is_number(reading.minus, "0"))
    difference =
        plus(pool, is_number(reading.plus, "0") ? NULL : reading.plus, "-1", reading.minus);
  return reading.squared ? expr_power(pool, difference, 2) : difference;
}

/* `earlier` is indexed by line number less one. */
static IdentityLine build_line(Pool *pool, const Line *line, const IdentityLine *earlier) {
  IdentityLine built = {0};
  for (size_t i = 0; i < line->terms.count; i++)
    built.operand = plus(pool, built.operand, line->by.items[i], line->terms.items[i]);
  if (line->kind == LINE_SQUARE) built.whole = expr_power(pool, built.operand, 2);
  if (line->kind == LINE_MULTIPLE) built.whole = built.operand;
  for (size_t i = 0; i < line->lines.count; i++) {
    const Expr *used = earlier[line->lines.items[i] - 1].whole;
    if (line->kind == LINE_SUM)
      built.whole = plus(pool, built.whole, line->by.items[i], used);
    else
      built.whole = built.whole ? times(pool, built.whole, used) : used;
  }
  return built;
}

const IdentityLine *identity_lines(const Witness *witness, const Sequent *sequent) {
  Pool *pool = witness->pool;
  IdentityLine *lines = arena_allocate(pool_arena(pool), witness->lines.count, sizeof *lines);
  for (size_t i = 0; i < witness->lines.count; i++) {
    const Line *line = &witness->lines.items[i];
    if (line->kind == LINE_FACT)
      lines[i].whole = term_of_fact(pool, sequent_find(sequent, line->at));
    else
      lines[i] = build_line(pool, line, lines);
  }
  return lines;
}
