/* Sign symmetries, by linear algebra on the parities of exponents. */
#include "arith/squares/symmetry.h"

/* Variables that share a bit, in a very large ring, only ever change sign together. */
static uint64_t parity_of(const Ring *ring, const fmpq_mpoly_t polynomial, slong term) {
  uint64_t parity = 0;
  for (size_t i = 0; i < ring->count; i++)
    parity ^=
        (uint64_t)(fmpq_mpoly_get_term_var_exp_ui(polynomial, term, (slong)i, ring->context) % 2)
        << (i % PARITY_BITS);
  return parity;
}

static uint64_t reduce(const Symmetry *symmetry, uint64_t parity) {
  for (int bit = PARITY_BITS - 1; bit >= 0; bit--)
    if (parity >> bit & 1) parity ^= symmetry->invariant[bit];
  return parity;
}

void symmetry_keep(Symmetry *symmetry, const Ring *ring, const fmpq_mpoly_t polynomial,
                   bool up_to_sign) {
  for (slong term = 0; term < fmpq_mpoly_length(polynomial, ring->context); term++) {
    const uint64_t first = up_to_sign ? parity_of(ring, polynomial, 0) : 0;
    const uint64_t parity = reduce(symmetry, first ^ parity_of(ring, polynomial, term));
    if (parity) symmetry->invariant[FLINT_BIT_COUNT(parity) - 1] = parity;
  }
}

uint64_t symmetry_class(const Symmetry *symmetry, const Ring *ring, const fmpq_mpoly_t polynomial) {
  return reduce(symmetry, parity_of(ring, polynomial, 0));
}
