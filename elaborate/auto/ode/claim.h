/* Formulas and terms in the shapes in which invariants are handled. */
#ifndef AUTO_ODE_CLAIM_H
#define AUTO_ODE_CLAIM_H

#include "logic/expr.h"

/* A comparison read as `term` =, !=, >= or > 0. */
typedef struct {
  const Expr *term;
  ExprKind relation;
} Claim;

Claim claim_of(Pool *pool, const Expr *comparison);
bool claim_is_inequality(Claim claim);
const Expr *compare_to_zero(Pool *pool, const Expr *term, ExprKind relation);

/* An equivalent formula in which only & and | stand above the comparisons, quantifiers and
   modalities, and `true` and `false` stand only alone. */
const Expr *formula_normal(Pool *pool, const Expr *formula);
/* The same for the formula's negation. */
const Expr *formula_opposite(Pool *pool, const Expr *formula);
/* The operands of a chain of & or |, in the pool's arena. */
Exprs formula_operands(Pool *pool, const Expr *formula, ExprKind connective);
/* `true` if there are none. */
const Expr *formula_conjunction(Pool *pool, Exprs conjuncts);
/* Adds those comparisons of a normal formula that the vector lacks. */
void formula_comparisons(Pool *pool, const Expr *formula, Exprs *comparisons);
/* Whether there is no quantifier and no program in it. */
bool formula_is_plain(const Expr *formula);

/* The derivative of a term along the ODE, multiplied out. */
const Expr *lie_derivative(Pool *pool, const Expr *term, const Expr *ode);

const Expr *term_sum(Pool *pool, const Expr *a, const Expr *b);
const Expr *term_difference(Pool *pool, const Expr *a, const Expr *b);
const Expr *term_product(Pool *pool, const Expr *a, const Expr *b);
const Expr *term_negated(Pool *pool, const Expr *a);
bool term_is_zero(Pool *pool, const Expr *term);

bool exprs_have(Exprs exprs, const Expr *expr);
/* Adds the expression, in the pool's arena, unless it is there. */
void exprs_include(Pool *pool, Exprs *exprs, const Expr *expr);
Exprs exprs_copy(Pool *pool, Exprs exprs);
void exprs_reverse(Exprs exprs);

#endif
