/* Coordinates in which a system is well conditioned: each variable is moved to a centre and scaled
   by a power of two. */
#ifndef ARITH_SQUARES_FRAME_H
#define ARITH_SQUARES_FRAME_H

#include "arith/squares/survey.h"

typedef enum {
  CENTRE_NATURAL, /* where the system touches a solution, or else the middle of its box */
  CENTRE_NEAREST, /* where it comes nearest to a solution; the origin if it touches one */
} Centre;

/* The ring's atoms are terms such as (x - 3)/4, so witnesses may be written straight from it. */
typedef struct {
  Ring ring;
  Polynomials facts; /* the system's polynomials in the new coordinates */
  fmpq *shifts;
  slong *scales;
  uint64_t signature; /* the same for the same coordinates */
} Frame;

void frame_init(Frame *frame, const Constraints *system, const Survey *survey, Centre centre);
/* Takes a polynomial back to the system's coordinates. */
void frame_restore(const Frame *frame, fmpq_mpoly_t polynomial);
void frame_clear(Frame *frame);

#endif
