/* Requiring that a polynomial is a sum of squares, plus such sums times facts. */
#include "auto/ode/positivity.h"

#include "auto/ode/arithmetic.h"
#include "auto/ode/claim.h"

#include <math.h>

enum { MAX_FACTS_TO_PAIR = 5 };

void facts_add_terms(Pool *pool, Exprs facts, Exprs *terms) {
  for (size_t i = 0; i < facts.count; i++)
    if (expr_is_comparison(facts.items[i]))
      exprs_include(pool, terms, claim_of(pool, facts.items[i]).term);
}

/* The fact's polynomial, scaled by a power of two so that its greatest coefficient is near 1. */
static bool read_fact(const Field *field, fmpq_mpoly_t result, const Expr *fact, fmpq_t scale) {
  const fmpq_mpoly_ctx_struct *context = field->ring.context;
  if (!expr_is_comparison(fact) || fact->kind == EXPR_NOT_EQUAL ||
      !field_read(field, result, claim_of(field->ring.pool, fact).term) ||
      fmpq_mpoly_is_fmpq(result, context))
    return false;
  const slong bits = labs(fmpz_mpoly_max_bits(result->zpoly)) - 1 +
                     (slong)fmpz_bits(fmpq_numref(result->content)) -
                     (slong)fmpz_bits(fmpq_denref(result->content));
  if (bits > 0) fmpq_div_2exp(scale, scale, (ulong)bits);
  if (bits < 0) fmpq_mul_2exp(scale, scale, (ulong)-bits);
  return true;
}

/* The product of the multiple's facts, times the scale that this sets. */
static bool read_multiple(const Field *field, fmpq_mpoly_t result, Multiple multiple,
                          fmpq_t scale) {
  const fmpq_mpoly_ctx_struct *context = field->ring.context;
  fmpq_mpoly_t other;
  fmpq_mpoly_init(other, context);
  fmpq_mpoly_one(other, context);
  fmpq_one(scale);
  const bool read = read_fact(field, result, multiple.fact, scale) &&
                    (!multiple.other || read_fact(field, other, multiple.other, scale));
  fmpq_mpoly_mul(result, result, other, context);
  fmpq_mpoly_scalar_mul_fmpq(result, result, scale, context);
  fmpq_mpoly_clear(other, context);
  return read;
}

static void add_multiple(Positivity *positivity, SosIdentity identity, Multiple multiple,
                         slong degree) {
  const Field *field = positivity->field;
  const Ring *ring = &field->ring;
  fmpq_mpoly_t factor;
  fmpq_t scale;
  fmpq_mpoly_init(factor, ring->context);
  fmpq_init(scale);
  if (read_multiple(field, factor, multiple, scale) && field_degree(field, factor) <= degree) {
    const bool equation = multiple.fact->kind == EXPR_EQUAL;
    Polynomials basis = {0};
    field_monomials(field, &basis, (degree - field_degree(field, factor)) / (equation ? 1 : 2));
    multiple.multiplier = (equation ? sos_polynomial : sos_squares)(positivity->program, &basis);
    fmpq_mpoly_neg(factor, factor, ring->context);
    sos_add_product(positivity->program, identity, multiple.multiplier, factor);
    ARENA_PUSH(pool_arena(ring->pool), positivity->multiples, multiple);
    polynomials_clear(&basis, ring);
  }
  fmpq_clear(scale);
  fmpq_mpoly_clear(factor, ring->context);
}

/* Finds the tightest pair of bounds on the atom, and takes all of its bounds out of the facts. */
static Multiple take_bounds(Pool *pool, Exprs *facts, const Expr *atom) {
  const Range tightest = facts_range(pool, *facts, atom);
  Multiple pair = {0};
  if (!isfinite(tightest.high - tightest.low)) return pair;
  const Exprs all = *facts;
  *facts = (Exprs){0};
  for (size_t i = 0; i < all.count; i++) {
    const Range range = facts_range(pool, (Exprs){all.items + i, 1, 1}, atom);
    if (range.low == tightest.low) pair.fact = all.items[i];
    if (range.high == tightest.high) pair.other = all.items[i];
    if (isinf(range.low) && isinf(range.high)) exprs_include(pool, facts, all.items[i]);
  }
  return pair;
}

static bool is_linear_inequality(const Field *field, const Expr *fact) {
  if (!expr_is_comparison(fact)) return false;
  const Claim claim = claim_of(field->ring.pool, fact);
  fmpq_mpoly_t polynomial;
  fmpq_mpoly_init(polynomial, field->ring.context);
  const bool linear = claim_is_inequality(claim) &&
                      ring_read(&field->ring, polynomial, claim.term) &&
                      field_degree(field, polynomial) == 1;
  fmpq_mpoly_clear(polynomial, field->ring.context);
  return linear;
}

