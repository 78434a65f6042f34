/* Building sum-of-squares programs and reading their solutions. They are solved in solve.c. */
#include "arith/squares/gram.h"
#include "arith/squares/newton.h"
#include "arith/squares/program.h"

static SosUnknown add_unknown(SosProgram *program, const Polynomials *basis, bool is_free) {
  Unknown unknown = {.is_free = is_free};
  fmpq_mpoly_init(unknown.value, program->ring->context);
  for (size_t i = 0; i < basis->count; i++)
    polynomials_add_copy(&unknown.basis, program->ring, basis->items + i);
  PUSH(program->unknowns, unknown);
  return program->unknowns.count - 1;
}

SosProgram *sos_new(const Ring *ring) {
  SosProgram *program = allocate(1, sizeof *program);
  program->ring = ring;
  add_unknown(program, &(Polynomials){0}, false);
  return program;
}

void sos_free(SosProgram *program) {
  for (size_t i = 0; i < program->unknowns.count; i++) {
    Unknown *unknown = &program->unknowns.items[i];
    polynomials_clear(&unknown->basis, program->ring);
    for (size_t j = 0; j < unknown->uses.count; j++)
      polynomials_clear(&unknown->uses.items[j].images, program->ring);
    free(unknown->uses.items);
    fmpq_mpoly_clear(unknown->value, program->ring->context);
    squares_clear(&unknown->squares, program->ring);
  }
  free(program->unknowns.items);
  free(program);
}

SosUnknown sos_polynomial(SosProgram *program, const Polynomials *basis) {
  return add_unknown(program, basis, true);
}

SosUnknown sos_squares(SosProgram *program, const Polynomials *basis) {
  return add_unknown(program, basis, false);
}

SosIdentity sos_identity(SosProgram *program) {
  return program->identities++;
}

void sos_add_known(SosProgram *program, SosIdentity identity, const fmpq_mpoly_t known) {
  Polynomials *basis = &program->unknowns.items[0].basis;
  if (basis->count == 0) polynomials_add_monomials(basis, program->ring, 0, NULL);
  sos_add_product(program, identity, 0, known);
}

void sos_add_product(SosProgram *program, SosIdentity identity, SosUnknown unknown,
                     const fmpq_mpoly_t factor) {
  const Ring *ring = program->ring;
  Unknown *target = &program->unknowns.items[unknown];
  Use use = {.identity = identity};
  if (!target->is_free) polynomials_add_copy(&use.images, ring, factor);
  for (size_t i = 0; target->is_free && i < target->basis.count; i++)
    fmpq_mpoly_mul(polynomials_add(&use.images, ring), target->basis.items + i, factor,
                   ring->context);
  PUSH(target->uses, use);
}

void sos_add_image(SosProgram *program, SosIdentity identity, SosUnknown unknown,
                   const Polynomials *images) {
  Use use = {.identity = identity};
  for (size_t i = 0; i < images->count; i++)
    polynomials_add_copy(&use.images, program->ring, images->items + i);
  PUSH(program->unknowns.items[unknown].uses, use);
}

Polynomials sos_suitable_basis(const SosProgram *program, SosIdentity identity) {
  Support support = support_new(program->ring);
  for (size_t i = 0; i < program->unknowns.count; i++) {
    const Unknown *unknown = &program->unknowns.items[i];
    for (size_t j = 0; j < unknown->uses.count; j++) {
      const Use *use = &unknown->uses.items[j];
      for (size_t k = 0; use->identity == identity && k < use->images.count; k++)
        support_add(&support, use->images.items + k, unknown->is_free ? NULL : &unknown->basis);
    }
  }
  const Polynomials basis = support_halve(&support);
  support_free(&support);
  return basis;
}

SosUnknown sos_subtract_squares(SosProgram *program, SosIdentity identity) {
  const Ring *ring = program->ring;
  Polynomials list = sos_suitable_basis(program, identity);
  const SosUnknown squares = sos_squares(program, &list);
  fmpq_mpoly_struct *minus_one = polynomials_add(&list, ring);
  fmpq_mpoly_set_si(minus_one, -1, ring->context);
  sos_add_product(program, identity, squares, minus_one);
  polynomials_clear(&list, ring);
  return squares;
}

SosFailure sos_failure(const SosProgram *program) {
  return program->failure;
}

void sos_value(const SosProgram *program, SosUnknown unknown, fmpq_mpoly_t value) {
  fmpq_mpoly_set(value, program->unknowns.items[unknown].value, program->ring->context);
}

const Squares *sos_decomposition(const SosProgram *program, SosUnknown unknown) {
  return &program->unknowns.items[unknown].squares;
}
