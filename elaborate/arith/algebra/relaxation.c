/* Asking the simplex about a store. */
#include "arith/algebra/relaxation.h"

static Form *form_of(Relaxation *relaxation, const Poly *poly) {
  return simplex_form(relaxation->simplex, &relaxation->store->algebra->ring, poly->value);
}

static void require(Relaxation *relaxation, Fact fact) {
  simplex_require(relaxation->simplex, form_of(relaxation, fact.poly), fact.signs,
                  (uint32_t)relaxation->facts.count);
  PUSH(relaxation->facts, fact);
}

static void require_signs_of_monomials(Relaxation *relaxation, Poly *poly) {
  Algebra *algebra = relaxation->store->algebra;
  for (size_t i = 0; i < poly->length; i++) {
    const Exponent *exponents = poly_exponents(algebra, poly, i);
    const Signs signs = monomial_signs(relaxation->store, exponents);
    if (signs == SIGN_ANY || monomial_degree(algebra, exponents) < 2) continue;
    uint64_t hash = 0;
    for (size_t j = 0; j < algebra->ring.count; j++) hash = hash_mix(hash, exponents[j]);
    if (map_get_number(&relaxation->monomials, hash)) continue;
    map_put_number(&relaxation->monomials, hash, 1);
    Fact fact = {.poly = poly_monomial(algebra, exponents), .signs = signs};
    if (signs & SIGN_NEGATIVE)
      fact = (Fact){.poly = poly_negate(algebra, fact.poly), .signs = signs_negated(signs)};
    require(relaxation, fact);
  }
}

static Fact contradiction(Relaxation *relaxation) {
  Algebra *algebra = relaxation->store->algebra;
  Conflict conflict;
  if (relaxation->facts.count == 0 || !simplex_refute(relaxation->simplex, &conflict))
    return (Fact){0};
  for (size_t i = 0; i < conflict.count; i++) {
    Fact *fact = &relaxation->facts.items[conflict.tags[i]];
    if (!fact->reason)
      *fact = monomial_fact(relaxation->store, poly_exponents(algebra, fact->poly, 0),
                            fact->signs == SIGN_POSITIVE);
  }
  return fact_of_conflict(algebra, relaxation->facts.items, conflict);
}

Relaxation relaxation_of(Store *store) {
  Relaxation relaxation = {.store = store, .simplex = simplex_new(store->algebra->meter)};
  for (size_t i = 0; i < store->facts.count; i++)
    if (store->facts.items[i].signs != SIGN_NONZERO)
      require_signs_of_monomials(&relaxation, store->facts.items[i].poly);
  for (size_t i = 0; i < store->facts.count; i++)
    if (store->facts.items[i].signs != SIGN_NONZERO) require(&relaxation, store->facts.items[i]);
  store_add(store, contradiction(&relaxation));
  return relaxation;
}

void relaxation_release(Relaxation *relaxation) {
  simplex_free(relaxation->simplex);
  free(relaxation->facts.items);
  map_release(&relaxation->monomials);
}

static Fact implied(Relaxation *relaxation, Poly *poly, Signs signs) {
  Algebra *algebra = relaxation->store->algebra;
  const size_t mark = simplex_mark(relaxation->simplex);
  const Supposition claim = suppose(algebra, poly, signs);
  require(relaxation, claim.fails);
  const Fact absurd = contradiction(relaxation);
  simplex_undo(relaxation->simplex, mark);
  return absurd.poly ? fact_by_contradiction(algebra, claim, absurd) : absurd;
}

Known relaxation_sign(Relaxation *relaxation, Poly *poly) {
  Store *store = relaxation->store;
  Known known = store_sign(store, poly);
  if (known.signs == SIGN_POSITIVE || known.signs == SIGN_NEGATIVE || known.signs == SIGN_ZERO)
    return known;
  require_signs_of_monomials(relaxation, poly);
  store_add(store, contradiction(relaxation));
  if (store->absurd.poly) return known;

  /* Only what holds at the simplex's point can follow. */
  const Signs here = simplex_sign(relaxation->simplex, form_of(relaxation, poly));
  for (int negated = 0; negated < 2; negated++) {
    const Signs strict = negated ? SIGN_NEGATIVE : SIGN_POSITIVE;
    if (!signs_within(here, strict | SIGN_ZERO)) continue;
    Poly *upright = negated ? poly_negate(store->algebra, poly) : poly;
    const bool settled = signs_within(known.signs, strict | SIGN_ZERO);
    const Fact weak = settled ? known.fact : implied(relaxation, upright, SIGN_NONNEGATIVE);
    if (!weak.poly) continue;
    const Fact strong = here == strict ? implied(relaxation, upright, SIGN_POSITIVE) : (Fact){0};
    if (strong.poly) return (Known){strict, strong};
    if (!settled) return (Known){strict | SIGN_ZERO, weak};
  }
  return known;
}
