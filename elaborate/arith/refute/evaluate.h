/* Exact evaluation of terms and first-order formulas in a state. An answer is never wrong: where
   it cannot be had, there is none. */
#ifndef ARITH_REFUTE_EVALUATE_H
#define ARITH_REFUTE_EVALUATE_H

#include "arith/search.h"

/* In this order, a conjunction is the least of its parts and a disjunction the greatest. */
typedef enum { TRUTH_FALSE, TRUTH_UNKNOWN, TRUTH_TRUE } Truth;

/* Values for some variables. Whatever depends on another variable is unknown. */
typedef struct State State;

State *state_new(Pool *pool);
State *state_copy(const State *state);
void state_free(State *state);

void state_set(State *state, const Expr *variable, const fmpq_t value);
/* Runs x := term. The value may be irrational, or unknown. */
void state_assign(State *state, const Expr *variable, const Expr *term);
/* Sets each variable whose value is spelled as a rational, and tells whether all were. */
bool state_load(State *state, const Valuation *valuation);

/* inv(0) and the roots of negative numbers are unknown until this gives them all one value. A
   theorem holds whatever they are, so any one choice will do to refute it. */
void state_choose_poles(State *state, long value);

/* Whether the term is known to have a rational value; if so, sets `value`. */
bool evaluate_term(State *state, const Expr *term, fmpq_t value);
/* Decides comparisons of numbers made with a few roots, one quantifier over polynomials, and
   further quantifiers over linear terms. Modalities are unknown. */
Truth evaluate_formula(State *state, const Expr *formula);

#endif
