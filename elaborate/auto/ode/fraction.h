/* Terms with quotients, over a common denominator. */
#ifndef AUTO_ODE_FRACTION_H
#define AUTO_ODE_FRACTION_H

#include "auto/ode/system.h"

/* Multiplies all of the terms by one product of their divisors, so that no divisor with one of the
   variables is left. Returns the inverse of that product, or NULL if nothing has changed. */
const Expr *clear_denominators(Pool *pool, Exprs terms, Set variables);

/* The system with its right sides multiplied in that way. Its solutions follow the same curves. */
System system_without_quotients(const System *system);

#endif
