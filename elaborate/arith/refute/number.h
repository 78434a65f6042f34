/* Real numbers made from rationals by arithmetic and roots: rationals exactly, others between two
   bounds that are close enough to tell most of them from zero, or to prove that they are zero. */
#ifndef ARITH_REFUTE_NUMBER_H
#define ARITH_REFUTE_NUMBER_H

#include <flint/fmpq.h>
#include <stdbool.h>
#include <stdint.h>

enum { MAX_RADICALS = 6, SIGN_UNKNOWN = 2 };

/* An irrational root. Those with the same serial are the same number. */
typedef struct {
  uint32_t serial, degree;
} Radical;

typedef struct {
  bool known;
  fmpq_t low, high;
  /* The number is a quotient of algebraic integers in the field of these radicals, none of whose
     conjugates has more bits than this. The bits are infinite if there are too many radicals. */
  double numerator_bits, denominator_bits;
  Radical radicals[MAX_RADICALS];
  size_t radical_count;
} Number;

/* It starts unknown. */
void number_init(Number *number);
void number_clear(Number *number);
void number_set(Number *result, const Number *source);
void number_set_rational(Number *result, const fmpq_t value);

bool number_is_rational(const Number *number);
/* -1, 0, 1 or SIGN_UNKNOWN. */
int number_sign(const Number *number);

/* Each works in place. A result that is undefined or too large is unknown. */
void number_negate(Number *a);
void number_add(Number *a, const Number *b);
void number_subtract(Number *a, const Number *b);
void number_multiply(Number *a, const Number *b);
void number_power(Number *a, uint32_t exponent);
void number_invert(Number *a);
void number_root(Number *a, Radical radical);

#endif
