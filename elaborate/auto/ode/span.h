/* Finding linear dependencies among polynomials, by sparse elimination. */
#ifndef AUTO_ODE_SPAN_H
#define AUTO_ODE_SPAN_H

#include "arith/squares/polynomials.h"
#include "support/map.h"

typedef struct {
  const Ring *ring;
  size_t added;
  Polynomials rows;    /* with different leading monomials, and 1 as their coefficients */
  Polynomials recipes; /* x^i, for the ring's first x, stands for the i-th polynomial added */
  Map pivots;
  fmpq_mpoly_t relation;
  double work; /* monomials handled so far */
} Span;

void span_init(Span *span, const Ring *ring);
void span_clear(Span *span);

/* Adds a polynomial, and tells whether it depends on the earlier ones. If so, there is a relation:
   weights, 1 for this polynomial, with which they all add up to zero. */
bool span_add(Span *span, const fmpq_mpoly_t polynomial);
/* The sum of the sources, with the weights of the relation from the place `first` on. */
void span_combine(const Span *span, fmpq_mpoly_t sum, const Polynomials *sources, size_t first);

uint64_t monomial_hash(const Ring *ring, const fmpq_mpoly_t polynomial, slong i);

#endif
