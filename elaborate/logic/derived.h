/* Rules that are derived from the primitive ones without any search. Each leaves the formula that
   it works on at its label and on its side, takes a NULL goal as derive() does, and returns the
   goal that is left, or NULL if it does not apply. */
#ifndef LOGIC_DERIVED_H
#define LOGIC_DERIVED_H

#include "logic/derivation.h"

/* not-left or not-right, whichever fits. This one does change the side. */
Goal *derive_negation(Goal *goal, Label at);
/* From <α>φ to [α]!φ on the other side. */
Goal *derive_to_box(Goal *goal, Label at);

/* Moves a formula to a label that is in use, in place of what that has. */
Goal *derive_move(Goal *goal, Label from, Label to);
/* A cut on the side that `at` is on. In the first goal the formula has taken the place of `at`;
   in the second it is opposite, at the label `added`, and the two must close the goal. */
Premises derive_exchange(Goal *goal, Label at, const Expr *formula);
/* Closes a goal that has one formula at both labels, on opposite sides. */
bool derive_meet(Goal *goal, Label a, Label b);

/* Opens ∀ on the right or ∃ on the left. The other formulas call the old value `ghost`; if that
   is NULL, a ghost is made only where one is needed. */
Goal *derive_open(Goal *goal, Label at, const Expr *ghost);
/* Puts a term into ∀ on the left or ∃ on the right, renaming bound variables that would capture
   it. Where it still cannot be substituted, the formula is left as [x:=term]φ. */
Goal *derive_instance(Goal *goal, Label at, const Expr *term);

/* A leading assignment, under a box or diamond on either side: by substitution if admissible, */
Goal *derive_substitution(Goal *goal, Label at);
/* or by an equation, at the label `added`, with `ghost` for the old value in all other formulas, */
Premises derive_equation(Goal *goal, Label at, const Expr *ghost);
/* or the first of these that applies. */
Goal *derive_assignment(Goal *goal, Label at);

/* From the facts [α]φ and [α]ψ to the further fact [α](φ & ψ), at the label `added`. */
Premises derive_both(Goal *goal, Label first, Label second);
/* Closes [x:=θ]…φ, [x:=θ]…!φ ⊢, where both have the same assignments in front. */
bool derive_one_run(Goal *goal, Label holds, Label fails);

/* Runs [y₁:=X₁]…[yₙ:=Xₙ][x₁:=y₁]…[xₙ:=yₙ]φ, as `solve` leaves it on either side, by putting each Xᵢ
   for xᵢ in φ. Fails, with the goal untouched, if that is not admissible. */
Goal *derive_parallel(Goal *goal, Label at, size_t count);
/* What derive_parallel makes of a formula, or NULL. */
const Expr *parallel_result(Pool *pool, const Expr *formula, size_t count);

/* The usual differential cut on ⊢ [ode & Q]φ: first [ode & Q]C, second [ode & Q & C]φ, where the
   new domain is the conjunction of exactly Q and C. */
Premises derive_differential_cut(Goal *goal, Label at, const Expr *cut);

/* Shows `middle` after the program of ⊢ [α]φ or ⊢ <α>φ. First that modality with `middle`; second
   φ, from `middle` at the label `added` and what α does not change. */
Premises derive_through(Goal *goal, Label at, const Expr *middle);

/* With a = b on the left at `equation`, puts b for a throughout the formula (or a for b, if
   `backwards`), also inside opaque terms and programs. Fails where they would be captured. */
Goal *derive_rewrite(Goal *goal, Label at, Label equation, bool backwards);

#endif
