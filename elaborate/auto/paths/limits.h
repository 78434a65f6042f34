/* How far an exploration of paths may go. */
#ifndef AUTO_PATHS_LIMITS_H
#define AUTO_PATHS_LIMITS_H

#include "arith/search.h"
#include "auto/paths/path.h"

typedef struct {
  Pool *pool;
  const Search *search; /* may be NULL if the steps are few */
  size_t width;         /* the most paths that go on from any one point; at least 2 */
  size_t iterations;    /* the most of any one loop */
  size_t steps;         /* what is left to spend */
  bool holds_still;     /* an ODE without a solution runs for no time; else it may end anywhere */
  bool fixes;           /* choices are fixed at their bounds after each iteration */
  bool incomplete;      /* set once a path has been left out for one of these limits */
} Explorer;

/* Notes that a path is left out, and returns false. */
bool explorer_leave_out(Explorer *explorer);
/* These return false if the path has to be left out. */
bool explorer_spend(Explorer *explorer, size_t steps);
bool explorer_assign(Explorer *explorer, Path *path, const Expr *variable, const Expr *value);
/* Of too many paths, keeps the first, the last, and evenly spaced ones between. */
Paths explorer_thin(Explorer *explorer, Paths paths);

#endif
