/* Running a search in a process of its own, so that a hang or a crash costs that goal only. */
#ifndef ARITH_ISOLATE_H
#define ARITH_ISOLATE_H

#include "arith/search.h"

typedef Attempt Prover(const Search *search, Goal *goal, void *argument);

/* Runs the prover in a forked process, with most of the time that is left. A proof is sent back
   and replayed here; a failure is sent back with its counterexample, and `goal` as what is stuck.
   Nothing else that the prover changes or allocates reaches this process. */
Attempt isolate(const Search *search, Goal *goal, Prover *prover, void *argument);

#endif
