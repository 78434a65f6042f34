/* Real numbers between rational bounds. Zero is recognised by the separation bound of Burnikel,
   Funke, Mehlhorn, Schirra and Schmitt. */
#include "arith/refute/number.h"

#include <math.h>
#include <string.h>

enum { ROOT_BITS = 512, MAX_BITS = 200000 };

void number_init(Number *number) {
  *number = (Number){0};
  fmpq_init(number->low);
  fmpq_init(number->high);
}

void number_clear(Number *number) {
  fmpq_clear(number->low);
  fmpq_clear(number->high);
}

void number_set(Number *result, const Number *source) {
  result->known = source->known;
  fmpq_set(result->low, source->low);
  fmpq_set(result->high, source->high);
  result->numerator_bits = source->numerator_bits;
  result->denominator_bits = source->denominator_bits;
  memcpy(result->radicals, source->radicals, sizeof result->radicals);
  result->radical_count = source->radical_count;
}

void number_set_rational(Number *result, const fmpq_t value) {
  fmpq_set(result->low, value);
  fmpq_set(result->high, value);
  result->known = fmpq_height_bits(value) <= MAX_BITS;
  result->numerator_bits = (double)fmpz_bits(fmpq_numref(value));
  result->denominator_bits = (double)fmpz_bits(fmpq_denref(value));
  result->radical_count = 0;
}

bool number_is_rational(const Number *number) {
  return number->known && fmpq_equal(number->low, number->high);
}

int number_sign(const Number *number) {
  if (!number->known || fmpq_sgn(number->low) != fmpq_sgn(number->high)) return SIGN_UNKNOWN;
  return fmpq_sgn(number->low);
}

static bool is_below_bits(const fmpq_t value, double bits) {
  const double size = (double)fmpz_bits(fmpq_numref(value)) - (double)fmpz_bits(fmpq_denref(value));
  return fmpq_is_zero(value) || size + 2 < bits;
}

/* Whether the bounds are closer to zero than any other number of this make can be. */
static bool must_be_zero(const Number *a) {
  double degree = 1;
  for (size_t i = 0; i < a->radical_count; i++) degree *= a->radicals[i].degree;
  const double least = -((degree - 1) * a->numerator_bits + a->denominator_bits);
  return is_below_bits(a->low, least) && is_below_bits(a->high, least);
}

static void tidy(Number *a) {
  if (number_sign(a) == SIGN_UNKNOWN && must_be_zero(a)) {
    fmpq_zero(a->low);
    fmpq_zero(a->high);
  }
  if (number_is_rational(a)) number_set_rational(a, a->low);
  if (fmpq_height_bits(a->low) > MAX_BITS || fmpq_height_bits(a->high) > MAX_BITS) a->known = false;
}

static void adjoin(Number *a, Radical radical) {
  for (size_t i = 0; i < a->radical_count; i++)
    if (a->radicals[i].serial == radical.serial) return;
  if (a->radical_count < MAX_RADICALS)
    a->radicals[a->radical_count++] = radical;
  else
    a->numerator_bits = a->denominator_bits = INFINITY;
}

static void finish_binary(Number *a, const Number *b) {
  a->denominator_bits += b->denominator_bits;
  for (size_t i = 0; i < b->radical_count; i++) adjoin(a, b->radicals[i]);
  tidy(a);
}

void number_negate(Number *a) {
  fmpq_swap(a->low, a->high);
  fmpq_neg(a->low, a->low);
  fmpq_neg(a->high, a->high);
}

void number_add(Number *a, const Number *b) {
  a->known = a->known && b->known;
  if (!a->known) return;
  fmpq_add(a->low, a->low, b->low);
  fmpq_add(a->high, a->high, b->high);
  a->numerator_bits =
      1 + fmax(a->numerator_bits + b->denominator_bits, a->denominator_bits + b->numerator_bits);
  finish_binary(a, b);
}

void number_subtract(Number *a, const Number *b) {
  number_negate(a);
  number_add(a, b);
  number_negate(a);
}

static void multiply_bounds(Number *a, const Number *b) {
  fmpq *corners = _fmpq_vec_init(4);
  for (size_t i = 0; i < 4; i++)
    fmpq_mul(corners + i, i / 2 ? a->high : a->low, i % 2 ? b->high : b->low);
  for (size_t i = 0; i < 4; i++) {
    if (i == 0 || fmpq_cmp(corners + i, a->low) < 0) fmpq_set(a->low, corners + i);
    if (i == 0 || fmpq_cmp(corners + i, a->high) > 0) fmpq_set(a->high, corners + i);
  }
  _fmpq_vec_clear(corners, 4);
}

void number_multiply(Number *a, const Number *b) {
  if (number_sign(b) == 0) number_set_rational(a, b->low);
  if (number_sign(a) == 0) return;
  a->known = a->known && b->known;
  if (!a->known) return;
  multiply_bounds(a, b);
  a->numerator_bits += b->numerator_bits;
  finish_binary(a, b);
}

void number_power(Number *a, uint32_t exponent) {
  Number base;
  number_init(&base);
  number_set(&base, a);
  fmpq_one(a->low);
  number_set_rational(a, a->low);
  for (; exponent > 0; exponent /= 2) {
    if (exponent % 2) number_multiply(a, &base);
    if (exponent > 1) number_multiply(&base, &base);
  }
  number_clear(&base);
}

void number_invert(Number *a) {
  a->known = abs(number_sign(a)) == 1;
  if (!a->known) return;
  fmpq_swap(a->low, a->high);
  fmpq_inv(a->low, a->low);
  fmpq_inv(a->high, a->high);
  const double bits = a->numerator_bits;
  a->numerator_bits = a->denominator_bits;
  a->denominator_bits = bits;
}

static bool take_rational_root(fmpq_t value, uint32_t degree) {
  fmpq_t root, power;
  fmpq_init(root);
  fmpq_init(power);
  fmpz_root(fmpq_numref(root), fmpq_numref(value), degree);
  fmpz_root(fmpq_denref(root), fmpq_denref(value), degree);
  fmpq_pow_si(power, root, degree);
  const bool exact = fmpq_equal(power, value);
  if (exact) fmpq_swap(value, root);
  fmpq_clear(power);
  fmpq_clear(root);
  return exact;
}

/* The root rounded down to ROOT_BITS binary places, plus `ulps` of the last place. */
static void bound_root(fmpq_t value, uint32_t degree, ulong ulps) {
  fmpz *numerator = fmpq_numref(value);
  fmpz_mul_2exp(numerator, numerator, (ulong)degree * ROOT_BITS);
  fmpz_fdiv_q(numerator, numerator, fmpq_denref(value));
  fmpz_root(numerator, numerator, degree);
  fmpz_add_ui(numerator, numerator, ulps);
  fmpz_one(fmpq_denref(value));
  fmpq_div_2exp(value, value, ROOT_BITS);
}

void number_root(Number *a, Radical radical) {
  const uint32_t degree = radical.degree;
  a->known = a->known && fmpq_sgn(a->low) >= 0;
  if (a->known && number_is_rational(a) && take_rational_root(a->low, degree)) {
    number_set_rational(a, a->low);
    return;
  }
  a->known = a->known && degree <= MAX_BITS / ROOT_BITS;
  if (!a->known) return;
  bound_root(a->low, degree, 0);
  bound_root(a->high, degree, 1);
  a->numerator_bits = (a->numerator_bits + (degree - 1) * a->denominator_bits) / degree;
  adjoin(a, radical);
}
