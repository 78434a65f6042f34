/* Noticing a theorem that is true only because its assumptions contradict each other. */
#ifndef CERTIFY_VACUITY_H
#define CERTIFY_VACUITY_H

#include "arith/search.h"

/* Some assumptions of the theorem that are proved not to hold together. None, if a short search
   finds no such proof, or if the contradiction is the very thing that the theorem claims. */
Exprs contradictory_assumptions(const Search *search, Pool *pool, const Expr *theorem);

#endif
