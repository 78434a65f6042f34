/* Proving without help: programs, propositional logic and arithmetic. */
#ifndef AUTO_AUTO_H
#define AUTO_AUTO_H

#include "arith/search.h"

/* Proves the goal, or leaves it open and unchanged. It follows the hints on loops and ODEs. */
Attempt auto_prove(const Search *search, Goal *goal, Effort effort);

/* An initial state in which a theorem is false, confirmed by exact evaluation. */
typedef struct {
  Valuation initial;
  const char *run; /* NULL, or lines that tell the choices and durations that lead to the failure */
} Refutation;

typedef struct {
  Attempt attempt;
  bool refuted;
  Refutation refutation;
} Decision;

/* Proves or refutes the theorem of a new derivation, sharing the time between the two. */
Decision auto_decide(const Search *search, Derivation *derivation);

#endif
