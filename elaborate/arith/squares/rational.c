/* From floating point to rationals. */
#include "arith/squares/rational.h"

#include <math.h>

void rational_round(fmpq_t result, double value, int places) {
  const double scaled = round(ldexp(value, places));
  fmpq_zero(result);
  if (isfinite(scaled)) fmpz_set_d(fmpq_numref(result), scaled);
  if (places >= 0)
    fmpq_div_2exp(result, result, (ulong)places);
  else
    fmpq_mul_2exp(result, result, (ulong)-places);
}

/* The first convergent of the continued fraction that is close enough. */
void rational_near(fmpq_t result, double value, double tolerance) {
  static const double LARGEST = 1e15;
  double numerators[] = {1, round(value)};
  double denominators[] = {0, 1};
  double rest = value - numerators[1];
  while (fabs(numerators[1] / denominators[1] - value) > tolerance && rest != 0) {
    const double quotient = round(1 / rest);
    rest = 1 / rest - quotient;
    const double numerator = quotient * numerators[1] + numerators[0];
    const double denominator = quotient * denominators[1] + denominators[0];
    if (!(fabs(numerator) < LARGEST && fabs(denominator) < LARGEST)) break;
    numerators[0] = numerators[1];
    denominators[0] = denominators[1];
    numerators[1] = numerator;
    denominators[1] = denominator;
  }
  fmpz_set_d(fmpq_numref(result), isfinite(value) ? numerators[1] : 0);
  fmpz_set_d(fmpq_denref(result), denominators[1]);
  fmpq_canonicalise(result);
}
