/* An ODE together with what is known at its start and along it. */
#ifndef AUTO_ODE_SYSTEM_H
#define AUTO_ODE_SYSTEM_H

#include "logic/derivation.h"

/* The facts are normal and plain (see claim.h), no conjunctions, and the oldest first. */
typedef struct {
  Pool *pool;
  const Expr *ode;
  Exprs variables, rates;
  Set changing;
  Exprs lasting; /* the domain, and the facts about constants */
  Exprs initial; /* those and all other facts */
  Set mentioned; /* by any of the above, or by the postcondition */
} System;

/* Of ⊢ [ode & Q]φ. */
System system_of(const Goal *goal, Label at);

typedef enum {
  SLICE_NARROW, /* what the variables depend on, and the clocks that the domain limits */
  SLICE_WIDE,   /* also what a fact ties to those */
} Slice;

/* The part of the system that bears on the variables. */
System system_slice(const System *system, Set variables, Slice slice);

/* The term with each changing variable replaced by its value at the start, as far as equations
   among the facts give one. */
const Expr *system_start_value(const System *system, const Expr *term);

/* The system with other right sides, for guessing. */
System system_with_rates(const System *system, Exprs rates);

/* Where the flow leaves a normal formula: on its boundary, with a derivative that points out. */
const Expr *system_leak(const System *system, const Expr *formula);

#endif
