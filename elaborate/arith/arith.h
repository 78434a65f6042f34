/* Real arithmetic with witnesses. */
#ifndef ARITH_ARITH_H
#define ARITH_ARITH_H

#include "arith/search.h"

/* Proves the goal from its first-order formulas, or leaves it open and unchanged. Parts with
   modalities are not looked into. */
Attempt arith_prove(const Search *search, Goal *goal, Effort effort);

#endif
