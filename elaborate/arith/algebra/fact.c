/* Deriving facts, and spelling their reasons out as witnesses. */
#include "arith/algebra/fact.h"

typedef enum {
  REASON_LITERAL,  /* `literal` */
  REASON_SUPPOSED, /* `poly` has `signs`; if that is a lemma, `first` is absurd without it */
  REASON_DENIED,   /* the opposite of `first`, which is supposed */
  REASON_SQUARE,   /* of `poly` */
  REASON_PRODUCT,
  REASON_SUM,
  REASON_SCALED,   /* `first` times the positive constant `poly` */
  REASON_MULTIPLE, /* the equation `first` times `poly` */
} ReasonKind;

struct Reason {
  ReasonKind kind;
  Reason *first, *second;
  Poly *poly;
  Signs signs;
  Literal literal;
  unsigned uses;
  const Witness *witness; /* the last in which it got a line */
  LineNumber line;
};

static Reason *because(Algebra *algebra, ReasonKind kind, Reason *first, Reason *second,
                       Poly *poly) {
  Reason *reason = ARENA_NEW(&algebra->arena, Reason);
  *reason = (Reason){.kind = kind, .first = first, .second = second, .poly = poly};
  if (first) first->uses++;
  if (second) second->uses++;
  return reason;
}

Fact fact_of_literal(Algebra *algebra, Literal comparison) {
  const Claim claim = literal_claim(algebra->ring.pool, comparison);
  Poly *poly = poly_of_term(algebra, claim.term);
  if (!poly) return (Fact){0};
  Reason *reason = because(algebra, REASON_LITERAL, NULL, NULL, NULL);
  reason->literal = comparison;
  return (Fact){poly, claim.signs, reason, false};
}

Supposition suppose(Algebra *algebra, Poly *poly, Signs signs) {
  Reason *reason = because(algebra, REASON_SUPPOSED, NULL, NULL, poly);
  reason->signs = signs;
  Fact fails = {poly, SIGN_ANY ^ signs, because(algebra, REASON_DENIED, reason, NULL, NULL), false};
  if (signs == SIGN_POSITIVE || signs == SIGN_NONNEGATIVE) {
    fails.poly = poly_negate(algebra, poly);
    fails.signs = signs_negated(fails.signs);
  }
  return (Supposition){{poly, signs, reason, false}, fails};
}

Fact fact_by_contradiction(Algebra *algebra, Supposition supposition, Fact absurd) {
  supposition.holds.reason->first = absurd.reason;
  supposition.holds.from_goal = absurd.from_goal;
  PUSH(algebra->lemmas, supposition.holds.reason);
  return supposition.holds;
}

Fact fact_scale(Algebra *algebra, Fact fact, const fmpq_t factor) {
  if (fmpq_is_one(factor)) return fact;
  Poly *scale = poly_constant(algebra, factor);
  if (fact.signs == SIGN_NONZERO) scale = poly_scale(algebra, scale, factor);
  const ReasonKind kind = poly_term_sign(scale, 0) > 0 ? REASON_SCALED : REASON_MULTIPLE;
  fact.poly = poly_scale(algebra, fact.poly, factor);
  fact.reason = because(algebra, kind, fact.reason, NULL, scale);
  return fact;
}

Fact fact_positive_square(Algebra *algebra, Fact nonzero) {
  if (nonzero.signs == SIGN_POSITIVE) return fact_product(algebra, nonzero, nonzero);
  nonzero.poly = poly_multiply(algebra, nonzero.poly, nonzero.poly);
  nonzero.signs = SIGN_POSITIVE;
  return nonzero;
}

/* With q = s*p + m*e, q^2 is s^2 * p^2 + m*(q + s*p) * e. */
static Fact rewrite_nonzero(Algebra *algebra, Fact fact, Fact scale, Fact equation,
                            Poly *multiplier) {
  if (scale.poly) {
    Reason *square = fact_positive_square(algebra, scale).reason;
    fact.reason = because(algebra, REASON_PRODUCT, square, fact.reason, NULL);
    fact.poly = poly_multiply(algebra, fact.poly, scale.poly);
  }
  Poly *result = poly_add(algebra, fact.poly, poly_multiply(algebra, multiplier, equation.poly));
  Poly *factor = poly_multiply(algebra, multiplier, poly_add(algebra, result, fact.poly));
  Reason *zero = because(algebra, REASON_MULTIPLE, equation.reason, NULL, factor);
  return (Fact){result, SIGN_NONZERO, because(algebra, REASON_SUM, fact.reason, zero, NULL),
                fact.from_goal || equation.from_goal};
}

