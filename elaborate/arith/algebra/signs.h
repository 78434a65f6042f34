/* Signs that show only when squares are completed or a polynomial is factored. */
#ifndef ARITH_ALGEBRA_SIGNS_H
#define ARITH_ALGEBRA_SIGNS_H

#include "arith/algebra/store.h"

/* As store_sign, but it also sees the sign of a sum of completed squares and terms with signs, */
Known sign_by_squares(const Store *store, Poly *poly);
/* and of a product of such sums. */
Known sign_by_factors(const Store *store, Poly *poly);

/* Finds a fact that such a sum is not positive, and puts in its place that each part is zero. */
bool settle_a_sum(Store *store, bool complete_squares);

#endif
