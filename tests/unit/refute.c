/* Exact evaluation, and the search for counterexamples. */
#include "arith/refute/counterexample.h"
#include "arith/refute/evaluate.h"
#include "tests/support/fixture.h"

#include <math.h>

static const Search UNHURRIED = {INFINITY};

typedef struct {
  const char *text;
  Truth truth;
} Case;

/* With x = 2 and y = -1/2. */
static State *sample_state(Fixture *fixture) {
  Value values[] = {{term_of(fixture, "x"), "2"}, {term_of(fixture, "y"), "-1/2"}};
  State *state = state_new(fixture->pool);
  assert_true(state_load(state, &(Valuation){values, 2, 2}));
  return state;
}

static void assert_truth(Fixture *fixture, State *state, const char *text, Truth truth) {
  const Truth found = evaluate_formula(state, formula_of(fixture, text));
  if (found != truth) fail_msg("%s: truth %d, not %d", text, found, truth);
}

static void assert_cases(Fixture *fixture, const Case *cases, size_t count) {
  State *state = sample_state(fixture);
  for (size_t i = 0; i < count; i++) assert_truth(fixture, state, cases[i].text, cases[i].truth);
  state_free(state);
}

static void rationals_are_exact(void **state) {
  static const Case CASES[] = {
      {"0.1 + 0.2 = 0.3", TRUTH_TRUE},
      {"x^70 + 1 > x^70 & 1/y = -x & 0^0 = 1", TRUTH_TRUE},
      {"abs(y) = 0.5 & min(x, y) = y & max(x, y) = x", TRUTH_TRUE},
      {"(9/4)^(1/2) = 1.5 & 8^(2/3) = 4", TRUTH_TRUE},
      {"x < 2 | y != -0.5 | !(x >= 2)", TRUTH_FALSE},
      {"x < 0 <-> y > 0", TRUTH_TRUE},
      {"x > 0 <-> y > 0", TRUTH_FALSE},
      {"x > 0 -> y > 0", TRUTH_FALSE},
  };
  assert_cases(*state, CASES, COUNT_OF(CASES));
}

static void irrational_roots_are_compared_exactly(void **state) {
  static const Case CASES[] = {
      {"x^(1/2)*x^(1/2) = 2", TRUTH_TRUE},
      {"x^(1/2) + 3^(1/2) = (5 + 2*6^(1/2))^(1/2)", TRUTH_TRUE},
      {"1/(x^(1/2) - 1) = x^(1/2) + 1", TRUTH_TRUE},
      {"x^(1/3) = 1.2599210498948731647672106", TRUTH_FALSE},
      {"(10^40 + 1)^(1/2) > 10^20", TRUTH_TRUE},
      {"(10^400 + 1)^(1/2) = 10^200", TRUTH_UNKNOWN},
  };
  assert_cases(*state, CASES, COUNT_OF(CASES));
}

static void what_is_not_known_matters_only_where_it_decides(void **state) {
  static const Case CASES[] = {
      {"z > 0", TRUTH_UNKNOWN},
      {"z > 0 | x > 0", TRUTH_TRUE},
      {"z > 0 & y > 0", TRUTH_FALSE},
      {"z > 0 <-> x > 0", TRUTH_UNKNOWN},
      {"1/(x - 2) = 0", TRUTH_UNKNOWN},
      {"y^(1/2) >= 0", TRUTH_UNKNOWN},
      {"(x - 2)/(x - 2) = 0", TRUTH_TRUE},
      {"[x := 1;] x > 0", TRUTH_UNKNOWN},
      {"((x^9999)^9999)^9999 > 0", TRUTH_UNKNOWN},
  };
  assert_cases(*state, CASES, COUNT_OF(CASES));
}

static void quantifiers_are_decided_or_left_unknown(void **state) {
  static const Case CASES[] = {
      {"\\forall s (0 <= s & s <= x -> 4 - s^2 >= 0)", TRUTH_TRUE},
      {"\\forall s (0 <= s & s <= x -> 4 - s^2 > 0)", TRUTH_FALSE},
      {"\\forall s (s^2 - x)^2 > 0", TRUTH_FALSE},
      {"\\exists s (s^3 = x & s^2 > 1.5874)", TRUTH_TRUE},
      {"\\exists s (s^3 = x & s^2 > 1.5875)", TRUTH_FALSE},
      {"\\forall x abs(x - y) >= min(x, 0)", TRUTH_TRUE},
      {"\\exists a \\forall b a > b", TRUTH_FALSE},
      {"\\forall a \\exists b (a < b & b < a + y^2)", TRUTH_TRUE},
      {"\\forall a \\exists b a*b = 1", TRUTH_FALSE},
      {"\\forall s (s > x^(1/2) -> s > 1.4)", TRUTH_TRUE},
      {"\\forall a \\forall b a^2 + b^2 > 0", TRUTH_FALSE},
      {"\\forall a \\forall b a^2 + b^2 >= 0", TRUTH_UNKNOWN},
  };
  assert_cases(*state, CASES, COUNT_OF(CASES));
}

