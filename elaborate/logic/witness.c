/* Witnesses of arithmetic: building them, and checking them as the verifier will. */
#include "logic/witness.h"

#include <string.h>

Witness *witness_new(Pool *pool) {
  Witness *witness = ARENA_NEW(pool_arena(pool), Witness);
  witness->pool = pool;
  return witness;
}

static LineNumber add_line(Witness *witness, Line line) {
  ARENA_PUSH(pool_arena(witness->pool), witness->lines, line);
  return (LineNumber)witness->lines.count;
}

static const char *spell(Arena *arena, const fmpq_t rational) {
  char *digits = fmpq_get_str(NULL, 10, rational);
  const char *spelling = arena_string(arena, digits, strlen(digits));
  flint_free(digits);
  return spelling;
}

static void add_combination(Line *line, const Ring *ring, const fmpq_mpoly_t polynomial) {
  Arena *arena = pool_arena(ring->pool);
  fmpq_t coefficient;
  fmpq_init(coefficient);
  for (slong i = 0; i < fmpq_mpoly_length(polynomial, ring->context); i++) {
    fmpq_mpoly_get_term_coeff_fmpq(coefficient, polynomial, i, ring->context);
    ARENA_PUSH(arena, line->terms, ring_monomial(ring, polynomial, i));
    ARENA_PUSH(arena, line->by, spell(arena, coefficient));
  }
  fmpq_clear(coefficient);
  if (line->terms.count > 0) return;
  ARENA_PUSH(arena, line->terms, expr_integer(ring->pool, 0));
  ARENA_PUSH(arena, line->by, "1");
}

LineNumber witness_fact(Witness *witness, Label at) {
  return add_line(witness, (Line){.kind = LINE_FACT, .at = at});
}

LineNumber witness_square(Witness *witness, const Ring *ring, const fmpq_mpoly_t root) {
  Line line = {.kind = LINE_SQUARE};
  add_combination(&line, ring, root);
  return add_line(witness, line);
}

LineNumber witness_square_term(Witness *witness, const Expr *root) {
  Line line = {.kind = LINE_SQUARE};
  ARENA_PUSH(pool_arena(witness->pool), line.terms, root);
  ARENA_PUSH(pool_arena(witness->pool), line.by, "1");
  return add_line(witness, line);
}

LineNumber witness_product(Witness *witness, LineNumber a, LineNumber b) {
  Line line = {.kind = LINE_PRODUCT};
  ARENA_PUSH(pool_arena(witness->pool), line.lines, a);
  ARENA_PUSH(pool_arena(witness->pool), line.lines, b);
  return add_line(witness, line);
}

LineNumber witness_sum(Witness *witness, const LineNumber *lines, const fmpq *weights,
                       size_t count) {
  Arena *arena = pool_arena(witness->pool);
  Line line = {.kind = LINE_SUM};
  for (size_t i = 0; i < count; i++) {
    ARENA_PUSH(arena, line.lines, lines[i]);
    ARENA_PUSH(arena, line.by, weights ? spell(arena, weights + i) : "1");
  }
  return add_line(witness, line);
}

LineNumber witness_multiple(Witness *witness, LineNumber equation, const Ring *ring,
                            const fmpq_mpoly_t factor) {
  Line line = {.kind = LINE_MULTIPLE};
  ARENA_PUSH(pool_arena(witness->pool), line.lines, equation);
  add_combination(&line, ring, factor);
  return add_line(witness, line);
}

LineNumber witness_multiple_term(Witness *witness, LineNumber equation, const char *rational,
                                 const Expr *term) {
  Arena *arena = pool_arena(witness->pool);
  Line line = {.kind = LINE_MULTIPLE};
  ARENA_PUSH(arena, line.lines, equation);
  ARENA_PUSH(arena, line.terms, term);
  ARENA_PUSH(arena, line.by, arena_string(arena, rational, strlen(rational)));
  return add_line(witness, line);
}

