/* Choosing the formulas that a search gets, so that its cost follows the goal and not the length of
   the proof so far. */
#ifndef KAISAR_RELEVANCE_H
#define KAISAR_RELEVANCE_H

#include "kaisar/scope.h"

/* The facts that a step may use: all of them, or those that `using` has listed. */
typedef struct {
  bool listed;
  Labels facts;
  const char *remark; /* NULL, or lines for the message if the search fails */
} Grounds;

typedef struct {
  Labels labels; /* release the items with free() */
  bool complete; /* nothing that was left out can matter */
} Selection;

/* The goals, the listed facts, and about `budget` more formulas: the facts and equations of the
   state that are nearest to them by shared variables, and newest. `shortcuts`, unless NULL, gives
   other labels to take for those of the equations. */
Selection select_relevant(const Scope *scope, const Grounds *grounds, size_t budget,
                          const Map *shortcuts);

#endif
