/* The nonlinear rungs of the ladder: simplify, try products, eliminate boldly, and then argue by
   cases on the sign of a polynomial, climbing again in each case. */
#include "arith/algebra/conjunction.h"

#include "arith/algebra/choice.h"
#include "arith/algebra/equations.h"
#include "arith/algebra/handover.h"
#include "arith/algebra/products.h"
#include "arith/algebra/signs.h"
#include "arith/algebra/simplify.h"

enum { MOST_ATOMS = 400, HIGHEST_DEGREE = 500, DEEPEST_CASE = 16 };
enum { FIRST_PRODUCT_UNITS = 2500, GROWTH = 8 };

typedef struct {
  Reach reach;
  long product_units; /* for one search for products within a case */
  unsigned depth;
} Climb;

static const Plan *refute(System *system, Climb climb);

/* Refutes the system with up to two more facts. */
static const Plan *refute_with(const System *system, Fact first, Fact second, Climb climb) {
  const size_t lemmas = system->algebra->lemmas.count;
  System larger = system_copy(system);
  system_add(&larger, first);
  system_add(&larger, second);
  return discharge_lemmas(system->algebra, refute(&larger, climb), lemmas);
}

/* Takes the signs that are possible one at a time, the zero last. */
static const Plan *by_cases(const System *system, Poly *poly, Known known, Climb climb) {
  Algebra *algebra = system->algebra;
  Poly *upright = known.signs & SIGN_POSITIVE ? poly : poly_negate(algebra, poly);
  const Supposition positive = suppose(algebra, upright, SIGN_POSITIVE);
  const Climb deeper = {climb.reach, climb.product_units, climb.depth + 1};
  const Plan *holds = refute_with(system, positive.holds, (Fact){0}, deeper);
  if (!holds || !plan_rests_on(holds, positive.holds)) return holds;
  const Plan *fails = known.signs == SIGN_ANY
                          ? by_cases(system, poly, (Known){SIGN_NONPOSITIVE, positive.fails}, climb)
                          : refute_with(system, known.fact, positive.fails, deeper);
  return fails ? plan_of_supposition(algebra, positive, holds, fails) : NULL;
}

static bool is_open(const System *system) {
  return !system->absurd.poly && system->facts.count > 0 && meter_left(system->algebra->meter);
}

static void try_products(System *system, Climb climb) {
  if (!is_open(system)) return;
  Meter *meter = system->algebra->meter;
  const long units = climb.product_units * (climb.depth == 0 ? 3 : 1);
  long limit = meter_narrow(meter, units / 2);
  reduce_by_equations(system);
  meter->limit = limit;
  limit = meter_narrow(meter, units);
  if (is_open(system)) system_add(system, refute_by_products(system));
  meter->limit = limit;
}

static const Plan *try_squares(const System *system, Climb climb) {
  if (!is_open(system) || climb.reach < REACH_SQUARES) return NULL;
  return hand_over(system, climb.depth == 0 ? EFFORT_NORMAL : EFFORT_QUICK);
}

static const Plan *climb_with(System *system, Climb climb) {
  const Plan *plan = try_squares(system, climb);
  if (plan) return plan;
  try_products(system, climb);
  const System plain = system_copy(system);
  if (is_open(system) && system_simplify(system, true)) {
    plan = try_squares(system, climb);
    if (plan) return plan;
    try_products(system, climb);
  }
  if (system->absurd.poly) return plan_of_absurdity(system->algebra, system->absurd);
  Poly *poly = is_open(system) && climb.depth < DEEPEST_CASE ? choose_case(system) : NULL;
  if (poly) plan = by_cases(system, poly, sign_by_factors(system, poly), climb);
  if (plan || climb.reach < REACH_ALL || climb.depth > 0 || system->facts.count == 0) return plan;
  return hand_over(&plain, EFFORT_FULL);
}

/* Parts that share no atom are refuted one without the other, if at all. */
static const Plan *refute(System *system, Climb climb) {
  Algebra *algebra = system->algebra;
  if (climb.depth > 0) system_simplify(system, false);
  if (system->absurd.poly) return plan_of_absurdity(algebra, system->absurd);
  const Plan *plan = NULL;
  while (!plan && is_open(system)) {
    System part = system_take_part(system);
    const long limit = meter_share(algebra->meter, 1);
    if (system->facts.count > 0) algebra->meter->limit -= (limit - algebra->meter->spent) / 8;
    plan = climb_with(&part, climb);
    algebra->meter->limit = limit;
    if (climb.reach > REACH_PRODUCTS) climb.reach = REACH_SQUARES;
  }
  return plan;
}

/* Some systems need few products and many cases, others the reverse, so the share of products grows. */
static const Plan *climb_harder(System *system, Reach reach) {
  Meter *meter = system->algebra->meter;
  system_simplify(system, false);
  if (system->absurd.poly) return plan_of_absurdity(system->algebra, system->absurd);
  if (reach == REACH_EQUATIONS) return NULL;
  const Plan *plan = NULL;
  Climb climb = {reach, FIRST_PRODUCT_UNITS, 0};
  if (reach > REACH_PRODUCTS) climb.product_units = (meter->limit - meter->spent) / 100;
  while (!plan && is_open(system)) {
    const long left = meter->limit - meter->spent;
    const bool last = reach > REACH_PRODUCTS || climb.product_units * 5 * GROWTH > left;
    const long limit = meter_share(meter, last ? 1 : 2);
    System copy = system_copy(system);
    plan = refute(&copy, climb);
    meter->limit = limit;
    if (last) break;
    climb.product_units *= GROWTH;
  }
  return plan;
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
  const Plan *plan = discharge_lemmas(&algebra, climb_harder(&system, means.reach), 0);
  algebra_release(&algebra);
  return plan;
}
