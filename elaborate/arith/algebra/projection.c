/* On the line of one atom, each linear fact is a ray, a concave quadratic one is an interval, and a
   convex one is a ray too once the sign of its slope is known. Such sets meet if every two of them
   do, so the facts that say so are just as satisfiable as those that they replace. */
#include "arith/algebra/projection.h"

#include "arith/algebra/equations.h"
#include "arith/algebra/signs.h"

enum { MOST_ADDED_FACTS = 6, LONGEST_MODEST = 60, LONGEST_BOLD = 1500, COST_OF_A_DOUBT = 40 };
enum { LOWER, UPPER };

static bool is_unbounded(const Store *store, size_t atom) {
  bool upwards = true, downwards = true, occurs = false;
  for (size_t i = 0; i < store->facts.count && (upwards || downwards); i++) {
    const Fact fact = store->facts.items[i];
    const Exponent degree = poly_degrees(store->algebra, fact.poly)[atom];
    if (degree == 0) continue;
    occurs = true;
    const Signs leading = coefficient_signs(store, fact.poly, atom, degree);
    if (fact.signs == SIGN_ZERO || (leading & SIGN_ZERO)) return false;
    if (fact.signs == SIGN_NONZERO) continue;
    upwards &= leading == SIGN_POSITIVE;
    downwards &= leading == (degree % 2 ? SIGN_NEGATIVE : SIGN_POSITIVE);
  }
  return occurs && (upwards || downwards);
}

bool drop_unbounded_atoms(Store *store) {
  const size_t before = store->facts.count;
  for (size_t atom = 0; atom < store->algebra->ring.count; atom++)
    if (is_unbounded(store, atom)) store_take(store, atom);
  meter_spend(store->algebra->meter, before * store->algebra->ring.count / 16);
  return store->facts.count < before;
}

/* What eliminating an atom would take, as far as can be seen without any arithmetic. */
typedef struct {
  size_t atom;
  size_t bounds[2], terms[2];
  size_t curves;
  size_t curve; /* the place of a quadratic fact: an equation, if there is one */
  bool plain;   /* each coefficient is a monomial with a strict sign */
  size_t cost;  /* about the number of terms made; SIZE_MAX if it cannot be done */
} Prospect;

static size_t terms_with(Algebra *algebra, Poly *poly, size_t atom) {
  size_t count = 0;
  for (size_t i = 0; i < poly->length; i++) count += poly_exponents(algebra, poly, i)[atom] > 0;
  return count;
}

static bool find_curve(const Store *store, Prospect *prospect, bool bold) {
  bool equation = false, higher = false;
  for (size_t i = 0; i < store->facts.count; i++) {
    const Fact fact = store->facts.items[i];
    const Exponent degree = poly_degrees(store->algebra, fact.poly)[prospect->atom];
    if (degree == 0) continue;
    if (fact.signs == SIGN_NONZERO || (degree == 1 ? fact.signs == SIGN_ZERO : !bold)) return false;
    prospect->curves += degree > 1;
    higher |= degree > 2;
    if (degree != 2 || equation) continue;
    prospect->curve = i;
    equation = fact.signs == SIGN_ZERO;
  }
  return equation || (prospect->curves <= 1 && !higher);
}

