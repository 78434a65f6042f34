/* Projection. Every step keeps the system just as satisfiable as it was. */
#include "arith/algebra/projection.h"

enum { MOST_ADDED_FACTS = 6, LONGEST_MODEST = 60, LONGEST_BOLD = 1500 };

/* The facts that have one atom. */
typedef struct {
  size_t lower, upper, doubtful, others;
  size_t lower_terms, upper_terms;
  bool monomial_coefficients;
} Bounds;

static bool is_inequality(Fact fact) {
  return fact.signs == SIGN_POSITIVE || fact.signs == SIGN_NONNEGATIVE;
}

static Signs leading_signs(const System *system, Poly *poly, size_t atom, bool thorough) {
  const Exponent degree = poly_degrees(system->algebra, poly)[atom];
  const Signs evident = coefficient_signs(system, poly, atom, degree);
  if (!thorough || !(evident & SIGN_ZERO)) return evident;
  return system_sign(system, poly_coefficient(system->algebra, poly, atom, degree)).signs;
}

static bool is_unbounded(const System *system, size_t atom) {
  bool upwards = true, downwards = true, occurs = false;
  for (size_t i = 0; i < system->facts.count && (upwards || downwards); i++) {
    const Fact fact = system->facts.items[i];
    const Exponent degree = poly_degrees(system->algebra, fact.poly)[atom];
    if (degree == 0) continue;
    occurs = true;
    const Signs leading = leading_signs(system, fact.poly, atom, false);
    if (fact.signs == SIGN_ZERO || (leading & SIGN_ZERO)) return false;
    if (fact.signs == SIGN_NONZERO) continue;
    upwards &= leading == SIGN_POSITIVE;
    downwards &= leading == (degree % 2 ? SIGN_NEGATIVE : SIGN_POSITIVE);
  }
  return occurs && (upwards || downwards);
}

bool drop_unbounded_atoms(System *system) {
  const size_t before = system->facts.count;
  for (size_t atom = 0; atom < system->algebra->ring.count; atom++)
    if (is_unbounded(system, atom)) system_take(system, atom);
  meter_spend(system->algebra->meter, before * system->algebra->ring.count / 16);
  return system->facts.count < before;
}

static size_t terms_with(Algebra *algebra, Poly *poly, size_t atom) {
  size_t count = 0;
  for (size_t i = 0; i < poly->length; i++) count += poly_exponents(algebra, poly, i)[atom] > 0;
  return count;
}

static Bounds bounds_of(const System *system, size_t atom, bool thorough) {
  Bounds bounds = {.monomial_coefficients = true};
  for (size_t i = 0; i < system->facts.count && !bounds.others; i++) {
    const Fact fact = system->facts.items[i];
    const Exponent degree = poly_degrees(system->algebra, fact.poly)[atom];
    bounds.others += degree > 1 || (degree == 1 && !is_inequality(fact));
  }
  for (size_t i = 0; i < system->facts.count && !bounds.others; i++) {
    Poly *poly = system->facts.items[i].poly;
    if (!poly_degrees(system->algebra, poly)[atom]) continue;
    const Signs signs = leading_signs(system, poly, atom, thorough);
    bounds.monomial_coefficients &= terms_with(system->algebra, poly, atom) == 1;
    bounds.doubtful += signs != SIGN_POSITIVE && signs != SIGN_NEGATIVE;
    ++*(signs & SIGN_NEGATIVE ? &bounds.upper : &bounds.lower);
    *(signs & SIGN_NEGATIVE ? &bounds.upper_terms : &bounds.lower_terms) += poly->length;
  }
  return bounds;
}

static size_t terms_made(Bounds bounds) {
  return bounds.lower * bounds.upper_terms + bounds.upper * bounds.lower_terms;
}

static bool is_affordable(Bounds bounds, bool bold) {
  const size_t count = bounds.lower + bounds.upper;
  if (bounds.others || count == 0) return false;
  if (bold)
    return bounds.lower * bounds.upper <= count + MOST_ADDED_FACTS &&
           terms_made(bounds) <= LONGEST_BOLD;
  return bounds.monomial_coefficients && bounds.lower * bounds.upper <= count &&
         terms_made(bounds) <= LONGEST_MODEST + 2 * (bounds.lower_terms + bounds.upper_terms);
}

