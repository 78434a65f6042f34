/* Bernstein coefficients of a fact over a box, and the witness that they give. */
#include "arith/squares/bernstein.h"

/* A coefficient for each choice of k in each variable, with the last variable running fastest. */
typedef struct {
  const Constraints *system;
  const Range *ranges;
  slong *degrees;
  size_t size;
  fmpq *values;
  fmpq *units; /* the coefficients of the polynomial 1 */
} Tensor;

double bernstein_size(const Constraints *system, const Constraint *fact) {
  double size = 1;
  for (slong i = 0; i < (slong)system->ring->count; i++)
    size *= 1 + (double)fmpq_mpoly_degree_si(fact->polynomial, i, system->ring->context);
  return size;
}

static void fill(Tensor *tensor, const fmpq_mpoly_t polynomial) {
  const Ring *ring = tensor->system->ring;
  ulong *exponents = allocate(ring_width(ring), sizeof *exponents);
  for (slong term = 0; term < fmpq_mpoly_length(polynomial, ring->context); term++) {
    fmpq_mpoly_get_term_exp_ui(exponents, polynomial, term, ring->context);
    size_t place = 0;
    for (size_t i = 0; i < ring->count; i++)
      place = place * (size_t)(tensor->degrees[i] + 1) + exponents[i];
    fmpq_mpoly_get_term_coeff_fmpq(tensor->values + place, polynomial, term, ring->context);
  }
  fmpq_one(tensor->units);
  free(exponents);
}

/* From the coefficients of the powers of x, `stride` apart, to those for the range. */
static void convert_fibre(fmpq *c, size_t stride, size_t degree, const Range *range) {
  const Bound *end = range->below.line ? &range->below : &range->above;
  for (size_t i = 0; i < degree && !fmpq_is_zero(end->value); i++)
    for (size_t k = degree; k-- > i;) fmpq_addmul(c + k * stride, end->value, c + (k + 1) * stride);
  for (size_t k = 1; end == &range->above && k <= degree; k += 2)
    fmpq_neg(c + k * stride, c + k * stride);
  if (!range->below.line || !range->above.line) return;
  /* With u = x-a and v = b-x, a power u^k is u^k * ((u+v)/(b-a))^(n-k). */
  fmpq_t width;
  fmpq_init(width);
  fmpq_sub(width, range->above.value, range->below.value);
  for (size_t top = 1; top <= degree; top++) {
    for (size_t k = top; k-- > 0;) {
      fmpq_div(c + k * stride, c + k * stride, width);
      fmpq_add(c + (k + 1) * stride, c + (k + 1) * stride, c + k * stride);
    }
  }
  fmpq_clear(width);
}

static void convert(const Tensor *tensor, fmpq *coefficients) {
  size_t stride = tensor->size;
  for (size_t i = 0; i < tensor->system->ring->count; i++) {
    const size_t degree = (size_t)tensor->degrees[i];
    stride /= degree + 1;
    for (size_t place = 0; degree > 0 && place < tensor->size; place++)
      if (place / stride % (degree + 1) == 0)
        convert_fibre(coefficients + place, stride, degree, tensor->ranges + i);
  }
}

/* The sign that no coefficient is opposed to, with 1 for all 0; or 0 if there is none. */
static int common_sign(const Tensor *tensor) {
  int sign = 0;
  for (size_t i = 0; i < tensor->size; i++) {
    if (sign * fmpq_sgn(tensor->values + i) < 0) return 0;
    if (!sign) sign = fmpq_sgn(tensor->values + i);
  }
  return sign ? sign : 1;
}

/* Makes the coefficients their magnitudes, takes the greatest constant out that leaves none
   negative, and tells whether that is positive. */
static bool take_out_constant(Tensor *tensor) {
  convert(tensor, tensor->units);
  fmpq_t least, ratio;
  fmpq_init(least);
  fmpq_init(ratio);
  for (size_t i = 0; i < tensor->size; i++) {
    fmpq_abs(tensor->values + i, tensor->values + i);
    if (fmpq_is_zero(tensor->units + i)) continue;
    fmpq_div(ratio, tensor->values + i, tensor->units + i);
    if (i == 0 || fmpq_cmp(ratio, least) < 0) fmpq_swap(least, ratio);
  }
  for (size_t i = 0; i < tensor->size; i++)
    fmpq_submul(tensor->values + i, least, tensor->units + i);
  const bool positive = fmpq_sgn(least) > 0;
  fmpq_clear(ratio);
  fmpq_clear(least);
  return positive;
}

