/* Sets, maps, escaping and child processes. */
#include "support/clock.h"
#include "support/escape.h"
#include "support/process.h"
#include "support/wire.h"
#include "tests/support/fixture.h"

#include <math.h>
#include <signal.h>
#include <unistd.h>

enum { UNIVERSE = 300 };

static Set random_set(Arena *arena, uint64_t *seed, bool members[UNIVERSE]) {
  Set set = NULL;
  const uint32_t range = 1 + random_below(seed, UNIVERSE);
  for (uint32_t left = random_below(seed, 12); left > 0; left--) {
    const uint32_t member = random_below(seed, range);
    members[member] = random_below(seed, 4) > 0;
    set = members[member] ? set_add(arena, set, member) : set_remove(arena, set, member);
  }
  return set;
}

static void sets_agree_with_arrays_of_flags(void **state) {
  Arena *arena = pool_arena(((Fixture *)*state)->pool);
  for (uint64_t seed = 0, round = 0; round < 500; round++) {
    bool in_a[UNIVERSE] = {false};
    bool in_b[UNIVERSE] = {false};
    const Set a = random_set(arena, &seed, in_a);
    const Set b = random_set(arena, &seed, in_b);
    const Set either = set_union(arena, a, b);
    const Set both = set_intersection(arena, a, b);
    const Set only_a = set_difference(arena, a, b);
    size_t count = 0;
    for (uint32_t i = 0; i < UNIVERSE; i++) {
      assert_int_equal(set_has(either, i), in_a[i] || in_b[i]);
      assert_int_equal(set_has(both, i), in_a[i] && in_b[i]);
      assert_int_equal(set_has(only_a, i), in_a[i] && !in_b[i]);
      assert_int_equal(set_next(a, i) == i, in_a[i]);
      count += in_a[i];
    }
    assert_int_equal(set_count(a), count);
    assert_int_equal(set_meets(a, b), both != NULL);
    assert_int_equal(set_includes(b, a), only_a == NULL);
  }
}

static void a_map_keeps_the_last_value_of_each_key(void **state) {
  (void)state;
  Map map = {0};
  for (size_t key = 0; key < 1000; key++) map_put_number(&map, key * 64, key + 1);
  map_put_number(&map, 0, 77);
  assert_int_equal(map_get_number(&map, 0), 77);
  for (size_t key = 1; key < 1000; key++) assert_int_equal(map_get_number(&map, key * 64), key + 1);
  assert_int_equal(map_get_number(&map, 1), 0);
  map_release(&map);
}

static void escaped_text_stays_text(void **state) {
  (void)state;
  static const struct {
    Escape escape;
    const char *text, *escaped;
  } CASES[] = {
      {ESCAPE_JSON, "a\"\\\n\033é", "a\\\"\\\\\\n\\u001bé"},
      {ESCAPE_JSON, "\xff\xc0\x80\xed\xa0", "\uFFFD\uFFFD\uFFFD\uFFFD\uFFFD"},
      {ESCAPE_XML, "</a>&\"\n\r\001", "&lt;/a&gt;&amp;\"\n&#13;\uFFFD"},
      {ESCAPE_ATTRIBUTE, "\"'\t\n", "&#34;&#39;&#9;&#10;"},
      {ESCAPE_LINE, "\033[2J\n\xe2\x80\x8f", "\\u{1b}[2J\\u{a}\\u{200f}"},
      {ESCAPE_LINES, "a\n\rb", "a\n\\u{d}b"},
  };
  for (size_t i = 0; i < COUNT_OF(CASES); i++) {
    Text text = {0};
    text_add_escaped(&text, CASES[i].escape, CASES[i].text);
    assert_string_equal(text_string(&text), CASES[i].escaped);
    text_release(&text);
  }
}

static void reply_at_length(Text *reply, void *argument) {
  for (uint32_t i = 0; i < 100000; i++) wire_put_number(reply, i);
  wire_put_string(reply, argument);
}

static void a_reply_longer_than_a_pipe_arrives_whole(void **state) {
  Arena *arena = pool_arena(((Fixture *)*state)->pool);
  Child child = child_start(reply_at_length, "the end", INFINITY);
  children_wait(&child, 1, INFINITY);
  assert_int_equal(child.state, CHILD_REPLIED);
  WireReader reader = {.wire = &child.reply};
  for (uint32_t i = 0; i < 100000; i++) assert_int_equal(wire_number(&reader), i);
  assert_string_equal(wire_string(&reader, arena), "the end");
  assert_null(wire_string(&reader, arena));
  text_release(&child.reply);
}

static void misbehave(Text *reply, void *argument) {
  text_add(reply, "unfinished");
  switch (*(const ChildState *)argument) {
  case CHILD_OVERDUE: pause(); break;
  case CHILD_OUT_OF_MEMORY: out_of_memory();
  default: _exit(0);
  }
}

static void a_child_that_hangs_exits_or_runs_out_of_memory_is_told_apart(void **state) {
  (void)state;
  ChildState endings[] = {CHILD_OVERDUE, CHILD_OUT_OF_MEMORY, CHILD_CRASHED};
  for (size_t i = 0; i < COUNT_OF(endings); i++) {
    const double deadline = endings[i] == CHILD_OVERDUE ? clock_seconds() : INFINITY;
    Child child = child_start(misbehave, &endings[i], deadline);
    children_wait(&child, 1, INFINITY);
    assert_int_equal(child.state, endings[i]);
    assert_int_equal(kill(child.pid, 0), -1);
    text_release(&child.reply);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      FIXTURE_TEST(sets_agree_with_arrays_of_flags),
      FIXTURE_TEST(a_map_keeps_the_last_value_of_each_key),
      FIXTURE_TEST(escaped_text_stays_text),
      FIXTURE_TEST(a_reply_longer_than_a_pipe_arrives_whole),
      FIXTURE_TEST(a_child_that_hangs_exits_or_runs_out_of_memory_is_told_apart),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