Fact fact_rewrite(Algebra *algebra, Fact fact, Fact scale, Fact equation, Poly *multiplier) {
  if (fact.signs == SIGN_NONZERO)
    return rewrite_nonzero(algebra, fact, scale, equation, multiplier);
  if (scale.poly)
    fact = fact.signs == SIGN_ZERO ? fact_multiple(algebra, fact, scale.poly)
                                   : fact_product(algebra, fact, scale);
  return fact_sum(algebra, fact, fact_multiple(algebra, equation, multiplier));
}

Fact fact_square(Algebra *algebra, Poly *root) {
  return (Fact){poly_multiply(algebra, root, root), SIGN_NONNEGATIVE,
                because(algebra, REASON_SQUARE, NULL, NULL, root), false};
}

Fact fact_sum(Algebra *algebra, Fact a, Fact b) {
  if (!a.poly || !b.poly) return a.poly ? a : b;
  return (Fact){poly_add(algebra, a.poly, b.poly), signs_of_sum(a.signs, b.signs),
                because(algebra, REASON_SUM, a.reason, b.reason, NULL), a.from_goal || b.from_goal};
}

Fact fact_product(Algebra *algebra, Fact a, Fact b) {
  if (!a.poly || !b.poly) return a.poly ? a : b;
  return (Fact){poly_multiply(algebra, a.poly, b.poly), signs_of_product(a.signs, b.signs),
                because(algebra, REASON_PRODUCT, a.reason, b.reason, NULL),
                a.from_goal || b.from_goal};
}

Fact fact_multiple(Algebra *algebra, Fact equation, Poly *multiplier) {
  equation.poly = poly_multiply(algebra, equation.poly, multiplier);
  equation.reason = because(algebra, REASON_MULTIPLE, equation.reason, NULL, multiplier);
  return equation;
}

Fact fact_of_conflict(Algebra *algebra, const Fact *facts, Conflict conflict) {
  Fact sum = {0};
  for (size_t i = 0; i < conflict.count; i++)
    sum =
        fact_sum(algebra, sum, fact_scale(algebra, facts[conflict.tags[i]], conflict.weights + i));
  return sum;
}

bool fact_is_absurd(const Algebra *algebra, Fact fact) {
  return fact.poly && poly_is_constant(algebra, fact.poly) &&
         !(fact.signs & signs_of_number(fmpq_sgn(fact.poly->value->content)));
}

static Literal literal_for(Algebra *algebra, Reason *reason) {
  static const ExprKind KINDS[] = {[SIGN_ZERO] = EXPR_EQUAL,
                                   [SIGN_NONZERO] = EXPR_NOT_EQUAL,
                                   [SIGN_NONNEGATIVE] = EXPR_GREATER_EQUAL,
                                   [SIGN_POSITIVE] = EXPR_GREATER};
  if (reason->kind == REASON_DENIED) return literal_opposite(literal_for(algebra, reason->first));
  if (!reason->literal) {
    Pool *pool = algebra->ring.pool;
    const Expr *term = ring_term(&algebra->ring, reason->poly->value);
    reason->literal =
        literal_of(expr_make(pool, KINDS[reason->signs], term, expr_integer(pool, 0)), false);
  }
  return reason->literal;
}

/* The lines of one sum. */
typedef struct {
  VECTOR(LineNumber) lines;
  VECTOR(fmpq) weights;
} Summands;

static LineNumber spell_out(Algebra *algebra, Witness *witness, Reason *reason);

/* Sums within a sum get no line of their own, unless something else needs them. */
static void gather(Algebra *algebra, Witness *witness, Summands *summands, Reason *reason,
                   const fmpq_t weight, bool outermost) {
  const bool inlined = outermost || reason->uses <= 1;
  if (reason->kind == REASON_SUM && inlined) {
    gather(algebra, witness, summands, reason->first, weight, false);
    gather(algebra, witness, summands, reason->second, weight, false);
    return;
  }
  if (reason->kind == REASON_SCALED) {
    const Poly *scaled = poly_scale(algebra, reason->poly, weight);
    gather(algebra, witness, summands, reason->first, scaled->value->content, outermost);
    return;
  }
  const LineNumber line = spell_out(algebra, witness, reason);
  size_t place = 0;
  while (place < summands->lines.count && summands->lines.items[place] != line) place++;
  if (place == summands->lines.count) {
    PUSH(summands->lines, line);
    PUSH(summands->weights, (fmpq){0, 1});
  }
  fmpq_add(summands->weights.items + place, summands->weights.items + place, weight);
}

