/* An exact, incremental simplex for linear constraints on monomials, after Dutertre and de Moura:
   each monomial is an unknown of its own, and constraints are added and taken back like a stack. */
#ifndef ARITH_LINEAR_SIMPLEX_H
#define ARITH_LINEAR_SIMPLEX_H

#include "arith/literal.h"
#include "arith/meter.h"
#include "logic/polynomial.h"

typedef struct Simplex Simplex;
/* A polynomial that the simplex knows. It lives as long as the simplex. */
typedef struct Form Form;

Simplex *simplex_new(Meter *meter);
void simplex_free(Simplex *simplex);

/* Polynomials may come from different rings of one pool. */
Form *simplex_form(Simplex *simplex, const Ring *ring, const fmpq_mpoly_t polynomial);

/* Requires the form to be zero, non-negative or positive. The tag names this in a conflict. */
void simplex_require(Simplex *simplex, Form *form, Signs signs, uint32_t tag);
size_t simplex_mark(const Simplex *simplex);
/* Takes back what was required since the mark. */
void simplex_undo(Simplex *simplex, size_t mark);

/* The forms with these tags, times the weights, add up to a constant that their signs rule out.
   Weights are coprime integers, and negative only for equations. */
typedef struct {
  size_t count;
  const uint32_t *tags;
  const fmpq *weights;
} Conflict;

/* Whether the requirements contradict each other. If they do not, and there is budget left, the
   simplex now has a point that meets them. The conflict holds until the next call. */
bool simplex_refute(Simplex *simplex, Conflict *conflict);

/* The sign of a form at the point. */
Signs simplex_sign(Simplex *simplex, const Form *form);
/* The values of some atoms at the point. Those that it does not know get 0. */
void simplex_values(Simplex *simplex, const Expr *const *atoms, size_t count, fmpq *values);

#endif