Witness *witness_trim(const Witness *witness) {
  Witness *trimmed = witness_new(witness->pool);
  const size_t count = witness->lines.count;
  /* By old number: first whether the line is needed, then its new number. */
  LineNumber *numbers = allocate(count + 1, sizeof *numbers);
  numbers[count] = 1;
  for (size_t number = count; number > 0; number--) {
    const Line *line = &witness->lines.items[number - 1];
    for (size_t i = 0; numbers[number] && i < line->lines.count; i++)
      if (line->lines.items[i] > 0 && line->lines.items[i] < number)
        numbers[line->lines.items[i]] = 1;
  }
  numbers[0] = 0;
  for (size_t number = 1; number <= count; number++) {
    if (!numbers[number]) continue;
    const Line *old = &witness->lines.items[number - 1];
    Line line = {.kind = old->kind, .at = old->at, .terms = old->terms, .by = old->by};
    for (size_t i = 0; i < old->lines.count; i++) {
      const LineNumber used = old->lines.items[i];
      ARENA_PUSH(pool_arena(witness->pool), line.lines, used < number ? numbers[used] : 0);
    }
    numbers[number] = add_line(trimmed, line);
  }
  free(numbers);
  return trimmed;
}

Reading comparison_reading(const Expr *comparison, bool on_right) {
  const ExprKind kind = comparison->kind;
  const Expr *a = comparison->part[0];
  const Expr *b = comparison->part[1];
  if (kind == EXPR_EQUAL || kind == EXPR_NOT_EQUAL) {
    const bool differ = (kind == EXPR_EQUAL) == on_right;
    return (Reading){a, b, differ, differ ? RELATION_POSITIVE : RELATION_ZERO};
  }
  const bool greater = (kind == EXPR_GREATER || kind == EXPR_GREATER_EQUAL) != on_right;
  const bool strict = (kind == EXPR_GREATER || kind == EXPR_LESS) != on_right;
  return (Reading){greater ? a : b, greater ? b : a, false,
                   strict ? RELATION_POSITIVE : RELATION_NONNEGATIVE};
}

typedef struct {
  fmpq_mpoly_t polynomial;
  Relation relation;
} Fact;

typedef struct {
  Ring ring;
  const Sequent *sequent;
  Fact *facts; /* by line number */
  fmpq_mpoly_t scratch;
  fmpq_t weight;
} Check;

static const char TOO_LARGE[] = "a polynomial is too large";

/* Adds the scratch polynomial times a rational. */
static void add_scaled(Check *check, Fact *fact, const fmpq_mpoly_t summand, const char *rational) {
  fmpq_set_str(check->weight, rational, 10);
  fmpq_mpoly_scalar_mul_fmpq(check->scratch, summand, check->weight, check->ring.context);
  fmpq_mpoly_add(fact->polynomial, fact->polynomial, check->scratch, check->ring.context);
}

static void add_term(Check *check, Fact *fact, const Expr *term, const char *rational) {
  ring_read(&check->ring, check->scratch, term);
  add_scaled(check, fact, check->scratch, rational);
}

static const char *multiply(Check *check, Fact *fact, const Fact *a, const Fact *b) {
  return ring_multiply(&check->ring, fact->polynomial, a->polynomial, b->polynomial) ? NULL
                                                                                     : TOO_LARGE;
}

static const char *check_fact(Check *check, Fact *fact, const Line *line) {
  const Formula *formula = sequent_find(check->sequent, line->at);
  const Reading reading = comparison_reading(formula->expr, formula_on_right(formula));
  add_term(check, fact, reading.plus, "1");
  add_term(check, fact, reading.minus, "-1");
  fact->relation = reading.relation;
  return reading.squared ? multiply(check, fact, fact, fact) : NULL;
}

static const char *check_sum(Check *check, Fact *fact, const Line *line) {
  fact->relation = RELATION_ZERO;
  for (size_t i = 0; i < line->lines.count; i++) {
    const Fact *summand = &check->facts[line->lines.items[i]];
    add_scaled(check, fact, summand->polynomial, line->by.items[i]);
    if (fmpq_sgn(check->weight) <= 0) return "a weight of a sum is not positive";
    if (summand->relation > fact->relation) fact->relation = summand->relation;
  }
  return line->lines.count > 0 ? NULL : "a sum is empty";
}

