/* The steps that a proof leaves out: sequences, tests, negations and leading assignments. */
#ifndef KAISAR_IMPLICIT_H
#define KAISAR_IMPLICIT_H

#include "kaisar/scope.h"

/* The formula with its leading negation pushed in one level, or with a leading test or `x := *`
   unfolded. NULL if it has neither. */
const Expr *implicit_reading(Pool *pool, const Expr *formula);

/* For a fact `!!A` or `!\exists x A`: the goal with the negation pushed in. Else NULL. */
Goal *implicit_push_in_fact(Goal *goal, Label at);

/* Takes one implicit step on the goal, and returns false if there is none. */
bool implicit_step(Scope *scope);
/* Takes implicit steps until the goal fits. If it never does, leaves the scope as it was, and
   reports that the current step needs `needed`. */
bool implicit_until(Scope *scope, bool (*fits)(const Expr *formula), const char *needed);
/* That report, where `last` is what implicit steps made of the goal. */
bool implicit_fail(const Scope *scope, const Expr *last, const char *needed);

#endif
