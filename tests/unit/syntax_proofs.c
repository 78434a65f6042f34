/* Reading proofs: steps, patterns and operands. */
#include "syntax/proof.h"
#include "tests/support/reading.h"

#define MODEL                                                                                      \
  "ArchiveEntry \"test\" Definitions Real A; Real f(Real z) = z + y; HP run ::= {x := 1;}; End.\n" \
  "ProgramVariables Real x, y, w_, by; End. Problem x >= 0 End.\n"

static const ProofStep *steps_of(Fixture *fixture, const char *steps) {
  const char *text = arena_format(pool_arena(fixture->pool), MODEL "Proof\n%s End. End.", steps);
  return entry_of(fixture, text)->proof->steps.items;
}

static void patterns_of_every_sort_are_read(void **state) {
  static const char *const PATTERNS[] = {
      "_^2 > a_^_ & _",
      "<_><_ ++ a_>_",
      "[x := *; _][{_}*][?_; _ := _;]p_",
      "[{x' = _, _ & _}][{_ & x > 0}]\\forall v_ \\exists _ _",
      "inter(mentions(x, y), not(union(omits(x), _ = _)))",
      "s(x > 0) & s(t(x)) > 0",
  };
  for (size_t i = 0; i < COUNT_OF(PATTERNS); i++) {
    const char *step = arena_format(pool_arena(((Fixture *)*state)->pool), "show %s;", PATTERNS[i]);
    assert_prints(*state, steps_of(*state, step)->pattern.expr, PATTERNS[i]);
  }
}

static void a_phrase_lists_the_names_that_it_uses(void **state) {
  const Phrase *phrase = &steps_of(*state, "show \\forall u f(u) > s(a_ + w_);")->pattern;
  static const NameUse USES[] = {{EXPR_VARIABLE, {"y", {NULL, 4, 16}}},
                                 {EXPR_NOMINAL, {"s", {NULL, 4, 23}}},
                                 {EXPR_PATTERN_NAME, {"a_", {NULL, 4, 25}}},
                                 {EXPR_VARIABLE, {"w_", {NULL, 4, 30}}}};
  assert_int_equal(phrase->uses.count, COUNT_OF(USES));
  for (size_t i = 0; i < COUNT_OF(USES); i++) {
    assert_int_equal(phrase->uses.items[i].kind, USES[i].kind);
    assert_string_equal(phrase->uses.items[i].name.text, USES[i].name.text);
    assert_int_equal(phrase->uses.items[i].name.position.column, USES[i].name.position.column);
  }
}

static void let_splits_at_the_first_equals_sign_outside_brackets(void **state) {
  const ProofStep *steps = steps_of(
      *state, "let p_ = x = 0; let (a_ = b_) & _ = p_; let t(E_) = t(x); let c_ = {run;};");
  assert_prints(*state, steps[0].value.expr, "x = 0");
  assert_prints(*state, steps[1].pattern.expr, "a_ = b_ & _");
  assert_int_equal(steps[2].pattern.expr->kind, EXPR_NOMINAL);
  assert_prints(*state, steps[3].value.expr, "x := 1;");
}

static void an_operand_has_each_reading_that_fits(void **state) {
  const ProofStep *step =
      steps_of(*state, "show using g (abs(x)) 2 ((h run)), by > 0, mentions(x, y), (run) by id;");
  const Operand *operands = step->justification.using.items;
  assert_int_equal(step->justification.using.count, 4);
  assert_int_equal(step->justification.method, METHOD_ID);
  assert_null(operands[0].phrase.expr);
  assert_int_equal(operands[0].arguments.count, 3);
  const Operand *arguments = operands[0].arguments.items;
  assert_prints(*state, arguments[0].phrase.expr, "abs(x)");
  assert_string_equal(arguments[0].head.text, "abs");
  assert_null(arguments[1].head.text);
  assert_string_equal(arguments[2].arguments.items[0].head.text, "run");
  assert_prints(*state, operands[1].phrase.expr, "by > 0");
  assert_null(operands[1].head.text);
  assert_null(operands[2].head.text);
  assert_string_equal(operands[3].head.text, "run");
}