static LineNumber spell_sum(Algebra *algebra, Witness *witness, Reason *reason) {
  Summands summands = {0};
  gather(algebra, witness, &summands, reason, &(fmpq){1, 1}, true);
  const size_t count = summands.lines.count;
  const LineNumber line = witness_sum(witness, summands.lines.items, summands.weights.items, count);
  for (size_t i = 0; i < count; i++) fmpq_clear(summands.weights.items + i);
  free(summands.lines.items);
  free(summands.weights.items);
  return line;
}

static LineNumber add_lines(Algebra *algebra, Witness *witness, Reason *reason) {
  switch (reason->kind) {
  case REASON_SQUARE: return witness_square(witness, &algebra->ring, reason->poly->value);
  case REASON_PRODUCT: {
    const LineNumber first = spell_out(algebra, witness, reason->first);
    return witness_product(witness, first, spell_out(algebra, witness, reason->second));
  }
  case REASON_MULTIPLE:
    return witness_multiple(witness, spell_out(algebra, witness, reason->first), &algebra->ring,
                            reason->poly->value);
  case REASON_SUM:
  case REASON_SCALED: return spell_sum(algebra, witness, reason);
  default: return witness_fact(witness, literal_for(algebra, reason));
  }
}

static LineNumber spell_out(Algebra *algebra, Witness *witness, Reason *reason) {
  if (reason->witness != witness) {
    reason->line = add_lines(algebra, witness, reason);
    reason->witness = witness;
  }
  return reason->line;
}

static const Plan *plan_of_reason(Algebra *algebra, Reason *absurd) {
  Witness *witness = witness_new(algebra->ring.pool);
  while (absurd->kind == REASON_SCALED) absurd = absurd->first;
  spell_out(algebra, witness, absurd);
  return plan_witness(algebra->plans, witness);
}

const Plan *plan_of_absurdity(Algebra *algebra, Fact absurd) {
  return plan_of_reason(algebra, absurd.reason);
}

Literal fact_literal(Algebra *algebra, Fact fact) {
  if (fact.reason->kind <= REASON_DENIED) return literal_for(algebra, fact.reason);
  const Supposition same = suppose(algebra, fact.poly, fact.signs);
  Fact absurd;
  if (fact.signs == SIGN_ZERO || fact.signs == SIGN_NONZERO) {
    const bool zero = fact.signs == SIGN_ZERO;
    absurd = fact_rewrite(algebra, zero ? same.fails : fact, (Fact){0}, zero ? fact : same.fails,
                          poly_integer(algebra, -1));
  } else {
    absurd = fact_sum(algebra, fact, same.fails);
  }
  return literal_for(algebra, fact_by_contradiction(algebra, same, absurd).reason);
}

bool plan_rests_on(const Plan *plan, Fact supposed) {
  const Reason *reason = supposed.reason;
  if (reason->kind != REASON_DENIED) return reason->literal && plan_uses(plan, reason->literal);
  return reason->first->literal && plan_uses(plan, literal_opposite(reason->first->literal));
}

const Plan *plan_of_supposition(Algebra *algebra, Supposition supposition, const Plan *holds,
                                const Plan *fails) {
  const Literal literal = literal_for(algebra, supposition.holds.reason);
  return plan_cases(algebra->plans, algebra->ring.pool, literal, holds, fails);
}

const Plan *discharge_lemmas(Algebra *algebra, const Plan *plan, size_t kept) {
  while (algebra->lemmas.count > kept) {
    const Reason *lemma = algebra->lemmas.items[--algebra->lemmas.count];
    if (lemma->literal && plan_uses(plan, lemma->literal))
      plan = plan_cases(algebra->plans, algebra->ring.pool, lemma->literal, plan,
                        plan_of_reason(algebra, lemma->first));
  }
  return plan;
}
