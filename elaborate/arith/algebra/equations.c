/* Substitution by pseudo-division, and reduction modulo an ideal. */
#include "arith/algebra/equations.h"

#include <math.h>

/* Estimates of the number of terms that a substitution makes. */
static const double MODEST_GROWTH = 400, BOLD_GROWTH = 6000;
enum { HIGHEST_DEGREE = 60, MOST_GENERATORS = 24, LONGEST_GENERATOR = 200 };

typedef struct {
  size_t equation, atom;
  double cost;
} Solution;

/* The terms of an equation that have an atom, and those that do not. */
typedef struct {
  size_t with, without;
  bool constant_coefficient, constant_rest;
} Shape;

static Shape shape_of(Algebra *algebra, Poly *poly, size_t atom) {
  Shape shape = {.constant_coefficient = true, .constant_rest = true};
  for (size_t i = 0; i < poly->length; i++) {
    const Exponent *exponents = poly_exponents(algebra, poly, i);
    const unsigned others = monomial_degree(algebra, exponents) - exponents[atom];
    ++*(exponents[atom] ? &shape.with : &shape.without);
    if (others > 0) *(exponents[atom] ? &shape.constant_coefficient : &shape.constant_rest) = false;
  }
  return shape;
}

static double growth(const Store *store, size_t equation, size_t atom, Shape shape) {
  Algebra *algebra = store->algebra;
  const unsigned degree = poly_degree(algebra, store->facts.items[equation].poly);
  double terms = 0;
  for (size_t i = 0; i < store->facts.count; i++) {
    Poly *poly = store->facts.items[i].poly;
    const Exponent highest = poly_degrees(algebra, poly)[atom];
    if (i == equation || highest == 0) continue;
    if (degree > 1 && poly_degree(algebra, poly) + highest * (degree - 1) > HIGHEST_DEGREE)
      return INFINITY;
    for (size_t j = 0; j < poly->length; j++) {
      const Exponent exponent = poly_exponents(algebra, poly, j)[atom];
      double made = 1;
      for (unsigned k = 0; k < highest; k++)
        made *= (double)((k < exponent ? shape.without + k : shape.with + k - exponent)) /
                (k < exponent ? k + 1 : k - exponent + 1);
      terms += made - (exponent == 0 && shape.constant_coefficient);
    }
    meter_spend(algebra->meter, poly->length / 2);
  }
  return terms;
}

static double cost_of_solving(const Store *store, size_t equation, size_t atom, bool bold) {
  Algebra *algebra = store->algebra;
  Poly *poly = store->facts.items[equation].poly;
  const Shape shape = shape_of(algebra, poly, atom);
  const ExprKind kind = algebra->ring.atoms[atom]->kind;
  if (!shape.constant_coefficient && !(shape.constant_rest && shape.without == 1) &&
      (coefficient_signs(store, poly, atom, 1) & SIGN_ZERO) &&
      (!bold || (store_sign(store, poly_coefficient(algebra, poly, atom, 1)).signs & SIGN_ZERO)))
    return INFINITY;
  double cost = growth(store, equation, atom, shape);
  if (cost > (bold || kind == EXPR_INVERSE ? BOLD_GROWTH : MODEST_GROWTH)) return INFINITY;
  /* The sign of an atom is worth more than a fact about a sum, unless that sum shows it too. */
  if (signs_are_one_sided(store->atoms[atom].signs) &&
      !signs_are_one_sided(coefficient_signs(store, poly, atom, 0)))
    cost = 4 * cost + 20;
  if (kind == EXPR_VARIABLE) cost = 2 * cost + 1;
  if (shape.constant_coefficient) return cost;
  return cost + (kind == EXPR_INVERSE ? 100 : 10000) * BOLD_GROWTH +
         10 * BOLD_GROWTH * (poly_degree(algebra, poly) + (double)shape.with);
}

/* That the coefficient is not zero. Where its sign is not known, the rest is a nonzero constant. */
static Known nonzero_coefficient(Store *store, Fact equation, size_t atom, Poly *coefficient) {
  Algebra *algebra = store->algebra;
  if (poly_is_constant(algebra, coefficient)) return (Known){0};
  const Known known = store_sign(store, coefficient);
  if (!(known.signs & SIGN_ZERO)) return known;
  const Supposition nonzero = suppose(algebra, coefficient, SIGN_NONZERO);
  Poly *opposite = poly_negate(algebra, poly_power_of_atom(algebra, atom, 1));
  const Fact absurd = fact_rewrite(algebra, equation, (Fact){0}, nonzero.fails, opposite);
  const Fact fact = fact_by_contradiction(algebra, nonzero, absurd);
  store_add(store, fact);
  const Known better = store_sign(store, coefficient);
  return better.signs & SIGN_ZERO ? (Known){SIGN_NONZERO, fact} : better;
}