/* A bound, and that the size of its coefficient is positive. */
typedef struct {
  Fact fact;
  Known coefficient;
} Bound;

/* Multiplies each by the other's coefficient, or just one if that is enough. */
static Fact resolve(Algebra *algebra, Bound a, Bound b) {
  for (size_t turn = 0; turn < 2; turn++) {
    const Bound scaled = turn ? b : a;
    const Bound other = turn ? a : b;
    if (!poly_proportion(algebra, scaled.coefficient.fact.poly, other.coefficient.fact.poly) &&
        !poly_is_constant(algebra, scaled.coefficient.fact.poly))
      continue;
    Poly *ratio = poly_divide(algebra, other.coefficient.fact.poly, scaled.coefficient.fact.poly);
    if (poly_is_constant(algebra, ratio))
      return fact_sum(algebra, fact_scale(algebra, scaled.fact, ratio->value->content), other.fact);
    return fact_sum(algebra, fact_product(algebra, scaled.fact, other.coefficient.fact),
                    fact_scale(algebra, other.fact, scaled.coefficient.fact.poly->value->content));
  }
  return fact_sum(algebra, fact_product(algebra, a.fact, b.coefficient.fact),
                  fact_product(algebra, b.fact, a.coefficient.fact));
}

static Known known_coefficient(const System *system, Poly *poly, size_t atom) {
  Algebra *algebra = system->algebra;
  Poly *coefficient = poly_coefficient(algebra, poly, atom, 1);
  if (!poly_is_constant(algebra, coefficient)) return system_sign(system, coefficient);
  const int sign = poly_term_sign(coefficient, 0);
  return (Known){signs_of_number(sign),
                 {.poly = sign > 0 ? coefficient : poly_negate(algebra, coefficient)}};
}

static void project(System *system, size_t atom) {
  Algebra *algebra = system->algebra;
  const Facts facts = system_take(system, atom);
  Bound *bounds = arena_allocate(&algebra->arena, facts.count, sizeof *bounds);
  for (size_t i = 0; i < facts.count; i++)
    bounds[i] = (Bound){facts.items[i], known_coefficient(system, facts.items[i].poly, atom)};
  for (size_t i = 0; i < facts.count; i++)
    for (size_t j = 0; j < facts.count && !system->absurd.poly; j++)
      if (bounds[i].coefficient.signs == SIGN_POSITIVE &&
          bounds[j].coefficient.signs == SIGN_NEGATIVE)
        system_add(system, resolve(algebra, bounds[i], bounds[j]));
}

bool project_an_atom(System *system, bool bold) {
  size_t best = SIZE_MAX;
  size_t fewest = SIZE_MAX;
  for (size_t atom = 0; atom < system->algebra->ring.count; atom++) {
    const Bounds bounds = bounds_of(system, atom, bold);
    if (bounds.doubtful || !is_affordable(bounds, bold) || terms_made(bounds) >= fewest) continue;
    best = atom;
    fewest = terms_made(bounds);
  }
  if (best != SIZE_MAX) project(system, best);
  return best != SIZE_MAX;
}

Polys doubtful_coefficients(const System *system) {
  Algebra *algebra = system->algebra;
  size_t best = SIZE_MAX;
  size_t least = SIZE_MAX;
  for (size_t atom = 0; atom < algebra->ring.count; atom++) {
    const Bounds bounds = bounds_of(system, atom, true);
    const size_t cost = LONGEST_MODEST * bounds.doubtful + terms_made(bounds);
    if (!bounds.doubtful || !is_affordable(bounds, true) || cost >= least) continue;
    best = atom;
    least = cost;
  }
  Polys coefficients = {0};
  for (size_t i = 0; best != SIZE_MAX && i < system->facts.count; i++) {
    Poly *poly = system->facts.items[i].poly;
    if (!poly_degrees(algebra, poly)[best]) continue;
    const Signs signs = leading_signs(system, poly, best, true);
    if (signs != SIGN_POSITIVE && signs != SIGN_NEGATIVE)
      ARENA_PUSH(&algebra->arena, coefficients, poly_coefficient(algebra, poly, best, 1));
  }
  return coefficients;
}
