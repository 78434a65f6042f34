/* Looking for a state in which a goal is false. */
#ifndef ARITH_REFUTE_COUNTEREXAMPLE_H
#define ARITH_REFUTE_COUNTEREXAMPLE_H

#include "arith/search.h"

/* Finds values for the free variables that make every first-order formula on the left true and
   every one on the right false, confirmed by exact evaluation. `guess` may be NULL, or give values
   for some variables to start from. Where no rational will do, one value may be spelled with a
   square root, such as 1 - 2^(1/2). */
bool counterexample_find(const Search *search, const Goal *goal, Effort effort,
                         const Valuation *guess, Valuation *found);

/* The same for making one first-order formula true. */
bool solution_find(const Search *search, Pool *pool, const Expr *formula, Effort effort,
                   const Valuation *guess, Valuation *found);

#endif
