/* What a sum-of-squares program is made of, and its equations on coefficients. */
#ifndef ARITH_SQUARES_PROGRAM_H
#define ARITH_SQUARES_PROGRAM_H

#include "arith/squares/sdp.h"
#include "arith/squares/sos.h"

/* An unknown's place in an identity. */
typedef struct {
  SosIdentity identity;
  Polynomials images; /* of a free unknown's basis; or the one factor of a sum of squares */
} Use;

/* A free unknown has a column for each member of its basis. A sum of squares has one for each entry
   on or above the diagonal of its Gram matrix, row by row. */
typedef struct {
  bool is_free;
  Polynomials basis;
  VECTOR(Use) uses;
  size_t first_column;
  fmpq_mpoly_t value;
  Squares squares;
} Unknown;

/* Unknown 0 is a positive number by which all known parts are multiplied, so that the equations
   are homogeneous. Its basis is empty if there are none. */
struct SosProgram {
  const Ring *ring;
  VECTOR(Unknown) unknowns;
  size_t identities;
  SosFailure failure;
};

/* That every monomial of every identity cancels. The free columns come first. */
typedef struct {
  size_t free_columns, columns;
  Rows definitions; /* of the free columns */
  Rows rows;        /* on the others */
  size_t *sizes;    /* of each unknown's Gram matrix */
  Place *places;
} Equations;

/* Also drops from the bases whatever the equations plainly leave no use for. */
bool equations_init(Equations *equations, SosProgram *program, Budget *budget);
void equations_clear(Equations *equations);

/* A number for a monomial. That of a product is the sum, a higher degree has a greater one, and no
   two have the same but by a remote chance. */
uint64_t monomial_key(const Ring *ring, const fmpq_mpoly_t polynomial, slong i);

#endif
