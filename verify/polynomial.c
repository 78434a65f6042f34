/* Exact polynomial arithmetic, and the polynomial that a term denotes. */
#include "logic.h"

#include <gmp.h>

typedef struct {
  uint32_t atom, exponent;
} Factor;

/* Equal monomials are the same record. */
typedef struct {
  uint32_t id, count;
  size_t place;     /* in `totals`, if that has this monomial there */
  Factor factors[]; /* by rising atom */
} Monomial;

typedef struct {
  Monomial *monomial;
  mpq_t coefficient;
} Summand;

struct Polynomial {
  size_t count;
  Summand summands[]; /* in any order; no two with one monomial, none with the coefficient 0 */
};

typedef struct {
  const Polynomial *p, *q;
} Product;

static Monomial unit; /* the empty monomial */
static const Polynomial *one, *minus_one;
static VECTOR(Product) products; /* of all the sums that have begun and not ended */

/* Room to work in. Only these numbers have memory that GMP manages. */
static Summand totals[MAX_MONOMIALS];
static size_t total_count;
static Text text;
static mpq_t scratch;

static Monomial *monomial_of(const Factor *list, size_t count) {
  static Table all;
  Monomial *m = intern(&for_theorem, &all, offsetof(Monomial, factors), list, count * sizeof *list);
  if (!m->id) m->id = (uint32_t)all.count;
  m->count = (uint32_t)count;
  return m;
}

static Monomial *monomial_product(Monomial *m, Monomial *n) {
  static VECTOR(Factor) factors;
  if (m->count == 0 || n->count == 0) return m->count ? m : n;
  factors.count = 0;
  for (size_t i = 0, j = 0; i < m->count || j < n->count;) {
    const uint32_t in_m = i < m->count ? m->factors[i].atom : UINT32_MAX;
    const uint32_t in_n = j < n->count ? n->factors[j].atom : UINT32_MAX;
    const uint32_t exponent = (in_m <= in_n ? m->factors[i++].exponent : 0) +
                              (in_n <= in_m ? n->factors[j++].exponent : 0);
    LIMIT(exponent, MAX_EXPONENT, "on the exponent of an atom");
    PUSH(factors, (Factor){in_m < in_n ? in_m : in_n, exponent});
  }
  return monomial_of(factors.items, factors.count);
}

/* A copy that lives in the region, so that nothing has to clear it. GMP may only read it. */
static void freeze(Region *region, mpz_ptr copy, mpz_srcptr z) {
  LIMIT(mpz_sizeinbase(z, 2), MAX_COEFFICIENT_BITS, "bits in a coefficient");
  const size_t size = mpz_size(z) * sizeof(mp_limb_t);
  const mp_limb_t *limbs = memcpy(allocate(region, size), mpz_limbs_read(z), size);
  mpz_roinit_n(copy, limbs, mpz_sgn(z) * (mp_size_t)mpz_size(z));
}

/* The polynomial with those of the summands that are not 0. */
static const Polynomial *from_summands(Region *region, const Summand *summands, size_t count) {
  Polynomial *p = allocate(region, sizeof *p + count * sizeof *summands);
  for (const Summand *from = summands; from < summands + count; from++) {
    if (mpq_sgn(from->coefficient) == 0) continue;
    Summand *to = &p->summands[p->count++];
    to->monomial = from->monomial;
    freeze(region, mpq_numref(to->coefficient), mpq_numref(from->coefficient));
    freeze(region, mpq_denref(to->coefficient), mpq_denref(from->coefficient));
  }
  return p;
}

static const Polynomial *scratch_times(Region *region, Monomial *monomial) {
  return from_summands(region, &(Summand){monomial, {*scratch}}, 1);
}

void polynomials_initialize(void) {
  memory_count_numbers();
  mpq_init(scratch);
  mpq_set_si(scratch, 1, 1);
  one = scratch_times(&for_ever, &unit);
  mpq_set_si(scratch, -1, 1);
  minus_one = scratch_times(&for_ever, &unit);
}

static uint64_t limbs_of(mpq_srcptr q) {
  return mpz_size(mpq_numref(q)) + mpz_size(mpq_denref(q));
}

