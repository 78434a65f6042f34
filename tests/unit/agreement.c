/* The exporter's rules and the verifier's agree on random steps: both refuse a step, or both give
   the same premises. Each step becomes a certificate that is valid only in the second case. */
#include "certify/writer.h"
#include "support/process.h"
#include "tests/semantics/cases.h"
#include "tests/support/fixture.h"

#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

enum { BATCH = 100 };

/* Closes the premise by steps that need the verifier to have the same one: a cut to each of its
   formulas, and a cut that takes as new each label that it lacks. */
static void probe(Goal *goal, Label last_label) {
  for (Label label = 1; label <= last_label; label++) {
    const Expr *expr = goal_expr(goal, label);
    const bool on_right = goal_on_right(goal, label);
    const Step cut = {.rule = RULE_CUT,
                      .formula = expr ? expr : expr_true(goal_pool(goal)),
                      .as = {expr ? 0 : label}};
    const Premises cases = derive(goal, cut);
    if (!expr)
      assert_true(derive_at(cases.first, RULE_TRUE_RIGHT, label).applied);
    else if (on_right)
      assert_true(derive_id(cases.second, cases.added, label));
    else
      assert_true(derive_id(cases.first, label, cases.added));
    goal = on_right ? cases.first : cases.second;
  }
  assert_true(derive_at(goal, RULE_FALSE_LEFT, ESCAPE_LABEL).applied);
}

/* Records the step though it was refused, and closes as many premises as it would have had. */
static void force(Goal *goal, Step *step) {
  static const struct {
    size_t premises, new_labels;
  } COUNTS[RULE_FORGET] = {
      [RULE_ID] = {0, 0},
      [RULE_TRUE_RIGHT] = {0, 0},
      [RULE_FALSE_LEFT] = {0, 0},
      [RULE_NOT_LEFT] = {1, 0},
      [RULE_NOT_RIGHT] = {1, 0},
      [RULE_AND_LEFT] = {1, 1},
      [RULE_AND_RIGHT] = {2, 0},
      [RULE_OR_LEFT] = {2, 0},
      [RULE_OR_RIGHT] = {1, 1},
      [RULE_IMPLIES_LEFT] = {2, 0},
      [RULE_IMPLIES_RIGHT] = {1, 1},
      [RULE_EQUIVALENCE] = {1, 0},
      [RULE_FORALL_RIGHT] = {1, 0},
      [RULE_EXISTS_LEFT] = {1, 0},
      [RULE_FORALL_LEFT] = {1, 0},
      [RULE_EXISTS_RIGHT] = {1, 0},
      [RULE_ASSIGN] = {1, 0},
      [RULE_ASSIGN_EQ] = {1, 1},
      [RULE_GHOST] = {1, 1},
      [RULE_SWAP] = {1, 0},
      [RULE_UNFOLD] = {1, 0},
      [RULE_DUAL] = {1, 0},
      [RULE_SPLIT] = {1, 0},
      [RULE_DX] = {1, 0},
      [RULE_MONO] = {1, 0},
      [RULE_LOOP] = {3, 1},
      [RULE_CON] = {3, 2},
      [RULE_DW] = {1, 1},
      [RULE_DC] = {2, 0},
      [RULE_DI] = {2, 1},
      [RULE_DG] = {2, 1},
      [RULE_SOLVE] = {1, 0},
      [RULE_DEFINE] = {1, 1},
      [RULE_ARITH] = {0, 0},
  };
  for (size_t i = 0; i < COUNTS[step->rule].new_labels; i++)
    step->as[i] = ++goal->derivation->last_label;
  Goal *closed = ARENA_NEW(pool_arena(goal_pool(goal)), Goal);
  *closed = *goal;
  assert_true(derive_at(closed, RULE_FALSE_LEFT, ESCAPE_LABEL).applied);
  goal->step = step;
  for (size_t i = 0; i < COUNTS[step->rule].premises; i++) goal->premises[i] = closed;
}

/* Returns whether the exporter takes the step. */
static bool write_case(const char *path, uint64_t *seed, Rule rule) {
  Pool *pool = pool_new();
  Case tried = case_random(pool, seed, rule);
  const bool applied = derive(tried.goal, tried.step).applied;
  const Label last_label = tried.derivation->last_label;
  if (!applied) force(tried.goal, &tried.step);
  for (size_t i = 0; applied && i < MAX_PREMISES && tried.goal->premises[i]; i++)
    probe(tried.goal->premises[i], last_label);

  Text xml = {0};
  text_add(&xml, "<certificate version=\"1\">\n");
  write_theorem(&xml, &(Entry){.name = rule_name(rule)}, tried.derivation);
  text_add(&xml, "</certificate>\n");
  const int file = open(path, O_WRONLY | O_CREAT | O_EXCL, 0600);
  assert_true(file >= 0 && write_all(file, xml.bytes, xml.length) && close(file) == 0);
  text_release(&xml);
  derivation_free(tried.derivation);
  pool_free(pool);
  return applied;
}

/* Returns how many steps of the batch were applied. A file that shows a fault is left in place. */
static size_t compare_batch(const char *folder, uint64_t *seed, Rule rule) {
  Arena arena = {0};
  const char *paths[BATCH];
  bool applied[BATCH];
  for (size_t i = 0; i < BATCH; i++) {
    paths[i] = arena_format(&arena, "%s/%03zu.kcert", folder, i);
    applied[i] = write_case(paths[i], seed, rule);
  }
  const char *command =
      arena_format(&arena, "\"${BUILD:-build}/kaisar-verify\" --json %s/* 2>/dev/null", folder);
  FILE *verifier = popen(command, "r");
  assert_non_null(verifier);
  Text output = {0};
  while (read_some(fileno(verifier), &output)) continue;
  pclose(verifier);

  size_t count = 0;
  const char *verdict = text_string(&output);
  for (size_t i = 0; i < BATCH; i++) {
    verdict = strstr(verdict, "\"valid\": ");
    assert_non_null(verdict);
    verdict += strlen("\"valid\": ");
    if (applied[i] != (*verdict == 't'))
      fail_msg("the exporter %s the step of %s, and the verifier says: %.300s",
               applied[i] ? "takes" : "refuses", paths[i], verdict);
    assert_int_equal(unlink(paths[i]), 0);
    count += applied[i];
  }
  text_release(&output);
  arena_release(&arena);
  return count;
}

static void exporter_and_verifier_agree_on_random_steps(void **state) {
  (void)state;
  char folder[] = "/tmp/kaisar-agreement-XXXXXX";
  assert_non_null(mkdtemp(folder));
  size_t tried = 0;
  size_t applied = 0;
  for (Rule rule = 0; rule < RULE_FORGET; rule++) {
    uint64_t seed = (uint64_t)rule << 40;
    const size_t before = applied;
    for (size_t i = 0; i < case_count(rule, BATCH); i += BATCH, tried += BATCH)
      applied += compare_batch(folder, &seed, rule);
    assert_true(applied > before);
  }
  assert_true(applied < tried);
  assert_int_equal(rmdir(folder), 0);
  print_message("# %zu steps tried, %zu applied\n", tried, applied);
}

int main(void) {
  const struct CMUnitTest tests[] = {cmocka_unit_test(exporter_and_verifier_agree_on_random_steps)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
