/* Closing a goal that says what a fact says, in other words. */
#ifndef KAISAR_RESTATE_H
#define KAISAR_RESTATE_H

#include "kaisar/scope.h"

/* Whether the formula is the fact, or some of its conjuncts, up to what patterns overlook. */
bool restates(const Scope *scope, const Expr *formula, const Expr *fact);
/* Closes the scope's goal from a fact that it restates. Reports nothing. */
bool restate(const Scope *scope, Label fact);

/* As derive_instance. If the term is a variable, also where the formula's programs change the
   quantified one, which no substitution can pass. */
Goal *instantiate_with(Goal *goal, Label at, const Expr *term);

#endif
