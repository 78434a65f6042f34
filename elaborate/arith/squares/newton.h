/* Which monomials the squares in a sum can have, given those that the sum can have: the whole
   points in half of its Newton polytope, or fewer. */
#ifndef ARITH_SQUARES_NEWTON_H
#define ARITH_SQUARES_NEWTON_H

#include "arith/squares/polynomials.h"
#include "support/map.h"

/* A set of monomials. */
typedef struct {
  const Ring *ring;
  Map keys;
  slong degree, *degrees; /* the greatest in all, and in each variable */
} Support;

Support support_new(const Ring *ring);
void support_free(Support *support);
/* Adds the monomials of the factor, times those of any square over the basis if that is not NULL.
 */
void support_add(Support *support, const fmpq_mpoly_t factor, const Polynomials *basis);
/* The monomials for the squares. Empty if there would be far too many to solve for. */
Polynomials support_halve(const Support *support);

#endif
