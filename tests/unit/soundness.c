/* Valid premises never give an invalid conclusion: random steps, against two interpreters.

   Few random goals are valid, so the test asks for more, and for just what the specification's
   arguments give: where the goal is false, a premise is false in a state that the rule points to.
   agreement.c carries the result over to the verifier. */
#include "syntax/print.h"
#include "tests/semantics/finite.h"
#include "tests/semantics/real.h"
#include "tests/support/fixture.h"

enum { STATES_FOR_EACH_STEP = 3 };

static const Expr *meaning(const Goal *goal) {
  Pool *pool = goal_pool(goal);
  const Expr *result = expr_false(pool);
  FOR_EACH_FORMULA (formula, &goal->sequent, IN_ALL) {
    if (formula->label == ESCAPE_LABEL) continue;
    result =
        expr_make(pool, formula_on_right(formula) ? EXPR_OR : EXPR_IMPLIES, formula->expr, result);
  }
  return result;
}

static const Expr *assigning(Pool *pool, const Expr *x, const Expr *term, const Expr *formula) {
  return x ? expr_make(pool, EXPR_BOX, expr_make(pool, EXPR_ASSIGN, x, term), formula) : formula;
}

/* Says that the premise holds wherever the rule needs it. If the premise is valid, so is this. */
static const Expr *where_needed(const Goal *goal, size_t which) {
  Pool *pool = goal_pool(goal);
  const Step *step = goal->step;
  const Expr *premise = meaning(goal->premises[which]);
  const Expr *principal = goal_expr(goal, step->at);
  const Expr *head = principal ? principal->part[0] : NULL;
  if (step->rule == RULE_GHOST) return assigning(pool, step->ghost, step->term, premise);
  if (!head) return premise;
  switch (step->rule) {
  case RULE_FORALL_RIGHT:
  case RULE_EXISTS_LEFT:
    return assigning(pool, step->ghost, head, expr_make(pool, EXPR_FORALL, head, premise));
  case RULE_ASSIGN_EQ:
    return assigning(pool, step->ghost, head->part[0], expr_make(pool, EXPR_BOX, head, premise));
  case RULE_MONO:
  case RULE_DW: return expr_make(pool, EXPR_BOX, head, premise);
  case RULE_LOOP:
  case RULE_DI:
  case RULE_DG: return which == 0 ? premise : expr_make(pool, EXPR_BOX, head, premise);
  case RULE_CON:
    if (which == 0) return premise;
    return expr_make(pool, EXPR_FORALL, step->ghost, expr_make(pool, EXPR_BOX, head, premise));
  default: return premise;
  }
}

typedef struct {
  size_t applied;
  size_t decided; /* how often an interpreter was certain of both the goal and the premises */
} Tally;

static void check_step(const Goal *goal, uint64_t *seed, Tally *tally) {
  Pool *pool = goal_pool(goal);
  const Rule rule = goal->step->rule;
  const Expr *conclusion = meaning(goal);
  const Expr *premises = expr_true(pool);
  for (size_t i = 0; i < MAX_PREMISES && goal->premises[i]; i++)
    premises = expr_make(pool, EXPR_AND, premises, where_needed(goal, i));
  const Expr *inference = expr_make(pool, EXPR_IMPLIES, premises, conclusion);

  const bool needs_reals =
      rule == RULE_DI || rule == RULE_SOLVE || rule == RULE_DEFINE || rule == RULE_ARITH;
  if (!needs_reals && !finite_is_valid(pool, inference))
    fail_msg("%s is unsound modulo 3: %s", rule_name(rule), show_expr(pool, inference));
  bool decided = !needs_reals;

  for (size_t i = 0; i < (needs_reals ? STATES_FOR_EACH_STEP : 1); i++) {
    long halves[ALL_VARIABLES];
    for (size_t j = 0; j < ALL_VARIABLES; j++) halves[j] = (long)random_below(seed, 7) - 3;
    const Truth truth = real_truth(pool, conclusion, halves);
    const Truth given = truth == TRUTH_NO ? real_truth(pool, premises, halves) : TRUTH_NO;
    if (given == TRUTH_YES)
      fail_msg("%s is unsound at x=%ld/2, y=%ld/2, z=%ld/2, g=%ld/2: %s", rule_name(rule),
               halves[0], halves[1], halves[2], halves[3], show_expr(pool, inference));
    decided |= truth != TRUTH_MAYBE && given != TRUTH_MAYBE;
  }
  tally->applied++;
  tally->decided += decided;
}

