/* First integrals, Darboux polynomials and eigen-directions. */
#include "auto/ode/algebraic.h"

#include "auto/ode/claim.h"
#include "auto/ode/cofactor.h"
#include "auto/ode/field.h"
#include "auto/ode/span.h"
#include "auto/roots.h"
#include "logic/derivative.h"
#include "logic/substitute.h"

#include <flint/fmpq_mat.h>
#include <flint/fmpq_mpoly_factor.h>
#include <flint/fmpq_poly.h>
#include <flint/fmpz_poly_factor.h>

enum { MAX_INTEGRAL_DEGREE = 8, MAX_DARBOUX_DEGREE = 4, MAX_GUESSES = 40, MAX_FOUND = 24 };
enum { MAX_RATIOS = 3, MAX_ENERGY_DEGREE = 6 };
enum { MAX_TERMS_TO_FACTOR = 2500, MAX_EXTACTIC_SIZE = 5, MAX_DEGREE_TO_FACTOR = 80 };

typedef struct {
  const Search *search;
  const System *system;
  Field field;
  double monomials, work; /* the most to spend on one kernel */
  Algebra algebra;
} Finder;

void add_factors(const System *system, const Expr *term, Exprs *factors) {
  Ring ring;
  if (!ring_init_for(&ring, system->pool, &term, 1)) return;
  fmpq_mpoly_t polynomial;
  fmpq_mpoly_factor_t found;
  fmpq_mpoly_init(polynomial, ring.context);
  fmpq_mpoly_factor_init(found, ring.context);
  if (ring_read(&ring, polynomial, term) &&
      fmpq_mpoly_length(polynomial, ring.context) <= MAX_TERMS_TO_FACTOR &&
      fmpq_mpoly_total_degree_si(polynomial, ring.context) <= MAX_DEGREE_TO_FACTOR &&
      fmpq_mpoly_factor(found, polynomial, ring.context)) {
    for (slong i = 0; i < found->num; i++) {
      fmpq_one(found->poly[i].content);
      const Expr *factor = ring_term(&ring, found->poly + i);
      if (set_meets(factor->free, system->changing)) exprs_include(system->pool, factors, factor);
    }
  }
  fmpq_mpoly_factor_clear(found, ring.context);
  fmpq_mpoly_clear(polynomial, ring.context);
  ring_clear(&ring);
}

/* Keeps those factors of the term that divide their own derivative. */
static void add_darboux_factors(Finder *finder, const Expr *term) {
  Pool *pool = finder->system->pool;
  Exprs factors = {0};
  add_factors(finder->system, term, &factors);
  for (size_t i = 0; i < factors.count && finder->algebra.polynomials.count < MAX_FOUND; i++) {
    const Expr *p = factors.items[i];
    const Division division = term_division(pool, lie_derivative(pool, p, finder->system->ode), p);
    if (!division.quotient || !term_is_zero(pool, division.remainder)) continue;
    exprs_include(pool, &finder->algebra.polynomials, p);
    exprs_include(pool, &finder->algebra.cofactors, division.quotient);
  }
}

/* Whether the monomial is a product of constants and of the leads from `first` on. */
static bool is_product(const Finder *finder, const fmpq_mpoly_t monomial, const Polynomials *leads,
                       size_t first) {
  const Ring *ring = &finder->field.ring;
  if (!set_meets(ring_monomial(ring, monomial, 0)->free, finder->system->changing)) return true;
  fmpq_mpoly_t quotient;
  fmpq_mpoly_init(quotient, ring->context);
  bool product = false;
  for (size_t i = first; !product && i < leads->count; i++)
    product = fmpq_mpoly_divides(quotient, monomial, leads->items + i, ring->context) &&
              is_product(finder, quotient, leads, i);
  fmpq_mpoly_clear(quotient, ring->context);
  return product;
}

static Polynomials ascending_monomials(const Finder *finder, slong degree) {
  const Ring *ring = &finder->field.ring;
  while (degree > 1 && field_monomial_count(&finder->field, degree) > finder->monomials) degree--;
  Polynomials basis = {0};
  field_monomials(&finder->field, &basis, degree);
  fmpq_mpoly_t sum;
  fmpq_mpoly_init(sum, ring->context);
  for (size_t i = 0; i < basis.count; i++) fmpq_mpoly_add(sum, sum, basis.items + i, ring->context);
  for (size_t i = 0; i < basis.count; i++)
    fmpq_mpoly_get_term_monomial(basis.items + i, sum, (slong)(basis.count - 1 - i), ring->context);
  fmpq_mpoly_clear(sum, ring->context);
  return basis;
}

