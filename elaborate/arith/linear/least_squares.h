/* Non-negative least squares in floating point, by Lawson and Hanson's method, with columns that
   may arrive at any time. It writes the unit vector of row 0 as a non-negative combination of the
   columns, as nearly as it can. Unlike the simplex it does not stall where most rows must be zero,
   and what is left over shows which columns would help. */
#ifndef ARITH_LINEAR_LEAST_SQUARES_H
#define ARITH_LINEAR_LEAST_SQUARES_H

#include "arith/meter.h"

typedef struct {
  uint32_t row;
  double value;
} Cell;

typedef struct {
  size_t first, count; /* of its cells */
  double appeal;
  double weight; /* positive just if the column is in use */
  bool barred;   /* rounding makes it useless for now */
} Column;

/* Zero it but for the budget. */
typedef struct {
  Meter *meter;
  VECTOR(Cell) cells;
  VECTOR(Column) columns;
  VECTOR(double) residual; /* by row: the target less the combination */
  VECTOR(uint32_t) in_use;
  VECTOR(double) factor; /* the Cholesky factor of the columns in use, row by row */
  VECTOR(double) scratch;
} LeastSquares;

void least_squares_release(LeastSquares *problem);

/* Of two columns that would help equally, the one with more appeal is taken. */
void least_squares_add(LeastSquares *problem, const Cell *cells, size_t count, double appeal);
/* Takes one more column into use. Returns false if none would help. */
bool least_squares_improve(LeastSquares *problem);
/* The square of the length of the residual. */
double least_squares_error(const LeastSquares *problem);

#endif
