/* A theorem's negation as a program: the theorem is false in each state from which it has a run. */
#ifndef AUTO_REFUTE_SCRIPT_H
#define AUTO_REFUTE_SCRIPT_H

#include "logic/expr.h"
#include "support/map.h"

typedef struct {
  const Expr *theorem;
  const Expr *program; /* ends in the states in which `target` is to be tested */
  const Expr *target;
  /* For each statement that is not the theorem's own, by its id: a line that tells what it stands
     for, which may be empty. Release it afterwards. */
  Map remarks;
} Script;

Script script_for(Pool *pool, const Expr *theorem);

#endif
