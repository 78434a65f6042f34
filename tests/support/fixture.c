/* What unit tests share. */
#include "tests/support/fixture.h"

#include "syntax/archive.h"
#include "syntax/print.h"

#include <string.h>

int fixture_setup(void **state) {
  Fixture *fixture = allocate(1, sizeof *fixture);
  fixture->pool = pool_new();
  *state = fixture;
  return 0;
}

int fixture_teardown(void **state) {
  Fixture *fixture = *state;
  for (size_t i = 0; i < fixture->derivations.count; i++)
    derivation_free(fixture->derivations.items[i]);
  pool_free(fixture->pool);
  free(fixture);
  return 0;
}

const Expr *formula_of(Fixture *fixture, const char *text) {
  const char *source =
      arena_format(pool_arena(fixture->pool), "ArchiveEntry \"test\" Problem %s End. End.", text);
  const Archive archive = archive_parse(fixture->pool, "test.kaisar", source, strlen(source));
  assert_int_equal(archive.entries.count, 1);
  const Entry *entry = &archive.entries.items[0];
  if (entry->state != ENTRY_READY) fail_msg("%s: %s", text, entry->faults.items[0].message);
  return entry->theorem;
}

const Expr *term_of(Fixture *fixture, const char *text) {
  return formula_of(fixture, arena_format(pool_arena(fixture->pool), "%s = 0", text))->part[0];
}

Goal *goal_of(Fixture *fixture, const char *text) {
  Derivation *derivation = derivation_new(fixture->pool, formula_of(fixture, text));
  ARENA_PUSH(pool_arena(fixture->pool), fixture->derivations, derivation);
  return derivation->root;
}

void assert_prints(Fixture *fixture, const Expr *expr, const char *text) {
  assert_string_equal(expr ? show_expr(fixture->pool, expr) : "nothing", text);
}

uint32_t random_below(uint64_t *seed, uint32_t bound) {
  ++*seed;
  return (uint32_t)(hash_mix(hash_mix(0, *seed), *seed) >> 16) % bound;
}
