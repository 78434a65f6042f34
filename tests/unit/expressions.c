/* Expressions: variables, substitution, derivatives, polynomials, and sequents. */
#include "logic/derivative.h"
#include "logic/substitute.h"
#include "tests/support/fixture.h"

static void free_variables_follow_what_must_be_bound(void **state) {
  Fixture *fixture = *state;
  static const struct {
    const char *formula;
    bool free;
  } CASES[] = {
      {"[x := 1;] x > 0", false},
      {"[x := x;] true", true},
      {"[x := 1; ++ x := *;] x > 0", false},
      {"[x := 1; ++ y := 1;] x > 0", true},
      {"[{x := 1;}*] x > 0", true},
      {"[{x' = 1}] true", true},
      {"\\forall x x > 0", false},
      {"[?[x := 1;]true;] x > 0", true},
  };
  const Expr *x = term_of(fixture, "x");
  for (size_t i = 0; i < COUNT_OF(CASES); i++)
    assert_int_equal(expr_has_free(formula_of(fixture, CASES[i].formula), x), CASES[i].free);
}

static void substitution_is_refused_where_it_would_capture(void **state) {
  Fixture *fixture = *state;
  static const char *const CASES[][2] = {
      {"[x := x + 1;] x > 0", "[x := y + 1;](x > 0)"},
      {"[z := x; y := 0;] z > 0", "[z := y; y := 0;](z > 0)"},
      {"[{z' = x}] z > x", "[{z' = y}](z > y)"},
      {"x > 0 & \\forall x x > 0", "y > 0 & \\forall x (x > 0)"},
      {"\\forall y x > y", "nothing"},
      {"[y := 0;] x > 0", "nothing"},
      {"[{x := x + 1;}*] true", "nothing"},
      {"[{x' = 1}] true", "nothing"},
      {"[{y' = x}] true", "nothing"},
      {"[x := 1; ++ ?true;] x > 0", "nothing"},
  };
  for (size_t i = 0; i < COUNT_OF(CASES); i++) {
    const Expr *formula = formula_of(fixture, CASES[i][0]);
    assert_prints(
        fixture,
        expr_substitute(fixture->pool, formula, term_of(fixture, "x"), term_of(fixture, "y")),
        CASES[i][1]);
  }
}

static void hints_are_renamed_with_their_program_but_do_not_change_it(void **state) {
  Fixture *fixture = *state;
  const Expr *hinted = formula_of(fixture, "[{x := x + 1;}*@invariant(x > z)] x > 0");
  assert_ptr_equal(hinted->bare, formula_of(fixture, "[{x := x + 1;}*] x > 0")->bare);
  const Expr *swapped =
      expr_swap(fixture->pool, hinted, term_of(fixture, "x"), term_of(fixture, "y"));
  assert_prints(fixture, swapped->part[0]->part[HINTS_PART]->part[0], "y > z");
}

static void a_fresh_variable_avoids_every_name_in_the_pool(void **state) {
  Fixture *fixture = *state;
  formula_of(fixture, "x_1 + x_2 > x_4");
  assert_prints(fixture, expr_fresh(fixture->pool, "x"), "x_3");
  assert_prints(fixture, expr_fresh(fixture->pool, "x_3"), "x_5");
}

static void a_decimal_has_one_spelling(void **state) {
  Fixture *fixture = *state;
  static const char *const CASES[][2] = {
      {"000", "0"}, {"0.0", "0"}, {"0100", "100"}, {"10.0", "10"}, {"00.050", "0.05"}};
  for (size_t i = 0; i < COUNT_OF(CASES); i++)
    assert_prints(fixture, expr_decimal(fixture->pool, CASES[i][0]), CASES[i][1]);
}

static void atoms_are_the_same_when_their_arguments_multiply_out_alike(void **state) {
  Fixture *fixture = *state;
  static const struct {
    const char *a, *b;
    bool same;
  } CASES[] = {
      {"(x + y)*(x - y)", "x^2 - y^2", true},
      {"0.25*x", "x/(3 + 1)", true},
      {"abs(x + y)", "abs(y + x)", true},
      {"1/(x + y - y)", "x^(-1)", true},
      {"(1/0)^0", "1", true},
      {"x/x", "1", false},
      {"min(x, y)", "min(y, x)", false},
      {"1/(2*x)", "0.5/x", false},
      {"x^(1/2)", "x^(1/3)", false},
      {"1/0", "0", false},
  };
  for (size_t i = 0; i < COUNT_OF(CASES); i++) {
    const Expr *a = term_of(fixture, CASES[i].a);
    assert_int_equal(term_equivalent(fixture->pool, a, term_of(fixture, CASES[i].b)),
                     CASES[i].same);
    assert_true(term_equivalent(fixture->pool, a, term_expand(fixture->pool, a)));
  }
}

