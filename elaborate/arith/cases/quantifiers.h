/* Quantifiers: naming what exists, and choosing instances of what holds for all. */
#ifndef ARITH_CASES_QUANTIFIERS_H
#define ARITH_CASES_QUANTIFIERS_H

#include "arith/cases/tableau.h"

/* Such formulas are costly to evaluate. */
bool has_nested_quantifiers(const Expr *formula);

/* For ∀ on the right and ∃ on the left. */
void open_quantifier(Tableau *tableau, Member member);

/* The rest is for ∀ on the left and ∃ on the right. */
bool literal_is_universal(const Pool *pool, Literal literal);
/* Adds the instances at the ends of the range that the formula's guard gives, such as 0 and t for
   ∀s (0 <= s & s <= t -> φ). */
void instantiate_at_bounds(Tableau *tableau, Member member);
/* The instance, or 0 if the term cannot be put in. */
Literal instance_of(Pool *pool, Literal universal, const Expr *term);
void instantiate(Tableau *tableau, Member member, const Expr *term);

#endif
