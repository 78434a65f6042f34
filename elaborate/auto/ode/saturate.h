/* Differential saturation: finding out in floating point which candidates are invariants, and in
   what order, and then proving only those that are needed. */
#ifndef AUTO_ODE_SATURATE_H
#define AUTO_ODE_SATURATE_H

#include "arith/search.h"
#include "auto/ode/system.h"

typedef struct {
  const Search *search;
  System system; /* a slice of that of the goal */
  Goal *goal;    /* has ⊢ [ode & Q]φ at `at`, and moves on with each cut */
  Label at;
  Effort effort;
  Exprs candidates;
  Exprs failed; /* whose proofs did */
} Saturation;

/* Without candidates as yet. */
Saturation saturation_start(const Search *search, Goal *goal, Label at, const System *system,
                            Effort effort);

/* Proves the goal, for a normal and plain φ, with the help of candidates. */
bool saturation_prove(Saturation *saturation);
/* Cuts in up to so many of the candidates that are invariants and that the others do not imply. */
void saturation_cut(Saturation *saturation, size_t most);

#endif
