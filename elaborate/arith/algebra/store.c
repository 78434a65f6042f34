/* Keeping a store tidy, and reading signs off it. */
#include "arith/algebra/store.h"

#include <string.h>

Store store_new(Algebra *algebra) {
  Store store = {.algebra = algebra};
  store.atoms = arena_allocate(&algebra->arena, algebra->ring.count, sizeof(Known));
  for (size_t i = 0; i < algebra->ring.count; i++) store.atoms[i].signs = SIGN_ANY;
  return store;
}

Store store_copy(const Store *store) {
  Algebra *algebra = store->algebra;
  Store copy = *store;
  copy.facts.items =
      arena_copy(&algebra->arena, store->facts.items, store->facts.count, sizeof(Fact));
  copy.facts.capacity = copy.facts.count;
  copy.atoms = arena_copy(&algebra->arena, store->atoms, algebra->ring.count, sizeof(Known));
  meter_spend(algebra->meter, 10 + store->facts.count);
  return copy;
}

static Signs directed(Signs signs, int direction) {
  return direction < 0 ? signs_negated(signs) : signs;
}

/* p >= 0, -p >= 0 and p != 0 contradict each other. */
static Fact trichotomy(Algebra *algebra, Fact above, Fact below, Fact nonzero) {
  return fact_sum(algebra, fact_product(algebra, above, below),
                  fact_positive_square(algebra, nonzero));
}

/* What two facts about p or -p say together, where neither says it alone. */
static Fact combine(Algebra *algebra, Fact a, Fact b, int direction) {
  if (b.signs == SIGN_ZERO || (a.signs == SIGN_NONZERO && b.signs != SIGN_NONZERO))
    return combine(algebra, b, a, direction);
  if (a.signs == SIGN_ZERO)
    return fact_rewrite(algebra, b, (Fact){0}, a, poly_integer(algebra, -direction));
  if (b.signs == SIGN_NONZERO) {
    const Supposition positive = suppose(algebra, a.poly, SIGN_POSITIVE);
    return fact_by_contradiction(algebra, positive, trichotomy(algebra, a, positive.fails, b));
  }
  if (a.signs == SIGN_POSITIVE || b.signs == SIGN_POSITIVE) return fact_sum(algebra, a, b);
  const Supposition zero = suppose(algebra, a.poly, SIGN_ZERO);
  return fact_by_contradiction(algebra, zero, trichotomy(algebra, a, b, zero.fails));
}

static void note_atom(Store *store, Fact fact) {
  Algebra *algebra = store->algebra;
  if (fact.poly->length != 1 || poly_degree(algebra, fact.poly) != 1) return;
  size_t atom = 0;
  while (!poly_degrees(algebra, fact.poly)[atom]) atom++;
  if (fact.signs != SIGN_ZERO)
    store->atoms[atom] = (Known){directed(fact.signs, poly_term_sign(fact.poly, 0)), fact};
}

static Fact primitive(Algebra *algebra, Fact fact) {
  fmpq_t factor;
  fmpq_init(factor);
  fmpq_inv(factor, fact.poly->value->content);
  fmpq_abs(factor, factor);
  fact = fact_scale(algebra, fact, factor);
  fmpq_clear(factor);
  return fact;
}

bool store_add(Store *store, Fact fact) {
  Algebra *algebra = store->algebra;
  if (!fact.poly || store->absurd.poly) return false;
  if (poly_is_constant(algebra, fact.poly)) {
    if (fact_is_absurd(algebra, fact)) store->absurd = fact;
    return store->absurd.poly != NULL;
  }
  fact = primitive(algebra, fact);
  meter_spend(algebra->meter, 2 + store->facts.count / 8);
  for (size_t i = 0; i < store->facts.count; i++) {
    const Fact old = store->facts.items[i];
    const int direction = poly_proportion(algebra, old.poly, fact.poly);
    if (direction == 0) continue;
    if (signs_within(directed(old.signs, direction), fact.signs)) return false;
    store_remove(store, i);
    if (signs_within(fact.signs, directed(old.signs, direction))) break;
    return store_add(store, combine(algebra, old, fact, direction));
  }
  ARENA_PUSH(&algebra->arena, store->facts, fact);
  note_atom(store, fact);
  return true;
}

void store_remove(Store *store, size_t place) {
  Fact *facts = store->facts.items;
  memmove(facts + place, facts + place + 1, (--store->facts.count - place) * sizeof *facts);
}

Facts store_take(Store *store, size_t atom) {
  Facts taken = {0};
  size_t kept = 0;
  for (size_t i = 0; i < store->facts.count; i++) {
    const Fact fact = store->facts.items[i];
    if (poly_degrees(store->algebra, fact.poly)[atom])
      ARENA_PUSH(&store->algebra->arena, taken, fact);
    else
      store->facts.items[kept++] = fact;
  }
  store->facts.count = kept;
  store->atoms[atom] = (Known){.signs = SIGN_ANY};
  return taken;
}

/* Marks the atoms of a polynomial if it is the first or has a marked one. */
static bool joins(Algebra *algebra, bool *marked, Poly *poly, bool first) {
  const Exponent *degrees = poly_degrees(algebra, poly);
  bool joined = first;
  for (size_t atom = 0; atom < algebra->ring.count; atom++) joined |= marked[atom] && degrees[atom];
  for (size_t atom = 0; joined && atom < algebra->ring.count; atom++)
    marked[atom] |= degrees[atom] > 0;
  return joined;
}

