/* Completing squares. */
#ifndef ARITH_ALGEBRA_QUADRATIC_H
#define ARITH_ALGEBRA_QUADRATIC_H

#include "arith/algebra/system.h"

/* As system_sign, but it also sees the sign of a sum of completed squares and terms with signs. */
Known sign_by_squares(const System *system, Poly *poly);

/* Finds a fact that such a sum is not positive, and puts in its place that each part is zero. */
bool settle_a_sum(System *system, bool complete_squares);

/* Puts its discriminant in the place of a fact that alone has an atom, and is quadratic in it. */
bool project_a_quadratic(System *system);
/* A leading coefficient whose sign keeps that from being done, or NULL. */
Poly *doubtful_quadratic(const System *system);

#endif
