/* The monomials in half of a Newton polytope. No hull is computed. A monomial whose square is not
   in the sum must have that square cancelled by a product of two others, and if those that have no
   such pair are dropped until none is left, what remains is within the polytope. */
#include "arith/squares/newton.h"

#include "arith/squares/program.h"

enum { MAX_CANDIDATES = 4000 };

typedef VECTOR(uint64_t) Keys;

Support support_new(const Ring *ring) {
  return (Support){ring, .degrees = allocate(ring_width(ring), sizeof(slong))};
}

void support_free(Support *support) {
  map_release(&support->keys);
  free(support->degrees);
}

static void add_keys(Keys *keys, const Ring *ring, const fmpq_mpoly_t polynomial) {
  for (slong i = 0; i < fmpq_mpoly_length(polynomial, ring->context); i++)
    PUSH(*keys, monomial_key(ring, polynomial, i));
}

static void raise_degrees(Support *support, const fmpq_mpoly_t factor, const Polynomials *basis) {
  const Ring *ring = support->ring;
  const size_t width = ring_width(ring);
  slong *own = allocate(2 * width, sizeof *own);
  slong *member = own + width;
  fmpq_mpoly_degrees_si(own, factor, ring->context);
  for (size_t i = 0; i < (basis ? basis->count : 1); i++) {
    slong degree = fmpq_mpoly_total_degree_si(factor, ring->context);
    if (basis) degree += 2 * fmpq_mpoly_total_degree_si(basis->items + i, ring->context);
    if (basis) fmpq_mpoly_degrees_si(member, basis->items + i, ring->context);
    support->degree = FLINT_MAX(support->degree, degree);
    for (size_t j = 0; j < width; j++)
      support->degrees[j] = FLINT_MAX(support->degrees[j], own[j] + 2 * member[j]);
  }
  free(own);
}

void support_add(Support *support, const fmpq_mpoly_t factor, const Polynomials *basis) {
  Keys own = {0};
  Keys members = {0};
  add_keys(&own, support->ring, factor);
  for (size_t i = 0; basis && i < basis->count; i++)
    add_keys(&members, support->ring, basis->items + i);
  if (!basis) PUSH(members, 0);
  for (size_t i = 0; i < members.count; i++)
    for (size_t j = i; j < members.count; j++)
      for (size_t k = 0; k < own.count; k++)
        map_put_number(&support->keys, members.items[i] + members.items[j] + own.items[k], 1);
  raise_degrees(support, factor, basis);
  free(members.items);
  free(own.items);
}

static bool is_cancelled(const Keys *keys, const Map *places, const bool *dropped, size_t member) {
  for (size_t i = 0; i < keys->count; i++) {
    if (i == member || dropped[i]) continue;
    const size_t other = map_get_number(places, 2 * keys->items[member] - keys->items[i]);
    if (other && !dropped[other - 1]) return true;
  }
  return false;
}

Polynomials support_halve(const Support *support) {
  const Ring *ring = support->ring;
  slong *limits = allocate(ring_width(ring), sizeof *limits);
  for (size_t i = 0; i < ring->count; i++) limits[i] = support->degrees[i] / 2;
  Polynomials basis = {0};
  if (count_monomials(ring, support->degree / 2, limits) <= MAX_CANDIDATES)
    polynomials_add_monomials(&basis, ring, support->degree / 2, limits);
  free(limits);

  Keys keys = {0};
  Map places = {0};
  for (size_t i = 0; i < basis.count; i++) add_keys(&keys, ring, basis.items + i);
  for (size_t i = 0; i < keys.count; i++) map_put_number(&places, keys.items[i], i + 1);
  bool *dropped = allocate(keys.count + 1, sizeof *dropped);
  for (bool changed = true; changed;) {
    changed = false;
    for (size_t i = keys.count; i-- > 0;)
      if (!dropped[i] && !map_get_number(&support->keys, 2 * keys.items[i]) &&
          !is_cancelled(&keys, &places, dropped, i))
        changed = dropped[i] = true;
  }
  polynomials_remove(&basis, ring, dropped);
  free(dropped);
  map_release(&places);
  free(keys.items);
  return basis;
}