static void every_rule_is_sound_on_random_goals(void **state) {
  (void)state;
  size_t total_steps = 0;
  Tally total = {0};
  for (Rule rule = 0; rule < RULE_FORGET; rule++) {
    const size_t steps = case_count(rule, 200);
    total_steps += steps;
    Tally tally = {0};
    uint64_t seed = (uint64_t)rule << 40;
    for (size_t i = 0; i < steps; i++) {
      Pool *pool = pool_new();
      const Case tried = case_random(pool, &seed, rule);
      if (derive(tried.goal, tried.step).applied) check_step(tried.goal, &seed, &tally);
      derivation_free(tried.derivation);
      pool_free(pool);
    }
    if (tally.decided < steps / 10)
      fail_msg("only %zu steps of %s were decided", tally.decided, rule_name(rule));
    total = (Tally){total.applied + tally.applied, total.decided + tally.decided};
  }
  print_message("# %zu steps tried, %zu applied, %zu decided\n", total_steps, total.applied,
                total.decided);
}

static void the_interpreter_of_the_reals_knows_some_truths(void **state) {
  static const struct {
    const char *formula;
    Truth truth;
  } CASES[] = {
      {"\\forall x x^2 >= 0", TRUTH_YES},
      {"\\forall x (3*x - 1)^2 > 0", TRUTH_NO},
      {"\\exists x x^2 = 2", TRUTH_MAYBE},
      {"\\forall x x/x = 1", TRUTH_NO},
      {"\\forall x abs(x) = max(x, -x)", TRUTH_YES},
      {"(9*y/2)^(1/2) = 3/2", TRUTH_YES},
      {"[{x' = y, y' = -1 & y >= 0}]x <= 1/8", TRUTH_YES},
      {"[{x' = y, y' = -1 & y >= 0}]x < 1/8", TRUTH_NO},
      {"<{x' = 1 & x != 1}>x > 1", TRUTH_NO},
      {"[{y' = y}]y > 0", TRUTH_MAYBE},
      {"[{x := x + 1; ++ y := 0;}*]x < 2", TRUTH_NO},
      {"[{?x < 1; x := x + 1;}*]x < 2", TRUTH_YES},
  };
  Fixture *fixture = *state;
  const long halves[ALL_VARIABLES] = {0, 1};
  for (size_t i = 0; i < COUNT_OF(CASES); i++)
    if (real_truth(fixture->pool, formula_of(fixture, CASES[i].formula), halves) != CASES[i].truth)
      fail_msg("%s", CASES[i].formula);
}

static void the_finite_interpreter_knows_some_truths(void **state) {
  Fixture *fixture = *state;
  Pool *pool = fixture->pool;
  assert_true(finite_is_valid(pool, formula_of(fixture, "\\forall x \\exists y x + y = z")));
  assert_false(finite_is_valid(pool, formula_of(fixture, "\\exists y \\forall x x + y = z")));
  assert_true(finite_is_valid(pool, formula_of(fixture, "<{x := x + 1;}*>x = y")));
  assert_false(finite_is_valid(pool, formula_of(fixture, "x = 0 -> [{x' = 1}]x < 2")));
  assert_true(finite_is_valid(pool, formula_of(fixture, "x = 0 -> [{x' = 1 & x != 1}]x < 2")));
}

int main(void) {
  const struct CMUnitTest tests[] = {
      FIXTURE_TEST(the_interpreter_of_the_reals_knows_some_truths),
      FIXTURE_TEST(the_finite_interpreter_knows_some_truths),
      cmocka_unit_test(every_rule_is_sound_on_random_goals),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
