/* The dense floating-point linear algebra that we take from LAPACK. Matrices are square and
   symmetric, and of each only the entries [i * size + j] with j >= i are read. */
#ifndef ARITH_SQUARES_LAPACK_H
#define ARITH_SQUARES_LAPACK_H

#include <stdbool.h>
#include <stddef.h>

/* Replaces the entries that are read by those of the upper triangular U for which it is U'U. */
bool factor_positive_definite(double *matrix, size_t size);
/* Replaces the vector by the solution, and spoils the matrix. */
bool solve_positive_definite(double *matrix, double *vector, size_t size);
/* Sets the eigenvalues, rising, and replaces row i by the unit eigenvector of the i-th. */
bool diagonalise(double *matrix, double *eigenvalues, size_t size);

#endif
