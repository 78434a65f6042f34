/* Choosing coordinates for a system. */
#include "arith/squares/frame.h"

#include "arith/squares/lapack.h"
#include "arith/squares/rational.h"

#include <math.h>

/* Half the width of the range, or 0 if it has none. */
static double radius_of(const Range *range) {
  if (!range->below.line || !range->above.line) return 0;
  return fmax(0, (fmpq_get_d(range->above.value) - fmpq_get_d(range->below.value)) / 2);
}

static void choose_centre(fmpq_t result, const Survey *survey, size_t variable, const Range *range,
                          Centre centre) {
  const double radius = radius_of(range);
  const double nearest = survey->nearest[variable];
  if (survey->touching) {
    if (centre == CENTRE_NATURAL) fmpq_set(result, survey->touching + variable);
  } else if (centre == CENTRE_NEAREST) {
    rational_near(result, nearest, radius > 0 ? radius / 8 : 0.1 + 0.03 * fabs(nearest));
  } else if (radius > 0) {
    rational_near(result, fmpq_get_d(range->below.value) + radius, radius / 4);
  }
}

/* Adds to the normal equations that the logarithms of the scaled coefficients be all the same. */
static void add_spread(const Ring *ring, const fmpq_mpoly_t polynomial, double *matrix,
                       double *sides) {
  const size_t width = ring_width(ring);
  const slong length = fmpq_mpoly_length(polynomial, ring->context);
  ulong *exponents = allocate(width, sizeof *exponents);
  double *sums = allocate(width, sizeof *sums);
  double total = 0;
  for (slong term = 0; term < length; term++) {
    fmpq_mpoly_get_term_exp_ui(exponents, polynomial, term, ring->context);
    slong exponent;
    const double mantissa = fmpz_get_d_2exp(&exponent, polynomial->zpoly->coeffs + term);
    const double size = log2(fabs(mantissa)) + (double)exponent;
    total += size;
    for (size_t i = 0; i < width; i++) {
      sums[i] += (double)exponents[i];
      sides[i] -= (double)exponents[i] * size;
      for (size_t j = i; j < width; j++)
        matrix[i * width + j] += (double)(exponents[i] * exponents[j]);
    }
  }
  for (size_t i = 0; length > 0 && i < width; i++) {
    sides[i] += sums[i] * total / (double)length;
    for (size_t j = i; j < width; j++) matrix[i * width + j] -= sums[i] * sums[j] / (double)length;
  }
  free(sums);
  free(exponents);
}

/* By least squares, with a strong pull to the radius of a range and a weak one to no change. Where
   the system touches a solution, scaling lengthens the kernels, so it has to gain more. */
static void choose_scales(const Frame *frame, const Range *ranges, bool touching, slong *scales) {
  static const double WEAK = 0.05, STRONG = 1000;
  const size_t width = ring_width(&frame->ring);
  double *matrix = allocate(width * width, sizeof *matrix);
  double *sides = allocate(width, sizeof *sides);
  for (size_t i = 0; i < frame->facts.count; i++)
    add_spread(&frame->ring, frame->facts.items + i, matrix, sides);
  for (size_t i = 0; i < width; i++) {
    const double radius = radius_of(ranges + i);
    matrix[i * width + i] += radius > 0 ? STRONG : WEAK;
    if (radius > 0) sides[i] += STRONG * log2(radius);
  }
  if (solve_positive_definite(matrix, sides, width))
    for (size_t i = 0; i < width; i++)
      if (fabs(sides[i]) > (touching ? 2 : 0.7) && fabs(sides[i]) < 200)
        scales[i] = lround(sides[i]);
  free(sides);
  free(matrix);
}

void frame_init(Frame *frame, const Constraints *system, const Survey *survey, Centre centre) {
  const Ring *ring = system->ring;
  const size_t width = ring_width(ring);
  *frame = (Frame){*ring, constraints_polynomials(system), _fmpq_vec_init((slong)width),
                   allocate(width, sizeof(slong)), 0};
  frame->ring.atoms = allocate(width, sizeof *ring->atoms);
  Range *ranges = constraints_ranges(system);
  for (size_t i = 0; i < ring->count; i++)
    choose_centre(frame->shifts + i, survey, i, ranges + i, centre);
  polynomials_change_variables(&frame->facts, ring, frame->shifts, NULL);
  choose_scales(frame, ranges, survey->touching, frame->scales);
  polynomials_change_variables(&frame->facts, ring, NULL, frame->scales);
  for (size_t i = 0; i < ring->count; i++) {
    frame->ring.atoms[i] = coordinate_term(ring, (slong)i, frame->shifts + i, frame->scales[i]);
    frame->signature = hash_mix(frame->signature, frame->ring.atoms[i]->id);
  }
  ranges_free(ranges, ring);
}

void frame_restore(const Frame *frame, fmpq_mpoly_t polynomial) {
  const size_t width = ring_width(&frame->ring);
  fmpq *shifts = _fmpq_vec_init((slong)width);
  slong *scales = allocate(width, sizeof *scales);
  for (size_t i = 0; i < width; i++) {
    fmpq_neg(shifts + i, frame->shifts + i);
    scales[i] = -frame->scales[i];
  }
  polynomials_change_variables(&(Polynomials){polynomial, 1, 1}, &frame->ring, NULL, scales);
  polynomials_change_variables(&(Polynomials){polynomial, 1, 1}, &frame->ring, shifts, NULL);
  free(scales);
  _fmpq_vec_clear(shifts, (slong)width);
}

void frame_clear(Frame *frame) {
  polynomials_clear(&frame->facts, &frame->ring);
  _fmpq_vec_clear(frame->shifts, (slong)ring_width(&frame->ring));
  free(frame->scales);
  free(frame->ring.atoms);
}
