/* Seeded properties of arith_prove: a goal that is made from a witness is never refuted, and one
   that is made to fail at a point is never proved. */
#include "arith/arith.h"
#include "logic/substitute.h"
#include "syntax/print.h"
#include "tests/support/fixture.h"

#include <math.h>

enum { VARIABLES = 4, HYPOTHESES = 4 };

typedef struct {
  Fixture *fixture;
  Pool *pool;
  uint64_t seed;
  const Expr *variables[VARIABLES];
  const Expr *point[VARIABLES];
} Maker;

static Maker maker_for(void **state, uint64_t seed) {
  Fixture *fixture = *state;
  Maker maker = {.fixture = fixture, .pool = fixture->pool, .seed = seed << 20};
  static const char *const NAMES[VARIABLES] = {"w", "x", "y", "z"};
  for (size_t i = 0; i < VARIABLES; i++) maker.variables[i] = expr_variable(maker.pool, NAMES[i]);
  return maker;
}

static uint32_t roll(Maker *maker, uint32_t bound) {
  return random_below(&maker->seed, bound);
}

static const Expr *random_number(Maker *maker) {
  const Expr *numerator = expr_integer(maker->pool, (long)roll(maker, 9) - 4);
  return expr_divide(maker->pool, numerator, expr_integer(maker->pool, 1 + roll(maker, 2)));
}

static const Expr *random_polynomial(Maker *maker, unsigned degree) {
  const Expr *sum = random_number(maker);
  for (uint32_t terms = 1 + roll(maker, 2); terms > 0 && degree > 0; terms--) {
    const Expr *term = random_number(maker);
    for (uint32_t factors = 1 + roll(maker, degree); factors > 0; factors--)
      term = expr_make(maker->pool, EXPR_MULTIPLY, term, maker->variables[roll(maker, VARIABLES)]);
    sum = expr_make(maker->pool, EXPR_ADD, sum, term);
  }
  return sum;
}

static const Expr *compare(const Maker *maker, ExprKind kind, const Expr *term) {
  return expr_make(maker->pool, kind, term, expr_integer(maker->pool, 0));
}

static Attempt attempt_on(Maker *maker, const Expr *formula, Effort effort) {
  Derivation *derivation = derivation_new(maker->pool, formula);
  ARENA_PUSH(pool_arena(maker->pool), maker->fixture->derivations, derivation);
  const Attempt attempt = arith_prove(&(Search){INFINITY}, derivation->root, effort);
  if (attempt.reason) fail_msg("%s: %s", show_expr(maker->pool, formula), attempt.reason);
  assert_int_equal(attempt.verdict == VERDICT_PROVED, goal_first_open(derivation->root) == NULL);
  assert_int_equal(attempt.verdict == VERDICT_PROVED, derivation->root->step != NULL);
  return attempt;
}

/* The conclusion is a sum of the first hypothesis, an equation, times anything; of the others
   times each other or a square; and of a square. With degree 0 all those factors are constants. */
static const Expr *valid_goal(Maker *maker, unsigned degree) {
  Pool *pool = maker->pool;
  const Expr *terms[HYPOTHESES];
  const Expr *hypotheses[HYPOTHESES];
  for (size_t i = 0; i < HYPOTHESES; i++) {
    terms[i] = random_polynomial(maker, 1 + degree * roll(maker, 2));
    const ExprKind inequality = roll(maker, 2) ? EXPR_GREATER : EXPR_GREATER_EQUAL;
    hypotheses[i] = compare(maker, i == 0 ? EXPR_EQUAL : inequality, terms[i]);
  }
  const Expr *sum = expr_make(pool, EXPR_MULTIPLY, terms[0], random_polynomial(maker, degree));
  for (size_t i = 1; i < HYPOTHESES; i++) {
    const Expr *factor =
        expr_power(pool, random_polynomial(maker, degree * (roll(maker, 4) == 0)), 2);
    if (degree > 0 && roll(maker, 2)) factor = terms[1 + roll(maker, HYPOTHESES - 1)];
    sum = expr_make(pool, EXPR_ADD, sum, expr_make(pool, EXPR_MULTIPLY, terms[i], factor));
  }
  if (roll(maker, 2))
    sum = expr_make(pool, EXPR_ADD, sum, expr_power(pool, random_polynomial(maker, degree), 2));
  return expr_make(pool, EXPR_IMPLIES, expr_join(pool, EXPR_AND, hypotheses, HYPOTHESES),
                   compare(maker, EXPR_GREATER_EQUAL, term_expand(pool, sum)));
}

static size_t proved_of(Maker *maker, size_t count, unsigned degree, Effort effort) {
  size_t proved = 0;
  for (size_t i = 0; i < count; i++) {
    const Expr *goal = valid_goal(maker, degree);
    const Verdict verdict = attempt_on(maker, goal, effort).verdict;
    if (verdict == VERDICT_FALSE) fail_msg("refuted: %s", show_expr(maker->pool, goal));
    proved += verdict == VERDICT_PROVED;
  }
  return proved;
}

static void every_goal_from_a_linear_witness_is_proved_quickly(void **state) {
  Maker maker = maker_for(state, 1);
  assert_int_equal(proved_of(&maker, 100, 0, EFFORT_QUICK), 100);
}

