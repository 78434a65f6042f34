/* What callers of arith_prove rely on, beyond which goals it proves. */
#include "arith/arith.h"
#include "logic/prune.h"
#include "tests/support/fixture.h"

#include <math.h>

static const Search UNHURRIED = {INFINITY};

/* Puts the formula on the left, as if a cut had been proved. */
static Goal *assuming(Fixture *fixture, Goal *goal, const char *text) {
  return derive_cut(goal, formula_of(fixture, text)).second;
}

static size_t steps_of(Goal *goal) {
  goal_prune(goal);
  Goals goals = {0};
  goal_preorder(goal, &goals);
  free(goals.items);
  return goals.count;
}

static void assert_quickly_proved(Goal *goal) {
  assert_int_equal(arith_prove(&UNHURRIED, goal, EFFORT_QUICK).verdict, VERDICT_PROVED);
  assert_null(goal_first_open(goal));
}

static void a_false_goal_is_left_unchanged_with_a_counterexample(void **state) {
  Goal *goal = goal_of(*state, "x^2 = 4 & x < 1 -> x > 0");
  const Attempt attempt = arith_prove(&UNHURRIED, goal, EFFORT_QUICK);
  assert_int_equal(attempt.verdict, VERDICT_FALSE);
  assert_ptr_equal(attempt.stuck, goal);
  assert_null(goal->step);
  assert_int_equal(attempt.counterexample.count, 1);
  assert_string_equal(attempt.counterexample.items[0].value, "-2");
}

static void a_search_past_its_deadline_times_out(void **state) {
  Goal *goal = goal_of(*state, "x^4*y^2 + x^2*y^4 - 3*x^2*y^2 + 1 >= 0");
  assert_int_equal(arith_prove(&(Search){0}, goal, EFFORT_FULL).verdict, VERDICT_TIMEOUT);
  assert_null(goal->step);
}

static void a_proof_uses_only_the_hypotheses_that_it_needs(void **state) {
  static const char *const FACTS[] = {"a >= 0",     "u = 1 | u = 2", "x <= y",
                                      "abs(z) > u", "w = 1/z",       "x + z > w"};
  Goal *goal = goal_of(*state, "a*x <= a*y");
  for (size_t i = 0; i < COUNT_OF(FACTS); i++) goal = assuming(*state, goal, FACTS[i]);
  assert_quickly_proved(goal);
  const Set used = goal_prune(goal);
  assert_int_equal(set_count(used), 3);
  assert_true(set_has(used, 1) && set_has(used, 2) && set_has(used, 4));
}

static void disjunctions_that_do_not_matter_leave_no_step(void **state) {
  Fixture *fixture = *state;
  Goal *goal = assuming(fixture, goal_of(fixture, "x^3 > 1"), "x > 2 | x = 2");
  for (int i = 0; i < 30; i++)
    goal = assuming(fixture, goal,
                    arena_format(pool_arena(fixture->pool), "y%d > x + 1 | y%d < 0", i, i));
  assert_quickly_proved(goal);
  assert_in_range(steps_of(goal), 3, 9);
}

static void an_old_assumption_is_found_behind_a_thousand_newer_facts(void **state) {
  Fixture *fixture = *state;
  Goal *goal = assuming(fixture, goal_of(fixture, "x1000 > x999"), "g > 0");
  for (int i = 1; i <= 1000; i++)
    goal = assuming(fixture, goal,
                    arena_format(pool_arena(fixture->pool), "x%d = x%d + g^3", i, i - 1));
  assert_quickly_proved(goal);
}

static void full_effort_follows_a_chain_through_the_whole_context(void **state) {
  Fixture *fixture = *state;
  Goal *goal = goal_of(fixture, "x1200 >= x0 + 1200");
  for (int i = 1; i <= 1200; i++)
    goal = assuming(fixture, goal,
                    arena_format(pool_arena(fixture->pool), "x%d >= x%d + 1", i, i - 1));
  assert_int_equal(arith_prove(&UNHURRIED, goal, EFFORT_FULL).verdict, VERDICT_PROVED);
}

static void the_domain_fact_of_solve_is_used_at_both_ends(void **state) {
  Goal *goal = goal_of(*state, "t >= 0 & \\forall s (0 <= s & s <= t -> "
                               "[p := x + v*s;][q := v - s;][x := p;][v := q;](x >= 0 & v >= 0)) "
                               "-> x >= 0 & v >= t");
  assert_quickly_proved(goal);
}

static void a_formula_with_a_program_is_matched_whole_and_not_looked_into(void **state) {
  assert_quickly_proved(goal_of(*state, "(x > 0 -> [{x' = 1}]x > 0) & x > 1 -> [{x' = 1}]x > 0"));
  Goal *goal = goal_of(*state, "[x := 1; ++ x := 2;]x > 0");
  assert_int_not_equal(arith_prove(&UNHURRIED, goal, EFFORT_NORMAL).verdict, VERDICT_PROVED);
}

static void a_term_too_large_to_multiply_out_does_not_hide_the_rest(void **state) {
  assert_quickly_proved(goal_of(*state, "(x^9999)^9999 > 1 & y > 1 -> y^2 > y"));
}

int main(void) {
  const struct CMUnitTest tests[] = {
      FIXTURE_TEST(a_false_goal_is_left_unchanged_with_a_counterexample),
      FIXTURE_TEST(a_search_past_its_deadline_times_out),
      FIXTURE_TEST(a_proof_uses_only_the_hypotheses_that_it_needs),
      FIXTURE_TEST(disjunctions_that_do_not_matter_leave_no_step),
      FIXTURE_TEST(an_old_assumption_is_found_behind_a_thousand_newer_facts),
      FIXTURE_TEST(full_effort_follows_a_chain_through_the_whole_context),
      FIXTURE_TEST(the_domain_fact_of_solve_is_used_at_both_ends),
      FIXTURE_TEST(a_formula_with_a_program_is_matched_whole_and_not_looked_into),
      FIXTURE_TEST(a_term_too_large_to_multiply_out_does_not_hide_the_rest),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
