/* A system's right sides as polynomials, in coordinates of its own. */
#include "auto/ode/field.h"

#include "auto/ode/claim.h"
#include "logic/substitute.h"

#include <math.h>

bool field_init(Field *field, const System *system, Exprs terms) {
  Pool *pool = system->pool;
  terms = exprs_copy(pool, terms);
  for (size_t i = 0; i < system->variables.count; i++) {
    ARENA_PUSH(pool_arena(pool), terms, system->variables.items[i]);
    ARENA_PUSH(pool_arena(pool), terms, system->rates.items[i]);
  }
  *field = (Field){0};
  if (system->variables.count == 0 || !ring_init_for(&field->ring, pool, terms.items, terms.count))
    return false;
  const Ring *ring = &field->ring;
  field->roles = allocate(ring->count, sizeof *field->roles);
  for (size_t i = 0; i < ring->count; i++) {
    const bool changes = set_meets(ring->atoms[i]->free, system->ode->may_bind);
    field->roles[i] = changes ? ATOM_OPAQUE : ATOM_PARAMETER;
    polynomials_add(&field->rates, ring);
    fmpq_mpoly_gen(polynomials_add(&field->inward, ring), (slong)i, ring->context);
    fmpq_mpoly_gen(polynomials_add(&field->outward, ring), (slong)i, ring->context);
  }
  for (size_t i = 0; i < system->variables.count; i++) {
    const slong place = ring_index(ring, system->variables.items[i]);
    field->roles[place] = ATOM_STATE;
    ring_read(ring, field->rates.items + place, system->rates.items[i]);
  }
  return true;
}

void field_clear(Field *field) {
  polynomials_clear(&field->rates, &field->ring);
  polynomials_clear(&field->inward, &field->ring);
  polynomials_clear(&field->outward, &field->ring);
  free(field->roles);
  ring_clear(&field->ring);
}

static void set_double(fmpq_t result, double value) {
  mpq_t exact;
  mpq_init(exact);
  mpq_set_d(exact, value);
  fmpq_set_mpq(result, exact);
  mpq_clear(exact);
}

static void simplest_within(fmpq_t result, Range range) {
  fmpq_t low, high;
  fmpq_init(low);
  fmpq_init(high);
  const bool negative = range.high < 0;
  set_double(low, negative ? -range.high : range.low);
  set_double(high, negative ? -range.low : range.high);
  if (fmpq_sgn(low) <= 0)
    fmpq_zero(result);
  else
    fmpq_simplest_between(result, low, high);
  if (negative) fmpq_neg(result, result);
  fmpq_clear(low);
  fmpq_clear(high);
}

const Expr *simplest_term(Pool *pool, Range range) {
  fmpq_t number;
  fmpq_init(number);
  simplest_within(number, range);
  const Expr *term = expr_rational(pool, number);
  fmpq_clear(number);
  return term;
}

/* Puts the values for the ring's atoms. The result may be the polynomial. */
static void polynomial_compose(const Ring *ring, fmpq_mpoly_t result, const fmpq_mpoly_t polynomial,
                               const Polynomials *values) {
  fmpq_mpoly_struct **pointers = allocate(values->count, sizeof *pointers);
  for (size_t i = 0; i < values->count; i++) pointers[i] = values->items + i;
  fmpq_mpoly_t composed;
  fmpq_mpoly_init(composed, ring->context);
  fmpq_mpoly_compose_fmpq_mpoly(composed, polynomial, pointers, ring->context, ring->context);
  fmpq_mpoly_swap(result, composed, ring->context);
  fmpq_mpoly_clear(composed, ring->context);
  free(pointers);
}

void field_frame(Field *field, size_t atom, Range range) {
  const double radius = (range.high - range.low) / 2;
  if (!(radius > 1e-30 && radius < 1e30)) return;
  const Ring *ring = &field->ring;
  const double unit = exp2(round(log2(radius)));
  fmpq_t centre, scale;
  fmpq_init(centre);
  fmpq_init(scale);
  set_double(scale, unit);
  set_double(centre, round((range.low + radius) / unit * 2) * unit / 2);
  fmpq_mpoly_struct *inward = field->inward.items + atom;
  fmpq_mpoly_struct *outward = field->outward.items + atom;
  Polynomials change = {0};
  for (size_t i = 0; i < ring->count; i++)
    fmpq_mpoly_gen(polynomials_add(&change, ring), (slong)i, ring->context);
  fmpq_mpoly_scalar_mul_fmpq(inward, inward, scale, ring->context);
  fmpq_mpoly_add_fmpq(inward, inward, centre, ring->context);
  fmpq_mpoly_sub_fmpq(outward, outward, centre, ring->context);
  fmpq_mpoly_scalar_div_fmpq(outward, outward, scale, ring->context);
  fmpq_mpoly_set(change.items + atom, inward, ring->context);
  for (size_t i = 0; i < ring->count; i++)
    polynomial_compose(ring, field->rates.items + i, field->rates.items + i, &change);
  fmpq_mpoly_scalar_div_fmpq(field->rates.items + atom, field->rates.items + atom, scale,
                             ring->context);
  polynomials_clear(&change, ring);
  fmpq_clear(centre);
  fmpq_clear(scale);
}

static bool number_at(Pool *pool, const Expr *term, const Expr *atom, long place, double *number) {
  const Expr *value = expr_integer(pool, place);
  fmpq_t exact;
  fmpq_init(exact);
  const bool known = term_constant(pool, expr_replace(pool, term, &atom, &value, 1), exact);
  *number = fmpq_get_d(exact);
  fmpq_clear(exact);
  return known;
}