/* The solutions of p' = cofactor*p, less those that seem to be products of earlier ones. `leads`
   has the leading monomials of the first integrals. */
static Exprs solve_darboux(const Finder *finder, const Expr *cofactor, const Polynomials *basis,
                           Polynomials *leads) {
  const Ring *ring = &finder->field.ring;
  Exprs solutions = {0};
  Polynomials scratch = {0};
  for (size_t i = 0; i < 3; i++) polynomials_add(&scratch, ring);
  fmpq_mpoly_struct *factor = scratch.items, *image = factor + 1, *product = factor + 2;
  Span span;
  span_init(&span, ring);
  const bool readable = field_read(&finder->field, factor, cofactor);
  const size_t integrals = leads->count;
  for (size_t i = 0;
       readable && i < basis->count && span.work < finder->work && solutions.count < MAX_FOUND;
       i++) {
    field_derive(&finder->field, image, basis->items + i);
    fmpq_mpoly_mul(product, factor, basis->items + i, ring->context);
    fmpq_mpoly_sub(image, image, product, ring->context);
    if (!span_add(&span, image) || is_product(finder, basis->items + i, leads, 0)) continue;
    polynomials_add_copy(leads, ring, basis->items + i);
    span_combine(&span, image, basis, 0);
    fmpq_one(image->content);
    exprs_include(ring->pool, &solutions, ring_term(ring, image));
  }
  while (!fmpq_mpoly_is_zero(factor, ring->context) && leads->count > integrals)
    fmpq_mpoly_clear(leads->items + --leads->count, ring->context);
  span_clear(&span);
  polynomials_clear(&scratch, ring);
  return solutions;
}

static const Expr *partial_derivative(const System *system, size_t row, size_t column) {
  Pool *pool = system->pool;
  const Expr *tick =
      expr_make(pool, EXPR_EQUATION, system->variables.items[column], expr_integer(pool, 1));
  return expr_derivative(pool, system->rates.items[row], expr_list(pool, &tick, 1));
}

/* The coefficient of a changing variable in a right side, where all of them are 0. */
static const Expr *linear_coefficient(const System *system, size_t row, size_t column) {
  Pool *pool = system->pool;
  const Expr *slope = partial_derivative(system, row, column);
  for (size_t i = 0; i < system->variables.count; i++)
    slope = expr_substitute(pool, slope, system->variables.items[i], expr_integer(pool, 0));
  return term_expand(pool, slope);
}

/* The left eigenvectors of the matrix for a rational eigenvalue, as linear terms. */
static void add_directions(Finder *finder, const fmpq_mat_t matrix, const fmpq_t eigenvalue) {
  const Ring *ring = &finder->field.ring;
  Polynomials variables = {0};
  for (size_t i = 0; i < finder->system->variables.count; i++)
    ring_read(ring, polynomials_add(&variables, ring), finder->system->variables.items[i]);
  fmpq_mpoly_t image, part;
  fmpq_mpoly_init(image, ring->context);
  fmpq_mpoly_init(part, ring->context);
  Span span;
  span_init(&span, ring);
  for (size_t i = 0; i < variables.count; i++) {
    fmpq_mpoly_scalar_mul_fmpq(image, variables.items + i, eigenvalue, ring->context);
    for (size_t j = 0; j < variables.count; j++) {
      fmpq_mpoly_scalar_mul_fmpq(part, variables.items + j,
                                 fmpq_mat_entry(matrix, (slong)i, (slong)j), ring->context);
      fmpq_mpoly_sub(image, image, part, ring->context);
    }
    if (!span_add(&span, image)) continue;
    span_combine(&span, image, &variables, 0);
    add_factors(finder->system, ring_term(ring, image), &finder->algebra.directions);
  }
  span_clear(&span);
  fmpq_mpoly_clear(image, ring->context);
  fmpq_mpoly_clear(part, ring->context);
  polynomials_clear(&variables, ring);
}

