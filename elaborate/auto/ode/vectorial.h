/* Equations that keep each other: Darboux's rule for a vector, and for higher derivatives. */
#ifndef AUTO_ODE_VECTORIAL_H
#define AUTO_ODE_VECTORIAL_H

#include "arith/search.h"

/* Proves ⊢ [ode & Q]φ for a conjunction φ of equations p = 0, if each derivative p' is a sum of
   multiples of the p's and of the domain's equations. Derivatives that are not join the p's, up to
   a few, and must be 0 at the start. */
bool prove_vectorial(const Search *search, Goal *goal, Label at, Effort effort);

#endif
