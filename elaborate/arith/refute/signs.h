/* The signs that polynomials in one variable take together, by isolating their real roots. */
#ifndef ARITH_REFUTE_SIGNS_H
#define ARITH_REFUTE_SIGNS_H

#include <flint/fmpq_poly.h>
#include <stdbool.h>

/* A row for each root and each interval that the roots leave, from left to right, with the sign of
   each polynomial there. Release the items with free(). */
typedef struct {
  int *items;
  size_t count, capacity, rows;
} SignTable;

/* Returns false if the polynomials are too large. */
bool signs_along_line(const fmpq_poly_struct *polynomials, size_t count, SignTable *signs);

#endif
