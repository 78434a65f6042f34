/* Moving the origin to where a system's polynomials are shortest. Multiplied out, a term such as
   (y - 20)^20 hides its structure and loses all precision in floating point. */
#ifndef ARITH_SQUARES_RECENTRE_H
#define ARITH_SQUARES_RECENTRE_H

#include "arith/squares/constraints.h"

/* Changes the facts, and the atoms of `ring`, which is the system's, to terms such as y - 20. Each
   fact denotes what it did, but no more terms can be read into the ring. */
void recentre(Constraints *system, Ring *ring);

#endif
