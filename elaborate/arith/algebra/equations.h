/* Using equations to rewrite the other facts. */
#ifndef ARITH_ALGEBRA_EQUATIONS_H
#define ARITH_ALGEBRA_EQUATIONS_H

#include "arith/algebra/store.h"

/* Lowers the degree of a fact in an atom below that of the equation. `known` says that the leading
   coefficient there is not zero. */
Fact pseudo_remainder(Algebra *algebra, Fact fact, Fact equation, size_t atom, Known known);

/* Solves one equation for an atom whose coefficient cannot be zero, and puts the solution in all
   other facts. A reciprocal is such an atom, so this also clears denominators. */
bool solve_an_equation(Store *store, bool bold);

/* Looks for a contradiction among the remainders of the facts modulo the equations. */
void reduce_by_equations(Store *store);

#endif
