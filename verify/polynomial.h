/* Polynomials with rational coefficients over atoms (section 4). */
#ifndef VERIFY_POLYNOMIAL_H
#define VERIFY_POLYNOMIAL_H

#include "expression.h"

typedef struct Polynomial Polynomial; /* immutable */

/* To be called once, before anything else here. */
void polynomials_initialize(void);

/* What the term denotes. */
const Polynomial *polynomial_of(Expr *term);
bool same_polynomial(Expr *a, Expr *b);

/* The constant that is spelt as a rational. Rejects one that is not in lowest terms. */
const Polynomial *polynomial_rational(Arena *arena, const char *spelling, size_t length);

/* All arithmetic is sums of products: begin one, add to it, and end it. Sums may nest. */
size_t sum_begin(void);
void sum_add(const Polynomial *p, const Polynomial *q);
const Polynomial *sum_end(Arena *arena, size_t begun);

const Polynomial *polynomial_product(Arena *arena, const Polynomial *p, const Polynomial *q);
const Polynomial *polynomial_difference(Arena *arena, Expr *a, Expr *b);

bool is_constant(const Polynomial *p);
int constant_sign(const Polynomial *p);

void polynomials_release(void);

#endif
