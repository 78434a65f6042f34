/* What follows from a store when its monomials are taken as unrelated, but for their signs. */
#ifndef ARITH_ALGEBRA_RELAXATION_H
#define ARITH_ALGEBRA_RELAXATION_H

#include "arith/algebra/store.h"
#include "support/map.h"

typedef struct {
  Store *store;
  Simplex *simplex;
  Facts facts; /* by tag; that of a monomial has no reason until one is needed */
  Map monomials;
} Relaxation;

/* If the relaxation is contradictory, so is the store afterwards. */
Relaxation relaxation_of(Store *store);
void relaxation_release(Relaxation *relaxation);

/* As store_sign, but it finds more. */
Known relaxation_sign(Relaxation *relaxation, Poly *poly);

#endif
