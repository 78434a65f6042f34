/* Cancelling. A witness cannot divide, so each quotient is a lemma, proved by multiplying back. */
#include "arith/algebra/factors.h"

#include "arith/algebra/signs.h"

/* The factor's fact is about a divisor of the fact's polynomial. Gives a fact about the quotient,
   with the given signs, where its failing would contradict the fact. */
static Fact quotient_of(Algebra *algebra, Fact fact, Fact factor, Signs signs) {
  const Supposition quotient =
      suppose(algebra, poly_divide(algebra, fact.poly, factor.poly), signs);
  Fact absurd;
  if (quotient.fails.signs == SIGN_ZERO) {
    absurd =
        fact_rewrite(algebra, fact, (Fact){0}, quotient.fails, poly_negate(algebra, factor.poly));
  } else if (signs == SIGN_ZERO) {
    absurd = fact_rewrite(algebra, quotient.fails, factor, fact, poly_integer(algebra, -1));
  } else {
    absurd = fact_sum(algebra, fact, fact_product(algebra, quotient.fails, factor));
  }
  return fact_by_contradiction(algebra, quotient, absurd);
}

static Fact nonzero_factor(Algebra *algebra, Fact fact, Poly *factor) {
  return quotient_of(algebra, fact, (Fact){.poly = poly_divide(algebra, fact.poly, factor)},
                     SIGN_NONZERO);
}

static bool divides_twice(Algebra *algebra, const Poly *poly, const Poly *factor) {
  return poly_divide(algebra, poly, poly_multiply(algebra, factor, factor)) != NULL;
}

/* From f*f*g = 0 to f*g = 0, whose square is a multiple of it. */
static Fact without_repetition(Algebra *algebra, Fact equation, const Poly *factor) {
  const Supposition zero = suppose(algebra, poly_divide(algebra, equation.poly, factor), SIGN_ZERO);
  Poly *rest = poly_negate(algebra, poly_divide(algebra, zero.holds.poly, factor));
  const Fact square = fact_positive_square(algebra, zero.fails);
  return fact_by_contradiction(algebra, zero,
                               fact_rewrite(algebra, square, (Fact){0}, equation, rest));
}

/* What says as much as the fact, given that the factor is not zero if the fact is strict. */
static Fact cancelled(const Store *store, Fact fact, Poly *factor, Known known) {
  Algebra *algebra = store->algebra;
  const bool nonzero = !(known.signs & SIGN_ZERO);
  const bool has_sign = signs_are_one_sided(known.signs);
  if (known.signs == SIGN_ZERO) {
    Poly *rest = poly_negate(algebra, poly_divide(algebra, fact.poly, factor));
    return fact_rewrite(algebra, fact, (Fact){0}, known.fact, rest);
  }
  if (fact.signs == SIGN_NONZERO)
    return quotient_of(algebra, fact, (Fact){.poly = factor}, fact.signs);
  if (fact.signs == SIGN_ZERO ? nonzero : has_sign && (nonzero || fact.signs == SIGN_POSITIVE))
    return quotient_of(algebra, fact, known.fact, fact.signs);
  if (!divides_twice(algebra, fact.poly, factor)) return (Fact){0};
  if (fact.signs == SIGN_ZERO) return without_repetition(algebra, fact, factor);
  if (fact.signs == SIGN_POSITIVE)
    return quotient_of(algebra, fact, fact_square(algebra, factor), fact.signs);
  if (!nonzero) return (Fact){0};
  return quotient_of(algebra, fact, fact_positive_square(algebra, known.fact), fact.signs);
}

static bool cancel(Store *store, size_t place, Poly *factor, Known known) {
  Algebra *algebra = store->algebra;
  const Fact fact = store->facts.items[place];
  if (poly_proportion(algebra, fact.poly, factor)) return false;
  const Fact simpler = cancelled(store, fact, factor, known);
  if (simpler.poly) store_remove(store, place);
  const bool learned = !(fact.signs & SIGN_ZERO) && (known.signs & SIGN_ZERO) &&
                       store_add(store, nonzero_factor(algebra, fact, factor));
  store_add(store, simpler);
  return learned || simpler.poly;
}

static bool divides_every_term(Algebra *algebra, Poly *poly, size_t atom) {
  for (size_t i = poly->length; i-- > 0;)
    if (!poly_exponents(algebra, poly, i)[atom]) return false;
  return true;
}

bool cancel_an_atom(Store *store) {
  Algebra *algebra = store->algebra;
  for (size_t i = 0; i < store->facts.count; i++) {
    Poly *poly = store->facts.items[i].poly;
    if (poly_degree(algebra, poly) < 2) continue;
    for (size_t atom = 0; atom < algebra->ring.count; atom++)
      if (divides_every_term(algebra, poly, atom) &&
          cancel(store, i, poly_power_of_atom(algebra, atom, 1), store->atoms[atom]))
        return true;
  }
  meter_spend(algebra->meter, store->facts.count);
  return false;
}

bool cancel_a_factor(Store *store) {
  Algebra *algebra = store->algebra;
  for (size_t i = 0; i < store->facts.count && meter_left(algebra->meter); i++) {
    Poly *poly = store->facts.items[i].poly;
    for (Poly **factor = poly_factors(algebra, poly); *factor; factor++)
      if (!poly_proportion(algebra, poly, *factor) &&
          cancel(store, i, *factor, sign_by_squares(store, *factor)))
        return true;
  }
  return false;
}
