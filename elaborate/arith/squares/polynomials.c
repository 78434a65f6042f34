/* Lists of polynomials of one ring. */
#include "arith/squares/polynomials.h"

#include <math.h>

size_t ring_width(const Ring *ring) {
  return ring->count ? ring->count : 1;
}

fmpq_mpoly_struct *polynomials_add(Polynomials *list, const Ring *ring) {
  fmpq_mpoly_t zero;
  fmpq_mpoly_init(zero, ring->context);
  PUSH(*list, *zero);
  return &list->items[list->count - 1];
}

void polynomials_add_copy(Polynomials *list, const Ring *ring, const fmpq_mpoly_t polynomial) {
  fmpq_mpoly_t copy;
  fmpq_mpoly_init(copy, ring->context);
  fmpq_mpoly_set(copy, polynomial, ring->context);
  PUSH(*list, *copy);
}

/* Shares out `degree` among the variables from `first` on, in every way. */
static void share_out(Polynomials *list, const Ring *ring, ulong *exponents, size_t first,
                      slong degree, const slong *limits) {
  if (degree == 0) {
    fmpq_mpoly_struct *monomial = polynomials_add(list, ring);
    fmpq_mpoly_push_term_ui_ui(monomial, 1, exponents, ring->context);
    fmpq_mpoly_combine_like_terms(monomial, ring->context);
    return;
  }
  for (size_t i = first; i < ring->count; i++) {
    if (limits && (slong)exponents[i] >= limits[i]) continue;
    exponents[i]++;
    share_out(list, ring, exponents, i, degree - 1, limits);
    exponents[i]--;
  }
}

void polynomials_add_monomials(Polynomials *list, const Ring *ring, slong degree,
                               const slong *limits) {
  ulong *exponents = allocate(ring_width(ring), sizeof *exponents);
  for (slong total = 0; total <= degree; total++)
    share_out(list, ring, exponents, 0, total, limits);
  free(exponents);
}

void polynomials_clear(Polynomials *list, const Ring *ring) {
  for (size_t i = 0; i < list->count; i++) fmpq_mpoly_clear(list->items + i, ring->context);
  free(list->items);
  *list = (Polynomials){0};
}

double count_monomials(const Ring *ring, slong degree, const slong *limits) {
  if (degree < 0) return 0;
  /* By degree: how many there are up to it, in the variables so far. */
  double *counts = allocate((size_t)degree + 1, sizeof *counts);
  for (slong total = 0; total <= degree; total++) counts[total] = 1;
  for (size_t i = 0; i < ring->count; i++) {
    for (slong total = 1; total <= degree; total++) counts[total] += counts[total - 1];
    for (slong total = degree; limits && total > limits[i]; total--)
      counts[total] -= counts[total - limits[i] - 1];
  }
  const double count = counts[degree];
  free(counts);
  return count;
}

void polynomials_remove(Polynomials *list, const Ring *ring, const bool *unwanted) {
  size_t kept = 0;
  for (size_t i = 0; i < list->count; i++) {
    if (unwanted[i])
      fmpq_mpoly_clear(list->items + i, ring->context);
    else
      list->items[kept++] = list->items[i];
  }
  list->count = kept;
}

double polynomial_height(const Ring *ring, const fmpq_mpoly_t polynomial) {
  fmpq_t height;
  fmpq_init(height);
  fmpz_mpoly_height(fmpq_numref(height), polynomial->zpoly, ring->context->zctx);
  fmpq_mul(height, height, polynomial->content);
  const double result = fabs(fmpq_get_d(height));
  fmpq_clear(height);
  return result;
}

void polynomial_shift(fmpq_mpoly_t polynomial, slong exponent) {
  if (exponent >= 0)
    fmpq_mul_2exp(polynomial->content, polynomial->content, (ulong)exponent);
  else
    fmpq_div_2exp(polynomial->content, polynomial->content, (ulong)-exponent);
}

void polynomials_change_variables(Polynomials *list, const Ring *ring, const fmpq *shifts,
                                  const slong *scales) {
  Polynomials images = {0};
  bool changes = false;
  for (size_t i = 0; i < ring->count; i++) {
    fmpq_mpoly_struct *image = polynomials_add(&images, ring);
    fmpq_mpoly_gen(image, (slong)i, ring->context);
    if (scales) polynomial_shift(image, scales[i]);
    if (shifts) fmpq_mpoly_add_fmpq(image, image, shifts + i, ring->context);
    changes = changes || !fmpq_mpoly_is_gen(image, (slong)i, ring->context);
  }
  fmpq_mpoly_struct *result = polynomials_add(&images, ring);
  fmpq_mpoly_struct **pointers = allocate(images.count, sizeof *pointers);
  for (size_t i = 0; i < images.count; i++) pointers[i] = images.items + i;
  for (size_t i = 0; changes && i < list->count; i++) {
    fmpq_mpoly_compose_fmpq_mpoly(result, list->items + i, pointers, ring->context, ring->context);
    fmpq_mpoly_swap(result, list->items + i, ring->context);
  }
  free(pointers);
  polynomials_clear(&images, ring);
}

const Expr *coordinate_term(const Ring *ring, slong variable, const fmpq_t shift, slong scale) {
  fmpq_mpoly_t coordinate;
  fmpq_mpoly_init(coordinate, ring->context);
  fmpq_mpoly_gen(coordinate, variable, ring->context);
  fmpq_mpoly_sub_fmpq(coordinate, coordinate, shift, ring->context);
  polynomial_shift(coordinate, -scale);
  const Expr *term = ring_term(ring, coordinate);
  fmpq_mpoly_clear(coordinate, ring->context);
  return term;
}
