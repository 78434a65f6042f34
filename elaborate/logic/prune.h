/* Finding the steps and formulas that a finished proof does not need. */
#ifndef LOGIC_PRUNE_H
#define LOGIC_PRUNE_H

#include "logic/derivation.h"

/* Takes the steps that are not needed out of a goal's finished proof, and returns the labels of the
   goal that what is left relies on. Where a step goes, the goal takes on the sequent of the premise
   that replaces it, so afterwards the proof is only good for writing out. */
Set goal_prune(Goal *goal);

#endif