/* For each irreducible factor of the characteristic polynomial, the sum of its roots. */
static void add_traces(Finder *finder, const fmpq_mat_t matrix, Exprs *traces) {
  fmpq_poly_t characteristic;
  fmpz_poly_t integral;
  fmpz_poly_factor_t factors;
  fmpq_t trace;
  fmpq_poly_init(characteristic);
  fmpz_poly_init(integral);
  fmpz_poly_factor_init(factors);
  fmpq_init(trace);
  fmpq_mat_charpoly(characteristic, matrix);
  fmpq_poly_get_numerator(integral, characteristic);
  fmpz_poly_factor(factors, integral);
  for (slong i = 0; i < factors->num; i++) {
    const slong degree = fmpz_poly_degree(factors->p + i);
    fmpq_set_fmpz_frac(trace, factors->p[i].coeffs + degree - 1, factors->p[i].coeffs + degree);
    fmpq_neg(trace, trace);
    exprs_include(finder->system->pool, traces, expr_rational(finder->system->pool, trace));
    if (degree == 1) add_directions(finder, matrix, trace);
  }
  fmpq_clear(trace);
  fmpz_poly_factor_clear(factors);
  fmpz_poly_clear(integral);
  fmpq_poly_clear(characteristic);
}

/* In the plane, eigenvalues that are irrational or symbolic can be written with a root. */
static void add_plane_directions(Finder *finder) {
  const System *system = finder->system;
  Pool *pool = system->pool;
  const Expr *entries[2][2];
  for (size_t i = 0; i < 2; i++) {
    const Expr *linear = expr_integer(pool, 0);
    for (size_t j = 0; j < 2; j++) {
      entries[i][j] = linear_coefficient(system, i, j);
      linear =
          term_sum(pool, linear, term_product(pool, entries[i][j], system->variables.items[j]));
    }
    if (!term_equivalent(pool, linear, system->rates.items[i])) return;
  }
  const Expr *coupling = term_product(pool, entries[0][1], entries[1][0]);
  if (term_is_zero(pool, coupling)) return;
  const Expr *gap = term_difference(pool, entries[0][0], entries[1][1]);
  const Expr *discriminant =
      term_sum(pool, expr_power(pool, gap, 2), term_product(pool, expr_integer(pool, 4), coupling));
  const Expr *root = expr_root(pool, term_expand(pool, discriminant), 2);
  const Expr *twice = term_product(pool, expr_integer(pool, 2), entries[0][1]);
  for (size_t i = 0; i < 2; i++) {
    const Expr *weight = (i ? term_sum : term_difference)(pool, gap, root);
    const Expr *direction = term_sum(pool, term_product(pool, weight, system->variables.items[0]),
                                     term_product(pool, twice, system->variables.items[1]));
    exprs_include(pool, &finder->algebra.directions, term_expand(pool, direction));
  }
}

static void add_pair_sums(Pool *pool, Exprs terms, Exprs *sums) {
  for (size_t i = 0; i < terms.count; i++)
    for (size_t j = 0; j <= i; j++)
      exprs_include(pool, sums, term_expand(pool, term_sum(pool, terms.items[i], terms.items[j])));
}

/* The cofactor of a Darboux polynomial is often a sum of eigenvalues, or of the rates at which the
   variables grow by themselves. */
static Exprs guess_cofactors(Finder *finder) {
  const System *system = finder->system;
  Pool *pool = system->pool;
  const size_t count = system->variables.count;
  Exprs rates = {0};
  fmpq_mat_t matrix;
  fmpq_mat_init(matrix, (slong)count, (slong)count);
  bool numeric = true;
  for (size_t i = 0; i < count; i++)
    for (size_t j = 0; numeric && j < count; j++)
      numeric = term_constant(pool, linear_coefficient(system, i, j),
                              fmpq_mat_entry(matrix, (slong)i, (slong)j));
  if (numeric) add_traces(finder, matrix, &rates);
  fmpq_mat_clear(matrix);
  if (count == 2 && finder->algebra.directions.count == 0) add_plane_directions(finder);

  const Expr *divergence = expr_integer(pool, 0);
  for (size_t i = 0; i < count; i++) {
    exprs_include(pool, &rates, linear_coefficient(system, i, i));
    divergence = term_sum(pool, divergence, partial_derivative(system, i, i));
  }
  Exprs guesses = exprs_copy(pool, rates);
  exprs_include(pool, &guesses, term_expand(pool, divergence));
  add_pair_sums(pool, rates, &guesses);
  for (size_t i = 0; i < rates.count; i++)
    exprs_include(pool, &guesses,
                  term_expand(pool, term_product(pool, expr_integer(pool, 4), rates.items[i])));
  return guesses;
}

