/* Dividing facts by factors whose signs are known. */
#ifndef ARITH_ALGEBRA_FACTORS_H
#define ARITH_ALGEBRA_FACTORS_H

#include "arith/algebra/store.h"

/* Each makes one fact simpler, or returns false. The first looks only for atoms as factors. */
bool cancel_an_atom(Store *store);
bool cancel_a_factor(Store *store);

#endif
