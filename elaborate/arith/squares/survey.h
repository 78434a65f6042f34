/* What floating point can tell of a system before a witness is looked for. All of it is a guess. */
#ifndef ARITH_SQUARES_SURVEY_H
#define ARITH_SQUARES_SURVEY_H

#include "arith/squares/budget.h"
#include "arith/squares/constraints.h"

typedef struct {
  bool solvable;   /* then there is no witness, and the rest means nothing */
  bool *core;      /* by fact: a few that have no common solution */
  double *nearest; /* by variable: where the core comes nearest to having one */
  fmpq *touching;  /* NULL, or a point that would solve the core if no fact were strict */
} Survey;

Survey survey_system(const Constraints *system, Budget *budget);
void survey_clear(Survey *survey, const Ring *ring);

#endif
