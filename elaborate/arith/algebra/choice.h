/* Choosing what to argue about by cases. */
#ifndef ARITH_ALGEBRA_CHOICE_H
#define ARITH_ALGEBRA_CHOICE_H

#include "arith/algebra/system.h"

/* A polynomial whose sign is not settled, and would let the system be simplified; or NULL. */
Poly *choose_case(const System *system);

#endif
