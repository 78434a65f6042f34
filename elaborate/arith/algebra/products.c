/* A contradiction is a sum of columns that is zero although one of them is positive. A column is a
   base (a fact, a product of facts, a square) times a monomial with a known sign. There are far too
   many to list, so they are made on demand: least squares finds the best sum so far, and each
   monomial that is left over asks for the columns that would cancel it. The few columns of a sum
   that comes out as zero in floating point then go to the exact simplex. */
#include "arith/algebra/products.h"

#include "arith/linear/least_squares.h"
#include "support/map.h"

#include <math.h>
#include <string.h>

static const double SOLVED = 1e-17, NEARLY_SOLVED = 1e-9;
static const double WORTH_CANCELLING = 0.3; /* of the largest that is left over */
static const double STRICTNESS_OF_CONTEXT = 0.1;
enum { STRICT_ROW, CONSTANT_ROW };
enum {
  MOST_BASES = 3000,
  MOST_COLUMNS = 30000,
  LONGEST_PRODUCT = 150,
  LONGEST_ROOT = 5,
  FIRST_PATIENCE = 12
};

/* Keys add up as monomials multiply. */
typedef struct {
  const Exponent *exponents;
  uint64_t key;
  uint64_t atoms; /* a bit for each, modulo 64 */
  unsigned degree;
} Monomial;

typedef struct {
  Monomial monomial;
  size_t bases_seen[2]; /* for a leftover that is negative, and positive */
} Row;

typedef struct {
  Monomial monomial;
  double coefficient;
} Term;

typedef struct {
  Fact fact; /* without a reason for the base 1 */
  Term *terms;
  unsigned degree, factors;
  size_t last; /* the greatest number of a fact among its factors */
} Base;

typedef struct {
  size_t base;
  const Exponent *multiplier;
} Product;

typedef struct {
  const Store *store;
  Algebra *algebra;
  size_t width;
  LeastSquares sums;
  VECTOR(Base) bases;
  size_t fact_bases; /* bases 1 to this are the facts */
  VECTOR(Row) rows;
  VECTOR(Product) products; /* by column */
  Map row_numbers, made;
  VECTOR(Cell) cells;
  Exponent *quotient;
  unsigned highest_degree;
} Hunt;

static Monomial monomial_of(const Hunt *hunt, const Exponent *exponents) {
  Monomial monomial = {.exponents = exponents};
  for (size_t i = 0; i < hunt->width; i++) {
    if (!exponents[i]) continue;
    monomial.key += exponents[i] * hash_mix(hash_mix(1, i), i);
    monomial.atoms |= UINT64_C(1) << i % 64;
    monomial.degree += exponents[i];
  }
  return monomial;
}

static void add_base(Hunt *hunt, Fact fact, unsigned factors, size_t last) {
  Algebra *algebra = hunt->algebra;
  Base base = {fact, arena_allocate(&algebra->arena, fact.poly->length, sizeof(Term)),
               poly_degree(algebra, fact.poly), factors, last};
  const fmpz_mpoly_struct *integral = fact.poly->value->zpoly;
  const slong bits = labs(fmpz_mpoly_max_bits(integral));
  for (size_t i = 0; i < fact.poly->length; i++) {
    slong exponent;
    const double fraction = fabs(fmpz_get_d_2exp(&exponent, integral->coeffs + i));
    base.terms[i] =
        (Term){monomial_of(hunt, poly_exponents(algebra, fact.poly, i)),
               poly_term_sign(fact.poly, i) * ldexp(fraction, (int)(exponent - bits + 1))};
  }
  PUSH(hunt->bases, base);
}

static uint32_t row_of(Hunt *hunt, const Monomial *term, uint64_t key) {
  const size_t known = map_get_number(&hunt->row_numbers, key);
  if (known) return (uint32_t)known;
  Exponent *exponents = arena_allocate(&hunt->algebra->arena, hunt->width, sizeof *exponents);
  for (size_t i = 0; i < hunt->width; i++)
    exponents[i] = (Exponent)(term->exponents[i] + hunt->quotient[i]);
  map_put_number(&hunt->row_numbers, key, hunt->rows.count);
  PUSH(hunt->rows, (Row){.monomial = monomial_of(hunt, exponents)});
  return (uint32_t)hunt->rows.count - 1;
}

