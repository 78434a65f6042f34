/* A goal as a system of polynomial facts that has to be shown to have no solution. */
#ifndef ARITH_SQUARES_CONSTRAINTS_H
#define ARITH_SQUARES_CONSTRAINTS_H

#include "arith/squares/polynomials.h"
#include "logic/derivation.h"

/* The line of the system's witness gives exactly this polynomial, in this relation to 0. */
typedef struct {
  fmpq_mpoly_t polynomial;
  Relation relation;
  LineNumber line;
} Constraint;

/* Copies share the ring and the witness. Labels stay through cuts, so its lines stay good. */
typedef struct {
  const Ring *ring;
  Witness *witness;
  Goal *goal; /* what is left to close; a cut moves it on */
  VECTOR(Constraint) facts;
} Constraints;

/* With the i-th fact if `wanted` is NULL or `wanted[i]` is true. */
Constraints constraints_copy(const Constraints *system, const bool *wanted);
void constraints_clear(Constraints *system);

void constraints_add(Constraints *system, const fmpq_mpoly_t polynomial, Relation relation,
                     LineNumber line);
/* Adds the comparison at the label, unless it is too large. */
void constraints_read(Constraints *system, Label label);
void constraints_remove(Constraints *system, size_t place);

/* The goal in which a fact that was cut in is still to be shown, and the line for its denial. */
typedef struct {
  Goal *goal;
  LineNumber denial;
} Lemma;

/* Cuts in a fact, which becomes the last. */
Lemma constraints_assume(Constraints *system, const fmpq_mpoly_t polynomial, Relation relation);
/* The system goes on with the fact, and the result with its denial. */
Constraints constraints_split(Constraints *system, const fmpq_mpoly_t polynomial,
                              Relation relation);

/* Closes a goal by a line that is false. */
bool constraints_refute(const Constraints *system, Goal *goal, LineNumber line);
LineNumber line_sum(const Constraints *system, LineNumber a, LineNumber b);
/* The weight is positive, unless the line is the fact of an equation. */
LineNumber line_scaled(const Constraints *system, const Constraint *fact, const fmpq_t weight);

/* A copy of the polynomial of each fact. */
Polynomials constraints_polynomials(const Constraints *system);
slong constraint_degree(const Constraints *system, const Constraint *fact);
/* The greatest degree of a fact in each variable, to be released with free(). */
slong *constraints_degrees(const Constraints *system);

/* An end of the range of a variable x: x - value >= 0 from below, value - x >= 0 from above. */
typedef struct {
  LineNumber line; /* 0 if there is none */
  fmpq_t value;
} Bound;

typedef struct {
  Bound below, above;
} Range;

/* What the facts that are linear in one variable say of each variable. */
Range *constraints_ranges(const Constraints *system);
void ranges_free(Range *ranges, const Ring *ring);

#endif
