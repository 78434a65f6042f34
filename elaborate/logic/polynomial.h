/* Terms as polynomials over atoms, by the specification's account of when two atoms are the same.
   Each term is multiplied out once and remembered by its pool. */
#ifndef LOGIC_POLYNOMIAL_H
#define LOGIC_POLYNOMIAL_H

#include "logic/expr.h"

#include <flint/fmpq_mpoly.h>

struct NormalForms *normal_forms_new(void);
void normal_forms_free(struct NormalForms *forms);

/* The atoms that a term's polynomial really has, as a set of expression ids (see pool_expr). Of
   opaque terms that are the same atom, the first that the pool met stands for all. Returns false
   if the term is too large to multiply out. */
bool term_atoms(Pool *pool, const Expr *term, Set *atoms);
/* Whether the term denotes a constant; if so, sets `value`. */
bool term_constant(Pool *pool, const Expr *term, fmpq_t value);
/* Whether two terms denote the same polynomial. False, too, if one is too large. */
bool term_equivalent(Pool *pool, const Expr *a, const Expr *b);

/* The polynomials over some atoms: FLINT's variable i is atoms[i], in order of their ids. The order
   of monomials is by total degree first. */
typedef struct {
  Pool *pool;
  Set members;
  const Expr **atoms;
  size_t count;
  fmpq_mpoly_ctx_t context; /* has one unused variable if there is no atom */
} Ring;

void ring_init(Ring *ring, Pool *pool, Set atoms);
/* The ring of all the atoms of the terms. Needs no ring_clear if it returns false: too large. */
bool ring_init_for(Ring *ring, Pool *pool, const Expr *const *terms, size_t count);
void ring_clear(Ring *ring);

/* FLINT's number for an atom of the ring, or -1. */
slong ring_index(const Ring *ring, const Expr *atom);
/* Returns false if the term is too large or has an atom that the ring lacks. */
bool ring_read(const Ring *ring, fmpq_mpoly_t result, const Expr *term);
/* A tidy term that denotes the polynomial. */
const Expr *ring_term(const Ring *ring, const fmpq_mpoly_t polynomial);
/* The product of atoms in the polynomial's i-th monomial, without its coefficient. */
const Expr *ring_monomial(const Ring *ring, const fmpq_mpoly_t polynomial, slong i);
/* Multiplies, unless the product would be too large for a certificate. */
bool ring_multiply(const Ring *ring, fmpq_mpoly_t result, const fmpq_mpoly_t a,
                   const fmpq_mpoly_t b);

/* The term multiplied out and collected, or the term itself if it is too large. */
const Expr *term_expand(Pool *pool, const Expr *term);

#endif
