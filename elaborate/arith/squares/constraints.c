/* A goal as a system of polynomial facts. */
#include "arith/squares/constraints.h"

#include <string.h>

Constraints constraints_copy(const Constraints *system, const bool *wanted) {
  Constraints copy = {system->ring, system->witness, system->goal, {0}};
  for (size_t i = 0; i < system->facts.count; i++) {
    const Constraint *fact = &system->facts.items[i];
    if (!wanted || wanted[i]) constraints_add(&copy, fact->polynomial, fact->relation, fact->line);
  }
  return copy;
}

void constraints_clear(Constraints *system) {
  while (system->facts.count > 0) constraints_remove(system, system->facts.count - 1);
  free(system->facts.items);
  *system = (Constraints){0};
}

void constraints_add(Constraints *system, const fmpq_mpoly_t polynomial, Relation relation,
                     LineNumber line) {
  Constraint fact = {.relation = relation, .line = line};
  fmpq_mpoly_init(fact.polynomial, system->ring->context);
  fmpq_mpoly_set(fact.polynomial, polynomial, system->ring->context);
  PUSH(system->facts, fact);
}

void constraints_read(Constraints *system, Label label) {
  const Ring *ring = system->ring;
  const Reading reading =
      comparison_reading(goal_expr(system->goal, label), goal_on_right(system->goal, label));
  fmpq_mpoly_t plus, minus;
  fmpq_mpoly_init(plus, ring->context);
  fmpq_mpoly_init(minus, ring->context);
  if (ring_read(ring, plus, reading.plus) && ring_read(ring, minus, reading.minus)) {
    fmpq_mpoly_sub(plus, plus, minus, ring->context);
    if (!reading.squared || ring_multiply(ring, plus, plus, plus))
      constraints_add(system, plus, reading.relation, witness_fact(system->witness, label));
  }
  fmpq_mpoly_clear(minus, ring->context);
  fmpq_mpoly_clear(plus, ring->context);
}

void constraints_remove(Constraints *system, size_t place) {
  Constraint *fact = &system->facts.items[place];
  fmpq_mpoly_clear(fact->polynomial, system->ring->context);
  memmove(fact, fact + 1, (--system->facts.count - place) * sizeof *fact);
}

Lemma constraints_assume(Constraints *system, const fmpq_mpoly_t polynomial, Relation relation) {
  static const ExprKind KINDS[] = {[RELATION_ZERO] = EXPR_EQUAL,
                                   [RELATION_NONNEGATIVE] = EXPR_GREATER_EQUAL,
                                   [RELATION_POSITIVE] = EXPR_GREATER};
  Pool *pool = system->ring->pool;
  const Expr *term = ring_term(system->ring, polynomial);
  const Premises cut =
      derive_cut(system->goal, expr_make(pool, KINDS[relation], term, expr_integer(pool, 0)));
  /* One line serves both premises: it reads the formula on whichever side that is. */
  const LineNumber line = witness_fact(system->witness, cut.added);
  system->goal = cut.second;
  constraints_add(system, polynomial, relation, line);
  return (Lemma){cut.first, line};
}

Constraints constraints_split(Constraints *system, const fmpq_mpoly_t polynomial,
                              Relation relation) {
  const fmpq_mpoly_ctx_struct *context = system->ring->context;
  Constraints other = constraints_copy(system, NULL);
  const Relation opposite =
      relation == RELATION_POSITIVE ? RELATION_NONNEGATIVE : RELATION_POSITIVE;
  constraints_add(&other, polynomial, opposite, 0);
  Constraint *denial = &other.facts.items[other.facts.count - 1];
  const Lemma lemma = constraints_assume(system, denial->polynomial, relation);
  other.goal = lemma.goal;
  denial->line = lemma.denial;
  if (relation == RELATION_ZERO)
    fmpq_mpoly_mul(denial->polynomial, denial->polynomial, denial->polynomial, context);
  else
    fmpq_mpoly_neg(denial->polynomial, denial->polynomial, context);
  return other;
}

bool constraints_refute(const Constraints *system, Goal *goal, LineNumber line) {
  Witness prefix = *system->witness;
  prefix.lines.count = line;
  return goal && derive_arith(goal, &prefix);
}

