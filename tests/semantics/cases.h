/* Random goals, each with a random step that may or may not meet its conditions. */
#ifndef TESTS_SEMANTICS_CASES_H
#define TESTS_SEMANTICS_CASES_H

#include "logic/derivation.h"

/* Every goal has `false` on the left at this label, so that any premise can be closed. It is no
   part of what the goal means. The random formulas have the labels after it. */
enum { ESCAPE_LABEL = 2 };

/* Formulas mention the first four, and the fourth seldom: it is the usual ghost. */
enum { COMMON_VARIABLES = 4, ALL_VARIABLES = 8 };
const Expr *case_variable(Pool *pool, uint32_t number);

/* Whether a comparison holds, given its left side less its right, or the sign of that. */
bool case_compares(ExprKind comparison, int difference);

typedef struct {
  Derivation *derivation; /* for the caller to free */
  Goal *goal;             /* its one open goal */
  Step step;
} Case;

Case case_random(Pool *pool, uint64_t *seed, Rule rule);
/* How many to try: the usual number or what the environment variable STEPS says, and for the rules
   with the most ways to go wrong, a multiple of that. */
size_t case_count(Rule rule, size_t usual);

#endif
