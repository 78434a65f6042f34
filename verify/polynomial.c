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
  mpz_t numerator;
} Summand;

/* In lowest terms: the denominator is positive, and no factor of it divides every numerator. */
struct Polynomial {
  mpz_t denominator;
  size_t count;
  Summand summands[]; /* in any order; no two with one monomial, none with the numerator 0 */
};

typedef struct {
  const Polynomial *p, *q;
} Product;

static Monomial unit; /* the empty monomial */
static const Polynomial *one, *minus_one;
static VECTOR(Product) products; /* of all the sums that have begun and not ended */

/* The sum that is being ended, and room to work in. Only these numbers are GMP's to resize. */
static Summand totals[MAX_MONOMIALS];
static size_t total_count;
static mpz_t denominator, scale, scratch;
static Text text;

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

/* The summands over `denominator`, without those that are 0. They must be in lowest terms. */
static const Polynomial *from_summands(Region *region, const Summand *summands, size_t count) {
  Polynomial *p = allocate(region, sizeof *p + count * sizeof *summands);
  freeze(region, p->denominator, denominator);
  for (const Summand *s = summands; s < summands + count; s++) {
    if (mpz_sgn(s->numerator) == 0) continue;
    p->summands[p->count].monomial = s->monomial;
    freeze(region, p->summands[p->count++].numerator, s->numerator);
  }
  return p;
}

/* The monomial times `scratch` over `denominator`. */
static const Polynomial *from_scratch(Region *region, Monomial *monomial) {
  return from_summands(region, &(Summand){monomial, {*scratch}}, 1);
}

static const Polynomial *from_integer(Region *region, long integer, Monomial *monomial) {
  mpz_set_si(scratch, integer);
  mpz_set_si(denominator, 1);
  return from_scratch(region, monomial);
}

void polynomials_initialize(void) {
  memory_count_numbers();
  mpz_inits(denominator, scale, scratch, NULL);
  one = from_integer(&for_ever, 1, &unit);
  minus_one = from_integer(&for_ever, -1, &unit);
}

static bool is_one(mpz_srcptr z) {
  return mpz_cmp_ui(z, 1) == 0;
}

/* Does one of GMP's operations, and pays for it. A gcd costs more for each limb that it sheds. */
static void compute(void (*op)(mpz_ptr, mpz_srcptr, mpz_srcptr), mpz_ptr result, mpz_srcptr a,
                    mpz_srcptr b) {
  const uint64_t m = mpz_size(a), n = mpz_size(b);
  spend(8 + m * n / 8 + (m + n + mpz_size(result)) / 2);
  op(result, a, b);
  const uint64_t before = m < n ? m : n, after = mpz_size(result);
  if (op == mpz_gcd && before > after) spend((before - after) * (40 + before / 2));
  memory_check(0);
}

static void read_integer(mpz_ptr z, const char *start, const char *end) {
  spend(20 + (uint64_t)(end - start) * 4);
  text.count = 0;
  for (const char *c = start; c < end; c++)
    if (*c != '.') text_add(&text, c, 1);
  mpz_set_str(z, text.items, 10);
}

const Polynomial *polynomial_rational(const char *start, const char *bar, const char *end) {
  read_integer(scratch, start, bar);
  mpz_set_ui(denominator, 1);
  if (bar < end) read_integer(denominator, bar + 1, end);
  compute(mpz_gcd, scale, scratch, denominator);
  REQUIRE(is_one(scale), "a rational must be in lowest terms");
  return from_scratch(&for_witness, &unit);
}

/* Sums of products */

size_t sum_begin(void) {
  return products.count;
}

void sum_add(const Polynomial *p, const Polynomial *q) {
  PUSH(products, (Product){p, q});
}

static mpz_ptr total_for(Monomial *m) {
  if (m->place >= total_count || totals[m->place].monomial != m) {
    LIMIT(total_count + 1, MAX_MONOMIALS, "monomials in a polynomial");
    m->place = total_count++;
    totals[m->place].monomial = m;
    mpz_init(totals[m->place].numerator);
  }
  return totals[m->place].numerator;
}

