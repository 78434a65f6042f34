/* The printed form: what either program prints is read back as the same expression. */
#include "certify/writer.h"
#include "syntax/print.h"
#include "tests/support/reading.h"

#include <stdio.h>
#include <string.h>

enum { THEOREMS = 400 };

typedef struct {
  Pool *pool;
  uint64_t seed;
} Generator;

static const Expr *random_formula(Generator *generator, unsigned depth);

static uint32_t pick(Generator *generator, uint32_t bound) {
  return random_below(&generator->seed, bound);
}

static ExprKind pick_kind(Generator *generator, ExprKind first, ExprKind last) {
  return (ExprKind)(first + pick(generator, last - first + 1));
}

/* Most of these mean something elsewhere in the grammar. */
static const Expr *random_variable(Generator *generator) {
  static const char *const NAMES[] = {
      "x",      "y_1",    "z_",
      "R",      "B",      "e",
      "d",      "old",    "sin",
      "Proof",  "Tactic", "Lemma",
      "Import", "not",    "a_name_that_takes_up_a_good_part_of_any_line_that_it_is_on"};
  return expr_variable(generator->pool, NAMES[pick(generator, COUNT_OF(NAMES))]);
}

static const Expr *random_term(Generator *generator, unsigned depth) {
  static const char *const NUMBERS[] = {"0", "1", "2", "0.5", "10.025", "98765432109876543210"};
  Pool *pool = generator->pool;
  const ExprKind kind = pick_kind(generator, EXPR_NUMBER, depth > 0 ? EXPR_MAX : EXPR_VARIABLE);
  if (kind == EXPR_NUMBER) return expr_decimal(pool, NUMBERS[pick(generator, COUNT_OF(NUMBERS))]);
  if (kind == EXPR_VARIABLE) return random_variable(generator);
  const Expr *first = random_term(generator, depth - 1);
  if (kind == EXPR_POWER) return expr_power(pool, first, pick(generator, 5));
  if (kind == EXPR_ROOT) return expr_root(pool, first, 2 + pick(generator, 3));
  const bool is_unary = kind == EXPR_NEGATE || kind == EXPR_INVERSE || kind == EXPR_ABS;
  return expr_make(pool, kind, first, is_unary ? NULL : random_term(generator, depth - 1));
}

static const Expr *random_ode(Generator *generator, unsigned depth) {
  Pool *pool = generator->pool;
  const Expr *equations = NULL;
  for (uint32_t left = 1 + pick(generator, 3); left > 0; left--) {
    const Expr *variable = random_variable(generator);
    if (equations && set_has(equations->may_bind, variable->index)) continue;
    const Expr *equation = expr_make(pool, EXPR_EQUATION, variable, random_term(generator, 2));
    equations = expr_make(pool, EXPR_LIST, equation, equations);
  }
  return expr_make(pool, EXPR_ODE, equations, random_formula(generator, depth));
}

static const Expr *random_program(Generator *generator, unsigned depth) {
  Pool *pool = generator->pool;
  const ExprKind kind = pick_kind(generator, EXPR_ASSIGN, depth > 0 ? EXPR_ODE : EXPR_ANY);
  if (kind == EXPR_ODE) return random_ode(generator, depth - 1);
  if (kind == EXPR_TEST) return expr_make(pool, kind, random_formula(generator, depth - 1), NULL);
  const Expr *first =
      kind <= EXPR_ANY ? random_variable(generator) : random_program(generator, depth - 1);
  if (kind == EXPR_ASSIGN) return expr_make(pool, kind, first, random_term(generator, 2));
  const bool is_unary = kind == EXPR_ANY || kind == EXPR_REPEAT;
  return expr_make(pool, kind, first, is_unary ? NULL : random_program(generator, depth - 1));
}

static const Expr *random_formula(Generator *generator, unsigned depth) {
  Pool *pool = generator->pool;
  const ExprKind kind = depth > 0 && pick(generator, 5) > 0
                            ? pick_kind(generator, EXPR_NOT, EXPR_DIAMOND)
                            : pick_kind(generator, EXPR_TRUE, EXPR_GREATER_EQUAL);
  if (kind <= EXPR_FALSE) return expr_make(pool, kind, NULL, NULL);
  const Expr *first = kind < EXPR_NOT           ? random_term(generator, 4)
                      : kind <= EXPR_EQUIVALENT ? random_formula(generator, depth - 1)
                      : kind <= EXPR_EXISTS     ? random_variable(generator)
                                                : random_program(generator, depth - 1);
  if (kind < EXPR_NOT) return expr_make(pool, kind, first, random_term(generator, 2));
  return expr_make(pool, kind, first,
                   kind == EXPR_NOT ? NULL : random_formula(generator, depth - 1));
}

