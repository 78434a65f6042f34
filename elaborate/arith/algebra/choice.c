/* What to split on, the surest gain first: a factor, a disequality, a coefficient that stands in
   the way of an elimination, and last an atom, whose sign makes more products usable. */
#include "arith/algebra/choice.h"

#include "arith/algebra/projection.h"
#include "arith/algebra/signs.h"

static bool is_undecided(const System *system, Poly *poly) {
  return !signs_are_definite(sign_by_factors(system, poly).signs);
}

static Poly *undecided_factor(const System *system, Poly *poly) {
  Poly *shortest = NULL;
  for (Poly **factor = poly_factors(system->algebra, poly); *factor; factor++)
    if ((!shortest || (*factor)->length < shortest->length) && is_undecided(system, *factor))
      shortest = *factor;
  return shortest;
}

static Poly *factor_of_a_fact(const System *system) {
  for (size_t i = system->facts.count; i-- > 0;) {
    Poly *poly = system->facts.items[i].poly;
    if (poly_proportion(system->algebra, poly, poly_factors(system->algebra, poly)[0])) continue;
    Poly *factor = undecided_factor(system, poly);
    if (factor) return factor;
  }
  return NULL;
}

static Poly *coefficient_of_an_equation(const System *system) {
  Algebra *algebra = system->algebra;
  Poly *shortest = NULL;
  for (size_t i = 0; i < system->facts.count; i++) {
    Poly *poly = system->facts.items[i].poly;
    for (size_t atom = 0; system->facts.items[i].signs == SIGN_ZERO && atom < algebra->ring.count;
         atom++) {
      if (poly_degrees(algebra, poly)[atom] != 1) continue;
      Poly *coefficient = poly_coefficient(algebra, poly, atom, 1);
      if ((!shortest || coefficient->length < shortest->length) &&
          is_undecided(system, coefficient))
        shortest = coefficient;
    }
  }
  return shortest;
}

static Poly *disequality(const System *system) {
  Poly *found = NULL;
  for (size_t i = 0; i < system->facts.count; i++) {
    const Fact fact = system->facts.items[i];
    if (fact.signs == SIGN_NONZERO && (!found || fact.from_goal)) found = fact.poly;
  }
  return found;
}

/* The atom without a sign that has an odd power in the most products. */
static Poly *unsigned_atom(const System *system) {
  Algebra *algebra = system->algebra;
  size_t best = 0, most = 0;
  for (size_t atom = 0; atom < algebra->ring.count; atom++) {
    if (signs_are_one_sided(system->atoms[atom].signs)) continue;
    size_t count = 0;
    for (size_t i = 0; i < system->facts.count; i++) {
      Poly *poly = system->facts.items[i].poly;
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

static Poly *simplest_part(const System *system, Poly *poly) {
  Poly *factor = poly ? undecided_factor(system, poly) : NULL;
  return factor ? factor : poly;
}

Poly *choose_case(const System *system) {
  Poly *poly = factor_of_a_fact(system);
  if (!poly) poly = disequality(system);
  if (!poly) poly = simplest_part(system, coefficient_of_an_equation(system));
  const Polys doubtful = poly ? (Polys){0} : doubts_about_projecting(system);
  if (doubtful.count > 0) poly = simplest_part(system, doubtful.items[0]);
  return poly ? poly : unsigned_atom(system);
}