static Prospect prospect_of(const Store *store, size_t atom, bool bold) {
  Algebra *algebra = store->algebra;
  Prospect prospect = {.atom = atom, .curve = SIZE_MAX, .plain = true, .cost = SIZE_MAX};
  if (!find_curve(store, &prospect, bold)) return prospect;
  size_t squared_terms = 0;
  for (size_t i = 0; i < store->facts.count; i++) {
    Poly *poly = store->facts.items[i].poly;
    const Exponent degree = poly_degrees(algebra, poly)[atom];
    if (degree == 0 || i == prospect.curve) continue;
    const Signs signs = coefficient_signs(store, poly, atom, 1);
    prospect.plain &= signs_are_definite(signs) && terms_with(algebra, poly, atom) == 1;
    const size_t side = signs & SIGN_NEGATIVE ? UPPER : LOWER;
    prospect.bounds[side]++;
    prospect.terms[side] += poly->length;
    squared_terms += poly->length * poly->length * degree / 2;
  }
  const size_t *bounds = prospect.bounds;
  const size_t count = bounds[LOWER] + bounds[UPPER];
  size_t cost = bounds[LOWER] * prospect.terms[UPPER] + bounds[UPPER] * prospect.terms[LOWER];
  if (prospect.curves)
    cost += squared_terms + (count + 1) * store->facts.items[prospect.curve].poly->length;
  const size_t longest =
      bold ? LONGEST_BOLD : LONGEST_MODEST + 2 * (prospect.terms[LOWER] + prospect.terms[UPPER]);
  if (count + prospect.curves > 0 && (bold || prospect.plain) && cost <= longest &&
      bounds[LOWER] * bounds[UPPER] <= count + (bold ? MOST_ADDED_FACTS : 0))
    prospect.cost = cost;
  return prospect;
}

/* A fact c*x + d >= 0, and for a curve f, c times the slope of f where the fact is tight. */
typedef struct {
  Fact fact;
  Known coefficient, slope;
} Bound;

/* An elimination, ready to be carried out if nothing is in doubt. */
typedef struct {
  Store rest; /* all facts, with those of the atom lowered by the curve if that is an equation */
  size_t atom;
  VECTOR(Bound) bounds;
  Fact curve;        /* a*x^2 + b*x + c; an equation has a positive `a` */
  Known lead, slope; /* of a, and of 2*a*x + b */
  Polys doubts;
  bool solvable; /* lowering has left a linear equation or a contradiction, which is better still */
} Projection;

/* The fact of a constant has no reason: it is only ever used to scale. */
static Known inquire(Projection *projection, Poly *poly, bool (*is_enough)(Signs)) {
  Algebra *algebra = projection->rest.algebra;
  if (poly_is_constant(algebra, poly)) {
    const int sign = fmpq_sgn(poly->value->content);
    return (Known){signs_of_number(sign), {.poly = sign < 0 ? poly_negate(algebra, poly) : poly}};
  }
  const Known known = sign_by_factors(&projection->rest, poly);
  if (!is_enough(known.signs)) ARENA_PUSH(&algebra->arena, projection->doubts, poly);
  return known;
}

static bool is_strict(Signs signs) {
  return signs == SIGN_POSITIVE || signs == SIGN_NEGATIVE;
}

static bool is_positive_or_not(Signs signs) {
  return signs == SIGN_POSITIVE || !(signs & SIGN_POSITIVE);
}

/* The fact times the size of something known; no fact if that is the constant zero. */
static Fact times(Algebra *algebra, Fact fact, Known size) {
  if (!fact.poly || size.fact.poly->length == 0) return (Fact){0};
  if (size.fact.reason) return fact_product(algebra, fact, size.fact);
  return fact_scale(algebra, fact, size.fact.poly->value->content);
}

static void lower_by_curve(Projection *projection) {
  Store *rest = &projection->rest;
  const size_t atom = projection->atom;
  const Known sign = rest->atoms[atom];
  const Facts facts = store_take(rest, atom);
  rest->atoms[atom] = sign;
  for (size_t i = 0; i < facts.count; i++) {
    Fact fact = facts.items[i];
    if (poly_degrees(rest->algebra, fact.poly)[atom] > 1)
      fact = pseudo_remainder(rest->algebra, fact, projection->curve, atom, projection->lead);
    projection->solvable |= fact.signs == SIGN_ZERO && poly_degrees(rest->algebra, fact.poly)[atom];
    store_add(rest, fact);
  }
  projection->solvable |= rest->absurd.poly != NULL;
}

