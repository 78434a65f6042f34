/* Requiring that a polynomial with unknown parts is not negative wherever some facts hold, and
   turning the solution into a proof. */
#ifndef AUTO_ODE_POSITIVITY_H
#define AUTO_ODE_POSITIVITY_H

#include "arith/squares/sos.h"
#include "auto/ode/field.h"

/* A fact, or the product of two, times an unknown. */
typedef struct {
  const Expr *fact, *other;
  SosUnknown multiplier;
} Multiple;

/* Lives in the pool's arena. */
typedef struct {
  const Field *field;
  SosProgram *program;
  VECTOR(Multiple) multiples;
  SosUnknown rest;
} Positivity;

/* Completes an identity that has the polynomial, of at most this degree, so far. Facts that are no
   comparisons over the field's atoms are passed over. */
Positivity positivity_require(const Field *field, SosProgram *program, SosIdentity identity,
                              Exprs facts, slong degree);

/* After an exact solution: closes a goal in which the facts hold, and which has on the right at
   `at` that the polynomial is >= 0, or that it is > 0 once a positive number is added. */
bool positivity_close(const Positivity *positivity, const Search *search, Goal *goal, Label at);
/* The same for a new fact, which is at `added`. */
Premises positivity_conclude(const Positivity *positivity, const Search *search, Goal *goal,
                             const Expr *conclusion);

/* The terms of those facts that are comparisons. */
void facts_add_terms(Pool *pool, Exprs facts, Exprs *terms);

#endif
