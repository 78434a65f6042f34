/* Formulas that may be invariants of the loop in front of a modality. They live in the arena. */
#ifndef AUTO_LOOP_GUESSES_H
#define AUTO_LOOP_GUESSES_H

#include "auto/history.h"

/* What the model says already: the conjuncts of the hints, of the postcondition, of the facts and
   of the domains of its ODEs, and weaker forms of them. */
Exprs plain_guesses(const Goal *goal, Label at, Exprs hints);

/* What can be worked out from the loop's body. They may speak of the history's ghosts. */
Exprs rich_guesses(const History *history, Label at);

#endif