/* Adds a base times the hunt's quotient, whose key is given, times 1 or -1. */
static void add_column(Hunt *hunt, size_t number, uint64_t key, int direction, bool strict) {
  const uint64_t name = hash_mix(hash_mix(2 * number + (direction > 0), key), number);
  if (map_get_number(&hunt->made, name) || hunt->products.count == MOST_COLUMNS) return;
  map_put_number(&hunt->made, name, 1);
  const Base *base = &hunt->bases.items[number];
  hunt->cells.count = 0;
  for (const Term *term = base->terms; term < base->terms + base->fact.poly->length; term++) {
    const uint32_t row = row_of(hunt, &term->monomial, term->monomial.key + key);
    PUSH(hunt->cells, (Cell){row, direction * term->coefficient});
  }
  if (strict)
    PUSH(hunt->cells, (Cell){STRICT_ROW, base->fact.from_goal ? 1 : STRICTNESS_OF_CONTEXT});
  least_squares_add(&hunt->sums, hunt->cells.items, hunt->cells.count, 1);
  PUSH(hunt->products, (Product){number, arena_copy(&hunt->algebra->arena, hunt->quotient,
                                                    hunt->width, sizeof(Exponent))});
  meter_spend(hunt->algebra->meter, 3 + hunt->cells.count);
}

static bool divide(Hunt *hunt, const Monomial *dividend, const Monomial *divisor) {
  for (size_t i = 0; i < hunt->width; i++) {
    if (divisor->exponents[i] > dividend->exponents[i]) return false;
    hunt->quotient[i] = (Exponent)(dividend->exponents[i] - divisor->exponents[i]);
  }
  return true;
}

/* Adds the multiples of a base that have the monomial with the wanted sign. */
static void match_base(Hunt *hunt, const Monomial *monomial, int wanted, size_t number) {
  const Base *base = &hunt->bases.items[number];
  for (const Term *term = base->terms; term < base->terms + base->fact.poly->length; term++) {
    if (monomial->degree + base->degree > hunt->highest_degree + term->monomial.degree) break;
    if ((term->monomial.atoms & ~monomial->atoms) || !divide(hunt, monomial, &term->monomial))
      continue;
    const int direction = term->coefficient > 0 ? wanted : -wanted;
    const Signs signs = monomial_signs(hunt->store, hunt->quotient);
    meter_spend(hunt->algebra->meter, 1);
    if (base->fact.signs != SIGN_ZERO && (signs & signs_of_number(-direction))) continue;
    add_column(hunt, number, monomial->key - term->monomial.key, direction,
               base->fact.signs == SIGN_POSITIVE && !(signs & SIGN_ZERO));
  }
  meter_spend(hunt->algebra->meter, 1 + base->fact.poly->length / 16);
}

/* Asks for columns against the leftovers that are at least `share` of the largest. */
static void cancel_leftovers(Hunt *hunt, double share) {
  const size_t count = hunt->sums.residual.count;
  double largest = 0;
  for (size_t i = CONSTANT_ROW; i < count; i++)
    largest = fmax(largest, fabs(hunt->sums.residual.items[i]));
  for (size_t i = CONSTANT_ROW; i < count && meter_left(hunt->algebra->meter); i++) {
    const double leftover = hunt->sums.residual.items[i];
    if (fabs(leftover) <= share * largest) continue;
    const Row row = hunt->rows.items[i];
    hunt->rows.items[i].bases_seen[leftover > 0] = hunt->bases.count;
    for (size_t base = row.bases_seen[leftover > 0]; base < hunt->bases.count; base++)
      match_base(hunt, &row.monomial, leftover > 0 ? 1 : -1, base);
  }
  meter_spend(hunt->algebra->meter, count / 16);
}

static bool has_room(const Hunt *hunt) {
  return hunt->bases.count < MOST_BASES && meter_left(hunt->algebra->meter);
}

/* Multiplies the bases that have so many factors by one more fact. */
static void add_products(Hunt *hunt, unsigned factors) {
  const size_t count = hunt->bases.count;
  for (size_t i = 1; i < count; i++) {
    const Base base = hunt->bases.items[i];
    if (base.factors != factors || base.fact.signs == SIGN_ZERO) continue;
    for (size_t j = base.last; j <= hunt->fact_bases && has_room(hunt); j++) {
      const Base other = hunt->bases.items[j];
      if (other.fact.signs != SIGN_ZERO && base.degree + other.degree <= hunt->highest_degree + 1 &&
          base.fact.poly->length * other.fact.poly->length <= LONGEST_PRODUCT)
        add_base(hunt, fact_product(hunt->algebra, base.fact, other.fact), factors + 1, j);
    }
  }
}

static void add_pairs(Hunt *hunt) {
  add_products(hunt, 1);
}

static void add_triples(Hunt *hunt) {
  add_products(hunt, 2);
}

