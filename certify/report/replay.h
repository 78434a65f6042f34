/* Working out the goal of each step of an accepted proof, and the branches that the steps form. */
#ifndef CERTIFY_REPORT_REPLAY_H
#define CERTIFY_REPORT_REPLAY_H

#include "certify/report/reader.h"

/* Steps are numbered from 1, as the verifier numbers them. 0 is no step. */
typedef struct {
  Goal *goal;
  size_t parent; /* the step of which this goal is a premise */
  size_t branch;
} Replayed;

/* A run of steps that proves one premise. Branch 0 is the whole proof. */
typedef struct {
  const char *title, *family;
  size_t first, last; /* `last` counts the branches within this one too */
  size_t level;
} Branch;

typedef struct {
  Goal *goal;
  size_t parent, place;
} OpenGoal;

typedef struct {
  Pool *pool;
  const Theorem *theorem;
  Derivation *derivation;
  VECTOR(Replayed) steps;
  VECTOR(Branch) branches;
  VECTOR(OpenGoal) open;
  VECTOR(size_t) enclosing; /* the branches that the last step is in, by level */
} Replay;

Replay replay_start(Pool *pool, const Theorem *theorem);
/* Adds one step. Returns false if there is none, or if it does not apply. */
bool replay_step(Replay *replay);
/* Ends the branches that are still open. */
void replay_stop(Replay *replay);
void replay_release(Replay *replay);

#endif
