/* Closing a branch by instances of its universal literals. */
#ifndef ARITH_CASES_INSTANCES_H
#define ARITH_CASES_INSTANCES_H

#include "arith/cases/tableau.h"

/* For a branch that stayed open with nothing left to split. The tableau has its point. */
const Plan *close_by_instances(Tableau *tableau);

#endif
