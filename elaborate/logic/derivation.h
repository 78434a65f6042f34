/* Derivations: trees of goals, grown only by the primitive rules of the certificate format.

   A goal may hold fewer formulas than the verifier's will: goal_forget drops formulas without a
   step, and pruning drops steps. So a variable counts as fresh, or as not free, only if it has
   been so all along its branch. Take ghosts from expr_fresh and this never gets in the way. */
#ifndef LOGIC_DERIVATION_H
#define LOGIC_DERIVATION_H

#include "logic/sequent.h"
#include "logic/witness.h"
#include "support/map.h"

typedef enum {
  RULE_ID,
  RULE_TRUE_RIGHT,
  RULE_FALSE_LEFT,
  RULE_CUT,
  RULE_WEAKEN,
  RULE_COPY,
  RULE_NOT_LEFT,
  RULE_NOT_RIGHT,
  RULE_AND_LEFT,
  RULE_AND_RIGHT,
  RULE_OR_LEFT,
  RULE_OR_RIGHT,
  RULE_IMPLIES_LEFT,
  RULE_IMPLIES_RIGHT,
  RULE_EQUIVALENCE,
  RULE_FORALL_RIGHT,
  RULE_EXISTS_LEFT,
  RULE_FORALL_LEFT,
  RULE_EXISTS_RIGHT,
  RULE_ASSIGN,
  RULE_ASSIGN_EQ,
  RULE_GHOST,
  RULE_SWAP,
  RULE_UNFOLD,
  RULE_DUAL,
  RULE_SPLIT,
  RULE_DX,
  RULE_MONO,
  RULE_LOOP,
  RULE_CON,
  RULE_DW,
  RULE_DC,
  RULE_DI,
  RULE_DG,
  RULE_SOLVE,
  RULE_DEFINE,
  RULE_ARITH,
  RULE_FORGET, /* no step of the format: see goal_forget */
} Rule;

enum { MAX_PREMISES = 3, MAX_NEW_LABELS = 2 };

/* A rule and its arguments, named as in the specification. */
typedef struct {
  Rule rule;
  Label at, with;
  Label as[MAX_NEW_LABELS]; /* leave 0 to have new labels chosen */
  const Expr *formula, *term, *ghost;
  const Expr *slope, *offset;
  const Expr *time, *moment, *ghosts, *solution; /* the last two are lists */
  const Witness *witness;
} Step;

const char *rule_name(Rule rule);

/* Where in the source a step comes from. Line 0 is nowhere. */
typedef struct {
  uint32_t line, column;
} Origin;

/* What a ghost variable stands for. Any of these may be NULL. */
typedef struct {
  const char *name;  /* the user's variable */
  const char *state; /* the named state in which that had this value */
  const char *text;
} GhostNote;

typedef struct Goal Goal;

typedef struct {
  Pool *pool;
  const Expr *theorem;
  Goal *root; /* has the theorem on the right at label 1 */
  Label last_label;
  Origin origin;       /* set it at will: each new step records it */
  const char *refusal; /* why the last step that failed did */
  Map fact_names;      /* from labels to strings */
  Map ghost_notes;     /* from the ids of variables to GhostNotes */
  /* Set only to retrace steps that the verifier has accepted. Freshness and the limits on depth
     and on polynomials, which are stricter here than there, are then not checked again. */
  bool retracing;
} Derivation;

/* Only derivation.c, rules.c and prune.c write to a goal. */
struct Goal {
  Derivation *derivation;
  Sequent sequent;
  Set ever_free, ever_mentioned; /* in any sequent from the root to here */
  Set written;                   /* the labels that the step before this goal put or changed */

  const Step *step; /* NULL while the goal is open */
  Origin origin;
  Goal *premises[MAX_PREMISES];
};

Derivation *derivation_new(Pool *pool, const Expr *theorem);
void derivation_free(Derivation *derivation);
/* Annotations for the report. A later one replaces an earlier. */
void derivation_name_fact(Derivation *derivation, Label label, const char *name);
void derivation_explain_ghost(Derivation *derivation, const Expr *ghost, GhostNote note);

/* A fresh variable, noted as such, for a rule that must rename a value that nothing reads. */
const Expr *goal_spare_ghost(const Goal *goal);

/* The premises of a step, in the specification's order, and its new labels. */
typedef struct {
  bool applied;
  Goal *first, *second, *third;
  Label added, also_added;
} Premises;

/* Applies a step to a goal, in place of any that it had. If a condition fails, nothing changes and
   all of the result is zero. The goal may be NULL, with the same result, so a chain of steps needs
   one check, at its end. */
Premises derive(Goal *goal, Step step);
Premises derive_at(Goal *goal, Rule rule, Label at);
/* The one premise of a step, or NULL. */
Goal *derive_next(Goal *goal, Rule rule, Label at);
Premises derive_cut(Goal *goal, const Expr *formula);
bool derive_id(Goal *goal, Label left, Label right);
bool derive_arith(Goal *goal, const Witness *witness);

/* The same goal with fewer formulas. This costs no step in the certificate, where `weaken` does. */
Goal *goal_forget(Goal *goal, Label label);
/* Forgets all but the given formulas and the equations of the state, at a cost that follows only
   the number given. */
Goal *goal_keep(Goal *goal, const Label *labels, size_t count);
/* The same without the equations of the state, unless they are given. */
Goal *goal_keep_only(Goal *goal, const Label *labels, size_t count);

/* An open goal with the same formulas, outside the derivation: for trying something out. */
Goal *goal_copy(const Goal *goal);
/* Gives a goal whatever was derived from a copy of it. */
void goal_adopt(Goal *goal, const Goal *copy);

/* Opens the goal again, dropping whatever was derived from it. */
void goal_reset(Goal *goal);
/* The first open goal at or above this one, or NULL if it is proved. */
Goal *goal_first_open(Goal *goal);

Pool *goal_pool(const Goal *goal);
/* NULL if there is no such label, or no goal. */
const Expr *goal_expr(const Goal *goal, Label label);
bool goal_on_right(const Goal *goal, Label label);

typedef VECTOR(Goal *) Goals;
/* Adds the goal and all above it, in preorder. Release the vector with free(). */
void goal_preorder(Goal *goal, Goals *goals);

#endif