static void assignments_and_chosen_poles_change_only_their_own_state(void **state) {
  Fixture *fixture = *state;
  State *first = sample_state(fixture);
  assert_truth(fixture, first, "x^2 = 2", TRUTH_FALSE);
  State *second = state_copy(first);
  state_assign(first, term_of(fixture, "x"), term_of(fixture, "x^(1/2)"));
  assert_truth(fixture, first, "x^2 = 2", TRUTH_TRUE);
  fmpq_t value;
  fmpq_init(value);
  assert_false(evaluate_term(first, term_of(fixture, "x"), value));
  state_choose_poles(second, 7);
  assert_true(evaluate_term(second, term_of(fixture, "x/0 + y^(1/2)"), value));
  assert_true(fmpq_equal_si(value, 21));
  assert_truth(fixture, first, "1/0 = 7", TRUTH_UNKNOWN);
  fmpq_clear(value);
  state_free(second);
  state_free(first);
}

/* NULL if there is none, else such as "x=1 y=-1/2". */
static const char *counterexample_of(Fixture *fixture, const char *text, const Valuation *guess) {
  Valuation found;
  if (!counterexample_find(&UNHURRIED, goal_of(fixture, text), EFFORT_NORMAL, guess, &found))
    return NULL;
  const char *values = "";
  for (size_t i = 0; i < found.count; i++)
    values = arena_format(pool_arena(fixture->pool), "%s%s%s=%s", values, i ? " " : "",
                          found.items[i].variable->name, found.items[i].value);
  return values;
}

static void the_only_counterexample_is_found(void **state) {
  static const char *const CASES[][2] = {
      {"x/x = 1", "x=0"},
      {"(x - 3/7)^2 + (y + 12)^2 > 0", "x=3/7 y=-12"},
      {"x > 0 -> x^2 != 2", "x=2^(1/2)"},
      {"x < 0 -> x^2 != x + 1", "x=1/2 - (5/4)^(1/2)"},
      {"x = 1.23456789123 & y = x^3 -> y < x",
       "x=123456789123/100000000000 y=1881676377413297425320704533203867/"
       "1000000000000000000000000000000000"},
      {"x >= 1000 & x <= 1000 -> \\forall y (y > x -> y^2 > x^2 + 1)", "x=1000"},
      {"\\exists y \\forall x y > x", ""},
  };
  for (size_t i = 0; i < COUNT_OF(CASES); i++) {
    const char *found = counterexample_of(*state, CASES[i][0], NULL);
    assert_string_equal(found ? found : CASES[i][0], CASES[i][1]);
  }
}

static void thin_regions_and_curves_are_reached(void **state) {
  static const char *const GOALS[] = {
      "x^2 - 2*x + 0.999999999999 >= 0",
      "(x - 41.3)^2 + (y + 0.77)^2 > 0.00001",
      "x^2 + y^2 = 1 & x > 0.1 -> x > 0.95 | y < 0.1",
      "x*y*z = 5 & x + y > 30 -> abs(x - y) > 1 | z < 0",
      "t > 0 & \\forall s (0 <= s & s <= t -> v - s^2 >= 0) -> v > 2*t^2",
      "(x^(1/2))^2 = x",
  };
  for (size_t i = 0; i < COUNT_OF(GOALS); i++)
    if (!counterexample_of(*state, GOALS[i], NULL)) fail_msg("not refuted: %s", GOALS[i]);
}

static void simple_values_are_preferred_and_a_guess_is_followed(void **state) {
  Fixture *fixture = *state;
  assert_string_equal(counterexample_of(fixture, "x > 0.3 & y < -0.2 -> z > x*y + 2", NULL),
                      "x=1 y=-1 z=0");
  Value guess = {term_of(fixture, "x"), "-7"};
  assert_string_equal(counterexample_of(fixture, "x^2 != 49", &(Valuation){&guess, 1, 1}), "x=-7");
}

static void what_only_rounding_would_refute_is_not(void **state) {
  static const char *const GOALS[] = {
      "x^2 - 0.2*x + 0.01 >= 0",
      "x + 0.000000000000000000001 > x",
      "x^2 + y^2 <= 1 -> 0.6*x + 0.8*y <= 1",
      "x >= 0 -> (x^(1/2))^2 = x",
      "1/0 = 1/(x - x)",
      "\\forall e (e > 0 -> x <= y + e) -> x <= y",
  };
  for (size_t i = 0; i < COUNT_OF(GOALS); i++)
    assert_null(counterexample_of(*state, GOALS[i], NULL));
}

int main(void) {
  const struct CMUnitTest tests[] = {
      FIXTURE_TEST(rationals_are_exact),
      FIXTURE_TEST(irrational_roots_are_compared_exactly),
      FIXTURE_TEST(what_is_not_known_matters_only_where_it_decides),
      FIXTURE_TEST(quantifiers_are_decided_or_left_unknown),
      FIXTURE_TEST(assignments_and_chosen_poles_change_only_their_own_state),
      FIXTURE_TEST(the_only_counterexample_is_found),
      FIXTURE_TEST(thin_regions_and_curves_are_reached),
      FIXTURE_TEST(simple_values_are_preferred_and_a_guess_is_followed),
      FIXTURE_TEST(what_only_rounding_would_refute_is_not),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