static void assert_reads_back(Fixture *fixture, const char *text, const Entry *entries) {
  const Archive archive = archive_of(fixture, text);
  assert_int_equal(archive.faults.count, 0);
  assert_int_equal(archive.entries.count, THEOREMS);
  for (size_t i = 0; i < THEOREMS; i++) {
    const Entry *entry = &archive.entries.items[i];
    if (!entry->theorem || entry->theorem->bare != entries[i].theorem)
      fail_msg("%s", entry->excerpt);
    assert_string_equal(entry->name, entries[i].name);
  }
}

/* Theorems of the form P -> P, and the text that the exporter prints for them. */
static const char *random_theorems(Pool *pool, uint64_t seed, Entry entries[THEOREMS]) {
  Generator generator = {pool, seed};
  Text text = {0};
  for (unsigned i = 0; i < THEOREMS; i++) {
    const Expr *formula = random_formula(&generator, i % 7);
    entries[i] = (Entry){.name = arena_format(pool_arena(pool), "\"%u\" \\u{a} é\t\n\u200b\\", i),
                         .theorem = expr_make(pool, EXPR_IMPLIES, formula, formula)};
    if (i > 0) text_add_char(&text, '\n');
    assert_true(print_theorem(&text, entries[i].name, entries[i].theorem));
  }
  return text_finish(&text, pool_arena(pool));
}

static void what_the_exporter_prints_is_read_back(void **state) {
  Fixture *fixture = *state;
  Entry entries[THEOREMS];
  for (uint64_t round = 1; round <= 3; round++)
    assert_reads_back(fixture, random_theorems(fixture->pool, round << 32, entries), entries);
}

static void write_trivial_proofs(Pool *pool, FILE *file, const Entry *entries) {
  Text xml = {0};
  for (size_t i = 0; i < THEOREMS; i++) {
    Derivation *derivation = derivation_new(pool, entries[i].theorem);
    const Premises premises = derive_at(derivation->root, RULE_IMPLIES_RIGHT, 1);
    assert_true(derive_id(premises.first, premises.added, 1));
    write_theorem(&xml, &entries[i], derivation);
    derivation_free(derivation);
  }
  Text certificate = write_certificate((const char *[]){xml.bytes}, 1);
  assert_int_equal(fwrite(certificate.bytes, 1, certificate.length, file), certificate.length);
  text_release(&certificate);
  text_release(&xml);
}

static const char *verifier_output(Pool *pool, const Entry *entries) {
  FILE *certificate = tmpfile();
  assert_non_null(certificate);
  write_trivial_proofs(pool, certificate, entries);
  rewind(certificate);
  FILE *verifier = popen(arena_format(pool_arena(pool), "\"${BUILD:-build}/kaisar-verify\" - <&%d",
                                      fileno(certificate)),
                         "r");
  assert_non_null(verifier);
  Text output = {0};
  for (int byte; (byte = getc(verifier)) != EOF;) text_add_char(&output, (char)byte);
  assert_int_equal(pclose(verifier), 0);
  fclose(certificate);
  return text_finish(&output, pool_arena(pool));
}

static void the_verifier_prints_the_same_and_that_is_read_back(void **state) {
  Fixture *fixture = *state;
  Entry entries[THEOREMS];
  const char *expected = random_theorems(fixture->pool, 0, entries);
  const char *output = verifier_output(fixture->pool, entries);
  assert_reads_back(fixture, output, entries);
  assert_int_equal(strncmp(output, expected, strlen(expected)), 0);
}

static void a_long_statement_breaks_at_its_loosest_connective(void **state) {
  const Expr *statement = formula_of(
      *state, "position >= 0 & velocity >= 0 & braking > 0 -> [{{acceleration := -braking; ++ "
              "acceleration := 0;} {position' = velocity, velocity' = acceleration & velocity >= "
              "0}}*] position >= 0");
  Text text = {0};
  assert_true(print_theorem(&text, "car", statement));
  assert_string_equal(text.bytes,
                      "Theorem \"car\"\nProblem\n"
                      "  position >= 0 & velocity >= 0 & braking > 0\n"
                      "  -> [{{acceleration := -braking; ++ acceleration := 0;}\n"
                      "      {position' = velocity, velocity' = acceleration & velocity >= 0}}*]\n"
                      "  (position >= 0)\n"
                      "End.\nEnd.\n");
  text_release(&text);
}

static void printing_a_shared_expression_stops_at_the_limit(void **state) {
  Pool *pool = ((Fixture *)*state)->pool;
  const Expr *term = expr_variable(pool, "x");
  for (int i = 0; i < 100; i++) term = expr_make(pool, EXPR_ADD, term, term);
  Text text = {0};
  assert_false(print_expr(&text, term, 10));
  assert_string_equal(text.bytes, "x + x + (x...");
  text_release(&text);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      FIXTURE_TEST(what_the_exporter_prints_is_read_back),
      FIXTURE_TEST(the_verifier_prints_the_same_and_that_is_read_back),
      FIXTURE_TEST(a_long_statement_breaks_at_its_loosest_connective),
      FIXTURE_TEST(printing_a_shared_expression_stops_at_the_limit),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
