/* Witnesses of arithmetic: building them, and checking them as the verifier will. */
#ifndef LOGIC_WITNESS_H
#define LOGIC_WITNESS_H

#include "logic/polynomial.h"
#include "logic/sequent.h"

typedef enum { LINE_FACT, LINE_SQUARE, LINE_PRODUCT, LINE_SUM, LINE_MULTIPLE } LineKind;

/* From 1. */
typedef uint32_t LineNumber;

typedef struct {
  LineKind kind;
  Label at;
  VECTOR(LineNumber) lines;
  Exprs terms;
  VECTOR(const char *) by; /* rationals, spelled as in a certificate */
} Line;

/* Lives in the pool's arena. Lines that the last one does not depend on do no harm: they are left
   out when the witness is used. */
typedef struct {
  Pool *pool;
  VECTOR(Line) lines;
} Witness;

Witness *witness_new(Pool *pool);

/* Each adds a line and returns its number. */
LineNumber witness_fact(Witness *witness, Label at);
LineNumber witness_square(Witness *witness, const Ring *ring, const fmpq_mpoly_t root);
LineNumber witness_square_term(Witness *witness, const Expr *root);
LineNumber witness_product(Witness *witness, LineNumber a, LineNumber b);
/* `weights` is an array of positive rationals, or NULL for all ones. */
LineNumber witness_sum(Witness *witness, const LineNumber *lines, const fmpq *weights,
                       size_t count);
LineNumber witness_multiple(Witness *witness, LineNumber equation, const Ring *ring,
                            const fmpq_mpoly_t factor);
/* The equation times a rational times one term. */
LineNumber witness_multiple_term(Witness *witness, LineNumber equation, const char *rational,
                                 const Expr *term);

/* A copy with only the lines that the last depends on. */
Witness *witness_trim(const Witness *witness);

typedef enum { RELATION_ZERO, RELATION_NONNEGATIVE, RELATION_POSITIVE } Relation;

/* What a `fact` line says of a comparison: plus - minus, squared or not, has that relation. */
typedef struct {
  const Expr *plus, *minus;
  bool squared;
  Relation relation;
} Reading;

Reading comparison_reading(const Expr *comparison, bool on_right);

/* NULL if the witness closes the sequent, else why not. */
const char *witness_check(const Witness *witness, const Sequent *sequent);

/* What a line says. `term` is its polynomial, or NULL if that is too long. */
typedef struct {
  const Expr *term;
  Relation relation;
} Finding;

/* Checks the witness and, if it passes, fills in one finding for each line. */
const char *witness_explain(const Witness *witness, const Sequent *sequent, Finding *findings,
                            slong most_monomials);

#endif