/* Here 0 stands for the polynomial 1. */
static LineNumber times(Witness *witness, LineNumber a, LineNumber b) {
  return a && b ? witness_product(witness, a, b) : a + b;
}

/* The line of each member of the range's basis, to be released with free(). */
static LineNumber *write_basis(Witness *witness, const Range *range, size_t degree) {
  const bool bounded = range->below.line && range->above.line;
  LineNumber *lines = allocate(degree + 1, sizeof *lines);
  for (size_t k = 1; k <= degree; k++)
    lines[k] =
        times(witness, lines[k - 1], range->below.line ? range->below.line : range->above.line);
  LineNumber power = 0;
  for (size_t k = degree; bounded && k-- > 0;) {
    power = times(witness, power, range->above.line);
    lines[k] = times(witness, lines[k], power);
  }
  return lines;
}

/* Adds the combination to the line. Each member of the basis is a product over the variables. */
static LineNumber write_combination(const Tensor *tensor, LineNumber line) {
  Witness *witness = tensor->system->witness;
  LineNumber *lines = allocate(tensor->size + 1, sizeof *lines);
  size_t count = 1;
  for (size_t i = tensor->system->ring->count; i-- > 0;) {
    const size_t degree = (size_t)tensor->degrees[i];
    LineNumber *basis = write_basis(witness, tensor->ranges + i, degree);
    for (size_t place = count * (degree + 1); place-- > 0;)
      lines[place] = times(witness, basis[place / count], lines[place % count]);
    count *= degree + 1;
    free(basis);
  }
  fmpq *weights = allocate(tensor->size + 1, sizeof *weights);
  size_t kept = 0;
  for (size_t i = 0; i < tensor->size; i++) {
    if (fmpq_is_zero(tensor->values + i)) continue;
    lines[kept] = lines[i];
    if (lines[i]) weights[kept++] = tensor->values[i];
  }
  lines[kept] = line;
  weights[kept] = (fmpq){1, 1};
  line = witness_sum(witness, lines, weights, kept + 1);
  free(weights);
  free(lines);
  return line;
}

static bool is_covered(const Tensor *tensor) {
  for (size_t i = 0; i < tensor->system->ring->count; i++) {
    const Range *range = &tensor->ranges[i];
    const int ends = (range->below.line != 0) + (range->above.line != 0);
    if (tensor->degrees[i] > 0 &&
        (ends == 0 || (ends == 2 && fmpq_cmp(range->below.value, range->above.value) >= 0)))
      return false;
  }
  return true;
}

static bool excludes(Tensor *tensor, const Constraint *fact, LineNumber *line) {
  fill(tensor, fact->polynomial);
  convert(tensor, tensor->values);
  const int sign = common_sign(tensor);
  if (sign == 0 || (sign > 0 && fact->relation != RELATION_ZERO)) return false;
  if (!take_out_constant(tensor) && fact->relation != RELATION_POSITIVE) return false;
  if (line) *line = write_combination(tensor, line_scaled(tensor->system, fact, &(fmpq){-sign, 1}));
  return true;
}

bool bernstein_excludes(const Constraints *system, const Constraint *fact, const Range *ranges,
                        LineNumber *line) {
  Tensor tensor = {system, ranges, allocate(ring_width(system->ring), sizeof(slong)),
                   .size = (size_t)bernstein_size(system, fact)};
  fmpq_mpoly_degrees_si(tensor.degrees, fact->polynomial, system->ring->context);
  bool excluded = false;
  if (is_covered(&tensor)) {
    tensor.values = _fmpq_vec_init((slong)tensor.size);
    tensor.units = _fmpq_vec_init((slong)tensor.size);
    excluded = excludes(&tensor, fact, line);
    _fmpq_vec_clear(tensor.units, (slong)tensor.size);
    _fmpq_vec_clear(tensor.values, (slong)tensor.size);
  }
  free(tensor.degrees);
  return excluded;
}
