/* The terms that are worth trying for a quantified variable. */
#ifndef AUTO_TERMS_H
#define AUTO_TERMS_H

#include "logic/derivation.h"

/* For the quantifier at `at`, the likeliest first. They live in the pool's arena. */
Exprs guess_terms(const Goal *goal, Label at);
/* A shorter list, never empty, for a quantifier within a fact of the goal: the value that an
   equation gives, or else the variables that the right side has and the fact lacks, and the roots.
 */
Exprs likeliest_terms(const Goal *goal, const Expr *fact, const Expr *quantifier);

#endif
