/* What every search for a proof is given, and what it gives back. */
#ifndef ARITH_SEARCH_H
#define ARITH_SEARCH_H

#include "logic/derivation.h"

/* How hard to try. Each level is a number of steps, so that results do not depend on the clock. */
typedef enum {
  EFFORT_QUICK,  /* a millisecond or a few: for trying one of many ideas */
  EFFORT_NORMAL, /* some tenths of a second: for an idea that is likely to work */
  EFFORT_FULL,   /* all that there is: for a goal that the user has stated */
} Effort;

typedef struct {
  double deadline; /* on clock_seconds(): a backstop, after which every search gives up */
} Search;

bool search_expired(const Search *search);

typedef struct {
  const Expr *variable;
  const char *value; /* a rational, such as -1/2 */
} Value;

/* Lives in the pool's arena. */
typedef VECTOR(Value) Valuation;

typedef enum {
  VERDICT_UNKNOWN, /* the effort is spent, or there is no way on */
  VERDICT_PROVED,
  VERDICT_FALSE,   /* the counterexample falsifies the stuck goal, by exact evaluation */
  VERDICT_TIMEOUT, /* the clock stopped it */
  VERDICT_CRASHED, /* a solver died, or ran out of memory */
} Verdict;

typedef struct {
  Verdict verdict;
  /* The rest is for the message if the goal was not proved. */
  Goal *stuck;        /* the goal that could not be closed, perhaps one of an abandoned attempt */
  const char *reason; /* NULL, or a clause such as "the invariant is not preserved" */
  const char *advice; /* NULL, or a sentence on what to try */
  Valuation counterexample;
} Attempt;

#endif
