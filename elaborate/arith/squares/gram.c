/* From a Gram matrix in floating point to an exact sum of squares. */
#include "arith/squares/gram.h"

#include "arith/squares/lapack.h"
#include "arith/squares/rational.h"

#include <string.h>

enum { LARGEST_SMALL = 10 };

static bool round_factor(Gram *gram, const double *matrix, double reserve, int places) {
  const size_t size = (size_t)gram->size;
  double *factor = allocate(size * size, sizeof *factor);
  memcpy(factor, matrix, size * size * sizeof *factor);
  for (size_t i = 0; i < size; i++) factor[i * size + i] -= reserve;
  const bool definite = factor_positive_definite(factor, size);
  for (size_t i = 0; definite && i < size; i++)
    for (size_t j = i; j < size; j++)
      rational_round(fmpq_mat_entry(gram->factor, (slong)i, (slong)j), factor[i * size + j],
                     places);
  free(factor);
  fmpq_mat_t transpose;
  fmpq_mat_init(transpose, gram->size, gram->size);
  fmpq_mat_transpose(transpose, gram->factor);
  fmpq_mat_mul(gram->product, transpose, gram->factor);
  fmpq_mat_clear(transpose);
  return definite;
}

bool gram_round(Gram *gram, const double *matrix, double margin, int places) {
  const slong size = gram->size;
  fmpq_mat_init(gram->factor, size, size);
  fmpq_mat_init(gram->product, size, size);
  const bool small = size <= LARGEST_SMALL;
  const double reserve = 0.9 * margin;
  if (!small && !round_factor(gram, matrix, reserve, places)) return false;
  fmpq *entry = gram->entries;
  for (slong i = 0; i < size; i++) {
    for (slong j = i; j < size; j++, entry++) {
      rational_round(entry, small ? matrix[i * size + j] : i == j ? reserve : 0, places);
      fmpq_add(entry, entry, fmpq_mat_entry(gram->product, i, j));
    }
  }
  return true;
}

void gram_clear(Gram *gram) {
  fmpq_mat_clear(gram->factor);
  fmpq_mat_clear(gram->product);
}

typedef struct {
  const Ring *ring;
  const Polynomials *basis;
  Squares *squares;
} Output;

/* Adds weight * root^2, with whole coefficients in the root. */
static void add_square(const Output *output, const fmpq_t weight, const fmpq_mpoly_t root) {
  if (fmpq_is_zero(weight) || fmpq_mpoly_is_zero(root, output->ring->context)) return;
  Squares *squares = output->squares;
  polynomials_add_copy(&squares->roots, output->ring, root);
  PUSH(squares->weights, (fmpq){0, 1});
  fmpq *scaled = &squares->weights.items[squares->weights.count - 1];
  fmpq_mul(scaled, root->content, root->content);
  fmpq_mul(scaled, scaled, weight);
  fmpq_one(squares->roots.items[squares->roots.count - 1].content);
}

/* The root has the matrix's row from the diagonal on as its coefficients. */
static void add_row_square(const Output *output, const fmpq_t weight, const fmpq_mat_t matrix,
                           slong row) {
  const fmpq_mpoly_ctx_struct *context = output->ring->context;
  fmpq_mpoly_t root, term;
  fmpq_mpoly_init(root, context);
  fmpq_mpoly_init(term, context);
  for (slong j = row; j < fmpq_mat_ncols(matrix); j++) {
    fmpq_mpoly_scalar_mul_fmpq(term, output->basis->items + j, fmpq_mat_entry(matrix, row, j),
                               context);
    fmpq_mpoly_add(root, root, term, context);
  }
  add_square(output, weight, root);
  fmpq_mpoly_clear(term, context);
  fmpq_mpoly_clear(root, context);
}

static bool complete_squares(const Output *output, fmpq_mat_t matrix) {
  const slong size = fmpq_mat_nrows(matrix);
  fmpq_t weight, ratio;
  fmpq_init(weight);
  fmpq_init(ratio);
  slong row = 0;
  for (; row < size && fmpq_sgn(fmpq_mat_entry(matrix, row, row)) > 0; row++) {
    fmpq_inv(weight, fmpq_mat_entry(matrix, row, row));
    add_row_square(output, weight, matrix, row);
    for (slong i = row + 1; i < size; i++) {
      fmpq_mul(ratio, weight, fmpq_mat_entry(matrix, row, i));
      for (slong j = i; j < size; j++)
        fmpq_submul(fmpq_mat_entry(matrix, i, j), ratio, fmpq_mat_entry(matrix, row, j));
    }
  }
  fmpq_clear(ratio);
  fmpq_clear(weight);
  return row == size;
}

/* Each entry c off the diagonal gives |c|*(a + b)^2 or |c|*(a - b)^2. */
static bool pair_off(const Output *output, fmpq_mat_t matrix) {
  const fmpq_mpoly_ctx_struct *context = output->ring->context;
  const fmpq_mpoly_struct *basis = output->basis->items;
  fmpq_mpoly_t root;
  fmpq_mpoly_init(root, context);
  bool dominant = true;
  for (slong i = 0; dominant && i < fmpq_mat_nrows(matrix); i++) {
    fmpq *diagonal = fmpq_mat_entry(matrix, i, i);
    for (slong j = i + 1; j < fmpq_mat_nrows(matrix); j++) {
      fmpq *entry = fmpq_mat_entry(matrix, i, j);
      if (fmpq_is_zero(entry)) continue;
      (fmpq_sgn(entry) > 0 ? fmpq_mpoly_add : fmpq_mpoly_sub)(root, basis + i, basis + j, context);
      fmpq_abs(entry, entry);
      add_square(output, entry, root);
      fmpq_sub(diagonal, diagonal, entry);
      fmpq_sub(fmpq_mat_entry(matrix, j, j), fmpq_mat_entry(matrix, j, j), entry);
    }
    dominant = fmpq_sgn(diagonal) > 0;
    add_square(output, diagonal, basis + i);
  }
  fmpq_mpoly_clear(root, context);
  return dominant;
}

bool gram_decompose(const Gram *gram, const Ring *ring, const Polynomials *basis,
                    Squares *squares) {
  const Output output = {ring, basis, squares};
  fmpq_mat_t rest;
  fmpq_mat_init(rest, gram->size, gram->size);
  const fmpq *entry = gram->entries;
  for (slong i = 0; i < gram->size; i++)
    for (slong j = i; j < gram->size; j++)
      fmpq_sub(fmpq_mat_entry(rest, i, j), entry++, fmpq_mat_entry(gram->product, i, j));
  const bool small = gram->size <= LARGEST_SMALL;
  const bool done = small ? complete_squares(&output, rest) : pair_off(&output, rest);
  for (slong i = 0; done && !small && i < gram->size; i++)
    add_row_square(&output, &(fmpq){1, 1}, gram->factor, i);
  fmpq_mat_clear(rest);
  return done;
}

void squares_clear(Squares *squares, const Ring *ring) {
  polynomials_clear(&squares->roots, ring);
  for (size_t i = 0; i < squares->weights.count; i++) fmpq_clear(squares->weights.items + i);
  free(squares->weights.items);
  *squares = (Squares){0};
}
