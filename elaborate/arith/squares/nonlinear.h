/* The top of the ladder: sums of squares, subdivision, and root isolation. */
#ifndef ARITH_SQUARES_NONLINEAR_H
#define ARITH_SQUARES_NONLINEAR_H

#include "arith/search.h"

/* Closes the goal from the comparisons at the given labels, on either side, or leaves it open and
   unchanged. Opaque terms are just atoms to it. It may split cases. A solver may crash or exit, so
   call it within isolate(). */
bool nonlinear_close(const Search *search, Goal *goal, const Label *comparisons, size_t count,
                     Effort effort);

#endif