static bool is_integer(mpq_srcptr q) {
  return mpz_size(mpq_denref(q)) == 1 && mpz_getlimbn(mpq_denref(q), 0) == 1;
}

/* Fractions are dear, for the greatest common divisors that keep them in lowest terms. */
static void spend_on_numbers(uint64_t limbs, bool integers) {
  spend(integers ? limbs + limbs * limbs / 32 : 8 * limbs + limbs * limbs / 16);
}

/* Puts in `scratch` the digits, without any point among them. Returns how many were after it. */
static size_t read_digits(const char *spelling, size_t length) {
  spend_on_numbers(2 + length / 8, false);
  const char *point = memchr(spelling, '.', length);
  const size_t places = point ? length - (size_t)(point + 1 - spelling) : 0;
  text.count = 0;
  text_add(&text, spelling, point ? length - places - 1 : length);
  if (point) text_add(&text, point + 1, places);
  mpq_set_str(scratch, text.items, 10);
  return places;
}

const Polynomial *polynomial_rational(const char *spelling, size_t length) {
  read_digits(spelling, length);
  const Polynomial *as_spelt = scratch_times(&for_witness, &unit);
  mpz_ptr divisor = mpq_numref(scratch);
  mpz_gcd(divisor, mpq_numref(scratch), mpq_denref(scratch));
  REQUIRE(mpz_cmp_ui(divisor, 1) == 0, "the rational %.40s must be in lowest terms", text.items);
  return as_spelt;
}

/* Sums of products */

size_t sum_begin(void) {
  return products.count;
}

void sum_add(const Polynomial *p, const Polynomial *q) {
  PUSH(products, (Product){p, q});
}

static mpq_ptr total_for(Monomial *m) {
  if (m->place >= total_count || totals[m->place].monomial != m) {
    LIMIT(total_count + 1, MAX_MONOMIALS, "monomials in a polynomial");
    m->place = total_count++;
    totals[m->place].monomial = m;
    mpq_init(totals[m->place].coefficient);
  }
  return totals[m->place].coefficient;
}

static void add_product(const Summand *s, const Summand *t) {
  mpq_ptr total = total_for(monomial_product(s->monomial, t->monomial));
  mpq_srcptr c = s->coefficient, d = t->coefficient;
  const bool integers = is_integer(total) && is_integer(c) && is_integer(d);
  spend_on_numbers(limbs_of(total) + limbs_of(c) + limbs_of(d), integers);
  memory_check(0);
  if (integers) {
    mpz_addmul(mpq_numref(total), mpq_numref(c), mpq_numref(d));
  } else {
    mpq_mul(scratch, c, d);
    mpq_add(total, total, scratch);
  }
}

const Polynomial *sum_end(Region *region, size_t begun) {
  while (total_count > 0) mpq_clear(totals[--total_count].coefficient);
  for (size_t k = begun; k < products.count; k++) {
    const Polynomial *p = products.items[k].p, *q = products.items[k].q;
    spend(1 + p->count);
    for (size_t i = 0; i < p->count; i++)
      for (size_t j = 0; j < q->count; j++) add_product(&p->summands[i], &q->summands[j]);
  }
  products.count = begun;
  return from_summands(region, totals, total_count);
}

const Polynomial *polynomial_product(Region *region, const Polynomial *p, const Polynomial *q) {
  const size_t sum = sum_begin();
  sum_add(p, q);
  return sum_end(region, sum);
}

const Polynomial *polynomial_difference(Expr *a, Expr *b) {
  const size_t sum = sum_begin();
  sum_add(polynomial_of(a), one);
  sum_add(polynomial_of(b), minus_one);
  return sum_end(&for_witness, sum);
}

Sign constant_sign(const Polynomial *p) {
  if (p->count == 0) return ZERO;
  if (p->count > 1 || p->summands[0].monomial != &unit) return NOT_CONSTANT;
  return mpq_sgn(p->summands[0].coefficient) > 0 ? POSITIVE : NEGATIVE;
}

/* What terms denote */

static int by_monomial(const void *s, const void *t) {
  const uint32_t m = ((const Summand *)s)->monomial->id, n = ((const Summand *)t)->monomial->id;
  return (m > n) - (m < n);
}