/* Multiplies or divides the totals and their denominator by `scratch`, which keeps their value. */
static void rescale(void (*op)(mpz_ptr, mpz_srcptr, mpz_srcptr)) {
  if (is_one(scratch)) return;
  compute(op, denominator, denominator, scratch);
  for (size_t i = 0; i < total_count; i++)
    compute(op, totals[i].numerator, totals[i].numerator, scratch);
}

static void to_lowest_terms(void) {
  mpz_set(scratch, denominator);
  for (size_t i = 0; i < total_count && !is_one(scratch); i++)
    compute(mpz_gcd, scratch, scratch, totals[i].numerator);
  rescale(mpz_divexact);
}

/* Makes `denominator` a multiple of that of p*q, and `scale` the quotient. */
static void admit(const Polynomial *p, const Polynomial *q) {
  compute(mpz_mul, scale, p->denominator, q->denominator);
  if (!mpz_divisible_p(denominator, scale)) {
    to_lowest_terms(); /* or else a long sum would gather the factors of all its denominators */
    compute(mpz_gcd, scratch, denominator, scale);
    compute(mpz_divexact, scratch, scale, scratch);
    rescale(mpz_mul);
  }
  compute(mpz_divexact, scale, denominator, scale);
}

void totals_release(void) {
  while (total_count > 0) mpz_clear(totals[--total_count].numerator);
}

const Polynomial *sum_end(Region *region, size_t begun) {
  totals_release();
  mpz_set_ui(denominator, 1);
  for (size_t k = begun; k < products.count; k++) {
    const Polynomial *p = products.items[k].p, *q = products.items[k].q;
    admit(p, q);
    for (const Summand *t = q->summands; t < q->summands + q->count; t++) {
      compute(mpz_mul, scratch, scale, t->numerator);
      for (const Summand *s = p->summands; s < p->summands + p->count; s++)
        compute(mpz_addmul, total_for(monomial_product(s->monomial, t->monomial)), s->numerator,
                scratch);
    }
  }
  products.count = begun;
  to_lowest_terms();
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
  return mpz_sgn(p->summands[0].numerator) > 0 ? POSITIVE : NEGATIVE;
}

/* What terms denote */

static int by_monomial(const void *s, const void *t) {
  const uint32_t m = ((const Summand *)s)->monomial->id, n = ((const Summand *)t)->monomial->id;
  return (m > n) - (m < n);
}

static void spell_integer(mpz_srcptr z, uint32_t with) {
  spend(40 + mpz_size(z));
  text_format(&text, "%u %d %zu:", with, mpz_sgn(z), mpz_size(z));
  text_add(&text, (const char *)mpz_limbs_read(z), mpz_size(z) * sizeof(mp_limb_t));
}

/* Adds to `text` bytes that only this polynomial has, and that show where they end. */
static void spell(const Polynomial *p) {
  const size_t size = p->count * sizeof(Summand);
  Summand *sorted = memcpy(allocate(&for_witness, size), p->summands, size);
  qsort(sorted, p->count, sizeof *sorted, by_monomial);
  spell_integer(p->denominator, (uint32_t)p->count);
  for (size_t i = 0; i < p->count; i++) spell_integer(sorted[i].numerator, sorted[i].monomial->id);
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
  return from_integer(&for_theorem, 1, monomial_of(&(Factor){atom, 1}, 1));
}

/* The product puts it in lowest terms. */
static const Polynomial *from_decimal(const char *spelling) {
  const char *point = strchr(spelling, '.');
  read_integer(scratch, spelling, spelling + strlen(spelling));
  mpz_ui_pow_ui(denominator, 10, point ? strlen(point + 1) : 0);
  return polynomial_product(&for_theorem, from_scratch(&for_witness, &unit), one);
}

static const Polynomial *from_inverse(Expr *e) {
  const Polynomial *a = polynomial_of(e->a);
  const Sign sign = constant_sign(a);
  if (sign == NOT_CONSTANT || sign == ZERO) return from_atom(opaque_atom(e));
  mpz_mul_si(scratch, a->denominator, sign);
  mpz_abs(denominator, a->summands[0].numerator);
  return from_scratch(&for_theorem, &unit);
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
