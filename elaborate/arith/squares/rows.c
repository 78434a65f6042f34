/* Sparse homogeneous linear equations. Pivots are chosen in floating point, and used exactly. */
#include "arith/squares/rows.h"

#include <flint/fmpq_mat.h>
#include <math.h>

/* Relative to the largest number in a row. */
static const double LEAST_LONE_PIVOT = 0.01, LEAST_PIVOT = 1e-10;

void row_add_product(Row *row, size_t column, const fmpq_t a, const fmpq_t b) {
  if (row->count == 0 || row->items[row->count - 1].column != column)
    PUSH(*row, (Cell){column, {0, 1}});
  fmpq *value = &row->items[row->count - 1].value;
  fmpq_addmul(value, a, b);
  if (!fmpq_is_zero(value)) return;
  fmpq_clear(value);
  row->count--;
}

void row_clear(Row *row) {
  for (size_t i = 0; i < row->count; i++) fmpq_clear(&row->items[i].value);
  free(row->items);
  *row = (Row){0};
}

void rows_clear(Rows *rows) {
  for (size_t i = 0; i < rows->count; i++) row_clear(rows->items + i);
  free(rows->items);
  *rows = (Rows){0};
}

/* Both rows start at the same column. */
static void cancel_first(Row *row, const Row *definition) {
  fmpq_t ratio;
  fmpq_init(ratio);
  fmpq_div(ratio, &row->items[0].value, &definition->items[0].value);
  fmpq_neg(ratio, ratio);
  Row result = {0};
  size_t i = 0;
  for (size_t j = 0; j < definition->count; j++) {
    const Cell *cell = &definition->items[j];
    while (i < row->count && row->items[i].column <= cell->column) PUSH(result, row->items[i++]);
    row_add_product(&result, cell->column, ratio, &cell->value);
  }
  while (i < row->count) PUSH(result, row->items[i++]);
  free(row->items);
  *row = result;
  fmpq_clear(ratio);
}

bool rows_eliminate(Rows *rows, size_t count, Rows *definitions, Budget *budget) {
  while (definitions->count < count) PUSH(*definitions, (Row){0});
  for (size_t i = 0; i < rows->count; i++) {
    Row *row = &rows->items[i];
    while (row->count > 0 && row->items[0].column < count) {
      Row *definition = &definitions->items[row->items[0].column];
      if (definition->count == 0) {
        *definition = *row;
        *row = (Row){0};
        break;
      }
      const double words = 1 + (double)fmpq_height_bits(&row->items[0].value) / 32;
      if (!budget_spend(budget,
                        0.1 * words * (double)definition->count + 0.01 * (double)row->count))
        return false;
      cancel_first(row, definition);
    }
  }
  return true;
}

static void row_value(fmpq_t sum, const Row *row, const fmpq *values) {
  fmpq_zero(sum);
  for (size_t i = 0; i < row->count; i++)
    fmpq_addmul(sum, &row->items[i].value, values + row->items[i].column);
}

static const fmpq *coefficient_at(const Row *row, size_t column) {
  for (size_t i = 0; i < row->count && row->items[i].column <= column; i++)
    if (row->items[i].column == column) return &row->items[i].value;
  return NULL;
}

static void solve_for(const Row *row, size_t column, fmpq *values) {
  fmpq_t excess;
  fmpq_init(excess);
  row_value(excess, row, values);
  fmpq_div(excess, excess, coefficient_at(row, column));
  fmpq_sub(values + column, values + column, excess);
  fmpq_clear(excess);
}

void rows_substitute(const Rows *definitions, fmpq *values) {
  for (size_t i = definitions->count; i-- > 0;)
    if (definitions->items[i].count > 0) solve_for(&definitions->items[i], i, values);
}

bool rows_hold(const Rows *rows, const fmpq *values) {
  fmpq_t sum;
  fmpq_init(sum);
  for (size_t i = 0; i < rows->count && fmpq_is_zero(sum); i++)
    row_value(sum, &rows->items[i], values);
  const bool hold = fmpq_is_zero(sum);
  fmpq_clear(sum);
  return hold;
}

static double largest_in(const Row *row) {
  double largest = 0;
  for (size_t i = 0; i < row->count; i++)
    largest = fmax(largest, fabs(fmpq_get_d(&row->items[i].value)));
  return largest;
}

static void add_pivot(Pivots *pivots, const Row *row, size_t column) {
  PUSH(pivots->rows, row);
  PUSH(pivots->columns, column);
}

/* The largest cell whose column is in no other row that is left, or NULL. */
static const Cell *lone_cell(const Row *row, const size_t *uses) {
  const Cell *best = NULL;
  double size = 0;
  for (const Cell *cell = row->items; cell < row->items + row->count; cell++) {
    if (uses[cell->column] > 1 || fabs(fmpq_get_d(&cell->value)) <= size) continue;
    best = cell;
    size = fabs(fmpq_get_d(&cell->value));
  }
  return best && size >= LEAST_LONE_PIVOT * largest_in(row) ? best : NULL;
}

