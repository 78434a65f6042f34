/* Facial reduction, with the kernel recovered by lattice reduction.

   Give the whole vectors v the squared length |v|^2 + v'Xv/error. Those in the kernel of X are
   short and all others long, so a reduced basis starts with the kernel and then jumps in length. If
   the kernel is irrational, the jump comes after the least rational space that holds it, which is
   what a rational matrix has to vanish on. */
#include "arith/squares/face.h"

#include "arith/squares/lapack.h"

#include <flint/fmpz_lll.h>
#include <math.h>
#include <string.h>

static const double LEAST_JUMP = 4;
static const double UNIT = 256; /* of the lattice, so that its rounding does not matter */

static double vanishing(double error) {
  return fmin(fmax(100 * error, 1e-8), 1e-4);
}

bool face_drop_members(const Ring *ring, Polynomials *basis, const double *matrix, double error) {
  const size_t size = basis->count;
  bool *unused = allocate(size + 1, sizeof *unused);
  for (size_t i = 0; i < size; i++) unused[i] = matrix[i * size + i] < vanishing(error);
  polynomials_remove(basis, ring, unused);
  free(unused);
  return basis->count < size;
}

/* By floating point alone: the lattices here have short numbers, and nothing rests on the result.
 */
static void reduce_lattice(fmpz_mat_t lattice, fmpz_mat_t transform) {
  fmpz_lll_t settings;
  fmpz_lll_context_init_default(settings);
  fmpz_lll_d(lattice, transform, settings);
}

/* The lengths of the rows after Gram-Schmidt. */
static void measure_rows(const fmpz_mat_t lattice, double *lengths) {
  const slong size = fmpz_mat_nrows(lattice);
  double *rows = allocate((size_t)(size * size), sizeof *rows);
  for (slong i = 0; i < size; i++) {
    double *row = rows + i * size;
    for (slong j = 0; j < size; j++) row[j] = fmpz_get_d(fmpz_mat_entry(lattice, i, j));
    for (const double *unit = rows; unit < row; unit += size) {
      double along = 0;
      for (slong j = 0; j < size; j++) along += row[j] * unit[j];
      for (slong j = 0; j < size; j++) row[j] -= along * unit[j];
    }
    lengths[i] = 0;
    for (slong j = 0; j < size; j++) lengths[i] = hypot(lengths[i], row[j]);
    for (slong j = 0; j < size; j++) row[j] /= lengths[i];
  }
  free(rows);
}

/* The number of rows, at least `least`, before the greatest jump; or all if there is none. */
static slong rows_before_jump(const fmpz_mat_t lattice, slong least) {
  const slong size = fmpz_mat_nrows(lattice);
  double *lengths = allocate((size_t)size, sizeof *lengths);
  measure_rows(lattice, lengths);
  slong best = size;
  double best_jump = LEAST_JUMP;
  double before = 0;
  for (slong count = 1; count < size; count++) {
    before = fmax(before, lengths[count - 1]);
    double after = INFINITY;
    for (slong i = count; i < size; i++) after = fmin(after, lengths[i]);
    if (count < least || after / before <= best_jump) continue;
    best = count;
    best_jump = after / before;
  }
  free(lengths);
  return best;
}

/* The last columns of the inverse are orthogonal to the first rows. */
static void replace_basis(const Ring *ring, Polynomials *basis, const fmpz_mat_t transform,
                          slong kernel) {
  const slong size = (slong)basis->count;
  fmpz_mat_t inverse, range;
  fmpz_mat_init(inverse, size, size);
  fmpz_mat_init(range, size - kernel, size);
  fmpz_t determinant;
  fmpz_init(determinant);
  fmpz_mat_inv(inverse, determinant, transform);
  for (slong i = kernel; i < size; i++)
    for (slong j = 0; j < size; j++)
      fmpz_divexact(fmpz_mat_entry(range, i - kernel, j), fmpz_mat_entry(inverse, j, i),
                    determinant);
  if (size - kernel > 1) reduce_lattice(range, NULL);

  Polynomials smaller = {0};
  fmpq_mpoly_t term;
  fmpq_mpoly_init(term, ring->context);
  for (slong i = 0; i < size - kernel; i++) {
    fmpq_mpoly_struct *member = polynomials_add(&smaller, ring);
    for (slong j = 0; j < size; j++) {
      fmpq_mpoly_scalar_mul_fmpz(term, basis->items + j, fmpz_mat_entry(range, i, j),
                                 ring->context);
      fmpq_mpoly_add(member, member, term, ring->context);
    }
  }
  polynomials_clear(basis, ring);
  *basis = smaller;
  fmpq_mpoly_clear(term, ring->context);
  fmpz_clear(determinant);
  fmpz_mat_clear(range);
  fmpz_mat_clear(inverse);
}

static void drop_kernel(const Ring *ring, Polynomials *basis, const double *vectors,
                        const double *values, slong nullity, double error) {
  const slong size = (slong)basis->count;
  const double noise = fmax(fmax(values[nullity - 1], error), 1e-13);
  fmpz_mat_t lattice, transform;
  fmpz_mat_init(lattice, size, size);
  fmpz_mat_init(transform, size, size);
  fmpz_mat_one(transform);
  for (slong j = 0; j < size; j++) {
    const double stretch = UNIT * (j < nullity ? 1 : sqrt(1 + values[j] / noise));
    for (slong i = 0; i < size; i++)
      fmpz_set_d(fmpz_mat_entry(lattice, i, j), round(stretch * vectors[j * size + i]));
  }
  reduce_lattice(lattice, transform);
  replace_basis(ring, basis, transform, rows_before_jump(lattice, nullity));
  fmpz_mat_clear(transform);
  fmpz_mat_clear(lattice);
}

bool face_drop_kernel(const Ring *ring, Polynomials *basis, const double *matrix, double error,
                      Budget *budget) {
  const size_t size = basis->count;
  if (size < 2) return false;
  double *vectors = allocate(size * size, sizeof *vectors);
  double *values = allocate(size, sizeof *values);
  memcpy(vectors, matrix, size * size * sizeof *vectors);
  size_t nullity = 0;
  if (diagonalise(vectors, values, size))
    while (nullity < size && values[nullity] < vanishing(error)) nullity++;
  const bool drops = nullity > 0 && budget_spend(budget, 50 + 0.3 * pow((double)size, 3));
  if (drops) drop_kernel(ring, basis, vectors, values, (slong)nullity, error);
  free(values);
  free(vectors);
  return drops;
}
