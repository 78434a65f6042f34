/* Closing goals that hold by their shape alone. Steps that rearrange a goal cut in what they want,
   and leave the rest to this. */
#ifndef KAISAR_TAUTOLOGY_H
#define KAISAR_TAUTOLOGY_H

#include "logic/derivation.h"

/* Closes the goal from the given formulas, by the rules for connectives and the unfolding of
   choices, tests and sequences, or leaves it open. It never looks into one of the `atoms`. If there
   are any, it unrolls loops too. */
bool tautology_close(Goal *goal, const Label *labels, size_t count, Exprs atoms);

/* The same under the first `depth` boxes, which all the formulas have in common. The first label is
   on the right, the others on the left. */
bool tautology_close_under(Goal *goal, const Label *labels, size_t count, Exprs atoms,
                           size_t depth);

#endif
