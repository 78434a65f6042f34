/* Saying in arithmetic what a formula with programs says. That can be done if it has no loop, each
   of its ODEs has a polynomial solution, and it has few paths. */
#ifndef AUTO_ELIMINATE_H
#define AUTO_ELIMINATE_H

#include "logic/derivation.h"

/* The number of ways through the choices of a program or formula, or `limit` if there are more.
   A loop counts as one way, as an invariant cuts it off from the rest. */
size_t count_paths(const Expr *expr, size_t limit);

/* An equivalent first-order formula, all of whose bound variables are fresh, or NULL. */
const Expr *formula_first_order(Pool *pool, const Expr *formula);
/* Puts such a formula in place of the one at `at`. NULL, with the goal untouched, if there is none.
 */
Goal *derive_first_order(Goal *goal, Label at);

/* What the formula asks for in the end, without the programs and conditions in front of that. */
const Expr *final_condition(Pool *pool, const Expr *formula);

#endif
