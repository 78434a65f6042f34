/* Reading archives: their layout, declarations and definitions, and what follows a fault. */
#include "support/text.h"
#include "tests/support/reading.h"

#include <string.h>

static const char ENTRY[] = "ArchiveEntry \"test\"\n%s End.\nEnd.\n";

static void every_kind_of_header_and_block_is_read(void **state) {
  static const Sample SAMPLES[] = {
      {"Lemma \"a\". Problem. true End. End.", "true"},
      {"Theorem t1: \"a\" Problem true End. End t1.", "true"},
      {"Exercise \"a\" Title \"t\". Author \"\\\"x\\\"\". See \"two\nlines\". Link \"http://*\".\n"
       "Illustration \"i\". Citation \"End.\". Description \"d\". Problem true End. End.",
       "true"},
      {"ProgramVariables. R x. End. Problem. x > 0 End.", "x > 0"},
      {"Problem true End. Tactic \"End.\" print(\"\\\" End.\"); /* End. */ cut({`\"End.`}, 'R); "
       "myEnd.x End. Tactic \"2\". End. End.",
       "true"},
      {"Functions. R A. R b(). R c = 5. R f(R) = (2*.). R g(R, R) = (._1 - ._0). R abs(R).\n"
       "B p(R x) <-> (x > A()). HP a ::= {x := f(b);}. End.\n"
       "ProgramVariables. R x. R B. End. Problem. [a;]p(g(abs(B), c())) End.",
       "[x := 2*b;](5 - abs(B) > A)"},
      {"Definitions import kyx.math.{min, max}; import kyx.math.*; Real e, n = 2, Real m;\n"
       "HP ode ::= {x' = e} End. Variables Real x; End. Problem [ode]min(x, m)^n > 0 End.",
       "[{x' = e}](min(x, m)^2 > 0)"},
      {"Definitions import kyx.math.abs; End. Problem abs(x) >= 0 End.", "abs(x) >= 0"},
  };
  ASSERT_SAMPLES(*state, "%s", ENTRY_READY, SAMPLES);
}

static void definitions_are_expanded_without_capture(void **state) {
  static const Sample SAMPLES[] = {
      {"Real f(Real x, Real y) = x - y; End. Problem f(y, x + 1) > 0", "y - (x + 1) > 0"},
      {"Real f(Real x) = x + g; Real g = x; End. Problem f(y) > 0", "y + x > 0"},
      {"Bool p(Real z) <-> \\exists y y > z; End. Problem p(x) & p(y)",
       "\\exists y (y > x) & \\exists y_1 (y_1 > y)"},
      {"Bool p(Real z) <-> \\exists y \\exists y_1 y + y_1 > z; End. Problem p(y)",
       "\\exists y_2 \\exists y_1 (y_2 + y_1 > y)"},
      {"Real f = y; End. Problem \\forall y y = f", "\\forall y_1 (y_1 = y)"},
      {"Real A; End. Problem \\forall A A = A()", "\\forall A_1 (A_1 = A)"},
      {"Bool p(Real z) <-> [x := 0;]z > x; End. Problem p(y) & p(x)",
       "[x := 0;](y > x) & \\forall z_1 (z_1 = x -> [x := 0;](z_1 > x))"},
      {"Bool p(Real x) <-> [{x' = y}]x > 0; End. Problem p(x) & p(2*y)",
       "[{x' = y}](x > 0) & \\forall x_1 (x_1 = 2*y -> [{x_1' = y}](x_1 > 0))"},
      {"HP a ::= {y := x;}; Bool p(Real z) <-> \\forall x [a;]z > 0; End. Problem p(x)",
       "\\forall z_1 (z_1 = x -> \\forall x [y := x;](z_1 > 0))"},
      {"HP a ::= {x := x + 1;}; End. Problem \\forall x [a;]x > 0",
       "\\forall x [x := x + 1;](x > 0)"},
      {"Bool both(Bool a, Bool b) <-> a & b; End. Problem both(x > 0, true)", "x > 0 & true"},
      {"Real abs(Real z) = z; Real unused = w + sin(w); Real f(Real z); End. Problem abs(x) > 0",
       "x > 0"},
  };
  ASSERT_SAMPLES(*state, "ProgramVariables Real x, y; End. Definitions %s End.", ENTRY_READY,
                 SAMPLES);
}

