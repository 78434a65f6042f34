/* Facts about polynomials, each with the reason why it holds. A reason becomes lines of a witness
   only if a contradiction comes to rest on it. */
#ifndef ARITH_ALGEBRA_FACT_H
#define ARITH_ALGEBRA_FACT_H

#include "arith/algebra/poly.h"
#include "arith/linear/simplex.h"
#include "arith/plan.h"

typedef struct Reason Reason;

/* The polynomial is zero, nonzero, non-negative or positive. A zeroed Fact is no fact. */
typedef struct {
  Poly *poly;
  Signs signs;
  Reason *reason; /* for a nonzero polynomial, why its square is positive */
  bool from_goal; /* it rests on the conclusion, so it is likely to matter */
} Fact;

typedef VECTOR(Fact) Facts;

/* No fact if the comparison is too large. */
Fact fact_of_literal(Algebra *algebra, Literal comparison);

/* Two facts of which just one holds. */
typedef struct {
  Fact holds, fails;
} Supposition;

Supposition suppose(Algebra *algebra, Poly *poly, Signs signs);
/* What was supposed, given a contradiction that follows from its failing. */
Fact fact_by_contradiction(Algebra *algebra, Supposition supposition, Fact absurd);

/* Of the operations, only these three take a nonzero fact. */
Fact fact_scale(Algebra *algebra, Fact fact, const fmpq_t factor); /* positive, for an inequality */
Fact fact_positive_square(Algebra *algebra, Fact nonzero);
/* The fact times a positive one, or as it is if `scale` is no fact, plus a multiple of an equation.
   For a fact that is no inequality, `scale` need only be nonzero. */
Fact fact_rewrite(Algebra *algebra, Fact fact, Fact scale, Fact equation, Poly *multiplier);

Fact fact_square(Algebra *algebra, Poly *root);
/* In these two, an operand that is no fact is left out. */
Fact fact_sum(Algebra *algebra, Fact a, Fact b);
Fact fact_product(Algebra *algebra, Fact a, Fact b);
Fact fact_multiple(Algebra *algebra, Fact equation, Poly *multiplier);
/* The contradiction that the simplex found, where its tags are places in `facts`. */
Fact fact_of_conflict(Algebra *algebra, const Fact *facts, Conflict conflict);

/* Whether the polynomial is a constant that lacks the sign. */
bool fact_is_absurd(const Algebra *algebra, Fact fact);

/* A literal that says just the fact, and can be used in plans. */
Literal fact_literal(Algebra *algebra, Fact fact);
/* The plans rely on the lemmas that fact_by_contradiction has made, until those are discharged. */
const Plan *plan_of_absurdity(Algebra *algebra, Fact absurd);
bool plan_rests_on(const Plan *plan, Fact supposed);
const Plan *plan_of_supposition(Algebra *algebra, Supposition supposition, const Plan *holds,
                                const Plan *fails);
/* Proves and forgets all lemmas but the first `kept`. The plan may be NULL. */
const Plan *discharge_lemmas(Algebra *algebra, const Plan *plan, size_t kept);

#endif
