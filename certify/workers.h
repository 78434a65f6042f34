/* Proving entries side by side, each in a process of its own. */
#ifndef CERTIFY_WORKERS_H
#define CERTIFY_WORKERS_H

#include "certify/outcome.h"

/* Fills in each outcome, of which only the entry is set, and shows them in order as they come.
   Every worker starts from the pool as it is now, so no result depends on another, or on -j. */
void workers_run(Pool *pool, const Options *options, Outcome *outcomes, size_t count);

#endif