static void faults_in_names_and_definitions_are_errors(void **state) {
  static const Sample SAMPLES[] = {
      {"ProgramVariables Real speed; End. Problem $sped > 0", "did you mean `speed`?"},
      {"Definitions Real f = $w; End. Problem f > 0", "`w` is not declared"},
      {"Definitions Real A; End. Problem [$A := 1;]true", "`A` is a constant"},
      {"Definitions Real A(); End. Problem [{$A' = 1}]true", "`A` is a constant"},
      {"Definitions Real A = 1; End. Problem [$A := *;]true", "`A` is a definition"},
      {"Definitions Real x; End. ProgramVariables Real $x; End. Problem true", "already declared"},
      {"ProgramVariables Real x; End. Problem $x() > 0", "not a function"},
      {"Definitions Real f(Real a) = a; End. Problem $f > 0", "takes 1 argument, not 0"},
      {"Definitions Real f(Real a, Real $a) = a; End. Problem true", "two parameters"},
      {"Definitions R f(R, R) = ($.). End. Problem f(1, 2) > 0", "`._0` to `._1`"},
      {"Definitions Real f = $1 > 0; End. Problem f > 0", "expected a term, found a formula"},
      {"Definitions Bool p $= true; End. Problem p", "expected `<->`"},
      {"Definitions Real f(Real a) = $f(a) + 1; End. Problem f(1) > 0", "`f` is recursive"},
      {"Definitions HP a ::= {b;}; HP b ::= {$a;}; End. Problem [a;]true", "by way of `b`"},
      {"ProgramVariables Real x; End. Definitions Bool p <-> x > 0; End.\n"
       "Problem $\\forall x [x := 1;]p",
       "not clear which `x`"},
      {"Definitions $real x; End. Problem true", "did you mean `Real`?"},
      {"ProgramVariables Real x $= 1; End. Problem true", "under `Definitions`"},
      {"$ProgramVariable Real x; End. Problem true", "did you mean `ProgramVariables`?"},
      {"Problem true End. $Problem true", "a second `Problem`"},
      {"Problem true End. $Tactic \"t\" cut(\"x>0)", "this tactic has no `End.`"},
  };
  ASSERT_SAMPLES(*state, ENTRY, ENTRY_ERROR, SAMPLES);
}

static void a_symbol_without_a_body_is_unsupported_where_it_is_used(void **state) {
  static const Sample SAMPLES[] = {
      {"Real f(Real x); End. Problem $f(1) > 0", "uninterpreted function `f`"},
      {"Bool p; End. Problem $p", "uninterpreted predicate `p`"},
      {"HP a; End. Problem [$a;]true", "uninterpreted program `a`"},
      {"import kyx.math.pi; End. Problem $pi > 3", "transcendental constant `pi`"},
      {"implicit Real s(Real t), c(Real t) = {{s := 0; c := 1;}; {s' = c, c' = -s}}; End.\n"
       "Problem $c(0) = 1",
       "implicitly defined function `c`"},
      {"Real g<< <{g' = 1}>(g = ._0) >>(Real t); End. Problem $g(0) = 1", "implicitly defined"},
  };
  ASSERT_SAMPLES(*state, "Definitions %s End.", ENTRY_UNSUPPORTED, SAMPLES);
}