LineNumber line_sum(const Constraints *system, LineNumber a, LineNumber b) {
  return witness_sum(system->witness, (LineNumber[]){a, b}, NULL, 2);
}

LineNumber line_scaled(const Constraints *system, const Constraint *fact, const fmpq_t weight) {
  if (fmpq_is_one(weight)) return fact->line;
  if (fmpq_sgn(weight) > 0) return witness_sum(system->witness, &fact->line, weight, 1);
  fmpq_mpoly_t factor;
  fmpq_mpoly_init(factor, system->ring->context);
  fmpq_mpoly_set_fmpq(factor, weight, system->ring->context);
  const LineNumber line = witness_multiple(system->witness, fact->line, system->ring, factor);
  fmpq_mpoly_clear(factor, system->ring->context);
  return line;
}

Polynomials constraints_polynomials(const Constraints *system) {
  Polynomials list = {0};
  for (size_t i = 0; i < system->facts.count; i++)
    polynomials_add_copy(&list, system->ring, system->facts.items[i].polynomial);
  return list;
}

slong constraint_degree(const Constraints *system, const Constraint *fact) {
  return fmpq_mpoly_total_degree_si(fact->polynomial, system->ring->context);
}

slong *constraints_degrees(const Constraints *system) {
  const size_t width = ring_width(system->ring);
  slong *degrees = allocate(2 * width, sizeof *degrees);
  for (size_t i = 0; i < system->facts.count; i++) {
    fmpq_mpoly_degrees_si(degrees + width, system->facts.items[i].polynomial,
                          system->ring->context);
    for (size_t j = 0; j < width; j++) degrees[j] = FLINT_MAX(degrees[j], degrees[width + j]);
  }
  return degrees;
}

/* The variable, if the fact is an inequality a*x + b >= 0; else -1. */
static slong bounded_variable(const Constraints *system, const Constraint *fact) {
  if (fact->relation == RELATION_ZERO || constraint_degree(system, fact) != 1) return -1;
  slong variable = -1;
  for (slong i = 0; i < (slong)system->ring->count; i++) {
    if (fmpq_mpoly_degree_si(fact->polynomial, i, system->ring->context) == 0) continue;
    if (variable >= 0) return -1;
    variable = i;
  }
  return variable;
}

static void narrow(const Constraints *system, const Constraint *fact, Range *range) {
  const fmpq_mpoly_ctx_struct *context = system->ring->context;
  fmpq_t slope, value;
  fmpq_init(slope);
  fmpq_init(value);
  fmpq_mpoly_get_term_coeff_fmpq(slope, fact->polynomial, 0, context);
  if (fmpq_mpoly_length(fact->polynomial, context) > 1)
    fmpq_mpoly_get_term_coeff_fmpq(value, fact->polynomial, 1, context);
  fmpq_div(value, value, slope);
  fmpq_neg(value, value);
  Bound *bound = fmpq_sgn(slope) > 0 ? &range->below : &range->above;
  if (!bound->line || fmpq_cmp(value, bound->value) * fmpq_sgn(slope) > 0) {
    fmpq_swap(bound->value, value);
    fmpq_abs(slope, slope);
    fmpq_inv(slope, slope);
    bound->line = line_scaled(system, fact, slope);
  }
  fmpq_clear(value);
  fmpq_clear(slope);
}

Range *constraints_ranges(const Constraints *system) {
  Range *ranges = allocate(ring_width(system->ring), sizeof *ranges);
  for (size_t i = 0; i < system->ring->count; i++) {
    fmpq_init(ranges[i].below.value);
    fmpq_init(ranges[i].above.value);
  }
  for (size_t i = 0; i < system->facts.count; i++) {
    const slong variable = bounded_variable(system, &system->facts.items[i]);
    if (variable >= 0) narrow(system, &system->facts.items[i], ranges + variable);
  }
  return ranges;
}

void ranges_free(Range *ranges, const Ring *ring) {
  for (size_t i = 0; i < ring->count; i++) {
    fmpq_clear(ranges[i].below.value);
    fmpq_clear(ranges[i].above.value);
  }
  free(ranges);
}
