/* The terms that are worth trying for a quantified variable. */
#ifndef AUTO_TERMS_H
#define AUTO_TERMS_H

#include "logic/derivation.h"

/* For the quantifier at `at`, the likeliest first. They live in the pool's arena. */
Exprs guess_terms(const Goal *goal, Label at);

#endif