static void an_entry_may_hide_a_shared_name_unless_it_uses_what_needs_it(void **state) {
  const char *text = "SharedDefinitions Real a; Real f = a + 1; End.\n"
                     "Lemma \"1\" ProgramVariables Real a; End. Problem [a := 1;]true End. End.\n"
                     "Lemma \"2\" ProgramVariables Real a; End. Problem f > 0 End. End.\n"
                     "Lemma \"3\" Problem f > y End. End.";
  const Entry *entries = archive_of(*state, text).entries.items;
  assert_prints(*state, entries[0].theorem, "[a := 1;]true");
  assert_non_null(strstr(entries[1].faults.items[0].message, "`a` is shared"));
  assert_prints(*state, entries[2].theorem, "a + 1 > y");
  assert_int_equal(set_next(entries[2].variables, 0), term_of(*state, "y")->index);
  assert_int_equal(set_next(entries[2].constants, 0), term_of(*state, "a")->index);
}

/* Each level uses the one below twice. */
static const Entry *tower(Fixture *fixture, const char *left, const char *right) {
  Text text = {0};
  text_add(&text, "Definitions Real f0(Real x) = x;");
  for (int i = 0; i < 60; i++)
    text_format(&text, " Real f%d(Real x) = f%d(%s) + f%d(%s);", i + 1, i, left, i, right);
  text_add(&text, " End. Problem f60(1) > 0 End.");
  return archive_of(fixture, text_finish(&text, pool_arena(fixture->pool))).entries.items;
}

static void definitions_that_blow_up_are_refused(void **state) {
  assert_non_null(strstr(tower(*state, "x", "x")->faults.items[0].message, "limit of 4000000"));
  assert_non_null(
      strstr(tower(*state, "x + 1", "2*x")->faults.items[0].message, "limit of 1000000"));
}

static const char *repeated(Fixture *fixture, const char *piece, int count) {
  Text text = {0};
  for (int i = 0; i < count; i++) text_add(&text, piece);
  return text_finish(&text, pool_arena(fixture->pool));
}

static void definitions_nest_only_so_deep(void **state) {
  Text text = {0};
  text_add(&text, "SharedDefinitions Real f1 = 7;");
  for (int i = 1; i <= 1000; i++) text_format(&text, " Real f%d = f%d;", i + 1, i);
  text_add(&text, " End. Problem f1000 > 0 End. Lemma \"b\" Problem f1001 > 0 End. End.");
  const Entry *entries = archive_of(*state, text.bytes).entries.items;
  text_release(&text);
  assert_prints(*state, entries[0].theorem, "7 > 0");
  assert_non_null(strstr(entries[1].faults.items[0].message, "limit of 1000"));
}

static void reading_stops_after_very_many_syntax_errors(void **state) {
  const Archive archive = archive_of(*state, repeated(*state, "Lemma \"a\" #\n", 300));
  assert_int_equal(archive.entries.count, 200);
  assert_int_equal(archive.faults.items[0].position.line, 201);
}

static void a_fault_in_one_entry_does_not_stop_the_others(void **state) {
  static const char *const BROKEN[] = {
      "ArchiveEntry \"a\" Problem x > End. End.",
      "ArchiveEntry \"a\" Problem ((x > 0",
      "ArchiveEntry \"a\" Problem true End.",
      "ArchiveEntry \"a\" Problem x >",
      "ArchiveEntry \"a Problem true End. End.",
      "ArchiveEntry Problem true End. End.",
      "ArchiveEntry \"a\" End.",
      "ArchiveEntry \"a\" Description \"open. Problem true End. End.",
      "ArchiveEntry \"a\" Problem true End. Tactic \"t\" auto",
      "ArchiveEntry \"a\" Problem true End. Proof show _ {",
      "ArchiveEntry \"a\" Problem # End. /*\nArchiveEntry \"no\" */ End.",
  };
  for (size_t i = 0; i < COUNT_OF(BROKEN); i++) {
    const Archive archive = archive_of(
        *state, arena_format(pool_arena(((Fixture *)*state)->pool),
                             "%s\nArchiveEntry \"b\" Problem false End. End.", BROKEN[i]));
    assert_int_equal(archive.entries.count, 2);
    assert_int_equal(archive.entries.items[0].state, ENTRY_ERROR);
    assert_string_equal(archive.entries.items[1].name, "b");
    assert_prints(*state, archive.entries.items[1].theorem, "false");
  }
}

