/* Sum-of-squares programs: unknown polynomials, some free and some sums of squares, in identities
   that are linear in the unknowns. To ask for a cofactor c with L - c*p >= 0 wherever q >= 0:

     SosProgram *program = sos_new(ring);
     const SosUnknown c = sos_polynomial(program, &monomials);
     const SosIdentity identity = sos_identity(program);
     sos_add_known(program, identity, L);
     sos_add_product(program, identity, c, minus_p);
     sos_add_product(program, identity, sos_squares(program, &monomials), minus_q);
     sos_subtract_squares(program, identity);
     if (sos_solve(program, SOS_EXACT, &budget)) sos_value(program, c, cofactor);
     sos_free(program);

   Every argument is copied. The solver may crash or exit, so use it within isolate(). */
#ifndef ARITH_SQUARES_SOS_H
#define ARITH_SQUARES_SOS_H

#include "arith/squares/budget.h"
#include "arith/squares/polynomials.h"

typedef struct SosProgram SosProgram;
typedef size_t SosUnknown;
typedef size_t SosIdentity;

SosProgram *sos_new(const Ring *ring);
void sos_free(SosProgram *program);

/* An unknown combination of the basis, with any real coefficients. */
SosUnknown sos_polynomial(SosProgram *program, const Polynomials *basis);
/* An unknown sum of squares of such combinations. With the basis {1}, a number that is >= 0. */
SosUnknown sos_squares(SosProgram *program, const Polynomials *basis);

/* A sum that must come to the zero polynomial. It starts empty, and the next four add to it. */
SosIdentity sos_identity(SosProgram *program);
void sos_add_known(SosProgram *program, SosIdentity identity, const fmpq_mpoly_t known);
void sos_add_product(SosProgram *program, SosIdentity identity, SosUnknown unknown,
                     const fmpq_mpoly_t factor);
/* Any linear map of an unknown from sos_polynomial, such as its derivative along an ODE, given by
   the image of each member of its basis. */
void sos_add_image(SosProgram *program, SosIdentity identity, SosUnknown unknown,
                   const Polynomials *images);
/* Subtracts a new sum of squares, with a basis that suits what has been added so far. So it
   requires that much to be a sum of squares. */
SosUnknown sos_subtract_squares(SosProgram *program, SosIdentity identity);

/* The basis that it would take. */
Polynomials sos_suitable_basis(const SosProgram *program, SosIdentity identity);

typedef enum {
  SOS_FLOATING, /* the identities hold to about seven digits */
  SOS_EXACT,    /* they hold exactly, with numbers as short as could be found */
} SosPrecision;

/* Looks for a solution as far inside the cone of sums of squares as there is one, so that it bears
   rounding. If no identity has a known part, the solution is one in which some sum of squares is
   not zero. A program is solved at most once. */
bool sos_solve(SosProgram *program, SosPrecision precision, Budget *budget);

typedef enum {
  SOS_INFEASIBLE,
  SOS_UNCLEAR, /* it was within rounding errors of a solution: other coordinates may do better */
  SOS_TOO_COSTLY,
} SosFailure;

SosFailure sos_failure(const SosProgram *program);

/* These read a solution. */
void sos_value(const SosProgram *program, SosUnknown unknown, fmpq_mpoly_t value);

/* The sum of each weight, which is positive, times the square of its root. */
typedef struct {
  Polynomials roots;
  VECTOR(fmpq) weights;
} Squares;

/* For a sum of squares in an exact solution. The program owns the result. */
const Squares *sos_decomposition(const SosProgram *program, SosUnknown unknown);

#endif
