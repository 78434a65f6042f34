/* Proving ⊢ [ode & Q]φ: by the ODE's solution, or by invariants. */
#ifndef AUTO_FLOW_H
#define AUTO_FLOW_H

#include "auto/plan.h"

Result prove_flow(const Plan *plan, Goal *goal, Label at);

#endif
