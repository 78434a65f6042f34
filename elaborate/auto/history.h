/* Keeping what is known about variables that a program is about to change. */
#ifndef AUTO_HISTORY_H
#define AUTO_HISTORY_H

#include "auto/paths/path.h"

/* A goal in which ghosts[i] = variables[i] is known. */
typedef struct {
  Goal *goal;
  Exprs variables, ghosts;
} History;

/* Gives each variable a ghost, and says of the ghosts what the formulas other than `at` say of the
   variables. `note` tells a reader of the certificate when the ghosts had their values. */
History derive_history(Goal *goal, Label at, Set variables, const char *note);

/* A term or a first-order formula without quantifiers, as it was then. */
const Expr *history_then(const History *history, const Expr *expr);
/* The variables within old(…). */
Set recalled_variables(Arena *arena, const Expr *hint);
/* The hint with ghosts for those variables. */
const Expr *history_resolve(const History *history, const Expr *hint);
/* The start of a path in which each variable has its ghost as its value. */
Path history_start(const History *history);

#endif