static bool is_linear_in(Pool *pool, const Expr *term, const Expr *atom) {
  Ring ring;
  if (!ring_init_for(&ring, pool, &term, 1)) return false;
  fmpq_mpoly_t polynomial;
  fmpq_mpoly_init(polynomial, ring.context);
  const bool linear = ring.count == 1 && ring.atoms[0] == atom &&
                      ring_read(&ring, polynomial, term) &&
                      fmpq_mpoly_total_degree_si(polynomial, ring.context) == 1;
  fmpq_mpoly_clear(polynomial, ring.context);
  ring_clear(&ring);
  return linear;
}

Range facts_range(Pool *pool, Exprs facts, const Expr *atom) {
  Range range = {-INFINITY, INFINITY};
  for (size_t i = 0; i < facts.count; i++) {
    if (!expr_is_comparison(facts.items[i])) continue;
    const Claim claim = claim_of(pool, facts.items[i]);
    double at_zero, at_one;
    if (!claim_is_inequality(claim) || !is_linear_in(pool, claim.term, atom) ||
        !number_at(pool, claim.term, atom, 0, &at_zero) ||
        !number_at(pool, claim.term, atom, 1, &at_one))
      continue;
    const double root = at_zero / (at_zero - at_one);
    if (at_one > at_zero) range.low = fmax(range.low, root);
    if (at_one < at_zero) range.high = fmin(range.high, root);
  }
  return range;
}

/* The greatest total degree of a monomial in the atoms that are uncertain, or in the others. */
static slong partial_degree(const Field *field, const fmpq_mpoly_t polynomial, bool uncertain) {
  const Ring *ring = &field->ring;
  slong *exponents = allocate(ring->count, sizeof *exponents);
  slong greatest = 0;
  for (slong i = 0; i < fmpq_mpoly_length(polynomial, ring->context); i++) {
    fmpq_mpoly_get_term_exp_si(exponents, polynomial, i, ring->context);
    slong degree = 0;
    for (size_t j = 0; j < ring->count; j++)
      if ((field->roles[j] == ATOM_UNCERTAIN) == uncertain) degree += exponents[j];
    greatest = FLINT_MAX(greatest, degree);
  }
  free(exponents);
  return greatest;
}

slong field_degree(const Field *field, const fmpq_mpoly_t polynomial) {
  return partial_degree(field, polynomial, false);
}

void field_frame_constants(Field *field, const System *system) {
  for (size_t i = 0; i < field->ring.count; i++) {
    const Range range = facts_range(system->pool, system->lasting, field->ring.atoms[i]);
    if (field->roles[i] != ATOM_PARAMETER || !isfinite(range.high - range.low)) continue;
    field_frame(field, i, range);
    field->roles[i] = ATOM_UNCERTAIN;
    for (size_t j = 0; j < field->rates.count; j++)
      if (partial_degree(field, field->rates.items + j, true) > 1) field->roles[i] = ATOM_PARAMETER;
  }
}

bool field_read(const Field *field, fmpq_mpoly_t result, const Expr *term) {
  if (!ring_read(&field->ring, result, term)) return false;
  polynomial_compose(&field->ring, result, result, &field->inward);
  return true;
}

void field_restore(const Field *field, fmpq_mpoly_t result, const fmpq_mpoly_t polynomial) {
  polynomial_compose(&field->ring, result, polynomial, &field->outward);
}

const Expr *field_term(const Field *field, const fmpq_mpoly_t polynomial) {
  fmpq_mpoly_t restored;
  fmpq_mpoly_init(restored, field->ring.context);
  field_restore(field, restored, polynomial);
  const Expr *term = ring_term(&field->ring, restored);
  fmpq_mpoly_clear(restored, field->ring.context);
  return term;
}

void field_derive(const Field *field, fmpq_mpoly_t result, const fmpq_mpoly_t polynomial) {
  const fmpq_mpoly_ctx_struct *context = field->ring.context;
  fmpq_mpoly_t sum, part;
  fmpq_mpoly_init(sum, context);
  fmpq_mpoly_init(part, context);
  for (size_t i = 0; i < field->ring.count; i++) {
    if (field->roles[i] != ATOM_STATE) continue;
    fmpq_mpoly_derivative(part, polynomial, (slong)i, context);
    fmpq_mpoly_mul(part, part, field->rates.items + i, context);
    fmpq_mpoly_add(sum, sum, part, context);
  }
  fmpq_mpoly_swap(result, sum, context);
  fmpq_mpoly_clear(sum, context);
  fmpq_mpoly_clear(part, context);
}

static bool is_plain(AtomRole role) {
  return role == ATOM_STATE || role == ATOM_PARAMETER;
}

void field_monomials(const Field *field, Polynomials *list, slong degree) {
  slong *limits = allocate(field->ring.count, sizeof *limits);
  for (size_t i = 0; i < field->ring.count; i++) limits[i] = is_plain(field->roles[i]) ? degree : 0;
  polynomials_add_monomials(list, &field->ring, degree, limits);
  free(limits);
}

double field_monomial_count(const Field *field, slong degree) {
  double count = 1, variables = 0;
  for (size_t i = 0; i < field->ring.count; i++) {
    if (!is_plain(field->roles[i])) continue;
    variables++;
    count *= (variables + (double)degree) / variables;
  }
  return count;
}
