/* A path through a program, as terms and conditions about the state in which it starts. Paths only
   guide searches: whatever is read off one is proved or replayed afterwards. */
#ifndef AUTO_PATHS_PATH_H
#define AUTO_PATHS_PATH_H

#include "logic/derivation.h"

/* A statement that a path has run, or a decision that it has made. */
typedef struct Event {
  const Expr *program;
  bool taken;         /* a choice's second branch, or one more iteration of a loop */
  const Expr *choice; /* the variable for the value of x := *, or for an ODE's duration */
  const struct Event *before;
} Event;

/* The lists are interned, so paths that end alike have the same ones. Zeroed, it is the start. */
typedef struct {
  const Expr *values;     /* equations for the variables that have changed */
  const Expr *conditions; /* first-order formulas, the latest first */
  const Expr *choices;    /* the variables in both that stand for free choices, the latest first */
  const Expr *fixed;      /* equations for the choices that have been made, the latest first */
  const Event *last;
} Path;

/* These live in the pool's arena. */
typedef VECTOR(Path) Paths;
typedef VECTOR(const Event *) Events;

const Expr *list_prepend(Pool *pool, const Expr *item, const Expr *list);
/* The formula in normal form, with its comparisons multiplied out and those of numbers decided. */
const Expr *formula_folded(Pool *pool, const Expr *formula);

Path path_with_value(Pool *pool, Path path, const Expr *variable, const Expr *value);
/* If the fact leaves just one number for a variable that has no value yet, gives it that one. */
Path path_with_fact(Pool *pool, Path path, const Expr *formula);
/* The start, with all the values that a goal's facts give in that way. */
Path path_from_facts(const Goal *goal);
/* Adds a condition about the start. Returns false if the path plainly cannot meet it. */
bool path_require(Pool *pool, Path *path, const Expr *condition);

/* What a term or formula is at the end of the path. It must bind none of the path's variables. */
const Expr *path_applied(Pool *pool, Path path, const Expr *expr);
/* The same for a term, multiplied out. */
const Expr *path_term(Pool *pool, Path path, const Expr *term);
/* The conjunction of its conditions. */
const Expr *path_condition(Pool *pool, Path path);
/* For a path that started with ghosts as the values of the `changed` variables: what holds at its
   end, with an equation for each that is `wanted`. A free choice is spoken of through a variable
   that holds it, or else not at all. */
const Expr *path_description(Pool *pool, Path path, Set changed, Set wanted);
/* From the first to the last. */
Events path_events(Pool *pool, Path path);

#endif
