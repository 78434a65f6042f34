/* Finding linear dependencies among polynomials, by sparse elimination. */
#include "auto/ode/span.h"

void span_init(Span *span, const Ring *ring) {
  *span = (Span){.ring = ring};
  fmpq_mpoly_init(span->relation, ring->context);
}

void span_clear(Span *span) {
  polynomials_clear(&span->rows, span->ring);
  polynomials_clear(&span->recipes, span->ring);
  map_release(&span->pivots);
  fmpq_mpoly_clear(span->relation, span->ring->context);
}

uint64_t monomial_hash(const Ring *ring, const fmpq_mpoly_t polynomial, slong i) {
  ulong *exponents = allocate(ring_width(ring), sizeof *exponents);
  fmpq_mpoly_get_term_exp_ui(exponents, polynomial, i, ring->context);
  uint64_t hash = 1;
  for (size_t j = 0; j < ring_width(ring); j++) hash = hash_mix(hash, exponents[j]);
  free(exponents);
  return hash;
}

static void subtract_multiple(Span *span, fmpq_mpoly_t from, const fmpq_mpoly_t other,
                              const fmpq_t factor) {
  const fmpq_mpoly_ctx_struct *context = span->ring->context;
  fmpq_mpoly_t multiple;
  fmpq_mpoly_init(multiple, context);
  fmpq_mpoly_scalar_mul_fmpq(multiple, other, factor, context);
  fmpq_mpoly_sub(from, from, multiple, context);
  fmpq_mpoly_clear(multiple, context);
  const slong words = 1 + labs(fmpz_mpoly_max_bits(from->zpoly)) / 62;
  span->work += (double)(10 + fmpq_mpoly_length(from, context) * words * words);
}

bool span_add(Span *span, const fmpq_mpoly_t polynomial) {
  const Ring *ring = span->ring;
  fmpq_t lead;
  fmpq_mpoly_t rest;
  fmpq_init(lead);
  fmpq_mpoly_init(rest, ring->context);
  fmpq_mpoly_set(rest, polynomial, ring->context);
  fmpq_mpoly_gen(span->relation, 0, ring->context);
  fmpq_mpoly_pow_ui(span->relation, span->relation, span->added++, ring->context);
  bool dependent = true;
  while (dependent && !fmpq_mpoly_is_zero(rest, ring->context)) {
    const uint64_t hash = monomial_hash(ring, rest, 0);
    const size_t pivot = map_get_number(&span->pivots, hash);
    fmpq_mpoly_get_term_coeff_fmpq(lead, rest, 0, ring->context);
    dependent = pivot != 0;
    if (dependent) {
      subtract_multiple(span, rest, &span->rows.items[pivot - 1], lead);
      subtract_multiple(span, span->relation, &span->recipes.items[pivot - 1], lead);
    } else {
      fmpq_mpoly_scalar_div_fmpq(polynomials_add(&span->rows, ring), rest, lead, ring->context);
      fmpq_mpoly_scalar_div_fmpq(polynomials_add(&span->recipes, ring), span->relation, lead,
                                 ring->context);
      map_put_number(&span->pivots, hash, span->rows.count);
    }
  }
  fmpq_mpoly_clear(rest, ring->context);
  fmpq_clear(lead);
  return dependent;
}

void span_combine(const Span *span, fmpq_mpoly_t sum, const Polynomials *sources, size_t first) {
  const fmpq_mpoly_ctx_struct *context = span->ring->context;
  fmpq_t weight;
  fmpq_mpoly_t multiple;
  fmpq_init(weight);
  fmpq_mpoly_init(multiple, context);
  fmpq_mpoly_zero(sum, context);
  for (slong i = 0; i < fmpq_mpoly_length(span->relation, context); i++) {
    const size_t place = fmpq_mpoly_get_term_var_exp_ui(span->relation, i, 0, context);
    if (place < first || place - first >= sources->count) continue;
    fmpq_mpoly_get_term_coeff_fmpq(weight, span->relation, i, context);
    fmpq_mpoly_scalar_mul_fmpq(multiple, &sources->items[place - first], weight, context);
    fmpq_mpoly_add(sum, sum, multiple, context);
  }
  fmpq_mpoly_clear(multiple, context);
  fmpq_clear(weight);
}