/* By fraction-free elimination, up to sign. It spoils the entries. NULL if it is 0 or too large. */
static const Expr *determinant(const Ring *ring, fmpq_mpoly_struct *entries, size_t size) {
  fmpq_mpoly_t left, right;
  fmpq_mpoly_init(left, ring->context);
  fmpq_mpoly_init(right, ring->context);
  bool fits = true;
  for (size_t k = 0; fits && k < size; k++) {
    const fmpq_mpoly_struct *pivot = entries + k * size + k;
    fits = !fmpq_mpoly_is_zero(pivot, ring->context) &&
           fmpq_mpoly_length(pivot, ring->context) <= MAX_TERMS_TO_FACTOR;
    for (size_t i = k + 1; i < size; i++) {
      for (size_t j = k + 1; fits && j < size; j++) {
        fmpq_mpoly_struct *entry = entries + i * size + j;
        fits = ring_multiply(ring, left, entry, pivot) &&
               ring_multiply(ring, right, entries + i * size + k, entries + k * size + j);
        fmpq_mpoly_sub(entry, left, right, ring->context);
        if (fits && k > 0) fmpq_mpoly_divides(entry, entry, pivot - size - 1, ring->context);
      }
    }
  }
  fmpq_mpoly_clear(left, ring->context);
  fmpq_mpoly_clear(right, ring->context);
  return fits ? ring_term(ring, entries + size * size - 1) : NULL;
}

/* Every Darboux polynomial of this degree divides the determinant of the monomials' derivatives. */
static void add_extactic_factors(Finder *finder, slong degree) {
  const Field *field = &finder->field;
  const Ring *ring = &field->ring;
  const slong size = (slong)field_monomial_count(field, degree) - 1;
  slong growth = 0;
  for (size_t i = 0; i < ring->count; i++) {
    if (field->roles[i] != ATOM_STATE) return;
    growth = FLINT_MAX(growth, field_degree(field, field->rates.items + i) - 1);
  }
  if (size > MAX_EXTACTIC_SIZE || growth == 0 ||
      field_monomial_count(field, size * degree + growth * size * (size + 1) / 2) >
          5 * finder->monomials)
    return;
  Polynomials monomials = {0}, entries = {0};
  field_monomials(field, &monomials, degree);
  for (slong i = 0; i < size * size; i++) {
    fmpq_mpoly_struct *monomial = monomials.items + 1 + i % size;
    field_derive(field, monomial, monomial);
    polynomials_add_copy(&entries, ring, monomial);
  }
  const Expr *extactic = determinant(ring, entries.items, (size_t)size);
  if (extactic) add_darboux_factors(finder, extactic);
  polynomials_clear(&monomials, ring);
  polynomials_clear(&entries, ring);
}

/* Narrows the terms to the combinations whose `rates` are 0 at the start, and derives those. */
static bool narrow_zeros(const System *system, Exprs *terms, Exprs *rates) {
  Pool *pool = system->pool;
  const size_t count = terms->count;
  Exprs all = exprs_copy(pool, *terms);
  for (size_t i = 0; i < 2 * count; i++) {
    const Expr *rate = rates->items[i % count];
    ARENA_PUSH(pool_arena(pool), all, i < count ? rate : system_start_value(system, rate));
  }
  Ring ring;
  if (!ring_init_for(&ring, pool, all.items, all.count)) return false;
  Polynomials lists[3] = {0};
  for (size_t i = 0; i < count; i++)
    for (size_t list = 0; list < 3; list++)
      ring_read(&ring, polynomials_add(&lists[list], &ring), all.items[list * count + i]);
  Span span;
  span_init(&span, &ring);
  *terms = *rates = (Exprs){0};
  bool small = true;
  for (size_t i = 0; i < count; i++) {
    fmpq_mpoly_struct *scratch = lists[2].items + i;
    if (!span_add(&span, scratch)) continue;
    span_combine(&span, scratch, &lists[0], 0);
    ARENA_PUSH(pool_arena(pool), *terms, ring_term(&ring, scratch));
    span_combine(&span, scratch, &lists[1], 0);
    small = small && fmpq_mpoly_length(scratch, ring.context) < 300;
    if (small)
      ARENA_PUSH(pool_arena(pool), *rates,
                 lie_derivative(pool, ring_term(&ring, scratch), system->ode));
  }
  span_clear(&span);
  for (size_t i = 0; i < COUNT_OF(lists); i++) polynomials_clear(&lists[i], &ring);
  ring_clear(&ring);
  return small;
}

