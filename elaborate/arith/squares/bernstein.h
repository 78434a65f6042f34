/* Showing from its Bernstein coefficients that a fact fails all over a box.

   Over a range from a to b, a polynomial of degree n is a combination of the (x-a)^k * (b-x)^(n-k);
   where the range has only one end, of the powers of the distance from that. These are not negative
   in the range, so if no coefficient is positive, neither is the polynomial. */
#ifndef ARITH_SQUARES_BERNSTEIN_H
#define ARITH_SQUARES_BERNSTEIN_H

#include "arith/squares/constraints.h"

/* The number of coefficients that the fact has. */
double bernstein_size(const Constraints *system, const Constraint *fact);
/* Every variable of the fact must have a range that is more than a point, or the answer is no. If
   `line` is not NULL, it is set to a false line that uses the lines of the ranges. */
bool bernstein_excludes(const Constraints *system, const Constraint *fact, const Range *ranges,
                        LineNumber *line);

#endif