/* Adds to `text` a spelling that only this polynomial has. */
static void spell(const Polynomial *p) {
  const size_t size = p->count * sizeof(Summand);
  Summand *sorted = memcpy(allocate(&for_witness, size), p->summands, size);
  qsort(sorted, p->count, sizeof *sorted, by_monomial);
  for (const Summand *s = sorted; s < sorted + p->count; s++) {
    spend(100 + 8 * limbs_of(s->coefficient));
    char *digits = allocate(&for_witness, 2 * sizeof(mp_limb_t) * limbs_of(s->coefficient) + 3);
    text_format(&text, "%s*%u+", mpq_get_str(digits, 16, s->coefficient), s->monomial->id);
  }
  text_add(&text, ";", 1);
}

/* An atom's number is the id of its variable, or of the first opaque term that denoted it. */
static uint32_t opaque_atom(Expr *e) {
  static Table atoms;
  const Polynomial *a = polynomial_of(e->a), *b = e->b ? polynomial_of(e->b) : NULL;
  text.count = 0;
  text_format(&text, "%s %u;", SHAPES[e->kind].element, e->index);
  spell(a);
  if (b) spell(b);
  uint32_t *atom = intern(&for_theorem, &atoms, sizeof *atom, text.items, text.count);
  if (!*atom) *atom = e->id;
  return *atom;
}

static const Polynomial *from_atom(uint32_t atom) {
  mpq_set_ui(scratch, 1, 1);
  return scratch_times(&for_theorem, monomial_of(&(Factor){atom, 1}, 1));
}

static const Polynomial *from_decimal(const char *spelling) {
  const size_t places = read_digits(spelling, strlen(spelling));
  mpz_ui_pow_ui(mpq_denref(scratch), 10, places);
  mpq_canonicalize(scratch);
  return scratch_times(&for_theorem, &unit);
}

static const Polynomial *from_inverse(Expr *e) {
  const Polynomial *a = polynomial_of(e->a);
  if (constant_sign(a) == NOT_CONSTANT || constant_sign(a) == ZERO)
    return from_atom(opaque_atom(e));
  spend(limbs_of(a->summands[0].coefficient));
  mpq_inv(scratch, a->summands[0].coefficient);
  return scratch_times(&for_theorem, &unit);
}

static const Polynomial *raised(const Polynomial *p, uint32_t exponent) {
  if (exponent == 1) return p;
  const Polynomial *half = raised(p, exponent / 2);
  const Polynomial *even = polynomial_product(&for_theorem, half, half);
  return exponent % 2 ? polynomial_product(&for_theorem, even, p) : even;
}

/* Adds ±e to a sum. An unshared part is taken apart in turn, or else a sum of n terms would keep
   n polynomials. */
static void add_signed(Expr *e, bool negative, bool whole) {
  const bool linear = e->kind == NEGATE || e->kind == ADD || e->kind == SUBTRACT;
  if (linear && (whole || (e->uses == 1 && !e->polynomial))) {
    spend(1);
    add_signed(e->a, negative != (e->kind == NEGATE), false);
    if (e->b) add_signed(e->b, negative != (e->kind == SUBTRACT), false);
  } else {
    sum_add(polynomial_of(e), negative ? minus_one : one);
  }
}

static const Polynomial *denotation(Expr *e) {
  const size_t sum = sum_begin();
  switch (e->kind) {
  case NUMBER: return from_decimal(e->spelling);
  case VARIABLE: return from_atom(e->id);
  case NEGATE:
  case ADD:
  case SUBTRACT: add_signed(e, false, true); return sum_end(&for_theorem, sum);
  case MULTIPLY: return polynomial_product(&for_theorem, polynomial_of(e->a), polynomial_of(e->b));
  case POWER: return e->index == 0 ? one : raised(polynomial_of(e->a), e->index);
  case INVERSE: return from_inverse(e);
  default: return from_atom(opaque_atom(e));
  }
}

const Polynomial *polynomial_of(Expr *term) {
  if (!term->polynomial) term->polynomial = denotation(term);
  return term->polynomial;
}
