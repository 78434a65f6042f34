/* What to split on, the surest gain first: a factor, a disequality, a coefficient that stands in
   the way of an elimination, and last an atom, whose sign makes more products usable. */
#include "arith/algebra/choice.h"

#include "arith/algebra/projection.h"
#include "arith/algebra/signs.h"

static bool is_undecided(const Store *store, Poly *poly) {
  return !signs_are_definite(sign_by_factors(store, poly).signs);
}

static Poly *undecided_factor(const Store *store, Poly *poly) {
  Poly *shortest = NULL;
  for (Poly **factor = poly_factors(store->algebra, poly); *factor; factor++)
    if ((!shortest || (*factor)->length < shortest->length) && is_undecided(store, *factor))
      shortest = *factor;
  return shortest;
}

static Poly *factor_of_a_fact(const Store *store) {
  for (size_t i = store->facts.count; i-- > 0;) {
    Poly *poly = store->facts.items[i].poly;
    if (poly_proportion(store->algebra, poly, poly_factors(store->algebra, poly)[0])) continue;
    Poly *factor = undecided_factor(store, poly);
    if (factor) return factor;
  }
  return NULL;
}

static Poly *coefficient_of_an_equation(const Store *store) {
  Algebra *algebra = store->algebra;
  Poly *shortest = NULL;
  for (size_t i = 0; i < store->facts.count; i++) {
    Poly *poly = store->facts.items[i].poly;
    for (size_t atom = 0; store->facts.items[i].signs == SIGN_ZERO && atom < algebra->ring.count;
         atom++) {
      if (poly_degrees(algebra, poly)[atom] != 1) continue;
      Poly *coefficient = poly_coefficient(algebra, poly, atom, 1);
      if ((!shortest || coefficient->length < shortest->length) && is_undecided(store, coefficient))
        shortest = coefficient;
    }
  }
  return shortest;
}

static Poly *disequality(const Store *store) {
  Poly *found = NULL;
  for (size_t i = 0; i < store->facts.count; i++) {
    const Fact fact = store->facts.items[i];
    if (fact.signs == SIGN_NONZERO && (!found || fact.from_goal)) found = fact.poly;
  }
  return found;
}

/* The atom without a sign that has an odd power in the most products. */
static Poly *unsigned_atom(const Store *store) {
  Algebra *algebra = store->algebra;
  size_t best = 0, most = 0;
  for (size_t atom = 0; atom < algebra->ring.count; atom++) {
    if (signs_are_one_sided(store->atoms[atom].signs)) continue;
    size_t count = 0;
    for (size_t i = 0; i < store->facts.count; i++) {
      Poly *poly = store->facts.items[i].poly;
      for (size_t j = 0; j < poly->length; j++) {
        const Exponent *exponents = poly_exponents(algebra, poly, j);
        count += exponents[atom] && monomial_degree(algebra, exponents) > 1;
      }
    }
    if (count > most) best = atom;
    if (count > most) most = count;
  }
  return most ? poly_power_of_atom(algebra, best, 1) : NULL;
}

static Poly *simplest_part(const Store *store, Poly *poly) {
  Poly *factor = poly ? undecided_factor(store, poly) : NULL;
  return factor ? factor : poly;
}

Poly *choose_case(const Store *store) {
  Poly *poly = factor_of_a_fact(store);
  if (!poly) poly = disequality(store);
  if (!poly) poly = simplest_part(store, coefficient_of_an_equation(store));
  const Polys doubtful = poly ? (Polys){0} : doubts_about_projecting(store);
  if (doubtful.count > 0) poly = simplest_part(store, doubtful.items[0]);
  return poly ? poly : unsigned_atom(store);
}
