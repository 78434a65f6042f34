/* Running a script in exact arithmetic. A theorem is only ever called false on the word of this. */
#ifndef AUTO_REFUTE_REPLAY_H
#define AUTO_REFUTE_REPLAY_H

#include "arith/refute/evaluate.h"
#include "auto/paths/path.h"
#include "auto/plan.h"
#include "auto/refute/script.h"

/* Runs the script from the state, which also has the values of the events' free choices, and
   decides as the events say. If that is a run that ends in the target, returns lines that tell it.
   Otherwise returns NULL. */
const char *replay_script(const Plan *plan, const Script *script, const State *start,
                          Events events);

/* The spelling of a variable's value, or NULL if it is not a known rational. */
const char *value_spelled(Pool *pool, State *state, const Expr *variable);

#endif
