/* Giving quotients, roots, abs, min and max their meaning. */
#ifndef ARITH_CASES_OPAQUE_H
#define ARITH_CASES_OPAQUE_H

#include "arith/cases/tableau.h"

/* Adds what the branch needs to know of the opaque atoms of one of its comparisons. */
void define_opaque_atoms(Tableau *tableau, const Comparison *comparison, bool from_goal);

#endif
