/* Subdivision: cutting space into boxes, perhaps unbounded, in each of which some fact fails. */
#ifndef ARITH_SQUARES_SUBDIVIDE_H
#define ARITH_SQUARES_SUBDIVIDE_H

#include "arith/squares/budget.h"
#include "arith/squares/constraints.h"

/* Closes the goal, or leaves it open. In one variable this isolates the roots by Descartes' rule,
   and given steps enough it always succeeds if no fact can be factored. */
bool subdivide(const Constraints *system, Budget *budget);

#endif
