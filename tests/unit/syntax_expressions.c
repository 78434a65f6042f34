/* Reading terms, formulas and programs. */
#include "tests/support/reading.h"

static const char PROBLEM[] = "ArchiveEntry \"test\"\nProblem\n  %s\nEnd.\nEnd.\n";

static void operators_group_as_in_keymaera(void **state) {
  static const char *const SAME[][2] = {
      {"a - b - c + d = 0", "((a - b) - c) + d = 0"},
      {"a/b/c*d = 0", "((a/b)/c)*d = 0"},
      {"-a*b + c = 0", "(-(a*b)) + c = 0"},
      {"-a^2 = -2^2", "-(a^2) = -(2^2)"},
      {"a^2^3 = 0", "a^8 = 0"},
      {"a*-b*c = a^-2*c", "(a*(-b))*c = (a^(-2))*c"},
      {"a - -b*c = a/-b^2 + c", "a - (-(b*c)) = (a/(-(b^2))) + c"},
      {"a^1/2 = 0", "(a^1)/2 = 0"},
      {"x<-1", "x < (-1)"},
      {"x <-1", "x < (-1)"},
      {"a=0 & b=0 & c=0", "a=0 & (b=0 & c=0)"},
      {"a=0 | b=0 & c=0 | d=0", "a=0 | ((b=0 & c=0) | d=0)"},
      {"a=0 -> b=0 | c=0 -> d=0", "a=0 -> ((b=0 | c=0) -> d=0)"},
      {"a=0 <- b=0 <- c=0", "c=0 -> (b=0 -> a=0)"},
      {"a=0 <- b=0 -> c=0 <-> d=0", "((b=0 -> c=0) -> a=0) <-> d=0"},
      {"!a=0 & b=0", "(!(a=0)) & b=0"},
      {"\\forall x x>0 -> x>1", "(\\forall x (x>0)) -> x>1"},
      {"\\exists x, y (x) > y", "\\exists x (\\exists y (x > y))"},
      {"[x:=1;]x>0 | <x:=2;>x>0 & y>0", "([x:=1;](x>0)) | ((<x:=2;>(x>0)) & y>0)"},
      {"[a:=1; b:=2; ++ c:=3; ++ d:=4;]true", "[{a:=1; b:=2;} ++ {c:=3; ++ d:=4;}]true"},
      {"[a:=1; b:=2; c:=3;]true", "[a:=1; {b:=2; c:=3;}]true"},
      {"[{x'=1 & x<=1 | x>=2}]true", "[{x'=1 & (x<=1 | x>=2)}]true"},
  };
  for (size_t i = 0; i < COUNT_OF(SAME); i++)
    if (formula_of(*state, SAME[i][0])->bare != formula_of(*state, SAME[i][1])->bare)
      fail_msg("%s is not read as %s", SAME[i][0], SAME[i][1]);
}

static void numbers_and_exponents_are_exact(void **state) {
  static const Sample SAMPLES[] = {
      {"007.500 = .5 + 2. * 0.0", "7.5 = 0.5 + 2*0"},   {"x^0.5 = x^(2/4)", "x^(1/2) = x^(1/2)"},
      {"x^-1.5 = x^(1 - 3)", "x^(-3/2) = x^(-2)"},      {"x^(6/3) = x^-0 + x^1", "x^2 = x^0 + x^1"},
      {"x^max(1, abs(-3)) = x^min(1, 2)", "x^3 = x^1"}, {"y*x^-1 = x^10000", "y/x = x^10000"},
  };
  ASSERT_SAMPLES(*state, PROBLEM, ENTRY_READY, SAMPLES);
  Pool *pool = ((Fixture *)*state)->pool;
  const Expr *root = expr_root(pool, expr_variable(pool, "x"), 3);
  assert_ptr_equal(term_of(*state, "x^(-2/3)"),
                   expr_power(pool, expr_make(pool, EXPR_INVERSE, root, NULL), 2));
}

static void programs_have_all_their_spellings(void **state) {
  static const Sample SAMPLES[] = {
      {"[if (x>0) {y:=1;} else {y:=2;}]true", "[?x > 0; y := 1; ++ ?!(x > 0); y := 2;]true"},
      {"[if (x>0) {y:=1;} z:=2;]true", "[{?x > 0; y := 1; ++ ?!(x > 0);} z := 2;]true"},
      {"[if (a>0) {y:=1;} else if (b>0) {y:=2;};]true",
       "[?a > 0; y := 1; ++ ?!(a > 0); {?b > 0; y := 2; ++ ?!(b > 0);}]true"},
      {"[{x:=1;}; {x'=1}; {x:=*;}*; x:=2;;]true", "[x := 1; {x' = 1} {x := *;}* x := 2;]true"},
      {"[x:=1 ++ {?x>0}*]<x:=2>true", "[x := 1; ++ {?x > 0;}*]<x := 2;>true"},
      {"[{x'=1}* {{x'=1 & true}}^*]true", "[{{x' = 1}}* {{x' = 1}}*]true"},
      {"∀x ∃y (¬(x ≤ −y) ∧ x ≠ 2·y ∨ x ≥ 0 → [{x′ = 1} ∪ x ≔ 0;]true ↔ ⟨?true;⟩false)",
       "\\forall x \\exists y (((!(x <= -y) & x != 2*y) | x >= 0 -> [{x' = 1} ++ x := 0;]true) <-> "
       "<?true;>false)"},
      {"old + R + by + Proof + Tactic + sin + e + x_ + A() > 0",
       "old + R + by + Proof + Tactic + sin + e + x_ + A > 0"},
  };
  ASSERT_SAMPLES(*state, PROBLEM, ENTRY_READY, SAMPLES);
}

