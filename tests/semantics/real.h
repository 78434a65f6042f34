/* An interpreter of the logic over the reals, in exact arithmetic. */
#ifndef TESTS_SEMANTICS_REAL_H
#define TESTS_SEMANTICS_REAL_H

#include "tests/semantics/cases.h"

/* The first and the last are certain. */
typedef enum { TRUTH_NO, TRUTH_MAYBE, TRUTH_YES } Truth;

/* In the state that gives each case_variable() half of its number in `halves`. */
Truth real_truth(Pool *pool, const Expr *formula, const long halves[ALL_VARIABLES]);

#endif
