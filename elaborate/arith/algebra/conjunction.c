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
enum { MOST_WRITTEN_SQUARES = 12, DEEPEST_SQUARE = 9 };
enum { FIRST_PRODUCT_UNITS = 2500, GROWTH = 8 };

typedef struct {
  Reach reach;
  long product_units; /* for one search for products within a case */
  unsigned depth;
} Climb;

static const Plan *refute(Store *store, Climb climb);

/* Refutes the store with up to two more facts. */
static const Plan *refute_with(const Store *store, Fact first, Fact second, Climb climb) {
  const size_t lemmas = store->algebra->lemmas.count;
  Store larger = store_copy(store);
  store_add(&larger, first);
  store_add(&larger, second);
  return discharge_lemmas(store->algebra, refute(&larger, climb), lemmas);
}

/* Takes the signs that are possible one at a time, the zero last. */
static const Plan *by_cases(const Store *store, Poly *poly, Known known, Climb climb) {
  Algebra *algebra = store->algebra;
  Poly *upright = known.signs & SIGN_POSITIVE ? poly : poly_negate(algebra, poly);
  const Supposition positive = suppose(algebra, upright, SIGN_POSITIVE);
  const Climb deeper = {climb.reach, climb.product_units, climb.depth + 1};
  const Plan *holds = refute_with(store, positive.holds, (Fact){0}, deeper);
  if (!holds || !plan_rests_on(holds, positive.holds)) return holds;
  const Plan *fails = known.signs == SIGN_ANY
                          ? by_cases(store, poly, (Known){SIGN_NONPOSITIVE, positive.fails}, climb)
                          : refute_with(store, known.fact, positive.fails, deeper);
  return fails ? plan_of_supposition(algebra, positive, holds, fails) : NULL;
}

static bool is_open(const Store *store) {
  return !store->absurd.poly && store->facts.count > 0 && meter_left(store->algebra->meter);
}

static void try_products(Store *store, Climb climb) {
  if (!is_open(store)) return;
  Meter *meter = store->algebra->meter;
  const long units = climb.product_units * (climb.depth == 0 ? 3 : 1);
  long limit = meter_narrow(meter, units / 2);
  reduce_by_equations(store);
  meter->limit = limit;
  limit = meter_narrow(meter, units);
  if (is_open(store)) store_add(store, refute_by_products(store));
  meter->limit = limit;
}

static const Plan *try_squares(const Store *store, Climb climb) {
  if (!is_open(store) || climb.reach < REACH_SQUARES) return NULL;
  return hand_over(store, climb.depth == 0 ? EFFORT_NORMAL : EFFORT_QUICK);
}

static const Plan *climb_with(Store *store, Climb climb) {
  const Plan *plan = try_squares(store, climb);
  if (plan) return plan;
  try_products(store, climb);
  const Store plain = store_copy(store);
  if (is_open(store) && store_simplify(store, true)) {
    plan = try_squares(store, climb);
    if (plan) return plan;
    try_products(store, climb);
  }
  if (store->absurd.poly) return plan_of_absurdity(store->algebra, store->absurd);
  Poly *poly = is_open(store) && climb.depth < DEEPEST_CASE ? choose_case(store) : NULL;
  if (poly) plan = by_cases(store, poly, sign_by_factors(store, poly), climb);
  if (plan || climb.reach < REACH_ALL || climb.depth > 0 || store->facts.count == 0) return plan;
  return hand_over(&plain, EFFORT_FULL);
}

/* Parts that share no atom are refuted one without the other, if at all. */
static const Plan *refute(Store *store, Climb climb) {
  Algebra *algebra = store->algebra;
  if (climb.depth > 0) store_simplify(store, false);
  if (store->absurd.poly) return plan_of_absurdity(algebra, store->absurd);
  const Plan *plan = NULL;
  while (!plan && is_open(store)) {
    Store part = store_take_part(store);
    const long limit = meter_share(algebra->meter, 1);
    if (store->facts.count > 0) algebra->meter->limit -= (limit - algebra->meter->spent) / 8;
    plan = climb_with(&part, climb);
    algebra->meter->limit = limit;
    if (climb.reach > REACH_PRODUCTS) climb.reach = REACH_SQUARES;
  }
  return plan;
}

/* Some stores need few products and many cases, others the reverse, so the share of products grows.
 */
static const Plan *climb_harder(Store *store, Reach reach) {
  Meter *meter = store->algebra->meter;
  store_simplify(store, false);
  if (store->absurd.poly) return plan_of_absurdity(store->algebra, store->absurd);
  if (reach == REACH_EQUATIONS) return NULL;
  const Plan *plan = NULL;
  Climb climb = {reach, FIRST_PRODUCT_UNITS, 0};
  if (reach > REACH_PRODUCTS) climb.product_units = (meter->limit - meter->spent) / 100;
  while (!plan && is_open(store)) {
    const long left = meter->limit - meter->spent;
    const bool last = reach > REACH_PRODUCTS || climb.product_units * 5 * GROWTH > left;
    const long limit = meter_share(meter, last ? 1 : 2);
    Store copy = store_copy(store);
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

/* Looks only near the top of a term, as one with shared parts can be vast. */
static void note_squares(Algebra *algebra, const Expr *term, unsigned depth) {
  Exprs *squares = &algebra->written_squares;
  if (!term || depth == 0 || expr_is_opaque(term) || squares->count == MOST_WRITTEN_SQUARES) return;
  if (term->kind != EXPR_POWER) {
    note_squares(algebra, term->part[0], depth - 1);
    note_squares(algebra, term->part[1], depth - 1);
    return;
  }
  bool wanted = term->index % 2 == 0 && term->part[0]->part[1] && !expr_is_opaque(term->part[0]);
  for (size_t i = 0; i < squares->count; i++) wanted = wanted && squares->items[i] != term;
  if (wanted) ARENA_PUSH(&algebra->arena, *squares, term);
}

const Plan *conjunction_refute(Means means, const Conjunct *conjuncts, size_t count) {
  Algebra algebra = {.meter = means.meter, .plans = means.plans};
  ring_init(&algebra.ring, means.pool, atoms_of(means.pool, &algebra.arena, conjuncts, count));
  Store store = store_new(&algebra);
  for (size_t i = 0; i < count; i++) {
    Fact fact = fact_of_literal(&algebra, conjuncts[i].literal);
    fact.from_goal = conjuncts[i].from_goal;
    if (!fact.poly || poly_degree(&algebra, fact.poly) > HIGHEST_DEGREE) continue;
    store_add(&store, fact);
    note_squares(&algebra, literal_claim(means.pool, conjuncts[i].literal).term, DEEPEST_SQUARE);
  }
  const Plan *plan = discharge_lemmas(&algebra, climb_harder(&store, means.reach), 0);
  algebra_release(&algebra);
  return plan;
}
