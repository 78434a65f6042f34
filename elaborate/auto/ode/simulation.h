/* States that a system reaches, in floating point. They only ever guide a search. */
#ifndef AUTO_ODE_SIMULATION_H
#define AUTO_ODE_SIMULATION_H

#include "auto/ode/system.h"
#include "auto/ode/zone.h"

typedef struct {
  Pool *pool;
  Set variables; /* of the points */
  Zone *initial;
  Points starts, states; /* the states include the starts */
} Simulation;

Simulation simulate(const System *system);
void simulation_release(Simulation *simulation);

/* A state in which the formula is clearly false, or NULL. */
const double *simulation_violation(const Simulation *simulation, const Expr *formula);

typedef struct {
  double low, high;
} Range;

/* The values of the term at the points. */
Range simulation_range(const Simulation *simulation, const Points *points, const Expr *term);

#endif