static void each_undeclared_name_is_reported_once(void **state) {
  const Archive archive = archive_of(*state, "Definitions Real a; End. Problem u + v > u End.");
  assert_int_equal(archive.entries.items[0].faults.count, 2);
}

static void every_entry_gets_a_name_of_its_own(void **state) {
  const Archive archive =
      archive_of(*state, "Problem true End.\n"
                         "Lemma \"a \\\"b\\\" \\\\ \\u{200b} \\x\" Problem true End. End.\n"
                         "Lemma \"test\" Problem true End. End.\n"
                         "Lemma \"\" Problem true End. End.\n"
                         "Lemma \"\\u{1b}\" Problem true End. End.");
  static const char *const NAMES[] = {"test", "a \"b\" \\ \u200b \\x", "test (line 3)",
                                      "entry (line 4)", "entry (line 5)"};
  assert_int_equal(archive.entries.count, COUNT_OF(NAMES));
  for (size_t i = 0; i < COUNT_OF(NAMES); i++) {
    assert_string_equal(archive.entries.items[i].name, NAMES[i]);
    assert_int_equal(archive.entries.items[i].state, i < 2 ? ENTRY_READY : ENTRY_ERROR);
  }
}

static void a_file_without_entries_has_one_fault(void **state) {
  static const char *const TEXTS[] = {"", " /* */\n", "\x1f\x8b\x08", "hello, world", "x > 0"};
  for (size_t i = 0; i < COUNT_OF(TEXTS); i++) {
    const Archive archive = archive_of(*state, TEXTS[i]);
    assert_int_equal(archive.entries.count, 0);
    assert_int_equal(archive.faults.count, 1);
  }
}

static void columns_count_characters_in_every_encoding(void **state) {
#define BYTES(string)                                                                              \
  { string, sizeof(string) - 1 }
  static const struct {
    const char *bytes;
    size_t length;
  } FILES[] = {
      BYTES("\xef\xbb\xbf\r\n/*\xc3\xa9*/\xc2\xa0#"),
      BYTES("\r/*\xe9*/\xa0#"),
      BYTES("\xff\xfe\r\0\n\0/\0*\0\x35\xd8\x65\xdc*\0/\0\t\0#\0"),
      BYTES("\0\n\0/\0*\x20\xac\0*\0/\0 \0#"),
  };
  for (size_t i = 0; i < COUNT_OF(FILES); i++) {
    const Archive archive =
        archive_parse(((Fixture *)*state)->pool, "test", FILES[i].bytes, FILES[i].length);
    assert_non_null(strstr(archive.faults.items[0].message, "found `#`"));
    assert_int_equal(archive.faults.items[0].position.line, 2);
    assert_int_equal(archive.faults.items[0].position.column, 7);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      FIXTURE_TEST(every_kind_of_header_and_block_is_read),
      FIXTURE_TEST(definitions_are_expanded_without_capture),
      FIXTURE_TEST(faults_in_names_and_definitions_are_errors),
      FIXTURE_TEST(a_symbol_without_a_body_is_unsupported_where_it_is_used),
      FIXTURE_TEST(an_entry_may_hide_a_shared_name_unless_it_uses_what_needs_it),
      FIXTURE_TEST(definitions_that_blow_up_are_refused),
      FIXTURE_TEST(definitions_nest_only_so_deep),
      FIXTURE_TEST(reading_stops_after_very_many_syntax_errors),
      FIXTURE_TEST(a_fault_in_one_entry_does_not_stop_the_others),
      FIXTURE_TEST(each_undeclared_name_is_reported_once),
      FIXTURE_TEST(every_entry_gets_a_name_of_its_own),
      FIXTURE_TEST(a_file_without_entries_has_one_fault),
      FIXTURE_TEST(columns_count_characters_in_every_encoding),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