Store store_take_part(Store *store) {
  Algebra *algebra = store->algebra;
  Store part = store_copy(store);
  part.facts.count = 0;
  bool *marked = arena_allocate(&algebra->arena, algebra->ring.count, sizeof *marked);
  size_t seed = store->facts.count - 1;
  for (size_t i = 0; i < store->facts.count; i++)
    if (store->facts.items[i].from_goal) seed = i;
  joins(algebra, marked, store->facts.items[seed].poly, true);
  for (size_t before = SIZE_MAX; part.facts.count != before;) {
    before = part.facts.count;
    size_t kept = 0;
    for (size_t i = 0; i < store->facts.count; i++) {
      const Fact fact = store->facts.items[i];
      if (joins(algebra, marked, fact.poly, false))
        part.facts.items[part.facts.count++] = fact;
      else
        store->facts.items[kept++] = fact;
    }
    store->facts.count = kept;
  }
  return part;
}

static Signs signs_without(const Store *store, const Exponent *exponents, size_t skipped) {
  Signs signs = SIGN_POSITIVE;
  for (size_t i = 0; i < store->algebra->ring.count && signs != SIGN_ANY; i++) {
    if (!exponents[i] || i == skipped) continue;
    const Signs atom = store->atoms[i].signs;
    signs = signs_of_product(signs, exponents[i] % 2 ? atom : SIGN_POSITIVE | (atom & SIGN_ZERO));
  }
  return signs == SIGN_NONZERO ? SIGN_ANY : signs;
}

Signs monomial_signs(const Store *store, const Exponent *exponents) {
  return signs_without(store, exponents, SIZE_MAX);
}

static Fact positive_one(Algebra *algebra) {
  const Supposition one = suppose(algebra, poly_integer(algebra, 1), SIGN_POSITIVE);
  return fact_by_contradiction(algebra, one, one.fails);
}

Fact monomial_fact(const Store *store, const Exponent *exponents, bool strict) {
  Algebra *algebra = store->algebra;
  strict = strict && !(monomial_signs(store, exponents) & SIGN_ZERO);
  Exponent *root = arena_allocate(&algebra->arena, algebra->ring.count, sizeof *root);
  Fact product = {0};
  for (size_t i = 0; i < algebra->ring.count; i++) {
    const Fact atom = store->atoms[i].fact;
    if (exponents[i] % 2) product = fact_product(algebra, product, atom);
    if (!strict) root[i] = exponents[i] / 2;
    for (unsigned pairs = exponents[i] / 2; strict && pairs > 0; pairs--)
      product = fact_product(algebra, product, fact_positive_square(algebra, atom));
  }
  if (strict) return product.poly ? product : positive_one(algebra);
  if (product.poly && monomial_degree(algebra, root) == 0) return product;
  return fact_product(algebra, product, fact_square(algebra, poly_monomial(algebra, root)));
}

static Signs signs_of_terms(const Store *store, Poly *poly, size_t atom, unsigned exponent) {
  Signs signs = SIGN_ZERO;
  size_t seen = 0;
  for (; seen < poly->length && signs != SIGN_ANY; seen++) {
    const Exponent *exponents = poly_exponents(store->algebra, poly, seen);
    if (atom != SIZE_MAX && exponents[atom] != exponent) continue;
    const Signs monomial = signs_without(store, exponents, atom);
    signs = signs_of_sum(signs, directed(monomial, poly_term_sign(poly, seen)));
  }
  meter_spend(store->algebra->meter, seen);
  return signs;
}

Signs coefficient_signs(const Store *store, Poly *poly, size_t atom, unsigned exponent) {
  return signs_of_terms(store, poly, atom, exponent);
}

Signs evident_signs(const Store *store, Poly *poly) {
  return signs_of_terms(store, poly, SIZE_MAX, 0);
}

Fact term_fact(const Store *store, Poly *poly, size_t term, bool strict) {
  Algebra *algebra = store->algebra;
  fmpq_t size;
  fmpq_init(size);
  fmpq_mpoly_get_term_coeff_fmpq(size, poly->value, (slong)term, algebra->ring.context);
  fmpq_abs(size, size);
  const Fact monomial = monomial_fact(store, poly_exponents(algebra, poly, term), strict);
  const Fact fact = fact_scale(algebra, monomial, size);
  fmpq_clear(size);
  return fact;
}

/* One strict term is enough, and the last is the simplest. */
static Fact evident_fact(const Store *store, Poly *poly) {
  Fact sum = {0};
  for (size_t i = poly->length; i-- > 0;)
    sum = fact_sum(store->algebra, sum, term_fact(store, poly, i, sum.signs != SIGN_POSITIVE));
  return sum;
}

Known known_from(Algebra *algebra, Fact fact, const Poly *poly) {
  const int direction = poly_proportion(algebra, fact.poly, poly);
  fmpq_t factor;
  fmpq_init(factor);
  fmpq_div(factor, poly->value->content, fact.poly->value->content);
  if (fact.signs == SIGN_POSITIVE || fact.signs == SIGN_NONNEGATIVE) fmpq_abs(factor, factor);
  const Known known = {directed(fact.signs, direction), fact_scale(algebra, fact, factor)};
  fmpq_clear(factor);
  return known;
}

Known store_sign(const Store *store, Poly *poly) {
  const Signs evident = poly->length > 0 ? evident_signs(store, poly) : SIGN_ANY;
  for (size_t i = 0; (evident & SIGN_ZERO) && i < store->facts.count; i++) {
    const Fact fact = store->facts.items[i];
    if (!poly_proportion(store->algebra, fact.poly, poly)) continue;
    const Known stated = known_from(store->algebra, fact, poly);
    if (stated.signs != SIGN_NONZERO || evident == SIGN_ANY) return stated;
    return (Known){evident & SIGN_NONZERO,
                   combine(store->algebra, evident_fact(store, poly), stated.fact, 1)};
  }
  return (Known){evident, evident == SIGN_ANY ? (Fact){0} : evident_fact(store, poly)};
}
