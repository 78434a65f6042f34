/* Guessing bounds that are polynomials in time, for an ODE that has a clock but no such solution.
 */
#ifndef AUTO_ODE_ENVELOPE_H
#define AUTO_ODE_ENVELOPE_H

#include "auto/ode/simulation.h"

/* A variable that changes at a rate which is a number other than 0, or NULL. */
const Expr *system_clock(const System *system);

/* Adds bounds that no simulated state contradicts, for the variables whose start values are known.
   The system has a clock. */
void envelopes_add(const Simulation *simulation, const System *system, Exprs *candidates);

#endif