static void consecutive_arms_are_one_step(void **state) {
  const ProofStep *steps = steps_of(*state, "case a: {run; _} => {} case union({_}, {?_;}) => {}\n"
                                            "case _ => {} finally case a: _ or b: _ or _;\n"
                                            "cases a; case _ => {} case _ => {}");
  assert_int_equal(steps[0].arms.count, 3);
  assert_int_equal(steps[0].arms.items[0].pattern.expr->index, 0);
  assert_true(steps[0].arms.items[1].is_program);
  assert_false(steps[0].arms.items[2].is_program);
  assert_int_equal(steps[2].kind, STEP_OR);
  assert_int_equal(steps[2].arms.count, 3);
  assert_int_equal(steps[3].arms.count, 2);
}

static void solve_tells_a_duration_from_a_domain(void **state) {
  const ProofStep *steps = steps_of(*state, "solve {x' = _} d: t >= 0, q: x >= 0; solve t >= 0;\n"
                                            "solve q: x >= 0; solve; solve for 1 {}");
  assert_prints(*state, steps[0].pattern.expr, "{x' = _}");
  assert_string_equal(steps[0].name.text, "d");
  assert_string_equal(steps[0].domain.name.text, "q");
  assert_string_equal(steps[1].variable.text, "t");
  assert_null(steps[2].variable.text);
  assert_prints(*state, steps[2].domain.pattern.expr, "x >= 0");
  assert_null(steps[3].domain.pattern.expr);
  assert_int_equal(steps[4].kind, STEP_SOLVE_FOR);
}

static void an_invariant_with_a_method_uses_it_for_both_branches(void **state) {
  const ProofStep *step = steps_of(*state, "inv n: x > 0 using a by R;");
  assert_ptr_equal(step->pre, step->ind);
  assert_int_equal(step->ind->steps.items[0].justification.method, METHOD_REAL);
}

static void a_malformed_step_is_refused_at_its_place(void **state) {
  static const Sample SAMPLES[] = {
      {"$asume a: _;", "did you mean `assume`?"},
      {"assume a: _$\nshow _;", "expected `;`, found `show`"},
      {"show _ by $QE;", "expected a method"},
      {"show _ by R $using a;", "`using` goes before `by`"},
      {"have a: $x + 1;", "expected a formula, found a term"},
      {"have a: true { show _; $", "`}` to close the bracket at 4:14"},
      {"show _; $}", "expected `End.`"},
      {"inv a: true { $Post => {} }", "expected `Pre`, `Ind` or `}`"},
      {"con v, true { Pre => {} $Pre => {} }", "a second `Pre`"},
      {"Ghost z := 1, $y' = z;", "expected `z`"},
      {"assign $f := 1;", "`f` is a definition"},
      {"show [$A := 1;]_;", "`A` is a constant"},
      {"state f; show $f(x) > 0;", "both a state and a definition"},
      {"state $abs;", "cannot be the name of a state"},
      {"show mentions($x + 1);", "takes variables"},
      {"note a = $andI(b, c);", "`andI` is not declared"},
      {"note a = g (x +$);", "expected a term"},
      {"cases a; $show _;", "expected a `case`"},
      {"solve $dom: _, time: t >= 0;", "the duration and then the domain"},
      {"after {} have true ${}", "expected `then`"},
  };
  ASSERT_SAMPLES(*state, MODEL "Proof\n%sEnd. End.", ENTRY_ERROR, SAMPLES);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      FIXTURE_TEST(patterns_of_every_sort_are_read),
      FIXTURE_TEST(a_phrase_lists_the_names_that_it_uses),
      FIXTURE_TEST(let_splits_at_the_first_equals_sign_outside_brackets),
      FIXTURE_TEST(an_operand_has_each_reading_that_fits),
      FIXTURE_TEST(consecutive_arms_are_one_step),
      FIXTURE_TEST(solve_tells_a_duration_from_a_domain),
      FIXTURE_TEST(an_invariant_with_a_method_uses_it_for_both_branches),
      FIXTURE_TEST(a_malformed_step_is_refused_at_its_place),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
