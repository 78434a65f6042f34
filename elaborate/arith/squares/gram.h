/* From a positive definite Gram matrix in floating point to an exact sum of squares.

   The matrix is rounded, the caller then corrects some entries so that its equations hold, and the
   result is written as squares. A small matrix is factored exactly. For a large one that would give
   long numbers, so its Cholesky factor is what is rounded, with a multiple of the identity set
   aside that keeps the corrections diagonally dominant. */
#ifndef ARITH_SQUARES_GRAM_H
#define ARITH_SQUARES_GRAM_H

#include "arith/squares/sos.h"

#include <flint/fmpq_mat.h>

typedef struct {
  slong size;
  fmpq *entries;      /* the caller's: on and above the diagonal, row by row */
  fmpq_mat_t factor;  /* upper triangular; 0 for a small matrix */
  fmpq_mat_t product; /* of its transpose and itself */
} Gram;

/* `margin` is at most the least eigenvalue. Clear the result even if this fails. */
bool gram_round(Gram *gram, const double *matrix, double margin, int places);
/* Fails if the entries are no longer plainly positive semidefinite. */
bool gram_decompose(const Gram *gram, const Ring *ring, const Polynomials *basis, Squares *squares);
void gram_clear(Gram *gram);

void squares_clear(Squares *squares, const Ring *ring);

#endif
