/* Signs from completed squares and from factors. */
#include "arith/algebra/signs.h"

enum { LONGEST_TO_COMPLETE = 60 };

/* Non-negative facts that add up to a polynomial. */
typedef struct {
  Facts parts;
  Polys roots; /* for each part, what is zero if it is */
  bool complete;
} Parts;

static void add_part(Algebra *algebra, Parts *parts, Fact part, Poly *root) {
  ARENA_PUSH(&algebra->arena, parts->parts, part);
  ARENA_PUSH(&algebra->arena, parts->roots, root);
}

/* An atom whose square has a positive constant as its coefficient, and that also occurs unsquared.
 */
static size_t atom_to_complete(const Store *store, Poly *poly) {
  Algebra *algebra = store->algebra;
  for (size_t atom = 0; atom < algebra->ring.count; atom++) {
    if (poly_degrees(algebra, poly)[atom] != 2) continue;
    bool plain = true, linear = false;
    for (size_t i = 0; i < poly->length && plain; i++) {
      const Exponent *exponents = poly_exponents(algebra, poly, i);
      linear |= exponents[atom] == 1;
      plain = exponents[atom] < 2 ||
              (monomial_degree(algebra, exponents) == 2 && poly_term_sign(poly, i) > 0);
    }
    if (plain && linear) return atom;
  }
  return SIZE_MAX;
}

static bool is_evidently_nonnegative(const Store *store, Poly *poly) {
  return signs_within(evident_signs(store, poly), SIGN_NONNEGATIVE);
}

static Parts parts_of(const Store *store, Poly *poly, bool complete_squares) {
  Algebra *algebra = store->algebra;
  Parts parts = {0};
  fmpq_t weight;
  fmpq_init(weight);
  while (!(parts.complete = is_evidently_nonnegative(store, poly)) && complete_squares &&
         poly->length <= LONGEST_TO_COMPLETE) {
    const size_t atom = atom_to_complete(store, poly);
    if (atom == SIZE_MAX) break;
    fmpq_mul_2exp(weight, poly_coefficient(algebra, poly, atom, 2)->value->content, 2);
    fmpq_inv(weight, weight);
    Poly *root = poly_derivative(algebra, poly, atom);
    const Fact square = fact_scale(algebra, fact_square(algebra, root), weight);
    add_part(algebra, &parts, square, root);
    poly = poly_subtract(algebra, poly, square.poly);
  }
  fmpq_clear(weight);
  bool strict = false;
  for (size_t i = poly->length; parts.complete && i-- > 0;) {
    const Fact term = term_fact(store, poly, i, !strict);
    strict |= term.signs == SIGN_POSITIVE;
    add_part(algebra, &parts, term, NULL);
  }
  return parts;
}

static Fact sum_without(Algebra *algebra, Fact sum, const Parts *parts, size_t skipped) {
  for (size_t i = 0; i < parts->parts.count; i++)
    if (i != skipped) sum = fact_sum(algebra, sum, parts->parts.items[i]);
  return sum;
}

Known sign_by_squares(const Store *store, Poly *poly) {
  Algebra *algebra = store->algebra;
  const Known known = store_sign(store, poly);
  for (int negated = 0; negated < 2 && (known.signs & SIGN_NONZERO) == SIGN_NONZERO; negated++) {
    const Parts parts = parts_of(store, negated ? poly_negate(algebra, poly) : poly, true);
    if (!parts.complete) continue;
    const Fact sum = sum_without(algebra, (Fact){0}, &parts, SIZE_MAX);
    return (Known){negated ? signs_negated(sum.signs) : sum.signs, sum};
  }
  return known;
}

/* What is known of a factor that divides the rest once or twice, which it then does no more. */
static Known take_factor(const Store *store, Poly **rest, Poly *factor) {
  Algebra *algebra = store->algebra;
  const Known known = sign_by_squares(store, factor);
  Poly *once = poly_divide(algebra, *rest, factor);
  Poly *twice = known.signs == SIGN_ZERO ? NULL : poly_divide(algebra, once, factor);
  *rest = twice ? twice : once;
  if (!twice) return known;
  const Fact square = known.signs & SIGN_ZERO ? fact_square(algebra, factor)
                                              : fact_positive_square(algebra, known.fact);
  return (Known){square.signs, square};
}

Known sign_by_factors(const Store *store, Poly *poly) {
  Algebra *algebra = store->algebra;
  const Known known = sign_by_squares(store, poly);
  if (signs_are_definite(known.signs) || poly->length < 2) return known;
  Known product = {SIGN_POSITIVE, {0}};
  Poly *rest = poly;
  for (Poly **factor = poly_factors(algebra, poly); *factor; factor++) {
    if (poly_proportion(algebra, poly, *factor)) return known;
    while (poly_divide(algebra, rest, *factor)) {
      const Known next = take_factor(store, &rest, *factor);
      if (!signs_are_one_sided(next.signs)) return known;
      product = (Known){signs_of_product(product.signs, next.signs),
                        fact_product(algebra, product.fact, next.fact)};
    }
  }
  product = known_from(algebra, product.fact, poly);
  return signs_within(known.signs, product.signs) ? known : product;
}

/* The fact says that the sum of the parts is at most zero. */
static void make_parts_zero(Store *store, Fact fact, const Parts *parts) {
  Algebra *algebra = store->algebra;
  store_add(store, sum_without(algebra, fact, parts, SIZE_MAX));
  for (size_t i = 0; i < parts->parts.count && !store->absurd.poly; i++) {
    const Fact part = parts->parts.items[i];
    const Fact opposite = sum_without(algebra, fact, parts, i);
    Poly *root = parts->roots.items[i];
    const Supposition zero = suppose(algebra, root ? root : part.poly, SIGN_ZERO);
    Fact square = fact_positive_square(algebra, zero.fails);
    if (root)
      square =
          fact_scale(algebra, square, poly_divide(algebra, part.poly, square.poly)->value->content);
    const Fact absurd =
        fact_sum(algebra, square, root ? opposite : fact_product(algebra, part, opposite));
    store_add(store, fact_by_contradiction(algebra, zero, absurd));
  }
}

/* Whether the fact's polynomial, times the direction, could be a negated sum of parts. */
static bool is_promising(const Store *store, Fact fact, int direction, bool complete_squares) {
  if (fact.signs == SIGN_NONZERO || (direction < 0 && fact.signs != SIGN_ZERO)) return false;
  const Signs evident = evident_signs(store, fact.poly);
  if (fact.signs == SIGN_ZERO && fact.poly->length == 1 && (evident & SIGN_ZERO)) return false;
  if (fact.poly->length == 1 && poly_degree(store->algebra, fact.poly) == 1) return false;
  return !(evident & signs_of_number(direction)) ||
         (complete_squares && poly_degree(store->algebra, fact.poly) > 1);
}

bool settle_a_sum(Store *store, bool complete_squares) {
  Algebra *algebra = store->algebra;
  for (size_t i = 0; i < store->facts.count; i++)
    for (int direction = 1; direction >= -1; direction -= 2) {
      if (!is_promising(store, store->facts.items[i], direction, complete_squares)) continue;
      const Fact fact = fact_scale(algebra, store->facts.items[i], &(fmpq){direction, 1});
      const Parts parts = parts_of(store, poly_negate(algebra, fact.poly), complete_squares);
      if (!parts.complete) continue;
      store_remove(store, i);
      make_parts_zero(store, fact, &parts);
      return true;
    }
  return false;
}
