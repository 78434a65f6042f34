/* Powers. An exponent must be a rational number, and becomes a root, an inverse and a natural
   power. */
#include "syntax/exponent.h"

#include "syntax/print.h"
#include "syntax/resolve.h"

/* An exponent is a few small numbers; these bounds only keep a hostile one cheap. */
enum { MAX_BITS = 4096, MAX_STEPS = 1000 };

typedef enum { VALUE_RATIONAL, VALUE_OTHER, VALUE_TOO_LARGE } Value;

static Value evaluate(fmpq_t value, const Expr *term, unsigned *steps);

static Value evaluate_binary(fmpq_t value, const Expr *term, unsigned *steps) {
  fmpq_t right;
  fmpq_init(right);
  const Value found = evaluate(right, term->part[1], steps);
  switch (term->kind) {
  case EXPR_ADD: fmpq_add(value, value, right); break;
  case EXPR_SUBTRACT: fmpq_sub(value, value, right); break;
  case EXPR_MULTIPLY: fmpq_mul(value, value, right); break;
  default:
    if ((fmpq_cmp(right, value) < 0) == (term->kind == EXPR_MIN)) fmpq_set(value, right);
  }
  fmpq_clear(right);
  return found;
}

static Value evaluate(fmpq_t value, const Expr *term, unsigned *steps) {
  if (term->free || term->kind == EXPR_ROOT || term->kind > EXPR_MAX) return VALUE_OTHER;
  if (++*steps > MAX_STEPS) return VALUE_TOO_LARGE;
  Value found = term->part[0] ? evaluate(value, term->part[0], steps) : VALUE_RATIONAL;
  if (found != VALUE_RATIONAL) return found;
  switch (term->kind) {
  case EXPR_NUMBER: expr_number_value(value, term); break;
  case EXPR_NEGATE: fmpq_neg(value, value); break;
  case EXPR_ABS: fmpq_abs(value, value); break;
  case EXPR_INVERSE:
    if (fmpq_is_zero(value)) return VALUE_OTHER;
    fmpq_inv(value, value);
    break;
  case EXPR_POWER:
    if (fmpq_height_bits(value) > 1 && fmpq_height_bits(value) * term->index > MAX_BITS)
      return VALUE_TOO_LARGE;
    fmpq_pow_si(value, value, term->index);
    break;
  default: found = evaluate_binary(value, term, steps);
  }
  return fmpq_height_bits(value) > MAX_BITS ? VALUE_TOO_LARGE : found;
}

static bool is_within_limit(const fmpz_t number) {
  return fmpz_cmp_si(number, MAX_EXPONENT) <= 0 && fmpz_cmp_si(number, -MAX_EXPONENT) >= 0;
}

static const Expr *rational_power(Pool *pool, const Expr *base, long numerator, long denominator) {
  if (numerator >= 0 && denominator == 1) return expr_power(pool, base, (uint32_t)numerator);
  if (denominator > 1) base = expr_root(pool, base, (uint32_t)denominator);
  if (numerator < 0) base = expr_make(pool, EXPR_INVERSE, base, NULL);
  return labs(numerator) == 1 ? base : expr_power(pool, base, (uint32_t)labs(numerator));
}

static Value try_power(Pool *pool, const Expr *base, const Expr *exponent, const Expr **power) {
  fmpq_t value;
  fmpq_init(value);
  Value found = evaluate(value, exponent, &(unsigned){0});
  if (found == VALUE_RATIONAL &&
      !(is_within_limit(fmpq_numref(value)) && is_within_limit(fmpq_denref(value))))
    found = VALUE_TOO_LARGE;
  if (found == VALUE_RATIONAL)
    *power = rational_power(pool, base, fmpz_get_si(fmpq_numref(value)),
                            fmpz_get_si(fmpq_denref(value)));
  fmpq_clear(value);
  return found;
}

const Expr *raise_to(Pool *pool, const Expr *base, const Expr *exponent) {
  const Expr *power = NULL;
  try_power(pool, base, exponent, &power);
  return power;
}

const Expr *resolve_power(Resolver *resolver, const Node *node) {
  Pool *pool = resolver->pool;
  const Expr *base = resolve(resolver, node->part[0], SORT_TERM);
  const Expr *exponent = resolve(resolver, node->part[1], SORT_TERM);
  if (exponent->traits & HAS_PATTERN) return expr_make(pool, EXPR_ANY_POWER, base, exponent);
  const Expr *power = NULL;
  const Value found = try_power(pool, base, exponent, &power);
  if (found == VALUE_RATIONAL) return power;
  const Position position = node->part[1]->position;
  if (found == VALUE_TOO_LARGE)
    return resolver_error(resolver, position,
                          "this exponent, or its denominator, is beyond the limit of %d",
                          MAX_EXPONENT);
  return resolver_unsupported(resolver, position,
                              "the exponent `%.60s`, which is not a rational number,",
                              show_expr(pool, exponent));
}
