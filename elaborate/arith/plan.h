/* Plans: proofs that speak of literals and not of labels. The search builds plans, shares them
   between branches and drops the steps that turn out to be idle. Only a finished plan is applied to
   the goal, so a search that fails leaves nothing behind. */
#ifndef ARITH_PLAN_H
#define ARITH_PLAN_H

#include "arith/literal.h"
#include "logic/derivation.h"

/* A rule, with literals where a Step has labels, in its witness too. Some stand for derived rules:
   `forall-left` and `exists-right` also substitute the term, `assign` runs all leading assignments,
   `swap` renames the bound variable `argument` to `fresh`, and `assign-eq` closes
   ⊢ a = b -> f(a) = f(b), where b does not contain a. */
typedef struct {
  Rule rule;
  Literal at;
  const Expr *argument; /* the formula or term */
  const Expr *fresh;
  const Witness *witness;
} Move;

typedef struct Plan Plan;
struct Plan {
  Move move;
  const Plan *premises[2];
  Set used;       /* the literals that it relies on */
  bool has_fresh; /* it brings in a variable, so it holds only where it was made */
};

/* The plan of a premise, and the literals that the move adds there (or 0). */
typedef struct {
  const Plan *plan;
  Literal added[2];
} Branch;

/* Branches that the move does not have are zeroed. */
const Plan *plan_new(Arena *arena, Move move, Branch first, Branch second);
/* From a literal and its opposite. */
const Plan *plan_clash(Arena *arena, Literal literal);
const Plan *plan_witness(Arena *arena, const Witness *witness);
/* By cases on a literal: one plan for where it holds, and one for where its opposite does. */
const Plan *plan_cases(Arena *arena, const Pool *pool, Literal literal, const Plan *holds,
                       const Plan *fails);
bool plan_uses(const Plan *plan, Literal literal);

/* The plan of a finished proof that opens no quantifier and runs no program; else NULL. */
const Plan *plan_of_proof(Arena *arena, Goal *goal);

/* What the move `assign` makes of a formula: NULL unless it is assignments, and then no program. */
const Expr *without_assignments(Pool *pool, const Expr *formula);

/* Proves the goal, whose formulas at the labels include all that the plan uses, or leaves it open.
 */
bool plan_apply(const Plan *plan, Goal *goal, const Label *labels, size_t count);

#endif
