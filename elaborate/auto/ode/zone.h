/* Finding points at which a formula holds, in floating point. This only ever guides a search. */
#ifndef AUTO_ODE_ZONE_H
#define AUTO_ODE_ZONE_H

#include "logic/expr.h"

typedef struct Zone Zone;

/* Points, as in tape.h, one after another. Empty when zeroed but for the width. */
typedef struct {
  size_t width, count;
  VECTOR(double) numbers;
} Points;

void points_add(Points *points, const double *point);
const double *points_at(const Points *points, size_t i);

/* A quantifier or a program in the formula counts as true. */
Zone *zone_new(Pool *pool, const Expr *formula, Set variables);
void zone_free(Zone *zone);

/* Whether the formula holds beyond the doubt of rounding: strict comparisons need a margin. */
bool zone_has(Zone *zone, const double *point);
/* Whether the formula is false even if the point is off by this share of its size. */
bool zone_lacks(Zone *zone, const double *point, double error);

/* Moves the point into the zone, by Newton's method. */
bool zone_enter(Zone *zone, double *point);
/* The same from random points, which differ from one call to the next. */
bool zone_sample(Zone *zone, size_t tries, double *point);
/* The least value of the term that descent from the best of these points of the zone finds.
   Minus infinity if there seems to be no bound, or there is no point. */
double zone_least(Zone *zone, const Expr *term, const Points *starts);

#endif