static void add_squares_of(Hunt *hunt, const Poly *a, const Poly *b) {
  Algebra *algebra = hunt->algebra;
  add_base(hunt, fact_square(algebra, poly_subtract(algebra, a, b)), 2, 1);
  add_base(hunt, fact_square(algebra, poly_add(algebra, a, b)), 2, 1);
}

/* The squares of sums and differences of atoms that the facts have squared. */
static void add_squares(Hunt *hunt) {
  Algebra *algebra = hunt->algebra;
  Polys roots = {0};
  ARENA_PUSH(&algebra->arena, roots, poly_integer(algebra, 1));
  for (size_t atom = 0; atom < hunt->width; atom++) {
    bool squared = false;
    for (size_t i = 1; i <= hunt->fact_bases; i++)
      squared |= poly_degrees(algebra, hunt->bases.items[i].fact.poly)[atom] > 1;
    if (!squared) continue;
    Poly *root = poly_power_of_atom(algebra, atom, 1);
    for (size_t i = 0; i < roots.count && has_room(hunt); i++)
      add_squares_of(hunt, root, roots.items[i]);
    ARENA_PUSH(&algebra->arena, roots, root);
  }
}

/* The squares that complete a fact which is quadratic in an atom. */
static void add_completed_squares(Hunt *hunt) {
  Algebra *algebra = hunt->algebra;
  for (size_t i = 1; i <= hunt->fact_bases; i++)
    for (size_t atom = 0; atom < hunt->width && has_room(hunt); atom++) {
      Poly *poly = hunt->bases.items[i].fact.poly;
      if (poly_degrees(algebra, poly)[atom] != 2) continue;
      Poly *root = poly_derivative(algebra, poly, atom);
      if (root->length > 1 && root->length <= LONGEST_ROOT &&
          2 * poly_degree(algebra, root) <= hunt->highest_degree)
        add_base(hunt, fact_square(algebra, root), 2, 1);
    }
}

/* The squares that were written down, alone and times each fact. */
static void add_written_squares(Hunt *hunt) {
  Algebra *algebra = hunt->algebra;
  for (size_t i = 0; i < algebra->written_squares.count && has_room(hunt); i++) {
    const Expr *power = algebra->written_squares.items[i];
    Poly *root =
        poly_of_term(algebra, expr_power(algebra->ring.pool, power->part[0], power->index / 2));
    if (!root || root->length < 2 || 2 * poly_degree(algebra, root) > hunt->highest_degree)
      continue;
    const Fact square = fact_square(algebra, root);
    add_base(hunt, square, 3, 1);
    for (size_t j = 1; j <= hunt->fact_bases && has_room(hunt); j++) {
      const Base other = hunt->bases.items[j];
      if (other.fact.signs != SIGN_ZERO &&
          poly_degree(algebra, square.poly) + other.degree <= hunt->highest_degree)
        add_base(hunt, fact_product(algebra, square, other.fact), 3, j);
    }
  }
}

static void add_evident_squares(Hunt *hunt) {
  add_written_squares(hunt);
  add_completed_squares(hunt);
}

static void raise_degree(Hunt *hunt) {
  hunt->highest_degree++;
  for (size_t i = 0; i < hunt->rows.count; i++)
    memset(hunt->rows.items[i].bases_seen, 0, sizeof hunt->rows.items[i].bases_seen);
}

static Fact fact_of_product(const Hunt *hunt, Product product, bool strict) {
  Algebra *algebra = hunt->algebra;
  const Fact base = hunt->bases.items[product.base].fact;
  if (!base.reason) return monomial_fact(hunt->store, product.multiplier, strict);
  if (monomial_degree(algebra, product.multiplier) == 0) return base;
  if (base.signs == SIGN_ZERO)
    return fact_multiple(algebra, base, poly_monomial(algebra, product.multiplier));
  strict = strict && base.signs == SIGN_POSITIVE;
  return fact_product(algebra, base, monomial_fact(hunt->store, product.multiplier, strict));
}

static Fact confirm(const Hunt *hunt) {
  Algebra *algebra = hunt->algebra;
  const long limit = algebra->meter->limit;
  algebra->meter->limit = algebra->meter->spent + 20000 + 2000 * (long)hunt->sums.in_use.count;
  Simplex *simplex = simplex_new(algebra->meter);
  Facts facts = {0};
  for (size_t i = 0; i < hunt->sums.in_use.count; i++) {
    const Product product = hunt->products.items[hunt->sums.in_use.items[i]];
    if (product.base == 0 && monomial_degree(algebra, product.multiplier) == 0) continue;
    const Fact fact = fact_of_product(hunt, product, true);
    simplex_require(simplex, simplex_form(simplex, &algebra->ring, fact.poly->value), fact.signs,
                    (uint32_t)facts.count);
    ARENA_PUSH(&algebra->arena, facts, fact);
  }
  Conflict conflict;
  Fact absurd = {0};
  if (simplex_refute(simplex, &conflict)) absurd = fact_of_conflict(algebra, facts.items, conflict);
  simplex_free(simplex);
  algebra->meter->limit = limit;
  return absurd;
}

