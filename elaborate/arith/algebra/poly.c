/* Polynomials as values. Each operation is charged to the budget. */
#include "arith/algebra/poly.h"

#include <flint/fmpq_mpoly_factor.h>

enum { COST_OF_A_POLY = 8, COST_OF_FACTORING = 150 };
enum { MOST_TERMS_TO_FACTOR = 150, HIGHEST_DEGREE_TO_FACTOR = 24 };

void algebra_release(Algebra *algebra) {
  for (size_t i = 0; i < algebra->polys.count; i++)
    fmpq_mpoly_clear(algebra->polys.items[i]->value, algebra->ring.context);
  free(algebra->polys.items);
  free(algebra->lemmas.items);
  map_release(&algebra->factored);
  arena_release(&algebra->arena);
  ring_clear(&algebra->ring);
}

static Poly *begin(Algebra *algebra) {
  Poly *poly = ARENA_NEW(&algebra->arena, Poly);
  fmpq_mpoly_init(poly->value, algebra->ring.context);
  PUSH(algebra->polys, poly);
  return poly;
}

/* What it costs to handle one of the polynomial's terms. */
static size_t term_cost(const Algebra *algebra, const Poly *poly) {
  const size_t bits = (size_t)labs(fmpz_mpoly_max_bits(poly->value->zpoly)) +
                      fmpq_height_bits(poly->value->content);
  return 1 + algebra->ring.count / 32 + bits / 32;
}

static Poly *finish(Algebra *algebra, Poly *poly) {
  poly->length = (size_t)fmpq_mpoly_length(poly->value, algebra->ring.context);
  meter_spend(algebra->meter, COST_OF_A_POLY + poly->length * term_cost(algebra, poly));
  return poly;
}

Poly *poly_of_term(Algebra *algebra, const Expr *term) {
  Poly *poly = begin(algebra);
  return ring_read(&algebra->ring, poly->value, term) ? finish(algebra, poly) : NULL;
}

Poly *poly_constant(Algebra *algebra, const fmpq_t value) {
  Poly *poly = begin(algebra);
  fmpq_mpoly_set_fmpq(poly->value, value, algebra->ring.context);
  return finish(algebra, poly);
}

Poly *poly_integer(Algebra *algebra, long value) {
  return poly_constant(algebra, &(fmpq){value, 1});
}

Poly *poly_monomial(Algebra *algebra, const Exponent *exponents) {
  ulong *wide = allocate(algebra->ring.count + 1, sizeof *wide);
  for (size_t i = 0; i < algebra->ring.count; i++) wide[i] = exponents[i];
  Poly *poly = begin(algebra);
  fmpz_mpoly_push_term_ui_ui(poly->value->zpoly, 1, wide, algebra->ring.context->zctx);
  fmpq_one(poly->value->content);
  free(wide);
  return finish(algebra, poly);
}

Poly *poly_power_of_atom(Algebra *algebra, size_t atom, unsigned exponent) {
  Exponent *exponents = arena_allocate(&algebra->arena, algebra->ring.count, sizeof *exponents);
  exponents[atom] = (Exponent)exponent;
  return poly_monomial(algebra, exponents);
}

Poly *poly_add(Algebra *algebra, const Poly *a, const Poly *b) {
  Poly *poly = begin(algebra);
  fmpq_mpoly_add(poly->value, a->value, b->value, algebra->ring.context);
  return finish(algebra, poly);
}

Poly *poly_subtract(Algebra *algebra, const Poly *a, const Poly *b) {
  Poly *poly = begin(algebra);
  fmpq_mpoly_sub(poly->value, a->value, b->value, algebra->ring.context);
  return finish(algebra, poly);
}

Poly *poly_multiply(Algebra *algebra, const Poly *a, const Poly *b) {
  Poly *poly = begin(algebra);
  fmpq_mpoly_mul(poly->value, a->value, b->value, algebra->ring.context);
  meter_spend(algebra->meter, a->length * b->length * term_cost(algebra, poly) / 2);
  return finish(algebra, poly);
}

Poly *poly_scale(Algebra *algebra, const Poly *poly, const fmpq_t factor) {
  Poly *scaled = begin(algebra);
  fmpq_mpoly_scalar_mul_fmpq(scaled->value, poly->value, factor, algebra->ring.context);
  if (!fmpq_is_zero(factor)) scaled->exponents = poly->exponents;
  return finish(algebra, scaled);
}

Poly *poly_negate(Algebra *algebra, const Poly *poly) {
  return poly_scale(algebra, poly, &(fmpq){-1, 1});
}

Poly *poly_divide(Algebra *algebra, const Poly *dividend, const Poly *divisor) {
  if (divisor->length == 0) return NULL;
  Poly *poly = begin(algebra);
  const bool exact =
      fmpq_mpoly_divides(poly->value, dividend->value, divisor->value, algebra->ring.context);
  meter_spend(algebra->meter, COST_OF_A_POLY + dividend->length);
  return exact ? finish(algebra, poly) : NULL;
}

Poly *poly_quotient(Algebra *algebra, const Poly *dividend, const Poly *divisor) {
  Poly *poly = begin(algebra);
  fmpq_mpoly_div(poly->value, dividend->value, divisor->value, algebra->ring.context);
  meter_spend(algebra->meter, dividend->length * term_cost(algebra, dividend));
  return finish(algebra, poly);
}

Poly *poly_coefficient(Algebra *algebra, const Poly *poly, size_t atom, unsigned exponent) {
  Poly *coefficient = begin(algebra);
  fmpq_mpoly_get_coeff_vars_ui(coefficient->value, poly->value, &(slong){(slong)atom},
                               &(ulong){exponent}, 1, algebra->ring.context);
  return finish(algebra, coefficient);
}

