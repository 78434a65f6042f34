/* Lists of polynomials of one ring. */
#ifndef ARITH_SQUARES_POLYNOMIALS_H
#define ARITH_SQUARES_POLYNOMIALS_H

#include "logic/polynomial.h"

/* Empty when zeroed. `items + i` is an fmpq_mpoly_t, until the list next grows. */
typedef VECTOR(fmpq_mpoly_struct) Polynomials;

/* Adds a zero and returns it. */
fmpq_mpoly_struct *polynomials_add(Polynomials *list, const Ring *ring);
void polynomials_add_copy(Polynomials *list, const Ring *ring, const fmpq_mpoly_t polynomial);
/* Adds the monomials of total degree at most `degree`, the lower degrees first. `limits` is NULL,
   or has the greatest exponent for each of the ring's variables. */
void polynomials_add_monomials(Polynomials *list, const Ring *ring, slong degree,
                               const slong *limits);
/* How many that would add. */
double count_monomials(const Ring *ring, slong degree, const slong *limits);
/* Takes out each i-th for which `unwanted[i]` is true. */
void polynomials_remove(Polynomials *list, const Ring *ring, const bool *unwanted);
void polynomials_clear(Polynomials *list, const Ring *ring);

/* Puts shifts[i] + 2^scales[i] * x for each variable x. Either array may be NULL. */
void polynomials_change_variables(Polynomials *list, const Ring *ring, const fmpq *shifts,
                                  const slong *scales);
/* What the variable stands for after that: (x - shift) / 2^scale. */
const Expr *coordinate_term(const Ring *ring, slong variable, const fmpq_t shift, slong scale);

/* The greatest magnitude of a coefficient. */
double polynomial_height(const Ring *ring, const fmpq_mpoly_t polynomial);
/* Multiplies by 2^exponent. */
void polynomial_shift(fmpq_mpoly_t polynomial, slong exponent);

/* The number of FLINT's variables, which is the length of a vector of exponents. */
size_t ring_width(const Ring *ring);

#endif