typedef VECTOR(const Row *) RowList;

static void peel(Pivots *pivots, RowList *left, size_t *uses) {
  for (size_t before = 0; before != left->count;) {
    before = left->count;
    const size_t first = pivots->rows.count;
    left->count = 0;
    for (size_t i = 0; i < before; i++) {
      const Cell *cell = lone_cell(left->items[i], uses);
      if (cell)
        add_pivot(pivots, left->items[i], cell->column);
      else
        left->items[left->count++] = left->items[i];
    }
    for (size_t i = first; i < pivots->rows.count; i++)
      for (size_t j = 0; j < pivots->rows.items[i]->count; j++)
        uses[pivots->rows.items[i]->items[j].column]--;
  }
  pivots->triangular = pivots->rows.count;
}

/* Gaussian elimination, row by row, on the largest number that each has left. */
static void choose_dense(Pivots *pivots, const RowList *left, const size_t *places, size_t width,
                         const size_t *columns) {
  double *matrix = allocate(left->count * width + 1, sizeof *matrix);
  for (size_t i = 0; i < left->count; i++) {
    const Row *row = left->items[i];
    double *line = matrix + (pivots->rows.count - pivots->triangular) * width;
    for (size_t j = 0; j < width; j++) line[j] = 0;
    for (size_t j = 0; j < row->count; j++)
      line[places[row->items[j].column]] = fmpq_get_d(&row->items[j].value);
    for (size_t k = pivots->triangular; k < pivots->rows.count; k++) {
      const double *earlier = matrix + (k - pivots->triangular) * width;
      const size_t place = places[pivots->columns.items[k]];
      const double ratio = line[place] / earlier[place];
      for (size_t j = 0; ratio != 0 && j < width; j++) line[j] -= ratio * earlier[j];
    }
    size_t best = 0;
    for (size_t j = 0; j < width; j++)
      if (fabs(line[j]) > fabs(line[best])) best = j;
    if (fabs(line[best]) > LEAST_PIVOT * largest_in(row)) add_pivot(pivots, row, columns[best]);
  }
  free(matrix);
}

bool pivots_choose(Pivots *pivots, const Rows *rows, size_t columns, Budget *budget) {
  size_t *uses = allocate(columns + 1, sizeof *uses);
  RowList left = {0};
  for (const Row *row = rows->items; row < rows->items + rows->count; row++) {
    if (row->count > 0) PUSH(left, row);
    for (size_t j = 0; j < row->count; j++) uses[row->items[j].column]++;
  }
  peel(pivots, &left, uses);

  size_t *used = allocate(columns + 1, sizeof *used);
  size_t *places = allocate(columns + 1, sizeof *places);
  size_t width = 0;
  for (size_t column = 0; column < columns; column++) {
    places[column] = width;
    if (uses[column] > 0) used[width++] = column;
  }
  const double cells = (double)left.count * (double)width;
  const bool affordable = budget_spend(budget, cells * (20 + (double)left.count / 4) / 1000);
  if (affordable) choose_dense(pivots, &left, places, width, used);
  free(places);
  free(used);
  free(left.items);
  free(uses);
  return affordable;
}

void pivots_clear(Pivots *pivots) {
  free(pivots->rows.items);
  free(pivots->columns.items);
  *pivots = (Pivots){0};
}

static bool solve_dense(const Pivots *pivots, fmpq *values) {
  const slong size = (slong)(pivots->rows.count - pivots->triangular);
  if (size == 0) return true;
  const size_t *columns = pivots->columns.items + pivots->triangular;
  Map places = {0};
  for (slong j = 0; j < size; j++) map_put_number(&places, columns[j], (size_t)j + 1);
  fmpq_mat_t matrix, excess, change;
  fmpq_mat_init(matrix, size, size);
  fmpq_mat_init(excess, size, 1);
  fmpq_mat_init(change, size, 1);
  for (slong i = 0; i < size; i++) {
    const Row *row = pivots->rows.items[pivots->triangular + (size_t)i];
    row_value(fmpq_mat_entry(excess, i, 0), row, values);
    for (size_t j = 0; j < row->count; j++) {
      const size_t place = map_get_number(&places, row->items[j].column);
      if (place) fmpq_set(fmpq_mat_entry(matrix, i, (slong)place - 1), &row->items[j].value);
    }
  }
  const bool solved = fmpq_mat_solve(change, matrix, excess);
  for (slong j = 0; solved && j < size; j++)
    fmpq_sub(values + columns[j], values + columns[j], fmpq_mat_entry(change, j, 0));
  fmpq_mat_clear(change);
  fmpq_mat_clear(excess);
  fmpq_mat_clear(matrix);
  map_release(&places);
  return solved;
}

bool pivots_solve(const Pivots *pivots, fmpq *values) {
  if (!solve_dense(pivots, values)) return false;
  for (size_t i = pivots->triangular; i-- > 0;)
    solve_for(pivots->rows.items[i], pivots->columns.items[i], values);
  return true;
}
