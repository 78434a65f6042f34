/* The terms that are worth putting into a quantifier. */
#ifndef ARITH_CASES_CANDIDATES_H
#define ARITH_CASES_CANDIDATES_H

#include "arith/meter.h"

/* The places where a comparison of the formula changes its truth or has its extreme, and points
   between and beyond those; the likeliest first. Release them with free(). */
Exprs test_points(Pool *pool, Meter *meter, const Expr *quantified);

#endif
