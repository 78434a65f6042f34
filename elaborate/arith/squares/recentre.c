/* Moving the origin to where a system's polynomials are shortest. */
#include "arith/squares/recentre.h"

enum { PASSES = 2, MAX_DEGREE = 200, MAX_LENGTH = 2000 };

/* The shift that cancels the term just below one with the greatest power of the variable. */
static void propose(fmpq_t shift, const Ring *ring, const fmpq_mpoly_t polynomial, slong variable,
                    slong degree) {
  ulong *exponents = allocate(ring_width(ring), sizeof *exponents);
  fmpq_t leading;
  fmpq_init(leading);
  for (slong term = 0; (slong)exponents[variable] != degree; term++) {
    fmpq_mpoly_get_term_exp_ui(exponents, polynomial, term, ring->context);
    fmpq_mpoly_get_term_coeff_fmpq(leading, polynomial, term, ring->context);
  }
  exponents[variable]--;
  fmpq_mpoly_get_coeff_fmpq_ui(shift, polynomial, exponents, ring->context);
  fmpq_mul_si(leading, leading, -degree);
  fmpq_div(shift, shift, leading);
  fmpq_clear(leading);
  free(exponents);
}

static slong total_length(const Polynomials *list) {
  slong length = 0;
  for (size_t i = 0; i < list->count; i++) length += list->items[i].zpoly->length;
  return length;
}

static bool shift_if_shorter(Constraints *system, const fmpq *shifts) {
  const Ring *ring = system->ring;
  Polynomials facts = constraints_polynomials(system);
  const slong before = total_length(&facts);
  if (before <= MAX_LENGTH) polynomials_change_variables(&facts, ring, shifts, NULL);
  const bool shorter = total_length(&facts) < before;
  for (size_t i = 0; shorter && i < facts.count; i++)
    fmpq_mpoly_swap(system->facts.items[i].polynomial, facts.items + i, ring->context);
  polynomials_clear(&facts, ring);
  return shorter;
}

static void recentre_variable(Constraints *system, Ring *ring, slong variable) {
  const Constraint *highest = NULL;
  slong degree = 1;
  for (size_t i = 0; i < system->facts.count; i++) {
    const Constraint *fact = &system->facts.items[i];
    const slong own = fmpq_mpoly_degree_si(fact->polynomial, variable, ring->context);
    if (own > degree) highest = fact;
    degree = FLINT_MAX(degree, own);
  }
  if (!highest || degree > MAX_DEGREE) return;
  fmpq *shifts = _fmpq_vec_init((slong)ring->count);
  propose(shifts + variable, ring, highest->polynomial, variable, degree);
  if (!fmpq_is_zero(shifts + variable) && shift_if_shorter(system, shifts))
    ring->atoms[variable] = coordinate_term(ring, variable, shifts + variable, 0);
  _fmpq_vec_clear(shifts, (slong)ring->count);
}

void recentre(Constraints *system, Ring *ring) {
  for (int pass = 0; pass < PASSES; pass++)
    for (slong variable = 0; variable < (slong)ring->count; variable++)
      recentre_variable(system, ring, variable);
}