static void hints_and_braces_are_kept_beside_the_bare_program(void **state) {
  const Expr *hinted = formula_of(*state, "[{x'=v}@invariant(x>=old(x), (x'=v -> v>0))]true");
  assert_prints(*state, hinted->part[0]->part[HINTS_PART], "x >= old(x), x' = v -> v > 0");
  assert_ptr_equal(hinted->bare, formula_of(*state, "[{x'=v}]true"));
  const Expr *loop =
      formula_of(*state, "[{x:=1; y:=1;}*@invariant(x>0)@variant(y>0)]true")->part[0];
  assert_prints(*state, loop->part[HINTS_PART], "x > 0");
  assert_int_equal(loop->part[0]->index, 0);
  const Expr *sequence = formula_of(*state, "[a:=1; {b:=1; c:=1;}]true")->part[0];
  assert_int_equal(sequence->index, 0);
  assert_int_equal(sequence->part[1]->index, 1);
}

static void what_is_ambiguous_or_wrong_is_refused_at_its_place(void **state) {
  static const Sample SAMPLES[] = {
      {"a/-b$/c > 0", "`a/-b/c` is ambiguous"},
      {"a/-b$*c > 0", "`a/-b*c` is ambiguous"},
      {"0 < x $< 1", "comparisons do not chain"},
      {"a=0 <-> b=0 $<-> c=0", "chain of `<->`"},
      {"∀x$. x > 0 → x > 1", "takes no dot"},
      {"x > 1$e-3", "write a number as `0.001`"},
      {"2$x > 0", "write a product with `*`"},
      {"x > 0 &$& y > 0", "write `&` for and"},
      {"x =$= 0", "write `=` to compare"},
      {"x > 0 /$/ why", "write a comment as"},
      {"x$² > 0", "(U+00B2); write `^2`"},
      {"x ≥ 0 ∧ $\u200e y > 0", "(U+200E)"},
      {"(x > 0\n$End.", "`)` to close the bracket at 3:3"},
      {"x > 0 &\n$End.", "expected a term or formula, found `End`"},
      {"$x + 1", "expected a formula, found a term"},
      {"x + ($y > 0) > 0", "expected a term, found a formula"},
      {"[x := 1$\n y := 2;]true", "expected `;`, found `y`"},
      {"[x $= 1;]true", "write `:=` to assign"},
      {"[$x' = 1]true", "needs braces of its own"},
      {"[{x' = 1, $x' = 2}]true", "two equations for `x'`"},
      {"[{x := 1;}$@invariant(true)]true", "an annotation belongs"},
      {"[{x' = 1}@$invarient(true)]true", "did you mean `invariant`?"},
      {"[$else {x := 1;}]true", "follows no `if`"},
      {"[$]true", "expected a program"},
      {"$_ > 0", "only a proof has those"},
      {"$old(x) > 0", "belongs in an `@invariant`"},
      {"$sqrt(x) > 0", "write a root as"},
      {"$max(x) > 0", "takes 2 arguments, not 1"},
      {"$min > 0", "cannot be the name of a variable"},
      {"\\forall $abs true", "cannot be the name of a variable"},
      {"A() > 0 -> [$A := 0;]A() > 0", "`A()` is a constant"},
      {"x^$10001 > 0", "beyond the limit of 10000"},
      {"x^($1/10001) > 0", "beyond the limit of 10000"},
      {"x^9^9^$9^9 > 0", "beyond the limit of 10000"},
      {"x > 0 $/* open", "this comment has no `*/`"},
  };
  ASSERT_SAMPLES(*state, PROBLEM, ENTRY_ERROR, SAMPLES);
}

static void what_is_outside_the_logic_is_named_at_its_place(void **state) {
  static const Sample SAMPLES[] = {
      {"[{x := 1;}$^@]true", "a game operator"},
      {"[x := 1; $-- x := 2;]true", "a game operator"},
      {"[{x := 1;} $∩ {x := 2;}]true", "a game operator"},
      {"[{x := 1;}$×]true", "a game operator"},
      {"[{x' = 1}]$x' = 1", "the differential symbol `x'`"},
      {"[{x' = $y'}]true", "the differential symbol `y'`"},
      {"[$x' := 1;]true", "the differential symbol `x'`"},
      {"($x + y)' = 0", "the differential of an expression"},
      {"$f(x) > 0", "the uninterpreted function `f`"},
      {"$p(x) -> true", "the uninterpreted predicate `p`"},
      {"$p(||) -> true", "the uninterpreted symbol `p`"},
      {"[$a;]true", "the uninterpreted program `a`"},
      {"[{$c & true}]true", "the uninterpreted ODE `c`"},
      {"$sin(x) <= 1", "the transcendental function `sin`"},
      {"x^$x > 0", "the exponent `x`"},
      {"x^($1/0) > 0", "the exponent `1/0`"},
      {"$__________ -> true", "an exercise blank"},
      {"[$__________]true", "an exercise blank"},
  };
  ASSERT_SAMPLES(*state, PROBLEM, ENTRY_UNSUPPORTED, SAMPLES);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      FIXTURE_TEST(operators_group_as_in_keymaera),
      FIXTURE_TEST(numbers_and_exponents_are_exact),
      FIXTURE_TEST(programs_have_all_their_spellings),
      FIXTURE_TEST(hints_and_braces_are_kept_beside_the_bare_program),
      FIXTURE_TEST(what_is_ambiguous_or_wrong_is_refused_at_its_place),
      FIXTURE_TEST(what_is_outside_the_logic_is_named_at_its_place),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
