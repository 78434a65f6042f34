/* The state of the search by cases: the literals of the current branch, and how it came by them. */
#ifndef ARITH_CASES_TABLEAU_H
#define ARITH_CASES_TABLEAU_H

#include "arith/algebra/conjunction.h"
#include "arith/linear/simplex.h"

/* What a tableau has worked out about a comparison. */
typedef struct {
  Signs signs;
  Form *form;     /* NULL if the comparison is too large or constant */
  Signs constant; /* its value, if it is constant */
  bool nonlinear;
  Set raised, lowered; /* the opaque atoms whose rising, or falling, could make it fail */
} Comparison;

/* A literal of the branch. */
typedef struct {
  Literal literal;
  bool from_goal;
  uint32_t depth; /* the number of cases above it */
} Member;

/* A move with one premise, or a cut whose other premise is done. */
typedef struct {
  Move move;
  Literal added[2];
  const Plan *(*lemma)(Arena *plans, Pool *pool, const Expr *term, Literal claim);
} Inference;

typedef struct {
  Means means;
  Meter meter;
  long leaf_units; /* the most that one conjunction may cost */
  Arena arena;
  Simplex *simplex;
  Map comparisons; /* from literals */
  Map places;      /* from the literals of the branch to their places in `members`, plus one */
  VECTOR(Member) members;
  size_t expanded; /* the members before this have been taken apart */
  VECTOR(Inference) inferences;
  uint32_t depth;
  VECTOR(const Plan *) learned; /* plans that have closed other branches */

  Set taken_names;     /* the variables that have been free in the goal */
  Map name_owners;     /* from a variable to the quantified formula that was opened with it */
  Map new_names;       /* from a quantified formula or a term to a fresh variable for it */
  Map candidates;      /* from a universal literal to its terms */
  uint32_t guessed_at; /* the depth of the last instance that was tried, or 0 */
  unsigned guesses_left;

  bool met_nonlinear; /* some conjunction has resisted */

  /* Of the branch that stayed open. */
  bool linear;
  bool satisfiable; /* for certain */
  Valuation point;
} Tableau;

/* Where to come back to. */
typedef struct {
  size_t members, inferences, bounds;
} Mark;

void tableau_init(Tableau *tableau, const Search *search, const Goal *goal);
void tableau_release(Tableau *tableau);

bool tableau_has(const Tableau *tableau, Literal literal);
const Comparison *tableau_comparison(Tableau *tableau, Literal literal);

Mark tableau_mark(const Tableau *tableau);
/* Returns false if the branch has the literal already. */
bool tableau_add(Tableau *tableau, Literal literal, bool from_goal);
void tableau_infer(Tableau *tableau, Inference inference, bool from_goal);
/* Takes the new members apart as far as that needs no cases. Returns a plan if the branch closes
   by that or by linear arithmetic. */
const Plan *tableau_expand(Tableau *tableau);
/* Goes back to the mark, and puts the inferences since then that the plan needs in front of it. */
const Plan *tableau_return(Tableau *tableau, Mark mark, const Plan *plan);

#endif
