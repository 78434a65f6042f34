/* Symbolic execution: all the steps on a goal that take no search. */
#ifndef AUTO_EXECUTE_H
#define AUTO_EXECUTE_H

#include "auto/plan.h"

/* A goal, with what it would mean if that could not be proved. */
typedef struct {
  Goal *goal;
  const char *reason, *advice;
} Task;

/* Lives in the pool's arena. */
typedef VECTOR(Task) Tasks;

/* Takes connectives and programs apart, and adds the goals that are left: arithmetic, and those
   that wait at an ODE, a loop or a choice that needs a decision. */
void execute(const Plan *plan, Task task, Tasks *left);

/* The one rule for the connective at the top of a formula, on its side. */
Premises derive_connective(Goal *goal, const Formula *formula);

#endif