/* A goal that is not strict draws the search only together with a strict column that cancels it. */
static void cancel_weak_goals(Hunt *hunt) {
  for (size_t i = 1; i <= hunt->fact_bases; i++) {
    const Base base = hunt->bases.items[i];
    if (!base.fact.from_goal || base.fact.signs != SIGN_NONNEGATIVE) continue;
    for (const Term *term = base.terms; term < base.terms + base.fact.poly->length; term++)
      for (size_t other = 0; other < hunt->bases.count && meter_left(hunt->algebra->meter); other++)
        if (hunt->bases.items[other].fact.signs == SIGN_POSITIVE)
          match_base(hunt, &term->monomial, term->coefficient > 0 ? -1 : 1, other);
  }
}

/* Returns false if no column is left that would help. */
static bool improve(Hunt *hunt) {
  cancel_leftovers(hunt, WORTH_CANCELLING);
  if (least_squares_improve(&hunt->sums)) return true;
  cancel_leftovers(hunt, 1e-6);
  return least_squares_improve(&hunt->sums);
}

static Fact run(Hunt *hunt) {
  static void (*const WIDENINGS[])(Hunt *) = {add_pairs,    add_evident_squares, add_squares,
                                              raise_degree, add_triples,         raise_degree,
                                              raise_degree};
  size_t patience = FIRST_PATIENCE + 2 * hunt->fact_bases;
  for (size_t stage = 0; meter_left(hunt->algebra->meter); stage++) {
    const bool last = stage == COUNT_OF(WIDENINGS);
    cancel_weak_goals(hunt);
    bool moving = true;
    for (size_t step = 0; moving && (last || step < patience); step++)
      moving = improve(hunt) && least_squares_error(&hunt->sums) > SOLVED;
    const double error = least_squares_error(&hunt->sums);
    if (!moving && error < NEARLY_SOLVED) {
      const Fact absurd = confirm(hunt);
      if (absurd.poly || error <= SOLVED) return absurd;
    }
    if (last) break;
    WIDENINGS[stage](hunt);
    patience += patience / 2;
  }
  return (Fact){0};
}

/* Facts about one atom need no base: they are in the signs of the monomials. */
static void begin(Hunt *hunt) {
  Algebra *algebra = hunt->algebra;
  const Facts *facts = &hunt->store->facts;
  add_base(hunt, (Fact){.poly = poly_integer(algebra, 1), .signs = SIGN_POSITIVE}, 0, 0);
  for (size_t i = 0; i < facts->count; i++) {
    Fact fact = facts->items[i];
    const unsigned degree = poly_degree(algebra, fact.poly);
    if (fact.signs == SIGN_NONZERO || (fact.poly->length == 1 && degree == 1)) continue;
    if (degree > hunt->highest_degree) hunt->highest_degree = degree;
    add_base(hunt, fact, 1, ++hunt->fact_bases);
  }
  PUSH(hunt->rows, (Row){0});
  for (size_t i = 0; i < hunt->bases.count; i++)
    add_column(hunt, i, 0, 1, hunt->bases.items[i].fact.signs == SIGN_POSITIVE);
  for (size_t atom = 0; atom < hunt->width; atom++) {
    const Signs signs = hunt->store->atoms[atom].signs;
    if (signs != SIGN_POSITIVE && signs != SIGN_NEGATIVE) continue;
    hunt->quotient[atom] = 1;
    add_column(hunt, 0, monomial_of(hunt, hunt->quotient).key, signs == SIGN_POSITIVE ? 1 : -1,
               true);
    hunt->quotient[atom] = 0;
  }
}

Fact refute_by_products(const Store *store) {
  Algebra *algebra = store->algebra;
  Hunt hunt = {.store = store,
               .algebra = algebra,
               .width = algebra->ring.count,
               .sums = {.meter = algebra->meter},
               .highest_degree = 2};
  hunt.quotient = arena_allocate(&algebra->arena, hunt.width, sizeof(Exponent));
  begin(&hunt);
  const Fact absurd = run(&hunt);
  least_squares_release(&hunt.sums);
  map_release(&hunt.row_numbers);
  map_release(&hunt.made);
  free(hunt.bases.items);
  free(hunt.rows.items);
  free(hunt.products.items);
  free(hunt.cells.items);
  return absurd;
}
