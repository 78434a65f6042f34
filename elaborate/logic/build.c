/* The shorthands of expr.h for numbers, powers, lists and chains. */
#include "logic/expr.h"

#include <stdio.h>
#include <string.h>

const Expr *expr_decimal(Pool *pool, const char *digits) {
  digits += strspn(digits, "0");
  size_t length = strlen(digits);
  if (strchr(digits, '.')) {
    while (digits[length - 1] == '0') length--;
    if (digits[length - 1] == '.') length--;
  }
  const bool below_one = length == 0 || digits[0] == '.';
  char *spelling = allocate(length + 2, 1);
  snprintf(spelling, length + 2, "%s%.*s", below_one ? "0" : "", (int)length, digits);
  const Expr *number = expr_intern(pool, &(Expr){.kind = EXPR_NUMBER, .name = spelling});
  free(spelling);
  return number;
}

static const Expr *magnitude(Pool *pool, const fmpz_t integer) {
  char *digits = fmpz_get_str(NULL, 10, integer);
  const Expr *number = expr_decimal(pool, digits + (digits[0] == '-'));
  flint_free(digits);
  return number;
}

const Expr *expr_rational(Pool *pool, const fmpq_t value) {
  const Expr *term = magnitude(pool, fmpq_numref(value));
  if (!fmpz_is_one(fmpq_denref(value)))
    term = expr_divide(pool, term, magnitude(pool, fmpq_denref(value)));
  return fmpq_sgn(value) < 0 ? expr_make(pool, EXPR_NEGATE, term, NULL) : term;
}

const Expr *expr_integer(Pool *pool, long value) {
  fmpq_t rational;
  fmpq_init(rational);
  fmpq_set_si(rational, value, 1);
  const Expr *term = expr_rational(pool, rational);
  fmpq_clear(rational);
  return term;
}

void expr_number_value(fmpq_t value, const Expr *number) {
  const size_t length = strlen(number->name);
  const size_t whole = strcspn(number->name, ".");
  const size_t places = whole < length ? length - whole - 1 : 0;
  char *digits = allocate(length + 1, 1);
  snprintf(digits, length + 1, "%.*s%s", (int)whole, number->name, number->name + length - places);
  fmpz_set_str(fmpq_numref(value), digits, 10);
  fmpz_set_ui(fmpq_denref(value), 10);
  fmpz_pow_ui(fmpq_denref(value), fmpq_denref(value), places);
  fmpq_canonicalise(value);
  free(digits);
}

const Expr *expr_divide(Pool *pool, const Expr *dividend, const Expr *divisor) {
  return expr_make(pool, EXPR_MULTIPLY, dividend, expr_make(pool, EXPR_INVERSE, divisor, NULL));
}

const Expr *expr_power(Pool *pool, const Expr *base, uint32_t exponent) {
  return expr_intern(pool, &(Expr){.kind = EXPR_POWER, .index = exponent, .part = {base}});
}

const Expr *expr_root(Pool *pool, const Expr *radicand, uint32_t degree) {
  return expr_intern(pool, &(Expr){.kind = EXPR_ROOT, .index = degree, .part = {radicand}});
}

const Expr *expr_true(Pool *pool) {
  return expr_make(pool, EXPR_TRUE, NULL, NULL);
}

const Expr *expr_false(Pool *pool) {
  return expr_make(pool, EXPR_FALSE, NULL, NULL);
}

const Expr *expr_list(Pool *pool, const Expr *const *items, size_t count) {
  const Expr *list = NULL;
  while (count > 0) list = expr_make(pool, EXPR_LIST, items[--count], list);
  return list;
}

const Expr *expr_list_append(Pool *pool, const Expr *list, const Expr *item) {
  if (!list) return expr_list(pool, &item, 1);
  return expr_make(pool, EXPR_LIST, list->part[0], expr_list_append(pool, list->part[1], item));
}

size_t expr_list_length(const Expr *list) {
  size_t length = 0;
  FOR_EACH (cell, list) length++;
  return length;
}

void expr_flatten(Arena *arena, Exprs *operands, const Expr *expr, ExprKind connective) {
  for (; expr->kind == connective; expr = expr->part[1])
    expr_flatten(arena, operands, expr->part[0], connective);
  ARENA_PUSH(arena, *operands, expr);
}

const Expr *expr_join(Pool *pool, ExprKind connective, const Expr *const *operands, size_t count) {
  const Expr *chain = operands[--count];
  while (count > 0) chain = expr_make(pool, connective, operands[--count], chain);
  return chain;
}
