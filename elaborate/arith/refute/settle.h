/* From a point in floating point that about meets some formulas to an exact one that does. */
#ifndef ARITH_REFUTE_SETTLE_H
#define ARITH_REFUTE_SETTLE_H

#include "arith/refute/descent.h"

typedef enum {
  SOLUTION_NONE,
  SOLUTION_AT_POLE,    /* it relies on the value of inv(0) or of the root of a negative number */
  SOLUTION_IRRATIONAL, /* one value has a square root in it */
  SOLUTION_PLAIN,
} SolutionKind;

typedef struct {
  Descent *descent;
  const Exprs *variables; /* the landscape's inputs */
  const Expr *formula;    /* what has to be true */
  bool on_circle;         /* prefer values that are sines of angles with a rational cosine */
} Settling;

/* Fixes one variable after another at the simplest value that leaves the others a solution, and
   solves exactly for those that are left no choice. Sets a value for every variable, if exact
   evaluation confirms them. */
SolutionKind settle(const Settling *settling, Valuation *values);

#endif
