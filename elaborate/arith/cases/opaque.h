/* Giving quotients, roots, abs, min and max their meaning. */
#ifndef ARITH_CASES_OPAQUE_H
#define ARITH_CASES_OPAQUE_H

#include "arith/cases/tableau.h"

/* Adds what the branch needs to know of the opaque atoms of one of its comparisons. */
void define_opaque_atoms(Tableau *tableau, const Comparison *comparison, bool from_goal);

/* Where a divisor is zero or a radicand negative, all that is known of the term is that equal
   arguments give equal values. Adds that for each two such terms, and tells whether it was new. */
bool relate_undefined_atoms(Tableau *tableau);

#endif
