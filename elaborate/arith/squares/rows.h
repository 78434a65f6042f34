/* Sparse homogeneous linear equations with rational coefficients. */
#ifndef ARITH_SQUARES_ROWS_H
#define ARITH_SQUARES_ROWS_H

#include "arith/squares/budget.h"

typedef struct {
  size_t column;
  fmpq value;
} Cell;

/* The cells are in order of their columns. */
typedef VECTOR(Cell) Row;
typedef VECTOR(Row) Rows;

/* Adds a*b at a column that is not before the row's last. */
void row_add_product(Row *row, size_t column, const fmpq_t a, const fmpq_t b);
void row_clear(Row *row);
void rows_clear(Rows *rows);

/* Takes the columns before `count` out of the rows, by moving a row for each to `definitions`. */
bool rows_eliminate(Rows *rows, size_t count, Rows *definitions, Budget *budget);
/* Sets the first column of each definition from the others, so that they all hold. */
void rows_substitute(const Rows *definitions, fmpq *values);

/* A largest set of independent rows, and for each a column to solve it for. Each of the first
   `triangular` rows has a column that no later one has. */
typedef struct {
  VECTOR(const Row *) rows;
  VECTOR(size_t) columns;
  size_t triangular;
} Pivots;

bool pivots_choose(Pivots *pivots, const Rows *rows, size_t columns, Budget *budget);
void pivots_clear(Pivots *pivots);
/* Changes the values at the pivots' columns so that their rows hold. */
bool pivots_solve(const Pivots *pivots, fmpq *values);
bool rows_hold(const Rows *rows, const fmpq *values);

#endif