static void goals_from_nonlinear_witnesses_are_mostly_proved_and_never_refuted(void **state) {
  Maker maker = maker_for(state, 2);
  assert_in_range(proved_of(&maker, 60, 1, EFFORT_QUICK), 45, 60);
}

/* A term, and a constant one that has its value at the point. */
typedef struct {
  const Expr *term, *value;
} Valued;

static int sign_of(const Maker *maker, const Expr *constant) {
  fmpq_t value;
  fmpq_init(value);
  assert_true(term_constant(maker->pool, constant, value));
  const int sign = fmpq_sgn(value);
  fmpq_clear(value);
  return sign;
}

static Valued random_term(Maker *maker, unsigned depth) {
  Pool *pool = maker->pool;
  if (depth == 0) {
    const Expr *term = random_polynomial(maker, 2);
    return (Valued){term, expr_replace(pool, term, maker->variables, maker->point, VARIABLES)};
  }
  const Valued a = random_term(maker, depth - 1);
  const Valued b = random_term(maker, 0);
  const Expr *size =
      sign_of(maker, a.value) < 0 ? expr_make(pool, EXPR_NEGATE, a.value, NULL) : a.value;
  const bool a_less = sign_of(maker, expr_make(pool, EXPR_SUBTRACT, a.value, b.value)) < 0;
  switch (roll(maker, 6)) {
  case 0: return (Valued){expr_make(pool, EXPR_ABS, a.term, NULL), size};
  case 1: return (Valued){expr_make(pool, EXPR_MIN, a.term, b.term), a_less ? a.value : b.value};
  case 2: return (Valued){expr_make(pool, EXPR_MAX, a.term, b.term), a_less ? b.value : a.value};
  case 3:
    return (Valued){expr_root(pool, expr_make(pool, EXPR_MULTIPLY, a.term, a.value), 2), size};
  case 4:
    if (sign_of(maker, b.value) == 0) return a;
    return (Valued){expr_divide(pool, a.term, b.term), expr_divide(pool, a.value, b.value)};
  default:
    return (Valued){expr_make(pool, EXPR_MULTIPLY, a.term, b.term),
                    expr_make(pool, EXPR_MULTIPLY, a.value, b.value)};
  }
}

/* Most are true only just, where a slip in strictness would show. */
static const Expr *true_at_point(Maker *maker, unsigned depth) {
  static const struct {
    ExprKind kind;
    long offset;
  } SHAPES[] = {{EXPR_EQUAL, 0}, {EXPR_LESS_EQUAL, 0}, {EXPR_GREATER_EQUAL, 0},
                {EXPR_LESS, 1},  {EXPR_GREATER, -1},   {EXPR_NOT_EQUAL, 1}};
  Pool *pool = maker->pool;
  const Valued valued = random_term(maker, roll(maker, 2));
  const uint32_t shape = roll(maker, COUNT_OF(SHAPES));
  const Expr *bound =
      expr_make(pool, EXPR_ADD, valued.value, expr_integer(pool, SHAPES[shape].offset));
  const Expr *comparison =
      expr_make(pool, SHAPES[shape].kind, valued.term, term_expand(pool, bound));
  if (depth == 0) return comparison;
  static const ExprKind CONNECTIVES[] = {EXPR_AND, EXPR_OR, EXPR_IMPLIES, EXPR_EQUIVALENT};
  const ExprKind connective = CONNECTIVES[roll(maker, COUNT_OF(CONNECTIVES))];
  const Expr *other = true_at_point(maker, depth - 1);
  if (connective == EXPR_OR || connective == EXPR_IMPLIES)
    other = expr_make(pool, EXPR_NOT, other, NULL);
  return expr_make(pool, connective, other, comparison);
}

static void goals_that_fail_at_a_point_are_mostly_refuted_and_never_proved(void **state) {
  enum { GOALS = 120 };
  Maker maker = maker_for(state, 3);
  size_t refuted = 0;
  for (size_t i = 0; i < GOALS; i++) {
    for (size_t j = 0; j < VARIABLES; j++) maker.point[j] = random_number(&maker);
    const Expr *facts[HYPOTHESES];
    for (size_t j = 0; j < HYPOTHESES; j++) facts[j] = true_at_point(&maker, roll(&maker, 2));
    const Expr *goal = expr_make(maker.pool, EXPR_IMPLIES,
                                 expr_join(maker.pool, EXPR_AND, facts + 1, HYPOTHESES - 1),
                                 expr_make(maker.pool, EXPR_NOT, facts[0], NULL));
    const Verdict verdict = attempt_on(&maker, goal, EFFORT_QUICK).verdict;
    if (verdict == VERDICT_PROVED) fail_msg("proved: %s", show_expr(maker.pool, goal));
    refuted += verdict == VERDICT_FALSE;
  }
  assert_in_range(refuted, GOALS / 2, GOALS);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      FIXTURE_TEST(every_goal_from_a_linear_witness_is_proved_quickly),
      FIXTURE_TEST(goals_from_nonlinear_witnesses_are_mostly_proved_and_never_refuted),
      FIXTURE_TEST(goals_that_fail_at_a_point_are_mostly_refuted_and_never_proved),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
