/* Lawson and Hanson's method on the normal equations, whose Cholesky factor is kept up to date. */
#include "arith/linear/least_squares.h"

#include <math.h>
#include <string.h>

static const double LEAST_SLOPE = 1e-7; /* relative to the length of the residual */
static const double LEAST_PIVOT = 1e-13;
static const double LEAST_WEIGHT = 1e-13;
enum { FLOPS_PER_UNIT = 40 };

void least_squares_release(LeastSquares *problem) {
  free(problem->cells.items);
  free(problem->columns.items);
  free(problem->residual.items);
  free(problem->in_use.items);
  free(problem->factor.items);
  free(problem->scratch.items);
}

void least_squares_add(LeastSquares *problem, const Cell *cells, size_t count, double appeal) {
  if (problem->residual.count == 0) PUSH(problem->residual, 1);
  double length = 0;
  for (size_t i = 0; i < count; i++) length += cells[i].value * cells[i].value;
  length = sqrt(length);
  PUSH(problem->columns, (Column){.first = problem->cells.count, .count = count, .appeal = appeal});
  for (size_t i = 0; i < count; i++) {
    PUSH(problem->cells, (Cell){cells[i].row, cells[i].value / length});
    while (problem->residual.count <= cells[i].row) PUSH(problem->residual, 0);
  }
}

double least_squares_error(const LeastSquares *problem) {
  double error = 0;
  for (size_t i = 0; i < problem->residual.count; i++)
    error += problem->residual.items[i] * problem->residual.items[i];
  return error;
}

static Column *used_column(const LeastSquares *problem, size_t place) {
  return &problem->columns.items[problem->in_use.items[place]];
}

static double *factor_row(const LeastSquares *problem, size_t row) {
  return problem->factor.items + row * (row + 1) / 2;
}

static double dot(const LeastSquares *problem, const Column *column, const double *vector) {
  const Cell *cells = problem->cells.items + column->first;
  double sum = 0;
  for (size_t i = 0; i < column->count; i++) sum += cells[i].value * vector[cells[i].row];
  return sum;
}

static void add_multiple(const LeastSquares *problem, double *vector, const Column *column,
                         double times) {
  const Cell *cells = problem->cells.items + column->first;
  for (size_t i = 0; i < column->count; i++) vector[cells[i].row] += times * cells[i].value;
}

static double *zeroed_scratch(LeastSquares *problem, size_t count) {
  while (problem->scratch.count <= count) PUSH(problem->scratch, 0);
  return memset(problem->scratch.items, 0, count * sizeof(double));
}

/* Solves factor * result = the products of the vector with the columns in use. */
static void solve_forwards(const LeastSquares *problem, const double *vector, double *result) {
  const size_t count = problem->in_use.count;
  for (size_t i = 0; i < count; i++) {
    const double *row = factor_row(problem, i);
    double sums[2] = {dot(problem, used_column(problem, i), vector), 0};
    for (size_t j = 0; j + 1 < i; j += 2) {
      sums[0] -= row[j] * result[j];
      sums[1] -= row[j + 1] * result[j + 1];
    }
    if (i % 2) sums[0] -= row[i - 1] * result[i - 1];
    result[i] = (sums[0] + sums[1]) / row[i];
  }
  meter_spend(problem->meter, (count * (count + 16) + problem->residual.count) / FLOPS_PER_UNIT);
}

static void solve_backwards(const LeastSquares *problem, double *values) {
  for (size_t i = problem->in_use.count; i-- > 0;) {
    const double *row = factor_row(problem, i);
    const double value = values[i] /= row[i];
    for (size_t j = 0; j < i; j++) values[j] -= row[j] * value;
  }
}

