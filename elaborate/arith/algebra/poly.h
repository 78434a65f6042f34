/* FLINT's polynomials as immutable values, which live until their algebra is released. */
#ifndef ARITH_ALGEBRA_POLY_H
#define ARITH_ALGEBRA_POLY_H

#include "arith/meter.h"
#include "logic/polynomial.h"
#include "support/map.h"

typedef uint16_t Exponent;

typedef struct Poly Poly;
struct Poly {
  fmpq_mpoly_t value;
  size_t length;
  /* Worked out when first asked for. */
  Exponent *exponents; /* a row for each term, and then a row of the greatest */
  Poly **factors;
};

typedef VECTOR(Poly *) Polys;

/* All that one attempt on a conjunction allocates. */
typedef struct {
  Ring ring;
  Meter *meter;
  Arena arena;
  Polys polys;
  Map factored; /* from a hash to a polynomial whose factors are known */
  Arena *plans; /* outlives the algebra */
  VECTOR(struct Reason *) lemmas;
  Exprs written_squares; /* the even powers of sums in the conjunction, as its author wrote them */
} Algebra;

void algebra_release(Algebra *algebra);

/* NULL if the term is too large. */
Poly *poly_of_term(Algebra *algebra, const Expr *term);
Poly *poly_constant(Algebra *algebra, const fmpq_t value);
Poly *poly_integer(Algebra *algebra, long value);
Poly *poly_monomial(Algebra *algebra, const Exponent *exponents);
Poly *poly_power_of_atom(Algebra *algebra, size_t atom, unsigned exponent);

Poly *poly_add(Algebra *algebra, const Poly *a, const Poly *b);
Poly *poly_subtract(Algebra *algebra, const Poly *a, const Poly *b);
Poly *poly_multiply(Algebra *algebra, const Poly *a, const Poly *b);
Poly *poly_scale(Algebra *algebra, const Poly *poly, const fmpq_t factor);
Poly *poly_negate(Algebra *algebra, const Poly *poly);
/* NULL unless it divides exactly. */
Poly *poly_divide(Algebra *algebra, const Poly *dividend, const Poly *divisor);
/* What can be divided, by the order of monomials. The divisor is not zero. */
Poly *poly_quotient(Algebra *algebra, const Poly *dividend, const Poly *divisor);
Poly *poly_coefficient(Algebra *algebra, const Poly *poly, size_t atom, unsigned exponent);
Poly *poly_derivative(Algebra *algebra, const Poly *poly, size_t atom);
/* NULL if FLINT gives up. */
Poly *poly_resultant(Algebra *algebra, const Poly *a, const Poly *b, size_t atom);
/* The distinct irreducible factors, up to a NULL. A large polynomial counts as irreducible. */
Poly **poly_factors(Algebra *algebra, Poly *poly);

/* By atom: the exponents in one term, or the greatest in any. */
const Exponent *poly_exponents(Algebra *algebra, Poly *poly, size_t term);
const Exponent *poly_degrees(Algebra *algebra, Poly *poly);
unsigned monomial_degree(const Algebra *algebra, const Exponent *exponents);
unsigned poly_degree(Algebra *algebra, Poly *poly);
int poly_term_sign(const Poly *poly, size_t term);
bool poly_is_constant(const Algebra *algebra, const Poly *poly);
/* 1 or -1 if one is a positive or negative multiple of the other, else 0. */
int poly_proportion(const Algebra *algebra, const Poly *a, const Poly *b);

#endif
