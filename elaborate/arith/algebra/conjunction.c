/* The nonlinear rungs of the ladder: simplify, try products, eliminate boldly, and then argue by
   cases on the sign of a polynomial, climbing again in each case. */
#include "arith/algebra/conjunction.h"

#include "arith/algebra/equations.h"
#include "arith/algebra/products.h"
#include "arith/algebra/projection.h"
#include "arith/algebra/simplify.h"

enum { MOST_ATOMS = 400, HIGHEST_DEGREE = 500, DEEPEST_CASE = 12 };

typedef struct {
  Reach reach;
  unsigned depth;
} Climb;

static const Plan *refute(System *system, Climb climb);

static const Plan *refute_with(const System *system, Fact fact, Climb climb) {
  const size_t lemmas = system->algebra->lemmas.count;
  System larger = system_copy(system);
  system_add(&larger, fact);
  return discharge_lemmas(system->algebra, refute(&larger, climb), lemmas);
}

/* Takes the possible signs one at a time, the zero last. */
static const Plan *by_cases(const System *system, Poly *poly, Signs possible, Climb climb) {
  Algebra *algebra = system->algebra;
  Poly *upright = possible & SIGN_POSITIVE ? poly : poly_negate(algebra, poly);
  const Signs rest = possible & (possible & SIGN_POSITIVE ? SIGN_NONPOSITIVE : SIGN_ZERO);
  const Supposition positive = suppose(algebra, upright, SIGN_POSITIVE);
  const Climb deeper = {climb.reach, climb.depth + 1};
  const Plan *holds = refute_with(system, positive.holds, deeper);
  if (!holds || !plan_rests_on(holds, positive.holds)) return holds;

  const Plan *fails;
  if (rest == SIGN_NONPOSITIVE) {
    System other = system_copy(system);
    const size_t lemmas = algebra->lemmas.count;
    system_add(&other, positive.fails);
    fails = discharge_lemmas(algebra, by_cases(&other, poly, rest, climb), lemmas);
  } else {
    const size_t lemmas = algebra->lemmas.count;
    System other = system_copy(system);
    system_add(&other, system_sign(system, poly).fact);
    fails = discharge_lemmas(algebra, refute_with(&other, positive.fails, deeper), lemmas);
  }
  return fails ? plan_of_supposition(algebra, positive, holds, fails) : NULL;
}

static bool is_undecided(const System *system, Poly *poly) {
  const Signs signs = system_sign(system, poly).signs;
  return signs != SIGN_POSITIVE && signs != SIGN_NEGATIVE && signs != SIGN_ZERO;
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
    if ((system->atoms[atom].signs & SIGN_NONZERO) != SIGN_NONZERO) continue;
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

static Poly *choose_case(const System *system) {
  Poly *poly = factor_of_a_fact(system);
  if (!poly) poly = disequality(system);
  if (!poly) poly = coefficient_of_an_equation(system);
  const Polys doubtful = poly ? (Polys){0} : doubtful_coefficients(system);
  if (doubtful.count > 0) poly = undecided_factor(system, doubtful.items[0]);
  if (doubtful.count > 0 && !poly) poly = doubtful.items[0];
  return poly ? poly : unsigned_atom(system);
}

static bool is_open(const System *system) {
  return !system->absurd.poly && system->facts.count > 0 && meter_left(system->algebra->meter);
}

static void try_products(System *system, long parts) {
  if (!is_open(system)) return;
  Meter *meter = system->algebra->meter;
  long limit = meter_share(meter, 2 * parts);
  reduce_by_equations(system);
  meter->limit = limit;
  limit = meter_share(meter, parts);
  if (is_open(system)) system_add(system, refute_by_products(system));
  meter->limit = limit;
}

static const Plan *refute(System *system, Climb climb) {
  Algebra *algebra = system->algebra;
  system_simplify(system, false);
  if (climb.reach > REACH_EQUATIONS) {
    try_products(system, climb.depth == 0 ? 3 : 8);
    if (is_open(system) && system_simplify(system, true))
      try_products(system, climb.depth == 0 ? 3 : 8);
  }
  if (system->absurd.poly) return plan_of_absurdity(algebra, system->absurd);
  if (!is_open(system) || climb.reach == REACH_EQUATIONS || climb.depth == DEEPEST_CASE)
    return NULL;
  Poly *poly = choose_case(system);
  return poly ? by_cases(system, poly, system_sign(system, poly).signs, climb) : NULL;
}

static Set atoms_of(Pool *pool, Arena *arena, const Conjunct *conjuncts, size_t count) {
  Set all = NULL;
  for (size_t i = 0; i < count; i++) {
    Set atoms;
    if (!term_atoms(pool, literal_claim(pool, conjuncts[i].literal).term, &atoms)) continue;
    Set more = set_union(arena, all, atoms);
    if (set_count(more) <= MOST_ATOMS) all = more;
  }
  return all;
}

const Plan *conjunction_refute(Means means, const Conjunct *conjuncts, size_t count) {
  Algebra algebra = {.meter = means.meter, .plans = means.plans};
  ring_init(&algebra.ring, means.pool, atoms_of(means.pool, &algebra.arena, conjuncts, count));
  System system = system_new(&algebra);
  for (size_t i = 0; i < count; i++) {
    Fact fact = fact_of_literal(&algebra, conjuncts[i].literal);
    fact.from_goal = conjuncts[i].from_goal;
    if (fact.poly && poly_degree(&algebra, fact.poly) <= HIGHEST_DEGREE) system_add(&system, fact);
  }
  const Plan *plan = discharge_lemmas(&algebra, refute(&system, (Climb){means.reach, 0}), 0);
  algebra_release(&algebra);
  return plan;
}