Poly *poly_derivative(Algebra *algebra, const Poly *poly, size_t atom) {
  Poly *derivative = begin(algebra);
  fmpq_mpoly_derivative(derivative->value, poly->value, (slong)atom, algebra->ring.context);
  return finish(algebra, derivative);
}

Poly *poly_resultant(Algebra *algebra, const Poly *a, const Poly *b, size_t atom) {
  Poly *poly = begin(algebra);
  const bool done =
      fmpq_mpoly_resultant(poly->value, a->value, b->value, (slong)atom, algebra->ring.context);
  meter_spend(algebra->meter, 20 * a->length * b->length);
  return done ? finish(algebra, poly) : NULL;
}

/* Whether some atom occurs only as a term of its own, which makes the polynomial irreducible. */
static bool has_lone_atom(Algebra *algebra, Poly *poly) {
  for (size_t atom = 0; atom < algebra->ring.count; atom++) {
    bool lone = poly_degrees(algebra, poly)[atom] == 1;
    for (size_t i = 0; lone && i < poly->length; i++) {
      const Exponent *exponents = poly_exponents(algebra, poly, i);
      lone = !exponents[atom] || monomial_degree(algebra, exponents) == 1;
    }
    if (lone) return true;
  }
  return false;
}

static uint64_t hash_of(Algebra *algebra, Poly *poly) {
  uint64_t hash = 0;
  for (size_t i = 0; i < poly->length; i++) {
    hash = hash_mix(hash, fmpz_get_ui(poly->value->zpoly->coeffs + i));
    const Exponent *exponents = poly_exponents(algebra, poly, i);
    for (size_t j = 0; j < algebra->ring.count; j++) hash = 31 * hash + exponents[j];
  }
  return hash;
}

Poly **poly_factors(Algebra *algebra, Poly *poly) {
  if (poly->factors) return poly->factors;
  const uint64_t hash = hash_of(algebra, poly);
  const Poly *twin = map_get(&algebra->factored, hash);
  if (twin && poly_proportion(algebra, twin, poly)) return poly->factors = twin->factors;
  map_put(&algebra->factored, hash, poly);
  Polys factors = {0};
  fmpq_mpoly_factor_t found;
  fmpq_mpoly_factor_init(found, algebra->ring.context);
  if (poly->length <= MOST_TERMS_TO_FACTOR && !has_lone_atom(algebra, poly) &&
      poly_degree(algebra, poly) <= HIGHEST_DEGREE_TO_FACTOR) {
    meter_spend(algebra->meter, COST_OF_FACTORING * poly->length * term_cost(algebra, poly));
    const bool done = fmpq_mpoly_factor(found, poly->value, algebra->ring.context);
    for (slong i = 0; done && i < found->num; i++) {
      Poly *factor = begin(algebra);
      fmpq_mpoly_swap(factor->value, found->poly + i, algebra->ring.context);
      ARENA_PUSH(&algebra->arena, factors, finish(algebra, factor));
    }
  }
  fmpq_mpoly_factor_clear(found, algebra->ring.context);
  if (factors.count == 0) ARENA_PUSH(&algebra->arena, factors, poly);
  ARENA_PUSH(&algebra->arena, factors, NULL);
  return poly->factors = factors.items;
}

static void unpack(Algebra *algebra, Poly *poly) {
  const size_t width = algebra->ring.count;
  poly->exponents = arena_allocate(&algebra->arena, (poly->length + 1) * width, sizeof(Exponent));
  Exponent *greatest = poly->exponents + poly->length * width;
  ulong *wide = allocate(width + 1, sizeof *wide);
  for (size_t i = 0; i < poly->length; i++) {
    fmpq_mpoly_get_term_exp_ui(wide, poly->value, (slong)i, algebra->ring.context);
    for (size_t j = 0; j < width; j++) {
      poly->exponents[i * width + j] = (Exponent)wide[j];
      if (wide[j] > greatest[j]) greatest[j] = (Exponent)wide[j];
    }
  }
  free(wide);
  meter_spend(algebra->meter, poly->length * (1 + width / 8));
}

const Exponent *poly_exponents(Algebra *algebra, Poly *poly, size_t term) {
  if (!poly->exponents) unpack(algebra, poly);
  return poly->exponents + term * algebra->ring.count;
}

const Exponent *poly_degrees(Algebra *algebra, Poly *poly) {
  return poly_exponents(algebra, poly, poly->length);
}

unsigned monomial_degree(const Algebra *algebra, const Exponent *exponents) {
  unsigned degree = 0;
  for (size_t i = 0; i < algebra->ring.count; i++) degree += exponents[i];
  return degree;
}

unsigned poly_degree(Algebra *algebra, Poly *poly) {
  return monomial_degree(algebra, poly_exponents(algebra, poly, 0));
}

int poly_term_sign(const Poly *poly, size_t term) {
  return fmpq_sgn(poly->value->content) * fmpz_sgn(poly->value->zpoly->coeffs + term);
}

bool poly_is_constant(const Algebra *algebra, const Poly *poly) {
  return fmpq_mpoly_is_fmpq(poly->value, algebra->ring.context);
}

int poly_proportion(const Algebra *algebra, const Poly *a, const Poly *b) {
  if (a->length != b->length ||
      !fmpz_mpoly_equal(a->value->zpoly, b->value->zpoly, algebra->ring.context->zctx))
    return 0;
  return fmpq_sgn(a->value->content) * fmpq_sgn(b->value->content);
}
