/* What the parts of `auto` share: how a goal is being tried, and what came of it. */
#ifndef AUTO_PLAN_H
#define AUTO_PLAN_H

#include "arith/search.h"

typedef enum { MERGE_IF_MANY, MERGE_ALWAYS, MERGE_NEVER } Merging;

/* The steps that a search has left. They also count against any search that it is part of. */
typedef struct Fuel {
  size_t left;
  struct Fuel *outer;
} Fuel;

/* To try a goal in another way, pass on a changed copy. */
typedef struct {
  Search search;
  Pool *pool;
  Effort effort;
  Fuel *fuel;

  bool doubts_hints; /* a loop's annotation is one guess among others, and not its invariant */
  bool skips_twins;  /* see twins.h */
  Merging merging;   /* see merge.h */
  bool unrolled;     /* the first iteration of a loop has been laid out on the way here */
} Plan;

typedef struct {
  Attempt attempt;
  bool hopeless; /* the goal is false, or the annotations are wrong: more effort cannot help */
} Result;

/* Takes fuel. Returns false if there is none left, or no time. */
bool plan_spend(const Plan *plan, size_t steps);
/* The plan with `fuel` as well, which the caller has filled. */
Plan plan_with_fuel(const Plan *plan, Fuel *fuel);
/* The plan with no more than that effort. */
Plan plan_at_most(const Plan *plan, Effort effort);
/* The plan for one of several ways, which leaves some of the time to the others. */
Plan plan_share(const Plan *plan);

bool is_proved(Result result);
Result result_stuck(Goal *goal, const char *reason, const char *advice);
/* The result of a way that can fail on a true goal. Opens the goal again unless it is proved. */
Result result_of_guess(Goal *goal, Result result);
/* Gives a failure the words that it lacks. */
Result result_explained(Result result, const char *reason, const char *advice);

/* Arithmetic on the goal's first-order formulas. The goal may be NULL. */
Result prove_arithmetic(const Plan *plan, Goal *goal);
/* Whether arithmetic shows the formula in the goal's context. The goal is left as it is. */
bool goal_implies(const Plan *plan, const Goal *goal, const Expr *formula);

/* Whether every run or value counts: a box or ∀ on the right, a diamond or ∃ on the left. */
bool is_universal(const Formula *formula);
/* Whether the proof picks the run or the value. */
bool is_existential(const Formula *formula);
bool has_modality(const Expr *expr);

#endif
