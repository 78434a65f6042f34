/* The changes of sign of variables that leave a system as it is. A witness can be averaged over
   them, so its squares need only mix monomials that all of them treat alike. */
#ifndef ARITH_SQUARES_SYMMETRY_H
#define ARITH_SQUARES_SYMMETRY_H

#include "arith/squares/polynomials.h"

enum { PARITY_BITS = 64 };

/* The sets of variables, as bits, in which a monomial that keeps its sign may be odd: a basis of
   them, each under its highest bit. When zeroed, every change of sign is a symmetry. */
typedef struct {
  uint64_t invariant[PARITY_BITS];
} Symmetry;

/* Keeps the changes that leave the polynomial as it is, or, if `up_to_sign`, perhaps negate it. */
void symmetry_keep(Symmetry *symmetry, const Ring *ring, const fmpq_mpoly_t polynomial,
                   bool up_to_sign);
/* The same for polynomials whose first monomials are treated alike. */
uint64_t symmetry_class(const Symmetry *symmetry, const Ring *ring, const fmpq_mpoly_t polynomial);

#endif
