/* The identities to try on a system, from the cheapest up: on its core, on that with the other
   facts about the same variables, and on all of it; with rising degrees and longer products. */
#ifndef ARITH_SQUARES_LADDER_H
#define ARITH_SQUARES_LADDER_H

#include "arith/squares/stellensatz.h"

typedef enum { PART_CORE, PART_NEIGHBOURS, PART_ALL, PART_COUNT } Part;

typedef struct {
  Part part;
  Shape shape;
  size_t serial;
} Rung;

typedef struct {
  const Survey *survey;
  Constraints parts[PART_COUNT];
  VECTOR(Rung) rungs;
  size_t next;
  Arena arena;
} Ladder;

void ladder_init(Ladder *ladder, const Constraints *system, const Survey *survey);
void ladder_clear(Ladder *ladder);

/* Goes on through the rungs that are estimated at no more than `most_steps`, until one closes the
   goal or teaches equations. Those are added to `system`, which is a copy of the ladder's. */
IdentityResult ladder_climb(Ladder *ladder, Constraints *system, double most_steps, Budget *budget);

#endif
