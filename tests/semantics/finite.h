/* An interpreter of the logic over three values in place of the reals. */
#ifndef TESTS_SEMANTICS_FINITE_H
#define TESTS_SEMANTICS_FINITE_H

#include "logic/expr.h"

/* Whether the formula, which mentions only the common variables, holds in every state. */
bool finite_is_valid(Pool *pool, const Expr *formula);

#endif
