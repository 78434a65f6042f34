/* The small steps from which the rules for ODEs are derived. Each takes a NULL goal as derive()
   does. */
#ifndef AUTO_ODE_STEPS_H
#define AUTO_ODE_STEPS_H

#include "logic/derivation.h"

/* A goal with ⊢ [ode & Q]φ at `at`, and φ on the left at `initial`. */
typedef struct {
  Goal *goal;
  Label at, initial;
} Invariance;

/* Takes apart every conjunction on the left. */
Goal *derive_facts(Goal *goal);
/* The label of a formula on the left, or 0. */
Label goal_find_fact(const Goal *goal, const Expr *formula);
/* Proves the leading conjuncts of the formula at `at` that are facts, and returns the goal with
   the last conjunct alone. Fails if one of the others is no fact. */
Goal *derive_past_guards(Goal *goal, Label at);
/* Proves a conjunction of facts and `true`. */
bool derive_from_facts(Goal *goal, Label at);

/* On ⊢ [ode & Q]φ. First: φ at the start, where Q is known, at the label `added`. Second: the goal
   with φ on the left there. */
Premises derive_start(Goal *goal, Label at);
/* On ⊢ [ode & Q]φ. First: the condition, from Q. Second: ⊢ [ode & condition]φ. */
Premises derive_condition(Goal *goal, Label at, const Expr *condition);
/* Adds y' = slope*y + offset to the ODE, where the domain has the guards that dG asks for. The
   fact y = start is at the label `added`. */
Premises derive_ghost(Goal *goal, Label at, const Expr *y, const Expr *slope, const Expr *offset,
                      long start);

/* The two cases in the definition of abs, min or max, each with its condition and its value. */
typedef struct {
  Goal *first, *second;
  Label when, value;
} Cases;

Cases derive_cases(Goal *goal, const Expr *term);
/* Adds a*inv(a) = 1, given the fact a != 0. */
Premises derive_cancellation(Goal *goal, const Expr *inverse, Label nonzero);

/* A line of a witness: a fact, or else 1, times another fact, a square and, if the first fact is an
   equation, any term. What is zero is left out. */
typedef struct {
  Label fact, other;
  const Expr *squared, *factor;
} Summand;

/* Closes the goal if the summands add up to a false fact. */
bool derive_sum(Goal *goal, const Summand *summands, size_t count);

#define DERIVE_SUM(goal, ...)                                                                      \
  derive_sum(goal, (const Summand[]){__VA_ARGS__}, COUNT_OF(((const Summand[]){__VA_ARGS__})))

#endif
