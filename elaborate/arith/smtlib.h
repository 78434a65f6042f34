/* Goals as SMT-LIB, for trying them on other solvers. */
#ifndef ARITH_SMTLIB_H
#define ARITH_SMTLIB_H

#include "logic/derivation.h"
#include "support/text.h"

/* Adds a script that is unsatisfiable exactly if the goal's first-order formulas are valid. */
void smtlib_write(Text *text, const Goal *goal);

#endif
