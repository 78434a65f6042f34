/* Eliminating an atom, after Fourier and Motzkin, where the coefficients are polynomials with known
   signs and one fact may be quadratic. */
#ifndef ARITH_ALGEBRA_PROJECTION_H
#define ARITH_ALGEBRA_PROJECTION_H

#include "arith/algebra/store.h"

/* Drops the facts of the atoms that can satisfy them all by being large enough. */
bool drop_unbounded_atoms(Store *store);

/* Eliminates one atom. Unless `bold`, it must be linear and the store must not grow. */
bool project_an_atom(Store *store, bool bold);

/* The polynomials whose signs keep the most promising atom from being eliminated. */
Polys doubts_about_projecting(const Store *store);

#endif
