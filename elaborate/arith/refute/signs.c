/* The signs of polynomials in one variable. A Sturm chain separates the roots of their product. */
#include "arith/refute/signs.h"

#include "support/memory.h"

#include <flint/fmpq.h>

enum { MAX_DEGREE = 64, MAX_BITS = 4000 };

typedef struct {
  const fmpq_poly_struct *polynomials;
  fmpq_poly_struct *simple; /* of each, a polynomial with the same roots, all simple */
  size_t count;
  VECTOR(fmpq_poly_struct) chain;
  SignTable *signs;
} Sweep;

static int sign_at(const fmpq_poly_t polynomial, const fmpq_t point) {
  fmpq_t value;
  fmpq_init(value);
  fmpq_poly_evaluate_fmpq(value, polynomial, point);
  const int sign = fmpq_sgn(value);
  fmpq_clear(value);
  return sign;
}

static void make_simple(fmpq_poly_t result, const fmpq_poly_t polynomial) {
  fmpq_poly_one(result);
  if (fmpq_poly_degree(polynomial) < 1) return;
  fmpq_poly_derivative(result, polynomial);
  fmpq_poly_gcd(result, result, polynomial);
  fmpq_poly_div(result, polynomial, result);
}

static void build_chain(Sweep *sweep, const fmpq_poly_t product) {
  for (size_t length = 0;; length++) {
    fmpq_poly_t next;
    fmpq_poly_init(next);
    if (length == 0) fmpq_poly_set(next, product);
    if (length == 1) fmpq_poly_derivative(next, product);
    if (length > 1) {
      fmpq_poly_rem(next, sweep->chain.items + length - 2, sweep->chain.items + length - 1);
      fmpq_poly_neg(next, next);
    }
    fmpz_one(fmpq_poly_denref(next));
    PUSH(sweep->chain, *next);
    if (fmpq_poly_degree(next) < 1) return;
  }
}

static int sign_changes(const Sweep *sweep, const fmpq_t point) {
  int changes = 0;
  int last = 0;
  for (size_t i = 0; i < sweep->chain.count; i++) {
    const int sign = sign_at(sweep->chain.items + i, point);
    changes += sign * last < 0;
    if (sign) last = sign;
  }
  return changes;
}

/* The signs at `high`, or, if `low` is another point, at the one root between the two. */
static void add_row(Sweep *sweep, const fmpq_t low, const fmpq_t high) {
  for (size_t i = 0; i < sweep->count; i++) {
    const bool vanishes = sign_at(sweep->simple + i, low) != sign_at(sweep->simple + i, high);
    PUSH(*sweep->signs, vanishes ? 0 : sign_at(sweep->polynomials + i, high));
  }
  sweep->signs->rows++;
}

/* Neither end is a root. */
static void sweep_between(Sweep *sweep, const fmpq_t low, const fmpq_t high) {
  const int roots = sign_changes(sweep, low) - sign_changes(sweep, high);
  if (roots == 1) {
    add_row(sweep, low, high);
    add_row(sweep, high, high);
  }
  if (roots <= 1) return;
  fmpq_t middle;
  fmpq_init(middle);
  fmpq_set(middle, high);
  do {
    fmpq_add(middle, middle, low);
    fmpq_div_2exp(middle, middle, 1);
  } while (sign_at(sweep->chain.items, middle) == 0);
  sweep_between(sweep, low, middle);
  sweep_between(sweep, middle, high);
  fmpq_clear(middle);
}

static bool sweep_line(Sweep *sweep, const fmpq_poly_t product) {
  const slong bits = labs(_fmpz_vec_max_bits(product->coeffs, product->length));
  if (fmpq_poly_degree(product) > MAX_DEGREE || bits > MAX_BITS) return false;
  build_chain(sweep, product);
  fmpq_t low, high;
  fmpq_init(low);
  fmpq_init(high);
  fmpq_one(high);
  fmpq_mul_2exp(high, high, (ulong)bits + 1); /* beyond Cauchy's bound on the roots */
  fmpq_neg(low, high);
  add_row(sweep, low, low);
  sweep_between(sweep, low, high);
  fmpq_clear(high);
  fmpq_clear(low);
  return true;
}

bool signs_along_line(const fmpq_poly_struct *polynomials, size_t count, SignTable *signs) {
  Sweep sweep = {polynomials, allocate(count, sizeof *sweep.simple), count, .signs = signs};
  fmpq_poly_t product;
  fmpq_poly_init(product);
  fmpq_poly_one(product);
  for (size_t i = 0; i < count; i++) {
    fmpq_poly_init(sweep.simple + i);
    make_simple(sweep.simple + i, polynomials + i);
    if (fmpq_poly_degree(product) <= MAX_DEGREE) fmpq_poly_lcm(product, product, sweep.simple + i);
  }
  const bool done = sweep_line(&sweep, product);
  fmpq_poly_clear(product);
  for (size_t i = 0; i < count; i++) fmpq_poly_clear(sweep.simple + i);
  for (size_t i = 0; i < sweep.chain.count; i++) fmpq_poly_clear(sweep.chain.items + i);
  free(sweep.chain.items);
  free(sweep.simple);
  return done;
}