Positivity positivity_require(const Field *field, SosProgram *program, SosIdentity identity,
                              Exprs facts, slong degree) {
  Pool *pool = field->ring.pool;
  Positivity positivity = {.field = field, .program = program};
  for (size_t i = 0; i < field->ring.count; i++) {
    const Multiple pair = take_bounds(pool, &facts, field->ring.atoms[i]);
    if (!pair.fact) continue;
    const bool uncertain = field->roles[i] == ATOM_UNCERTAIN;
    if (!uncertain) add_multiple(&positivity, identity, pair, degree);
    if (!uncertain && degree > 2 && degree % 2 == 0) continue;
    add_multiple(&positivity, identity, (Multiple){.fact = pair.fact}, degree);
    add_multiple(&positivity, identity, (Multiple){.fact = pair.other}, degree);
  }
  Exprs linear = {0};
  for (size_t i = 0; i < facts.count; i++) {
    add_multiple(&positivity, identity, (Multiple){.fact = facts.items[i]}, degree);
    if (is_linear_inequality(field, facts.items[i])) exprs_include(pool, &linear, facts.items[i]);
  }
  for (size_t i = 0; linear.count <= MAX_FACTS_TO_PAIR && i < linear.count; i++)
    for (size_t j = 0; j < i; j++)
      add_multiple(&positivity, identity, (Multiple){linear.items[i], linear.items[j], 0}, degree);
  positivity.rest = sos_subtract_squares(program, identity);
  return positivity;
}

/* The line of an unknown sum of squares, or 0 if that is zero. */
static LineNumber add_squares(const Positivity *positivity, Witness *witness, SosUnknown unknown) {
  const Ring *ring = &positivity->field->ring;
  const Squares *squares = sos_decomposition(positivity->program, unknown);
  const size_t count = squares->roots.count;
  if (count == 0) return 0;
  LineNumber *lines = allocate(count, sizeof *lines);
  fmpq_mpoly_t root;
  fmpq_mpoly_init(root, ring->context);
  for (size_t i = 0; i < count; i++) {
    field_restore(positivity->field, root, squares->roots.items + i);
    lines[i] = witness_square(witness, ring, root);
  }
  const LineNumber sum = witness_sum(witness, lines, squares->weights.items, count);
  fmpq_mpoly_clear(root, ring->context);
  free(lines);
  return sum;
}

static LineNumber fact_line(const Search *search, Goal **goal, Witness *witness, const Expr *fact) {
  const Premises known = prove_fact(search, *goal, fact);
  *goal = known.first;
  return witness_fact(witness, known.added);
}

/* The line of the multiple, or 0 if that is zero. */
static LineNumber add_product(const Positivity *positivity, const Search *search, Goal **goal,
                              Witness *witness, Multiple multiple) {
  const Ring *ring = &positivity->field->ring;
  fmpq_mpoly_t value;
  fmpq_t scale;
  fmpq_mpoly_init(value, ring->context);
  fmpq_init(scale);
  read_multiple(positivity->field, value, multiple, scale);
  sos_value(positivity->program, multiple.multiplier, value);
  LineNumber line = 0;
  if (!fmpq_mpoly_is_zero(value, ring->context)) {
    line = fact_line(search, goal, witness, multiple.fact);
    if (multiple.other)
      line = witness_product(witness, line, fact_line(search, goal, witness, multiple.other));
    line = witness_sum(witness, &line, scale, 1);
    field_restore(positivity->field, value, value);
    line =
        multiple.fact->kind == EXPR_EQUAL
            ? witness_multiple(witness, line, ring, value)
            : witness_product(witness, line, add_squares(positivity, witness, multiple.multiplier));
  }
  fmpq_clear(scale);
  fmpq_mpoly_clear(value, ring->context);
  return line;
}

bool positivity_close(const Positivity *positivity, const Search *search, Goal *goal, Label at) {
  if (!goal) return false;
  Witness *witness = witness_new(goal_pool(goal));
  LineNumber *lines = allocate(positivity->multiples.count + 2, sizeof *lines);
  size_t count = 0;
  lines[count++] = witness_fact(witness, at);
  for (size_t i = 0; i <= positivity->multiples.count; i++) {
    lines[count] =
        i < positivity->multiples.count
            ? add_product(positivity, search, &goal, witness, positivity->multiples.items[i])
            : add_squares(positivity, witness, positivity->rest);
    count += lines[count] != 0;
  }
  witness_sum(witness, lines, NULL, count);
  free(lines);
  return derive_arith(goal, witness);
}

Premises positivity_conclude(const Positivity *positivity, const Search *search, Goal *goal,
                             const Expr *conclusion) {
  const Premises cut = derive_cut(goal, conclusion);
  if (!positivity_close(positivity, search, cut.first, cut.added)) return (Premises){0};
  return (Premises){.applied = true, .first = cut.second, .added = cut.added};
}
