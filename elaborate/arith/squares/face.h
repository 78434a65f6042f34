/* Facial reduction. If a goal is tight somewhere, every Gram matrix that proves it is singular, and
   none bears rounding. These find a smaller basis, on which one is definite, from a matrix of the
   greatest rank that is known up to `error`. Each tells whether it changed the basis. */
#ifndef ARITH_SQUARES_FACE_H
#define ARITH_SQUARES_FACE_H

#include "arith/squares/budget.h"
#include "arith/squares/polynomials.h"

/* Drops the members whose entry on the diagonal vanishes. */
bool face_drop_members(const Ring *ring, Polynomials *basis, const double *matrix, double error);
/* Takes the combinations with whole coefficients that are orthogonal to the kernel. */
bool face_drop_kernel(const Ring *ring, Polynomials *basis, const double *matrix, double error,
                      Budget *budget);

#endif