/* Fails if the column depends on those in use. */
static bool take_up(LeastSquares *problem, uint32_t number) {
  const size_t count = problem->in_use.count;
  double *dense = zeroed_scratch(problem, problem->residual.count);
  add_multiple(problem, dense, &problem->columns.items[number], 1);
  while (problem->factor.count < (count + 1) * (count + 2) / 2) PUSH(problem->factor, 0);
  double *row = factor_row(problem, count);
  solve_forwards(problem, dense, row);
  double rest = 1;
  for (size_t i = 0; i < count; i++) rest -= row[i] * row[i];
  if (!(rest > LEAST_PIVOT)) return false;
  row[count] = sqrt(rest);
  PUSH(problem->in_use, number);
  return true;
}

/* Takes a row out of the factor, and rotates the rows below it back into a triangle. */
static void put_down(LeastSquares *problem, size_t place) {
  const size_t count = --problem->in_use.count;
  used_column(problem, place)->weight = 0;
  for (size_t i = place; i < count; i++) {
    const double *next = factor_row(problem, i + 1);
    const double length = sqrt(next[i] * next[i] + next[i + 1] * next[i + 1]);
    const double cosine = next[i] / length;
    const double sine = next[i + 1] / length;
    for (size_t j = i + 1; j <= count; j++) {
      double *pair = factor_row(problem, j) + i;
      const double first = pair[0];
      pair[0] = cosine * first + sine * pair[1];
      pair[1] = cosine * pair[1] - sine * first;
    }
    memcpy(factor_row(problem, i), next, (i + 1) * sizeof(double));
    problem->in_use.items[i] = problem->in_use.items[i + 1];
  }
  meter_spend(problem->meter, (count - place) * count / FLOPS_PER_UNIT);
}

static void compute_residual(LeastSquares *problem) {
  double *residual = memset(problem->residual.items, 0, problem->residual.count * sizeof(double));
  residual[0] = 1;
  for (size_t i = 0; i < problem->in_use.count; i++)
    add_multiple(problem, residual, used_column(problem, i), -used_column(problem, i)->weight);
}

/* Moves the weights towards the best ones, until they are there or one is zero. The step is worked
   out from the residual, which corrects the rounding of earlier steps. */
static bool reach_best_weights(LeastSquares *problem) {
  double *step = zeroed_scratch(problem, problem->in_use.count);
  solve_forwards(problem, problem->residual.items, step);
  solve_backwards(problem, step);
  double share = 1;
  for (size_t i = 0; i < problem->in_use.count; i++) {
    const double weight = used_column(problem, i)->weight;
    if (weight + share * step[i] < 0) share = -weight / step[i];
  }
  for (size_t i = 0; i < problem->in_use.count; i++)
    used_column(problem, i)->weight += share * step[i];
  const size_t before = problem->in_use.count;
  for (size_t i = before; i-- > 0;)
    if (!(used_column(problem, i)->weight > LEAST_WEIGHT)) put_down(problem, i);
  compute_residual(problem);
  return share == 1 || problem->in_use.count == before;
}

static Column *steepest(LeastSquares *problem) {
  const double least = LEAST_SLOPE * sqrt(least_squares_error(problem));
  Column *best = NULL;
  double best_score = 0;
  for (size_t i = 0; i < problem->columns.count; i++) {
    Column *column = &problem->columns.items[i];
    if (column->weight > 0 || column->barred) continue;
    const double slope = dot(problem, column, problem->residual.items);
    if (slope <= least || slope * column->appeal <= best_score) continue;
    best = column;
    best_score = slope * column->appeal;
  }
  meter_spend(problem->meter, 1 + 2 * problem->cells.count / FLOPS_PER_UNIT);
  return best;
}

bool least_squares_improve(LeastSquares *problem) {
  while (meter_left(problem->meter)) {
    Column *column = steepest(problem);
    if (!column) break;
    if (take_up(problem, (uint32_t)(column - problem->columns.items)))
      while (!reach_best_weights(problem)) continue;
    if (column->weight > 0) return true;
    column->barred = true;
  }
  for (size_t i = 0; i < problem->columns.count; i++) problem->columns.items[i].barred = false;
  return false;
}
