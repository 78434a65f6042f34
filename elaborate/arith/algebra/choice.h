/* Choosing what to argue about by cases. */
#ifndef ARITH_ALGEBRA_CHOICE_H
#define ARITH_ALGEBRA_CHOICE_H

#include "arith/algebra/store.h"

/* A polynomial whose sign is not settled, and would let the store be simplified; or NULL. */
Poly *choose_case(const Store *store);

#endif
