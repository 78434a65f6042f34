/* Refuting a conjunction of comparisons, with opaque terms as mere atoms. */
#ifndef ARITH_ALGEBRA_CONJUNCTION_H
#define ARITH_ALGEBRA_CONJUNCTION_H

#include "arith/meter.h"
#include "arith/plan.h"

typedef enum {
  REACH_EQUATIONS, /* only simplify */
  REACH_PRODUCTS,  /* also try products, and cases on signs */
  REACH_SQUARES,   /* also call the semidefinite solver, which may crash */
  REACH_ALL,       /* and give that all its effort */
} Reach;

typedef struct {
  Literal literal;
  bool from_goal;
} Conjunct;

typedef struct {
  Pool *pool;
  Meter *meter;
  Arena *plans;
  Reach reach;
} Means;

/* NULL if it finds no contradiction. */
const Plan *conjunction_refute(Means means, const Conjunct *conjuncts, size_t count);

#endif
