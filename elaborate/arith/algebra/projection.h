/* Eliminating an atom from inequalities, after Fourier and Motzkin, where the coefficients are
   polynomials with known signs. */
#ifndef ARITH_ALGEBRA_PROJECTION_H
#define ARITH_ALGEBRA_PROJECTION_H

#include "arith/algebra/system.h"

/* Drops the facts of the atoms that can satisfy them all by being large enough. */
bool drop_unbounded_atoms(System *system);

/* Eliminates one atom that has only linear bounds, by pairing the lower with the upper. */
bool project_an_atom(System *system, bool bold);

/* The coefficients whose signs keep the most promising atom from being eliminated. */
Polys doubtful_coefficients(const System *system);

#endif