static void prepare_curve(Projection *projection, size_t place) {
  Algebra *algebra = projection->rest.algebra;
  Fact curve = projection->rest.facts.items[place];
  store_remove(&projection->rest, place);
  projection->lead =
      inquire(projection, poly_coefficient(algebra, curve.poly, projection->atom, 2), is_strict);
  if (curve.signs == SIGN_ZERO && projection->lead.signs == SIGN_NEGATIVE) {
    curve = fact_scale(algebra, curve, &(fmpq){-1, 1});
    projection->lead.signs = SIGN_POSITIVE;
  }
  projection->curve = curve;
  if (projection->doubts.count == 0 && curve.signs == SIGN_ZERO) lower_by_curve(projection);
}

static void add_bound(Projection *projection, Fact fact) {
  Algebra *algebra = projection->rest.algebra;
  Poly *coefficient = poly_coefficient(algebra, fact.poly, projection->atom, 1);
  Bound bound = {fact, inquire(projection, coefficient, is_strict), {0}};
  projection->solvable |= fact.signs == SIGN_ZERO;
  const Fact curve = projection->curve;
  if (curve.poly && (curve.signs == SIGN_ZERO || projection->lead.signs == SIGN_NEGATIVE)) {
    /* With f turned to be concave: c*f' - 2*a*g, in which x cancels. */
    Poly *slope = poly_derivative(algebra, curve.poly, projection->atom);
    Poly *bend =
        poly_multiply(algebra, poly_derivative(algebra, slope, projection->atom), fact.poly);
    Poly *tight = poly_subtract(algebra, poly_multiply(algebra, coefficient, slope), bend);
    bound.slope =
        inquire(projection, curve.signs == SIGN_ZERO ? poly_negate(algebra, tight) : tight,
                fact.signs == SIGN_POSITIVE ? is_positive_or_not : signs_are_one_sided);
  }
  ARENA_PUSH(&algebra->arena, projection->bounds, bound);
}

static Projection prepare(const Store *store, Prospect prospect) {
  Algebra *algebra = store->algebra;
  Projection projection = {.rest = store_copy(store), .atom = prospect.atom};
  if (prospect.curves) prepare_curve(&projection, prospect.curve);
  if (projection.doubts.count > 0 || projection.solvable) return projection;
  const Facts *facts = &projection.rest.facts;
  for (size_t i = 0; i < facts->count; i++)
    if (poly_degrees(algebra, facts->items[i].poly)[prospect.atom])
      add_bound(&projection, facts->items[i]);
  if (projection.lead.signs != SIGN_POSITIVE || projection.bounds.count == 0) return projection;
  Poly *slope = poly_derivative(algebra, projection.curve.poly, prospect.atom);
  projection.slope = inquire(&projection, slope, signs_are_one_sided);
  if (projection.doubts.count == 0) add_bound(&projection, projection.slope.fact);
  return projection;
}

/* Multiplies each by the other's coefficient, unless a constant is enough. */
static Fact resolve(Algebra *algebra, Bound a, Bound b) {
  if (!poly_proportion(algebra, a.coefficient.fact.poly, b.coefficient.fact.poly))
    return fact_sum(algebra, times(algebra, a.fact, b.coefficient),
                    times(algebra, b.fact, a.coefficient));
  const Poly *ratio = poly_divide(algebra, b.coefficient.fact.poly, a.coefficient.fact.poly);
  return fact_sum(algebra, fact_scale(algebra, a.fact, ratio->value->content), b.fact);
}

/* The curve where the bound g is tight, times c^2, is c^2*f + g*|slope| + |a|*g^2. That slope is
   the one at the bound if the curve is concave, and c*f' if it is convex. */
static Fact curve_at_bound(const Projection *projection, Fact curve, Bound bound, Fact sloped) {
  Algebra *algebra = projection->rest.algebra;
  const Fact scaled = times(algebra, times(algebra, curve, bound.coefficient), bound.coefficient);
  const Fact bent = times(algebra, fact_product(algebra, bound.fact, bound.fact), projection->lead);
  return fact_sum(algebra, fact_sum(algebra, scaled, sloped), bent);
}

