/* Finding the steps and formulas that a finished proof does not need. */
#ifndef LOGIC_PRUNE_H
#define LOGIC_PRUNE_H

#include "logic/derivation.h"

/* Sets the shortcut of every goal, from this proved one up, whose step is not needed. Returns the
   labels of this goal that what is left relies on. */
Set goal_prune(Goal *goal);

/* The goal whose step comes next in the pruned proof. */
Goal *goal_pruned(Goal *goal);

#endif
