/* The shapes in which a Positivstellensatz identity is looked for. */
#ifndef ARITH_SQUARES_SHAPE_H
#define ARITH_SQUARES_SHAPE_H

#include "arith/squares/constraints.h"

enum { MAX_FACTORS = 3 };

/* A product of some of a system's facts, which has an unknown multiplier. */
typedef struct {
  size_t facts[MAX_FACTORS], count;
  Relation relation;
  /* The most that the multiplier of an equation, or a root of that of an inequality, may have. */
  slong degree, *limits;
} Product;

typedef struct {
  VECTOR(Product) products;
  double steps; /* a rough estimate, for trying the cheaper shapes first */
} Shape;

/* Every equation, and every product of up to `factors` inequalities, whose degree is at most `rise`
   above that of the system; the same for its degree in each variable. */
Shape shape_of(const Constraints *system, slong rise, size_t factors, Arena *arena);

#endif