static void meet_curve(const Projection *projection, Store *result) {
  Algebra *algebra = result->algebra;
  const Fact curve = projection->curve;
  const bool convex = projection->lead.signs == SIGN_POSITIVE;
  const bool concave = !convex || curve.signs == SIGN_ZERO;
  const Fact cap = convex && concave ? fact_scale(algebra, curve, &(fmpq){-1, 1}) : curve;
  if (concave) {
    const Fact square = fact_square(algebra, poly_derivative(algebra, cap.poly, projection->atom));
    const Fact scaled = fact_scale(algebra, times(algebra, cap, projection->lead), &(fmpq){4, 1});
    store_add(result, fact_sum(algebra, scaled, square));
  }
  for (size_t i = 0; i < projection->bounds.count; i++) {
    const Bound bound = projection->bounds.items[i];
    if (concave && !(bound.slope.signs & SIGN_POSITIVE))
      store_add(result,
                curve_at_bound(projection, cap, bound, times(algebra, bound.fact, bound.slope)));
    if (convex &&
        !(signs_of_product(bound.coefficient.signs, projection->slope.signs) & SIGN_POSITIVE)) {
      const Fact sloped =
          times(algebra, times(algebra, bound.fact, projection->slope), bound.coefficient);
      store_add(result, curve_at_bound(projection, curve, bound, sloped));
    }
  }
}

static void carry_out(Store *store, Projection *projection) {
  *store = projection->rest;
  if (projection->solvable) {
    store_add(store, projection->curve);
    return;
  }
  store_take(store, projection->atom);
  const Bound *bounds = projection->bounds.items;
  for (size_t i = 0; i < projection->bounds.count; i++)
    for (size_t j = 0; j < projection->bounds.count && !store->absurd.poly; j++)
      if (bounds[i].coefficient.signs == SIGN_POSITIVE &&
          bounds[j].coefficient.signs == SIGN_NEGATIVE)
        store_add(store, resolve(store->algebra, bounds[i], bounds[j]));
  if (projection->curve.poly) meet_curve(projection, store);
}

static int by_cost(const void *a, const void *b) {
  const Prospect *first = a, *second = b;
  if (first->cost != second->cost) return first->cost < second->cost ? -1 : 1;
  return first->atom < second->atom ? -1 : 1;
}

/* The one that costs least, with its doubts. It has no `rest` if there is none. */
static Projection best_projection(const Store *store, bool bold) {
  Algebra *algebra = store->algebra;
  VECTOR(Prospect) prospects = {0};
  for (size_t atom = 0; atom < algebra->ring.count; atom++) {
    const Prospect prospect = prospect_of(store, atom, bold);
    if (prospect.cost != SIZE_MAX) PUSH(prospects, prospect);
  }
  if (prospects.count > 1) qsort(prospects.items, prospects.count, sizeof(Prospect), by_cost);
  Projection best = {0};
  size_t least = SIZE_MAX;
  for (size_t i = 0;
       i < prospects.count && prospects.items[i].cost < least && meter_left(algebra->meter); i++) {
    Projection projection = prepare(store, prospects.items[i]);
    const size_t cost = (prospects.items[i].cost + COST_OF_A_DOUBT * projection.doubts.count)
                        << (projection.doubts.count < 8 ? projection.doubts.count : 8);
    if (cost < least) best = projection;
    if (cost < least) least = cost;
  }
  free(prospects.items);
  return best;
}

bool project_an_atom(Store *store, bool bold) {
  Projection projection = best_projection(store, bold);
  if (!projection.rest.algebra || projection.doubts.count > 0) return false;
  carry_out(store, &projection);
  return true;
}

Polys doubts_about_projecting(const Store *store) {
  return best_projection(store, true).doubts;
}
