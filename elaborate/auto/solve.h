/* Polynomial solutions of ODEs, and the `solve` rule in the forms that proofs need. */
#ifndef AUTO_SOLVE_H
#define AUTO_SOLVE_H

#include "logic/derivation.h"

/* The list of the values of the ODE's variables after the time `time`, in the order of its
   equations. NULL if it has no polynomial solution; then `why`, unless NULL, is set to a clause. */
const Expr *ode_solution(Pool *pool, const Expr *ode, const Expr *time, const char **why);

/* The expression, which has no program and binds none of their variables, with the values of a
   solution for the variables of the ODE. */
const Expr *solution_applied(Pool *pool, const Expr *ode, const Expr *solution, const Expr *expr);
/* ∀s (0 <= s & s <= time -> Q at s), for a solution in the variable `time` and such a domain Q. */
const Expr *solution_stays(Pool *pool, const Expr *ode, const Expr *solution, const Expr *time);
/* A fresh variable for the duration of an ODE. */
const Expr *fresh_duration(Pool *pool);

/* The `solve` step on [ode]φ, on either side, with `time` (a fresh variable) for the duration.
   NULL, with the goal untouched, if there is no solution. */
Goal *derive_solve(Goal *goal, Label at, const Expr *time);

typedef struct {
  Goal *goal; /* has [y₁:=X₁]…[x₁:=y₁]…φ on the right at `at`: see derive_parallel */
  Label duration; /* time >= 0 */
  Label domain;   /* ∀s (0 <= s & s <= time -> Q at s), with the solution put into Q */
} SolvedBox;

/* ⊢ [ode & Q]φ, with `time` a fresh variable. All zero if there is no solution. */
SolvedBox derive_solve_box(Goal *goal, Label at, const Expr *time);

typedef struct {
  Goal *allowed; /* ⊢ duration >= 0 & ∀s (0 <= s & s <= duration -> Q at s), at `at` */
  Goal *goal;    /* as in SolvedBox, for that duration */
} SolvedDiamond;

/* ⊢ <ode & Q>φ, run for a given duration, a term about the state in which the ODE starts. */
SolvedDiamond derive_solve_diamond(Goal *goal, Label at, const Expr *duration);

#endif
