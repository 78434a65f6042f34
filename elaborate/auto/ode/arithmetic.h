/* Arithmetic for a search that tries many false goals, with many facts that do not matter: points
   found in floating point tell which goals are worth a proof, and from which facts. */
#ifndef AUTO_ODE_ARITHMETIC_H
#define AUTO_ODE_ARITHMETIC_H

#include "arith/search.h"

/* Whether a point is found at which the formula and all of the facts hold. If not, and `core` is
   not NULL, it gets a few of the facts that seem to exclude the formula, the early ones by choice.
 */
bool seems_possible(Pool *pool, const Expr *formula, Exprs facts, Exprs *core);

/* Like arith_prove. The goal may be NULL. */
Attempt prove_guided(const Search *search, Goal *goal, Effort effort);

/* Adds a fact, unless it is there, that follows easily from the others. It is at `added`. */
Premises prove_fact(const Search *search, Goal *goal, const Expr *fact);
/* The same from the given facts alone, of which there may be none. */
Premises prove_fact_from(const Search *search, Goal *goal, const Expr *fact, Exprs facts);

/* On ⊢ [ode & Q]φ: cuts in a formula that follows from the domain, or returns NULL. */
Goal *cut_consequence(const Search *search, Goal *goal, Label at, const Expr *formula,
                      Effort effort);
/* Cuts in an inequality that the given facts imply at the start, by derive_darboux_within. First:
   the side goal that is left. Second: the goal. */
Premises cut_darboux(const Search *search, Goal *goal, Label at, const Expr *inequality,
                     const Expr *cofactor, Exprs start_facts);

bool attempt_proved(Attempt attempt);
/* A search with a share of the time that is left, so that one idea cannot starve the others. */
Search search_share(const Search *search, double share);

#endif
