/* Positivstellensatz identities: multiples of a system's equations, and sums of squares times
   products of its inequalities, that add up to 0. */
#ifndef ARITH_SQUARES_STELLENSATZ_H
#define ARITH_SQUARES_STELLENSATZ_H

#include "arith/squares/frame.h"
#include "arith/squares/shape.h"

typedef enum {
  IDENTITY_NONE,
  IDENTITY_UNCLEAR, /* floating point could not tell */
  IDENTITY_TOO_COSTLY,
  IDENTITY_CLOSES,  /* one of its terms is positive, so it has closed the goal */
  IDENTITY_TEACHES, /* all of its terms must be 0, and the system has gained such equations */
} IdentityResult;

IdentityResult identity_find(Constraints *system, const Frame *frame, const Shape *shape,
                             Budget *budget);

#endif