static const char *check_line(Check *check, LineNumber number, const Line *line) {
  for (size_t i = 0; i < line->lines.count; i++)
    if (line->lines.items[i] == 0 || line->lines.items[i] >= number)
      return "a line refers to one that is not before it";
  Fact *fact = &check->facts[number];
  for (size_t i = 0; i < line->terms.count; i++)
    add_term(check, fact, line->terms.items[i], line->by.items[i]);
  if (line->kind == LINE_FACT) return check_fact(check, fact, line);
  if (line->kind == LINE_SUM) return check_sum(check, fact, line);
  if (line->kind == LINE_SQUARE) {
    fact->relation = RELATION_NONNEGATIVE;
    return multiply(check, fact, fact, fact);
  }
  const Fact *a = &check->facts[line->lines.items[0]];
  if (line->kind == LINE_MULTIPLE) {
    fact->relation = RELATION_ZERO;
    return a->relation == RELATION_ZERO ? multiply(check, fact, fact, a)
                                        : "a multiple of a line that is no equation";
  }
  const Fact *b = &check->facts[line->lines.items[1]];
  fact->relation = a->relation < b->relation ? a->relation : b->relation;
  return multiply(check, fact, a, b);
}

static const char *check_lines(Check *check, const Witness *witness) {
  for (LineNumber number = 1; number <= witness->lines.count; number++) {
    const char *fault = check_line(check, number, &witness->lines.items[number - 1]);
    if (fault) return fault;
  }
  const Fact *last = &check->facts[witness->lines.count];
  if (!fmpq_mpoly_is_fmpq(last->polynomial, check->ring.context))
    return "the last line is not constant";
  fmpq_mpoly_get_fmpq(check->weight, last->polynomial, check->ring.context);
  const int sign = fmpq_sgn(check->weight);
  const bool holds[] = {[RELATION_ZERO] = sign == 0,
                        [RELATION_NONNEGATIVE] = sign >= 0,
                        [RELATION_POSITIVE] = sign > 0};
  return holds[last->relation] ? "the last line is true" : NULL;
}

static const char *collect_terms(Exprs *terms, const Witness *witness, const Sequent *sequent) {
  for (size_t i = 0; i < witness->lines.count; i++) {
    const Line *line = &witness->lines.items[i];
    for (size_t j = 0; j < line->terms.count; j++) PUSH(*terms, line->terms.items[j]);
    if (line->kind != LINE_FACT) continue;
    const Formula *formula = sequent_find(sequent, line->at);
    if (!formula || !expr_is_comparison(formula->expr)) return "a fact is not a comparison";
    PUSH(*terms, formula->expr->part[0]);
    PUSH(*terms, formula->expr->part[1]);
  }
  return witness->lines.count > 0 ? NULL : "the witness is empty";
}

static Finding finding_of(const Ring *ring, const Fact *fact, slong most_monomials) {
  const bool fits = fmpq_mpoly_length(fact->polynomial, ring->context) <= most_monomials;
  return (Finding){fits ? ring_term(ring, fact->polynomial) : NULL, fact->relation};
}

const char *witness_check(const Witness *witness, const Sequent *sequent) {
  return witness_explain(witness, sequent, NULL, 0);
}

const char *witness_explain(const Witness *witness, const Sequent *sequent, Finding *findings,
                            slong most_monomials) {
  Check check = {.sequent = sequent};
  Exprs terms = {0};
  const char *fault = collect_terms(&terms, witness, sequent);
  if (!fault && !ring_init_for(&check.ring, witness->pool, terms.items, terms.count))
    fault = TOO_LARGE;
  free(terms.items);
  if (fault) return fault;

  const size_t count = witness->lines.count + 1;
  check.facts = allocate(count, sizeof *check.facts);
  for (size_t i = 0; i < count; i++) fmpq_mpoly_init(check.facts[i].polynomial, check.ring.context);
  fmpq_mpoly_init(check.scratch, check.ring.context);
  fmpq_init(check.weight);
  fault = check_lines(&check, witness);
  for (size_t i = 1; findings && !fault && i < count; i++)
    findings[i - 1] = finding_of(&check.ring, &check.facts[i], most_monomials);
  fmpq_clear(check.weight);
  fmpq_mpoly_clear(check.scratch, check.ring.context);
  for (size_t i = 0; i < count; i++)
    fmpq_mpoly_clear(check.facts[i].polynomial, check.ring.context);
  free(check.facts);
  ring_clear(&check.ring);
  return fault;
}
