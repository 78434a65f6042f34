/* From floating point to rationals. What is not a finite number becomes 0. */
#ifndef ARITH_SQUARES_RATIONAL_H
#define ARITH_SQUARES_RATIONAL_H

#include <flint/fmpq.h>

/* The nearest multiple of 2^-places. */
void rational_round(fmpq_t result, double value, int places);
/* A rational with a small denominator that is within the tolerance of the value. */
void rational_near(fmpq_t result, double value, double tolerance);

#endif
