/* The search by cases. */
#ifndef ARITH_CASES_EXPLORE_H
#define ARITH_CASES_EXPLORE_H

#include "arith/cases/tableau.h"

/* A plan that closes the tableau with these members added, or NULL. Afterwards the tableau is as it
   was, but for what it has learned. */
const Plan *explore(Tableau *tableau, const Member *added, size_t count);

#endif
