/* Derived rules, pruning, and proofs that come back from another process. */
#include "arith/isolate.h"
#include "logic/derived.h"
#include "logic/prune.h"
#include "support/clock.h"
#include "tests/support/fixture.h"

#include <unistd.h>

/* Requires that a derived rule left this goal and no other, with the text at the label. */
static void assert_leaves(Fixture *fixture, Goal *root, Goal *left, Label at, const char *text) {
  assert_prints(fixture, goal_expr(left, at), text);
  Goals goals = {0};
  goal_preorder(root, &goals);
  for (size_t i = 0; i < goals.count; i++)
    assert_int_equal(goals.items[i]->step == NULL, goals.items[i] == left);
  free(goals.items);
}

static void an_assignment_runs_by_equation_under_both_modalities_on_both_sides(void **state) {
  Fixture *fixture = *state;
  static const char *const GOALS[] = {
      "x > 0 -> [x := x + 1;][{x' = 1}] x > 1", "x > 0 -> <x := x + 1;>[{x' = 1}] x > 1",
      "x > 0 -> ![x := x + 1;][{x' = 1}] x > 1", "x > 0 -> !<x := x + 1;>[{x' = 1}] x > 1"};
  for (size_t i = 0; i < COUNT_OF(GOALS); i++) {
    Goal *root = goal_of(fixture, GOALS[i]);
    Goal *goal = derive_next(root, RULE_IMPLIES_RIGHT, 1);
    if (i >= 2) goal = derive_negation(goal, 1);
    assert_null(derive_substitution(goal, 1));
    assert_null(goal->step);
    const Premises result = derive_equation(goal, 1, term_of(fixture, "before"));
    assert_leaves(fixture, root, result.first, 1, "[{x' = 1}](x > 1)");
    assert_int_equal(goal_on_right(result.first, 1), i < 2);
    assert_prints(fixture, goal_expr(result.first, 2), "before > 0");
    assert_prints(fixture, goal_expr(result.first, result.added), "x = before + 1");
    assert_int_equal(sequent_count(&result.first->sequent, IN_ALL), 3);
  }
}

static void parallel_assignments_see_the_old_values(void **state) {
  Fixture *fixture = *state;
  Goal *right = goal_of(fixture, "[p := y;][q := x;][x := p;][y := q;] x < y");
  assert_leaves(fixture, right, derive_parallel(right, 1, 2), 1, "y < x");
  Goal *left = goal_of(fixture, "![p := y;][q := x;][x := p;][y := q;] x < y");
  assert_leaves(fixture, left, derive_parallel(derive_negation(left, 1), 1, 2), 1, "y < x");
  Goal *bound = goal_of(fixture, "[p := x + 1;][x := p;][{x' = 1}] x > 0");
  assert_null(derive_parallel(bound, 1, 1));
  assert_null(bound->step);
}

static void an_instance_is_not_captured(void **state) {
  Fixture *fixture = *state;
  Goal *root = goal_of(fixture, "\\exists y \\forall x y = x");
  assert_leaves(fixture, root, derive_instance(root, 1, term_of(fixture, "x")), 1,
                "\\forall x_1 (x = x_1)");
}

static void a_variable_that_was_forgotten_is_still_not_fresh(void **state) {
  Fixture *fixture = *state;
  Goal *root = goal_of(fixture, "x > 0 -> \\forall x x > 0");
  Goal *goal = goal_forget(derive_next(root, RULE_IMPLIES_RIGHT, 1), 2);
  assert_false(derive_at(goal, RULE_FORALL_RIGHT, 1).applied);
  assert_leaves(fixture, root, derive_open(goal, 1, NULL), 1, "x > 0");
}

static void rewriting_reaches_into_atoms_and_programs(void **state) {
  Fixture *fixture = *state;
  static const struct {
    const char *goal;
    bool backwards;
    const char *result;
  } CASES[] = {
      {"a + 1 = b -> 1/(a + 1) > 0", false, "1/b > 0"},
      {"a + 1 = b -> [{x' = b}] x > b", true, "[{x' = a + 1}](x > a + 1)"},
      {"a = b -> !(abs(a) > 0 & \\forall a a > 0)", false, "abs(b) > 0 & \\forall a (a > 0)"},
  };
  for (size_t i = 0; i < COUNT_OF(CASES); i++) {
    Goal *root = goal_of(fixture, CASES[i].goal);
    Goal *goal = derive_next(root, RULE_IMPLIES_RIGHT, 1);
    if (goal_expr(goal, 1)->kind == EXPR_NOT) goal = derive_negation(goal, 1);
    assert_leaves(fixture, root, derive_rewrite(goal, 1, 2, CASES[i].backwards), 1,
                  CASES[i].result);
  }
  Goal *captured = goal_of(fixture, "a + 1 = b -> \\forall b a + 1 > b");
  captured = derive_next(captured, RULE_IMPLIES_RIGHT, 1);
  assert_null(derive_rewrite(captured, 1, 2, false));
  assert_null(captured->step);
}

static void a_differential_cut_adds_to_the_domain(void **state) {
  Fixture *fixture = *state;
  Goal *root = goal_of(fixture, "[{x' = v & v > 0}] x > 0");
  const Premises cut = derive_differential_cut(root, 1, formula_of(fixture, "x > 1"));
  assert_prints(fixture, goal_expr(cut.first, 1), "[{x' = v & v > 0}](x > 1)");
  assert_prints(fixture, goal_expr(cut.second, 1), "[{x' = v & v > 0 & x > 1}](x > 0)");
  assert_ptr_equal(goal_first_open(root), cut.first);
}

