/* From what the user wrote to what the sequent calls it. Each function returns NULL, with a
   failure, if a name is unknown or the sort is wrong. */
#ifndef KAISAR_EXPAND_H
#define KAISAR_EXPAND_H

#include "kaisar/scope.h"

/* With ghosts for nominals, and bound pattern names replaced. It holds in any later state, where
   its plain variables have their values of that state. */
const Expr *expand_pattern(const Scope *scope, const Phrase *phrase);
/* The same, with no pattern left in it. */
const Expr *expand_value(const Scope *scope, const Phrase *phrase);
/* A term or formula for the sequent. `changing` are the variables of the program that it is to
   stand behind, if any: their earlier values must keep their ghosts. */
const Expr *expand_for_sequent(Scope *scope, const Phrase *phrase, Sort sort, Set changing);
/* The right side of `let t(E_) = …`, frozen but for what stands under the given state. */
const Expr *expand_functional(const Scope *scope, const Phrase *phrase, const char *state);

/* Whether a name is one that the user can mean as a variable here. */
bool expand_knows_variable(const Scope *scope, const Expr *name);

#endif
