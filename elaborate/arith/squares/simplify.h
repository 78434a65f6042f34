/* The steps that make a system simpler and lose nothing. */
#ifndef ARITH_SQUARES_SIMPLIFY_H
#define ARITH_SQUARES_SIMPLIFY_H

#include "arith/squares/budget.h"
#include "arith/squares/constraints.h"

/* Drops what is trivial or repeated, cancels factors of known sign, reduces by the equations, and
   eliminates variables that are linear throughout. Tells whether that closed the goal. */
bool constraints_simplify(Constraints *system, Budget *budget);

#endif