static void going_through_a_program_forgets_what_it_changes(void **state) {
  Fixture *fixture = *state;
  Goal *goal = goal_of(fixture, "x > 0 & c > 0 -> <x := *;> x > c");
  goal = derive_next(derive_next(goal, RULE_IMPLIES_RIGHT, 1), RULE_AND_LEFT, 2);
  const Premises parts = derive_through(goal, 1, formula_of(fixture, "x = 2*c"));
  assert_prints(fixture, goal_expr(parts.first, 1), "<x := *;>(x = 2*c)");
  assert_prints(fixture, goal_expr(parts.second, parts.added), "x = 2*c");
  assert_null(goal_expr(parts.second, 2));
  assert_prints(fixture, goal_expr(parts.second, 3), "c > 0");
}

static size_t count_steps(Goal *goal) {
  Goals goals = {0};
  goal_preorder(goal, &goals);
  free(goals.items);
  return goals.count;
}

/* Closes x > 0 at 2 and x >= 0 at 1, after a case split that is of no use. */
static Attempt prove_wastefully(const Search *search, Goal *goal, void *argument) {
  (void)search, (void)argument;
  Pool *pool = goal_pool(goal);
  const Expr *unknown = expr_fresh(pool, "unknown");
  const Premises cut = derive_cut(goal, expr_make(pool, EXPR_LESS, unknown, unknown));
  Witness *witness = witness_new(pool);
  witness_fact(witness, cut.added);
  const LineNumber lines[] = {witness_fact(witness, 1), witness_fact(witness, 2)};
  witness_sum(witness, lines, NULL, 2);
  const bool closed = derive_arith(cut.first, witness) && derive_arith(cut.second, witness);
  return (Attempt){.verdict = closed ? VERDICT_PROVED : VERDICT_UNKNOWN};
}

static Goal *easy_goal(Fixture *fixture) {
  Goal *root = goal_of(fixture, "x > 0 -> y > 0 -> x >= 0");
  return derive_next(derive_next(root, RULE_IMPLIES_RIGHT, 1), RULE_IMPLIES_RIGHT, 1);
}

static void pruning_drops_unused_steps_and_hypotheses(void **state) {
  Goal *goal = easy_goal(*state);
  assert_int_equal(prove_wastefully(NULL, goal, NULL).verdict, VERDICT_PROVED);
  assert_int_equal(count_steps(goal), 3);
  const Set used = goal_prune(goal);
  assert_int_equal(count_steps(goal), 1);
  assert_true(set_count(used) == 2 && set_has(used, 1) && set_has(used, 2));
  assert_int_equal(goal->step->witness->lines.count, 3);
}

static void a_witness_that_ends_in_a_true_fact_closes_nothing(void **state) {
  Fixture *fixture = *state;
  Goal *goal = derive_next(goal_of(fixture, "x >= 0 -> x > 0"), RULE_IMPLIES_RIGHT, 1);
  assert_int_equal(prove_wastefully(NULL, goal, NULL).verdict, VERDICT_UNKNOWN);
  assert_string_equal(goal->derivation->refusal, "the last line is true");
}

static Attempt exit_midway(const Search *search, Goal *goal, void *argument) {
  prove_wastefully(search, goal, argument);
  _exit(0);
}

static Attempt hang(const Search *search, Goal *goal, void *argument) {
  (void)search, (void)goal, (void)argument;
  while (pause() < 0) continue;
  return (Attempt){0};
}

static void a_solver_that_exits_or_hangs_costs_only_its_attempt(void **state) {
  Goal *goal = easy_goal(*state);
  const Search patient = {clock_seconds() + 1000};
  const Search hasty = {clock_seconds() + 0.01};
  assert_int_equal(isolate(&hasty, goal, hang, NULL).verdict, VERDICT_TIMEOUT);
  assert_int_equal(isolate(&patient, goal, exit_midway, NULL).verdict, VERDICT_CRASHED);
  assert_null(goal->step);
  assert_int_equal(isolate(&patient, goal, prove_wastefully, NULL).verdict, VERDICT_PROVED);
  assert_null(goal_first_open(goal));
}

int main(void) {
  const struct CMUnitTest tests[] = {
      FIXTURE_TEST(an_assignment_runs_by_equation_under_both_modalities_on_both_sides),
      FIXTURE_TEST(parallel_assignments_see_the_old_values),
      FIXTURE_TEST(an_instance_is_not_captured),
      FIXTURE_TEST(a_variable_that_was_forgotten_is_still_not_fresh),
      FIXTURE_TEST(rewriting_reaches_into_atoms_and_programs),
      FIXTURE_TEST(a_differential_cut_adds_to_the_domain),
      FIXTURE_TEST(going_through_a_program_forgets_what_it_changes),
      FIXTURE_TEST(pruning_drops_unused_steps_and_hypotheses),
      FIXTURE_TEST(a_witness_that_ends_in_a_true_fact_closes_nothing),
      FIXTURE_TEST(a_solver_that_exits_or_hangs_costs_only_its_attempt),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
