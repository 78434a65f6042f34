/* The shapes in which a Positivstellensatz identity is looked for. */
#include "arith/squares/shape.h"

#include <math.h>

enum { MAX_PRODUCTS = 600 };

typedef struct {
  const Constraints *system;
  Arena *arena;
  size_t factors;
  Shape shape;
} Planner;

/* Takes the fact's degrees off those that the product has left, and tells whether they suffice. */
static bool multiply(const Planner *planner, Product *product, size_t place) {
  const Ring *ring = planner->system->ring;
  const Constraint *fact = &planner->system->facts.items[place];
  product->facts[product->count++] = place;
  product->relation = FLINT_MIN(product->relation, fact->relation);
  product->degree -= constraint_degree(planner->system, fact);
  if (product->degree < 0) return false;
  const slong *before = product->limits;
  product->limits = arena_allocate(planner->arena, ring_width(ring), sizeof *product->limits);
  fmpq_mpoly_degrees_si(product->limits, fact->polynomial, ring->context);
  for (size_t i = 0; i < ring->count; i++)
    if ((product->limits[i] = before[i] - product->limits[i]) < 0) return false;
  return true;
}

static void add_product(Planner *planner, Product product) {
  const Ring *ring = planner->system->ring;
  if (product.relation != RELATION_ZERO) {
    product.limits = arena_copy(planner->arena, product.limits, ring_width(ring), sizeof(slong));
    product.degree /= 2;
    for (size_t i = 0; i < ring->count; i++) product.limits[i] /= 2;
    const double size = count_monomials(ring, product.degree, product.limits);
    planner->shape.steps += size > 1 ? 200 + 2 * pow(size, 3) : 10;
  }
  ARENA_PUSH(planner->arena, planner->shape.products, product);
}

/* Whether the facts are a + l >= 0 and b - c*l >= 0, for numbers a, b and c > 0 and a linear l. */
static bool are_opposite(const Constraints *system, size_t first, size_t second) {
  const fmpq_mpoly_ctx_struct *context = system->ring->context;
  const Constraint *a = &system->facts.items[first];
  const Constraint *b = &system->facts.items[second];
  if (a->relation == RELATION_ZERO || b->relation == RELATION_ZERO ||
      constraint_degree(system, a) != 1 || constraint_degree(system, b) != 1 ||
      fmpq_sgn(a->polynomial->content) == fmpq_sgn(b->polynomial->content))
    return false;
  fmpq_mpoly_t quotient, rest;
  fmpq_mpoly_init(quotient, context);
  fmpq_mpoly_init(rest, context);
  fmpq_mpoly_divrem(quotient, rest, a->polynomial, b->polynomial, context);
  const bool opposite = fmpq_mpoly_is_fmpq(rest, context);
  fmpq_mpoly_clear(rest, context);
  fmpq_mpoly_clear(quotient, context);
  return opposite;
}

/* The product of the two ends of a range is always worth having. In an identity of even degree each
   end is that product plus a square, and needs no squares of its own: this tells whether so. */
static bool add_range(Planner *planner, const Product *end) {
  const size_t own = end->facts[0];
  for (size_t i = 0; i < planner->system->facts.count; i++) {
    Product both = *end;
    if (!are_opposite(planner->system, own, i) || !multiply(planner, &both, i)) continue;
    if (own < i) add_product(planner, both);
    return both.degree % 2 == 0;
  }
  return false;
}

/* A fact comes twice only in the square of a strict one, which is strict too. */
static void add_multiples(Planner *planner, const Product *product, size_t first) {
  const Constraints *system = planner->system;
  for (size_t i = first; i < system->facts.count; i++) {
    const Relation relation = system->facts.items[i].relation;
    const bool again = product->count > 0 && product->facts[product->count - 1] == i;
    if ((product->count > 0 && relation == RELATION_ZERO) ||
        (again && (product->count > 1 || relation != RELATION_POSITIVE)))
      continue;
    Product next = *product;
    if (planner->shape.products.count > MAX_PRODUCTS || !multiply(planner, &next, i)) continue;
    const bool in_range = planner->factors == 1 && add_range(planner, &next);
    if (again || in_range) next.degree = 0;
    if (!in_range || relation == RELATION_POSITIVE) add_product(planner, next);
    if (!again && relation != RELATION_ZERO && next.count < planner->factors)
      add_multiples(planner, &next, i);
  }
}

Shape shape_of(const Constraints *system, slong rise, size_t factors, Arena *arena) {
  const Ring *ring = system->ring;
  Product one = {.relation = RELATION_POSITIVE, .limits = constraints_degrees(system)};
  for (size_t i = 0; i < system->facts.count; i++)
    one.degree = FLINT_MAX(one.degree, constraint_degree(system, &system->facts.items[i]) + rise);
  for (size_t i = 0; i < ring->count; i++)
    if (one.limits[i] > 0) one.limits[i] += rise + (one.limits[i] + rise) % 2;
  Planner planner = {system, arena, factors, {.steps = 100}};
  add_multiples(&planner, &one, 0);
  const double equations = count_monomials(ring, one.degree, one.limits);
  planner.shape.steps += 0.3 * pow(equations, 2) + pow(equations, 3) / 600;
  if (planner.shape.products.count > MAX_PRODUCTS) planner.shape.steps = INFINITY;
  free(one.limits);
  return planner.shape;
}