/* The fact is multiplied by the coefficient only where it must be. */
Fact pseudo_remainder(Algebra *algebra, Fact fact, Fact equation, size_t atom, Known known) {
  const unsigned order = poly_degrees(algebra, equation.poly)[atom];
  const Poly *coefficient = poly_coefficient(algebra, equation.poly, atom, order);
  const bool inequality = fact.signs == SIGN_POSITIVE || fact.signs == SIGN_NONNEGATIVE;
  const Fact unit = inequality && known.signs == SIGN_NONZERO
                        ? fact_positive_square(algebra, known.fact)
                        : known.fact;
  Fact scale = {0};
  Poly *rest = fact.poly;
  Poly *multiplier = poly_integer(algebra, 0);
  for (unsigned degree; (degree = poly_degrees(algebra, rest)[atom]) >= order;) {
    Poly *lead = poly_coefficient(algebra, rest, atom, degree);
    Poly *quotient = poly_divide(algebra, lead, coefficient);
    if (!quotient) {
      rest = poly_multiply(algebra, rest, unit.poly);
      multiplier = poly_multiply(algebra, multiplier, unit.poly);
      if (unit.signs == SIGN_POSITIVE) {
        scale = fact_product(algebra, scale, unit);
        continue;
      }
      fact = fact_rewrite(algebra, fact, unit, equation, poly_integer(algebra, 0));
      continue;
    }
    if (degree > order)
      quotient =
          poly_multiply(algebra, quotient, poly_power_of_atom(algebra, atom, degree - order));
    multiplier = poly_subtract(algebra, multiplier, quotient);
    rest = poly_subtract(algebra, rest, poly_multiply(algebra, quotient, equation.poly));
  }
  return fact_rewrite(algebra, fact, scale, equation, multiplier);
}

bool solve_an_equation(Store *store, bool bold) {
  Algebra *algebra = store->algebra;
  Solution best = {.cost = INFINITY};
  for (size_t i = 0; i < store->facts.count && best.cost > 4; i++) {
    if (store->facts.items[i].signs != SIGN_ZERO) continue;
    for (size_t atom = 0; atom < algebra->ring.count; atom++) {
      if (poly_degrees(algebra, store->facts.items[i].poly)[atom] != 1) continue;
      const double cost = cost_of_solving(store, i, atom, bold);
      if (cost < best.cost) best = (Solution){i, atom, cost};
    }
  }
  if (isinf(best.cost)) return false;

  const Fact equation = store->facts.items[best.equation];
  store_remove(store, best.equation);
  Poly *coefficient = poly_coefficient(algebra, equation.poly, best.atom, 1);
  const Known known = nonzero_coefficient(store, equation, best.atom, coefficient);
  const Facts changed = store_take(store, best.atom);
  for (size_t i = 0; i < changed.count && !store->absurd.poly; i++)
    store_add(store, pseudo_remainder(algebra, changed.items[i], equation, best.atom, known));
  return true;
}

static Fact remainder_of(Algebra *algebra, Fact fact, const Facts *generators) {
  for (bool changed = true; changed && meter_left(algebra->meter);) {
    changed = false;
    for (size_t i = 0; i < generators->count && fact.poly->length > 0; i++) {
      const Poly *quotient = poly_quotient(algebra, fact.poly, generators->items[i].poly);
      if (quotient->length == 0) continue;
      fact = fact_rewrite(algebra, fact, (Fact){0}, generators->items[i],
                          poly_negate(algebra, quotient));
      changed = generators->count > 1;
    }
  }
  return fact;
}

/* Buchberger's S-polynomial; no fact if the leading monomials are coprime, as it then adds nothing.
 */
static Fact overlap(Algebra *algebra, Fact a, Fact b) {
  const Exponent *first = poly_exponents(algebra, a.poly, 0);
  const Exponent *second = poly_exponents(algebra, b.poly, 0);
  Exponent *missing = arena_allocate(&algebra->arena, algebra->ring.count, sizeof *missing);
  for (size_t i = 0; i < algebra->ring.count; i++)
    missing[i] = second[i] > first[i] ? (Exponent)(second[i] - first[i]) : 0;
  if (monomial_degree(algebra, missing) == monomial_degree(algebra, second)) return (Fact){0};
  const Fact raised = fact_multiple(algebra, a, poly_monomial(algebra, missing));
  return fact_rewrite(algebra, raised, (Fact){0}, b,
                      poly_negate(algebra, poly_quotient(algebra, raised.poly, b.poly)));
}

static void add_generator(Store *store, Facts *generators, Fact equation) {
  if (!equation.poly || generators->count == MOST_GENERATORS) return;
  equation = remainder_of(store->algebra, equation, generators);
  if (equation.poly->length == 0 || equation.poly->length > LONGEST_GENERATOR) return;
  if (poly_degree(store->algebra, equation.poly) <= 1) store_add(store, equation);
  ARENA_PUSH(&store->algebra->arena, *generators, equation);
}

/* A nonzero polynomial is no good either if its square is in the ideal. */
static void try_remainders(Store *store, const Facts *generators) {
  Algebra *algebra = store->algebra;
  for (size_t i = 0; i < store->facts.count && !store->absurd.poly; i++) {
    if (store->facts.items[i].signs == SIGN_ZERO) continue;
    Fact rest = remainder_of(algebra, store->facts.items[i], generators);
    if (rest.signs == SIGN_NONZERO && rest.poly->length > 0 && rest.poly->length < MOST_GENERATORS)
      rest = remainder_of(algebra, fact_positive_square(algebra, rest), generators);
    if (fact_is_absurd(algebra, rest)) store_add(store, rest);
  }
}

void reduce_by_equations(Store *store) {
  Facts generators = {0};
  const Store given = store_copy(store);
  for (size_t i = 0; i < given.facts.count; i++)
    if (given.facts.items[i].signs == SIGN_ZERO)
      add_generator(store, &generators, given.facts.items[i]);
  if (generators.count == 0) return;
  try_remainders(store, &generators);
  const size_t plain = generators.count;
  for (size_t i = 1; i < generators.count; i++)
    for (size_t j = 0; j < i && !store->absurd.poly && meter_left(store->algebra->meter); j++)
      add_generator(store, &generators,
                    overlap(store->algebra, generators.items[i], generators.items[j]));
  if (generators.count > plain) try_remainders(store, &generators);
}
