/* The annotations of an ODE, as formulas that can be cut in. */
#ifndef AUTO_ODE_HINTS_H
#define AUTO_ODE_HINTS_H

#include "arith/search.h"

/* Adds the hints of the ODE in ⊢ [ode & Q]φ whose guards hold, and returns the goal with a ghost
   for each start value that they speak of, of which the facts are restated. */
Goal *hints_read(const Search *search, Goal *goal, Label at, Exprs *hints);

/* Gives ghosts the values of those of the variables that no equation fixes at the start of the ODE,
   and restates the facts about them, so that these last. Returns the same goal if there is none. */
Goal *remember_start(Goal *goal, Label at, Set variables);

#endif
