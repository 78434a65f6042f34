/* Finding the invariants from which a postcondition follows. */
#ifndef AUTO_ODE_DISCOVER_H
#define AUTO_ODE_DISCOVER_H

#include "arith/search.h"

/* Proves ⊢ [ode & Q]φ for a normal and plain φ that is no conjunction. A failure may leave steps.
 */
bool discover_and_prove(const Search *search, Goal *goal, Label at, Effort effort);

/* Cuts in invariants that may help with any φ, and returns the goal that is left. */
Goal *discover_and_cut(const Search *search, Goal *goal, Label at, Effort effort);

/* If a simulation reaches a state in which the formula is false: that state, in words. Else NULL.
 */
const char *discover_violation(const Goal *goal, Label at, const Expr *formula);

#endif
