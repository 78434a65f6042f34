/* Finding the polynomials whose zeros a system respects, by exact linear algebra. */
#ifndef AUTO_ODE_ALGEBRAIC_H
#define AUTO_ODE_ALGEBRAIC_H

#include "arith/search.h"
#include "auto/ode/system.h"

typedef struct {
  Exprs integrals;              /* p' = 0 */
  Exprs energies;               /* the same, were it not for damping */
  Exprs polynomials, cofactors; /* p' = g*p, and the different g's */
  Exprs ratios;                 /* p*inv(q), where the two have one cofactor */
  Exprs directions;             /* the same for the linear part of the system */
  Exprs zeros;                  /* linear terms that seem to stay 0 from this system's start */
} Algebra;

Algebra algebra_of(const Search *search, const System *system, Effort effort);

/* Adds the irreducible factors of a term that mention a changing variable, each in one spelling. */
void add_factors(const System *system, const Expr *term, Exprs *factors);

#endif
