/* A goal as a system of polynomial facts that has to be shown to have no solution. */
#ifndef ARITH_SQUARES_SYSTEM_H
#define ARITH_SQUARES_SYSTEM_H

#include "arith/squares/polynomials.h"
#include "logic/derivation.h"

/* The line of the system's witness gives exactly this polynomial, in this relation to 0. */
typedef struct {
  fmpq_mpoly_t polynomial;
  Relation relation;
  LineNumber line;
} Fact;

/* Copies share the ring and the witness. Labels stay through cuts, so its lines stay good. */
typedef struct {
  const Ring *ring;
  Witness *witness;
  Goal *goal; /* what is left to close; a cut moves it on */
  VECTOR(Fact) facts;
} System;

/* With the i-th fact if `wanted` is NULL or `wanted[i]` is true. */
System system_copy(const System *system, const bool *wanted);
void system_clear(System *system);

void system_add(System *system, const fmpq_mpoly_t polynomial, Relation relation, LineNumber line);
/* Adds the comparison at the label, unless it is too large. */
void system_read(System *system, Label label);
void system_remove(System *system, size_t place);

/* The goal in which a fact that was cut in is still to be shown, and the line for its denial. */
typedef struct {
  Goal *goal;
  LineNumber denial;
} Lemma;

/* Cuts in a fact, which becomes the last. */
Lemma system_assume(System *system, const fmpq_mpoly_t polynomial, Relation relation);
/* The system goes on with the fact, and the result with its denial. */
System system_split(System *system, const fmpq_mpoly_t polynomial, Relation relation);

/* Closes a goal by a line that is false. */
bool system_refute(const System *system, Goal *goal, LineNumber line);
LineNumber line_sum(const System *system, LineNumber a, LineNumber b);
/* The weight is positive, unless the line is the fact of an equation. */
LineNumber line_scaled(const System *system, const Fact *fact, const fmpq_t weight);

slong fact_degree(const System *system, const Fact *fact);
/* The greatest degree of a fact in each variable, to be released with free(). */
slong *system_degrees(const System *system);

/* An end of the range of a variable x: x - value >= 0 from below, value - x >= 0 from above. */
typedef struct {
  LineNumber line; /* 0 if there is none */
  fmpq_t value;
} Bound;

typedef struct {
  Bound below, above;
} Range;

/* What the facts that are linear in one variable say of each variable. */
Range *system_ranges(const System *system);
void ranges_free(Range *ranges, const Ring *ring);

#endif
