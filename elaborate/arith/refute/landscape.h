/* Formulas without quantifiers, compiled for evaluation in floating point with gradients. */
#ifndef ARITH_REFUTE_LANDSCAPE_H
#define ARITH_REFUTE_LANDSCAPE_H

#include "arith/search.h"

typedef struct {
  ExprKind kind;
  uint32_t exponent;
  size_t part[2];
  double value;
  double size;     /* what the value would be if nothing cancelled: the scale of its error */
  double slope[2]; /* the derivative by each part */
  double adjoint;
} Node;

typedef enum { NEED_ZERO, NEED_NONNEGATIVE, NEED_POSITIVE, NEED_NONZERO } Need;

typedef struct {
  Need need;
  size_t node;
  const Expr *term; /* of that node */
} Literal;

/* Negation normal form. The kind is true, false, and, or, or EXPR_EQUAL for any literal. */
typedef struct {
  ExprKind kind;
  size_t part[2]; /* earlier clauses, or the literal */
} Clause;

/* Parts come before what they are part of, and the first nodes are the inputs. */
typedef struct {
  Pool *pool;
  size_t dimension;
  VECTOR(Node) nodes;
  VECTOR(Literal) literals;
  VECTOR(Clause) clauses;
  VECTOR(size_t) demands; /* the clause of each formula */
  double pole;            /* stands for inv(0) and the roots of negative numbers */
  double steps;           /* the work so far, in estimated microseconds */
  Map node_of, clause_of;
} Landscape;

/* The inputs are variables or opaque terms, and the formulas must have no variable outside them. */
Landscape landscape_of(Pool *pool, const Exprs *inputs, const Exprs *formulas);
void landscape_release(Landscape *landscape);

/* Computes every node. */
void landscape_move(Landscape *landscape, const double *point);
/* At the point of the last move. */
void landscape_gradient(Landscape *landscape, size_t node, double *gradient);

#endif
