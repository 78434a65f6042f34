/* An arithmetic witness as one polynomial identity. */
#ifndef CERTIFY_REPORT_IDENTITY_H
#define CERTIFY_REPORT_IDENTITY_H

#include "logic/witness.h"

typedef struct {
  const Expr *whole;   /* the line's polynomial, built up from the goal's formulas */
  const Expr *operand; /* what a `square` squares or a `multiple` multiplies by */
} IdentityLine;

/* One for each line, in the pool's arena. The last `whole` multiplies out to a constant. */
const IdentityLine *identity_lines(const Witness *witness, const Sequent *sequent);

#endif
