/* Proving a goal in rounds of rising effort. What a round proves stays proved, so only the hard
   parts of a goal pay for the later rounds. */
#ifndef AUTO_AGENDA_H
#define AUTO_AGENDA_H

#include "auto/execute.h"

/* Tries each task with the plan's effort, and keeps those that are left. The last round stops at
   its first failure; an earlier one goes on, in case a later task is hopeless. */
Result agenda_round(const Plan *plan, Tasks *tasks, bool last);

/* All the rounds up to the plan's effort. Unless it is proved, the goal is left open and unchanged.
   It may be NULL. */
Result prove_goal(const Plan *plan, Goal *goal);
/* The same for all the premises of a step that was applied to the goal. */
Result prove_premises(const Plan *plan, Goal *goal, Premises premises);

#endif
