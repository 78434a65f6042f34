/* Eliminating an atom, after Fourier and Motzkin, where the coefficients are polynomials with known
   signs and one fact may be quadratic. */
#ifndef ARITH_ALGEBRA_PROJECTION_H
#define ARITH_ALGEBRA_PROJECTION_H

#include "arith/algebra/system.h"

/* Drops the facts of the atoms that can satisfy them all by being large enough. */
bool drop_unbounded_atoms(System *system);

/* Eliminates one atom. Unless `bold`, it must be linear and the system must not grow. */
bool project_an_atom(System *system, bool bold);

/* The polynomials whose signs keep the most promising atom from being eliminated. */
Polys doubts_about_projecting(const System *system);

#endif
