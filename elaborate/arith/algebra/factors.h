/* Dividing facts by factors whose signs are known. */
#ifndef ARITH_ALGEBRA_FACTORS_H
#define ARITH_ALGEBRA_FACTORS_H

#include "arith/algebra/system.h"

/* Each makes one fact simpler, or returns false. The first looks only for atoms as factors. */
bool cancel_an_atom(System *system);
bool cancel_a_factor(System *system);

#endif
