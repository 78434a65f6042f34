/* Finding out which of some guesses make an invariant of a loop. */
#ifndef AUTO_LOOP_INFERENCE_H
#define AUTO_LOOP_INFERENCE_H

#include "auto/plan.h"

typedef enum { GUESS_DROPPED, GUESS_OPEN, GUESS_ASSUMED, GUESS_KEPT } Standing;

typedef struct {
  const Expr *formula;
  Standing standing;
  Set needs; /* the guesses from which it follows that the body keeps this one */
} Guess;

/* Lives in the pool's arena. Nothing here changes the goal that it was started on. */
typedef struct {
  const Plan *plan;
  Goal *start;  /* what is known before the loop */
  Goal *inside; /* what is known before any iteration */
  const Expr *body, *wanted;
  VECTOR(Guess) guesses;
  Set enough; /* the guesses from which `wanted` follows, once it does */
} Inference;

/* For the loop of the modality at `at`. `wanted` is to follow from the invariant, or is NULL. */
Inference inference_start(const Plan *plan, const Goal *goal, Label at, const Expr *wanted);

/* Adds guesses, and keeps those that hold at the start and after the body: one by one and, if
   `jointly`, in groups that need each other. Stops, and returns true, once `wanted` follows. */
bool inference_extend(Inference *inference, Exprs guesses, bool jointly);

/* The conjunction of the kept guesses, without those that `wanted` does not need. */
const Expr *inference_result(const Inference *inference);

#endif
