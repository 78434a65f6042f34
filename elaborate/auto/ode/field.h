/* A system's right sides as polynomials, in coordinates that may be shifted and scaled so that a
   numerical solver sees numbers near 1. */
#ifndef AUTO_ODE_FIELD_H
#define AUTO_ODE_FIELD_H

#include "arith/squares/polynomials.h"
#include "auto/ode/simulation.h"

typedef enum {
  ATOM_STATE,     /* a changing variable */
  ATOM_PARAMETER, /* a constant */
  ATOM_UNCERTAIN, /* a constant between two numbers, in which the right sides are linear */
  ATOM_OPAQUE,    /* a quotient or the like of changing variables */
} AtomRole;

typedef struct {
  Ring ring;
  AtomRole *roles;             /* these four have an item for each atom of the ring */
  Polynomials rates;           /* 0 unless it is a state */
  Polynomials inward, outward; /* the atom in the field's coordinates, and the reverse */
} Field;

/* Over the atoms of the system's equations and of the terms. Needs no field_clear if it fails. */
bool field_init(Field *field, const System *system, Exprs terms);
void field_clear(Field *field);

/* Takes about this range of an atom to [-1, 1]. Do so at most once for each, before other use. */
void field_frame(Field *field, size_t atom, Range range);
/* Frames the constants that lasting facts put between two numbers, and marks the uncertain ones. */
void field_frame_constants(Field *field, const System *system);

/* False if the term has an atom that the field lacks. */
bool field_read(const Field *field, fmpq_mpoly_t result, const Expr *term);
/* The polynomial in the atoms as they are. */
void field_restore(const Field *field, fmpq_mpoly_t result, const fmpq_mpoly_t polynomial);
const Expr *field_term(const Field *field, const fmpq_mpoly_t polynomial);

/* The derivative along the ODE of a polynomial without opaque atoms. */
void field_derive(const Field *field, fmpq_mpoly_t result, const fmpq_mpoly_t polynomial);

/* Both of these leave the uncertain atoms out of account. The monomials also have no opaque one. */
slong field_degree(const Field *field, const fmpq_mpoly_t polynomial);
void field_monomials(const Field *field, Polynomials *list, slong degree);
/* How many there would be. */
double field_monomial_count(const Field *field, slong degree);

/* The bounds that those of the facts which are linear in the atom alone give it. */
Range facts_range(Pool *pool, Exprs facts, const Expr *atom);
/* The simplest rational in a range of finite numbers. */
const Expr *simplest_term(Pool *pool, Range range);

#endif
