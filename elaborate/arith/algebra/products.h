/* Refuting a store by a sum of products of its facts. */
#ifndef ARITH_ALGEBRA_PRODUCTS_H
#define ARITH_ALGEBRA_PRODUCTS_H

#include "arith/algebra/store.h"

/* A contradiction, or no fact. It goes on to larger products until the budget is spent. */
Fact refute_by_products(const Store *store);

#endif
