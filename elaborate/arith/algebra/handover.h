/* Handing a store to the top of the ladder: sums of squares, subdivision and root isolation. */
#ifndef ARITH_ALGEBRA_HANDOVER_H
#define ARITH_ALGEBRA_HANDOVER_H

#include "arith/algebra/store.h"

/* NULL if that does not refute it. */
const Plan *hand_over(const Store *store, Effort effort);

#endif
