/* Sequents: immutable sets of labelled formulas. A change costs a logarithm, and shares the rest.
 */
#ifndef LOGIC_SEQUENT_H
#define LOGIC_SEQUENT_H

#include "logic/expr.h"

/* From 1; a later label is a larger one. 0 is no label. */
typedef uint32_t Label;

/* The equations that assignments and ghosts give are on the left, but are kept apart from the
   facts: they describe the state, and stay when a proof restricts its facts. */
typedef enum { ROLE_FACT, ROLE_STATE, ROLE_GOAL, ROLE_COUNT } Role;

typedef enum {
  IN_FACTS = 1 << ROLE_FACT,
  IN_STATE = 1 << ROLE_STATE,
  IN_LEFT = IN_FACTS | IN_STATE,
  IN_RIGHT = 1 << ROLE_GOAL,
  IN_ALL = IN_LEFT | IN_RIGHT,
} Region;

typedef struct {
  Label label;
  Role role;
  const Expr *expr;
} Formula;

/* Empty when zeroed. */
typedef struct {
  struct SequentNode *trees[ROLE_COUNT];
} Sequent;

bool formula_on_right(const Formula *formula);

/* NULL if there is no such label. */
const Formula *sequent_find(const Sequent *sequent, Label label);
size_t sequent_count(const Sequent *sequent, Region region);
/* The formula with the greatest label below `label`, or NULL. SEQUENT_END is above every label. */
const Formula *sequent_before(const Sequent *sequent, Region region, Label label);
/* The same among the formulas that mention one of the variables, without looking at the others. */
const Formula *sequent_before_mentioning(Pool *pool, const Sequent *sequent, Region region,
                                         Label label, Set variables);
/* The same with the least label above `label`. */
const Formula *sequent_after_mentioning(Pool *pool, const Sequent *sequent, Region region,
                                        Label label, Set variables);

#define SEQUENT_END UINT32_MAX

/* The newest first. */
#define FOR_EACH_FORMULA(formula, sequent, region)                                                 \
  for (const Formula *formula = sequent_before(sequent, region, SEQUENT_END); (formula);           \
       (formula) = sequent_before(sequent, region, (formula)->label))

/* These change the handle and not the shared trees. */
void sequent_put(Pool *pool, Sequent *sequent, Formula formula);
void sequent_remove(Pool *pool, Sequent *sequent, Label label);

#endif
