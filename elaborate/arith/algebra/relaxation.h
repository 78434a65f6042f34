/* What follows from a system when its monomials are taken as unrelated, but for their signs. */
#ifndef ARITH_ALGEBRA_RELAXATION_H
#define ARITH_ALGEBRA_RELAXATION_H

#include "arith/algebra/system.h"
#include "support/map.h"

typedef struct {
  System *system;
  Simplex *simplex;
  Facts facts; /* by tag; that of a monomial has no reason until one is needed */
  Map monomials;
} Relaxation;

/* If the relaxation is contradictory, so is the system afterwards. */
Relaxation relaxation_of(System *system);
void relaxation_release(Relaxation *relaxation);

/* As system_sign, but it finds more. */
Known relaxation_sign(Relaxation *relaxation, Poly *poly);

#endif