static Exprs linear_zeros(const System *system) {
  Exprs terms = {0};
  exprs_include(system->pool, &terms, expr_integer(system->pool, 1));
  for (size_t i = 0; i < system->variables.count; i++)
    exprs_include(system->pool, &terms, system->variables.items[i]);
  Exprs rates = terms;
  for (size_t steady = 0; steady < 3 && terms.count > 0;) {
    const size_t before = terms.count;
    if (!narrow_zeros(system, &terms, &rates)) return (Exprs){0};
    steady = terms.count == before ? steady + 1 : 0;
  }
  return terms;
}

static void try_cofactors(Finder *finder, Exprs guesses, Polynomials *leads) {
  Pool *pool = finder->system->pool;
  Polynomials basis = ascending_monomials(finder, MAX_DARBOUX_DEGREE);
  for (size_t i = 0; i < guesses.count && i < MAX_GUESSES && !search_expired(finder->search); i++) {
    if (term_is_zero(pool, guesses.items[i])) continue;
    const Exprs solutions = solve_darboux(finder, guesses.items[i], &basis, leads);
    for (size_t j = 0; j < solutions.count; j++) add_darboux_factors(finder, solutions.items[j]);
    if (solutions.count < 2) continue;
    exprs_include(pool, &finder->algebra.cofactors, guesses.items[i]);
    const Expr *inverse = expr_make(pool, EXPR_INVERSE, solutions.items[0], NULL);
    if (finder->algebra.ratios.count < MAX_RATIOS)
      exprs_include(pool, &finder->algebra.ratios, term_product(pool, solutions.items[1], inverse));
  }
  polynomials_clear(&basis, &finder->field.ring);
}

static Exprs first_integrals(const Finder *finder, slong degree, Polynomials *leads) {
  Polynomials basis = ascending_monomials(finder, degree);
  const Exprs integrals =
      solve_darboux(finder, expr_integer(finder->system->pool, 0), &basis, leads);
  polynomials_clear(&basis, &finder->field.ring);
  return integrals;
}

/* What a variable adds to its own rate is taken for damping. The first integrals of the rest are
   energies, which that may only drain. */
static Exprs energies(Finder finder) {
  const System *system = finder.system;
  Pool *pool = system->pool;
  Exprs rates = {0}, found = {0};
  bool damped = false;
  for (size_t i = 0; i < system->rates.count; i++) {
    const Expr *rate = system->rates.items[i], *x = system->variables.items[i];
    damped |= expr_has_free(rate, x);
    ARENA_PUSH(pool_arena(pool), rates, term_at(pool, rate, x, expr_integer(pool, 0)));
  }
  const System undamped = system_with_rates(system, rates);
  finder.system = &undamped;
  if (!damped || !field_init(&finder.field, &undamped, (Exprs){0})) return found;
  Polynomials leads = {0};
  found = first_integrals(&finder, MAX_ENERGY_DEGREE, &leads);
  polynomials_clear(&leads, &finder.field.ring);
  field_clear(&finder.field);
  return found;
}

Algebra algebra_of(const Search *search, const System *system, Effort effort) {
  const bool full = effort == EFFORT_FULL;
  Finder finder = {search, system, .monomials = full ? 1500 : 300, .work = full ? 3e6 : 3e5};
  if (!field_init(&finder.field, system, (Exprs){0})) return finder.algebra;
  const Ring *ring = &finder.field.ring;
  Polynomials leads = {0};
  finder.algebra.integrals = first_integrals(&finder, MAX_INTEGRAL_DEGREE, &leads);
  finder.algebra.energies = energies(finder);
  for (size_t i = 0; i < system->variables.count; i++)
    add_darboux_factors(&finder, system->rates.items[i]);
  for (slong degree = 1; degree <= 2; degree++) add_extactic_factors(&finder, degree);
  Exprs sums = exprs_copy(system->pool, finder.algebra.cofactors);
  add_pair_sums(system->pool, finder.algebra.cofactors, &sums);
  finder.monomials /= 2;
  finder.work /= 6;
  try_cofactors(&finder, guess_cofactors(&finder), &leads);
  try_cofactors(&finder, sums, &leads);
  polynomials_clear(&leads, ring);
  field_clear(&finder.field);
  finder.algebra.zeros = linear_zeros(system);
  return finder.algebra;
}
