/* Looking for a state in which a goal is false. */
#ifndef ARITH_REFUTE_COUNTEREXAMPLE_H
#define ARITH_REFUTE_COUNTEREXAMPLE_H

#include "arith/search.h"

/* Finds values for the free variables that make every first-order formula on the left true and
   every one on the right false, confirmed by exact evaluation. `guess` may be NULL, or give values
   for some variables to start from. */
bool counterexample_find(const Search *search, const Goal *goal, Effort effort,
                         const Valuation *guess, Valuation *found);

#endif