static void a_term_too_large_to_multiply_out_is_left_alone(void **state) {
  Fixture *fixture = *state;
  static const char *const TERMS[] = {"(a + b + c + d + e + f + g + h + i + j)^64",
                                      "((9^9999)^9999)^9999", "(x^9999)^9999"};
  for (size_t i = 0; i < COUNT_OF(TERMS); i++) {
    const Expr *term = term_of(fixture, TERMS[i]);
    Set atoms;
    assert_false(term_atoms(fixture->pool, term, &atoms));
    assert_ptr_equal(term_expand(fixture->pool, term), term);
  }
}

static void a_derivative_comes_with_its_conditions(void **state) {
  Fixture *fixture = *state;
  Pool *pool = fixture->pool;
  const Expr *box = formula_of(fixture, "[{x' = v}] (abs(x) < 1/c | x^(1/2) != 2)");
  const Expr *equations = box->part[0]->part[0];
  const Expr *derivative = expr_derivative(pool, box->part[1], equations);
  assert_prints(fixture,
                expr_guard(pool, GUARD_DIFFERENTIABLE, box->part[1], equations, derivative),
                "x > 0 & x != 0 & v*abs(x)/x <= 0 & v*x^(1/2)/(2*x) = 0");
  assert_prints(fixture,
                expr_guard(pool, GUARD_CONTINUOUS, box->part[1], equations, expr_true(pool)),
                "x >= 0 & true");
  assert_null(expr_derivative(pool, formula_of(fixture, "x > 0 & !(x > 1)"), equations));
}

static void a_sequent_agrees_with_an_array_and_earlier_versions_stay(void **state) {
  Fixture *fixture = *state;
  Pool *pool = fixture->pool;
  enum { LABELS = 70 };
  const Expr *formulas[] = {formula_of(fixture, "x > 0"), formula_of(fixture, "y > 0")};
  const Expr *model[LABELS] = {NULL};
  Sequent sequent = {0};
  for (uint64_t seed = 0, round = 0; round < 2000; round++) {
    const Sequent before = sequent;
    const Label label = 1 + random_below(&seed, LABELS - 1);
    const Expr *old = model[label];
    model[label] = random_below(&seed, 3) ? formulas[random_below(&seed, 2)] : NULL;
    if (model[label])
      sequent_put(pool, &sequent, (Formula){label, (Role)random_below(&seed, 3), model[label]});
    else
      sequent_remove(pool, &sequent, label);
    const Formula *kept = sequent_find(&before, label);
    assert_ptr_equal(kept ? kept->expr : NULL, old);

    size_t count = 0;
    Label last = 0;
    Label last_with_x = 0;
    for (Label i = 1; i < LABELS; i++) {
      const Formula *any = sequent_before(&sequent, IN_ALL, i);
      const Formula *with_x =
          sequent_before_mentioning(pool, &sequent, IN_ALL, i, formulas[0]->free);
      assert_int_equal(any ? any->label : 0, last);
      assert_int_equal(with_x ? with_x->label : 0, last_with_x);
      if (model[i]) last = i;
      if (model[i] == formulas[0]) last_with_x = i;
      count += model[i] != NULL;
    }
    assert_int_equal(sequent_count(&sequent, IN_ALL), count);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      FIXTURE_TEST(free_variables_follow_what_must_be_bound),
      FIXTURE_TEST(substitution_is_refused_where_it_would_capture),
      FIXTURE_TEST(hints_are_renamed_with_their_program_but_do_not_change_it),
      FIXTURE_TEST(a_fresh_variable_avoids_every_name_in_the_pool),
      FIXTURE_TEST(a_decimal_has_one_spelling),
      FIXTURE_TEST(atoms_are_the_same_when_their_arguments_multiply_out_alike),
      FIXTURE_TEST(a_term_too_large_to_multiply_out_is_left_alone),
      FIXTURE_TEST(a_derivative_comes_with_its_conditions),
      FIXTURE_TEST(a_sequent_agrees_with_an_array_and_earlier_versions_stay),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
