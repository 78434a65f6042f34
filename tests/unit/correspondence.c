/* The correspondence theorem: in a proof, `s(θ)` is the value that θ had in the state s.

   Each generated program has one final state, so it can be run on rationals while its proof is
   written. The proof then claims the values that the run saw, and, in a second version, others. */
#include "kaisar/kaisar.h"
#include "support/text.h"
#include "tests/support/reading.h"

#include <gmp.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { VARIABLES = 4, STATEMENTS = 6, PROGRAMS = 40 };

/* Half of them are spelled as ghosts are. */
static const char *const NAMES[VARIABLES] = {"x", "y", "x_1", "y_2"};

/* A value is the text of a rational. */
typedef struct {
  const char *name;
  const char *values[VARIABLES];
} State;

/* constant + factor*first*second, where `second` is VARIABLES if it is absent. */
typedef struct {
  int constant, factor;
  uint32_t first, second;
} Term;

/* A phrase of the proof, and the value that it must have from here on. */
typedef struct {
  const char *text, *value;
} Record;

typedef struct {
  Arena *arena;
  uint64_t seed;
  bool box, lies;
  Text program, proof;
  State now;
  VECTOR(State) states;
  VECTOR(Record) abbreviations;
  Term functional; /* what `F_` stands for, in any state */
  unsigned open_blocks, lies_told;
} Run;

#define FORMAT(...) arena_format(run->arena, __VA_ARGS__)

static uint32_t pick(Run *run, uint32_t bound) {
  return random_below(&run->seed, bound);
}

static uint32_t other_than(Run *run, uint32_t variable) {
  return (variable + 1 + pick(run, VARIABLES - 1)) % VARIABLES;
}

static const char *random_number(Run *run) {
  const uint32_t numerator = 1 + pick(run, 7);
  return FORMAT("%u/%u", numerator, 1 + pick(run, 3));
}

/* a + b*c */
static const char *add_product(const Run *run, const char *a, const char *b, const char *c) {
  const char *const texts[] = {a, b, c};
  mpq_t numbers[3];
  for (size_t i = 0; i < 3; i++) {
    mpq_init(numbers[i]);
    assert_int_equal(mpq_set_str(numbers[i], texts[i], 10), 0);
    mpq_canonicalize(numbers[i]);
  }
  mpq_mul(numbers[1], numbers[1], numbers[2]);
  mpq_add(numbers[0], numbers[0], numbers[1]);
  char *digits = mpq_get_str(NULL, 10, numbers[0]);
  const char *result = FORMAT("%s", digits);
  free(digits);
  mpq_clears(numbers[0], numbers[1], numbers[2], NULL);
  return result;
}

static Term random_term(Run *run) {
  static const int FACTORS[] = {-2, -1, 1, 3};
  Term term = {.constant = (int)pick(run, 5)};
  term.factor = FACTORS[pick(run, COUNT_OF(FACTORS))];
  term.first = pick(run, VARIABLES);
  term.second = pick(run, 4) ? VARIABLES : pick(run, VARIABLES);
  return term;
}

static Term term_without(Run *run, uint32_t variable) {
  Term term = random_term(run);
  while (term.first == variable || term.second == variable) term = random_term(run);
  return term;
}

static const char *spell(const Run *run, Term term) {
  return FORMAT("%d + (%d)*%s*%s", term.constant, term.factor, NAMES[term.first],
                term.second < VARIABLES ? NAMES[term.second] : "1");
}

static const char *evaluate(const Run *run, Term term, const State *state) {
  const char *second = term.second < VARIABLES ? state->values[term.second] : "1";
  return add_product(run, FORMAT("%d", term.constant), FORMAT("%d", term.factor),
                     add_product(run, "0", state->values[term.first], second));
}

static const char *name_state(Run *run) {
  run->now.name = FORMAT("s%zu", run->states.count);
  ARENA_PUSH(run->arena, run->states, run->now);
  text_format(&run->proof, "state %s;\n", run->now.name);
  return run->now.name;
}

static void open_block(Run *run, const char *opening) {
  text_format(&run->proof, "%s {\n", opening);
  run->open_blocks++;
}

/* A test that the run passes. */
static void test(Run *run, const char *left, const char *right) {
  text_format(&run->program, "?%s = %s; ", left, right);
  if (run->box)
    text_add(&run->proof, "assume _;\n");
  else
    open_block(run, FORMAT("case %s = _ => { show _ by R; } case _ =>", left));
}

static void assign(Run *run, uint32_t target, Term term) {
  text_format(&run->program, "%s := %s; ", NAMES[target], spell(run, term));
  text_format(&run->proof, "assign %s := _;\n", NAMES[target]);
  run->now.values[target] = evaluate(run, term, &run->now);
}

static void assignment(Run *run, uint32_t target) {
  assign(run, target, random_term(run));
}

static void any_value(Run *run, uint32_t target) {
  const Term term = run->box ? term_without(run, target) : random_term(run);
  text_format(&run->program, "%s := *; ", NAMES[target]);
  text_format(&run->proof, "assign %s := *%s;\n", NAMES[target],
              run->box ? "" : FORMAT(" with %s", spell(run, term)));
  if (run->box) test(run, NAMES[target], spell(run, term));
  run->now.values[target] = evaluate(run, term, &run->now);
}

/* The states on both sides of the assignment are named inside the first block. */
static void assignment_in_after(Run *run, uint32_t target) {
  const Term term = random_term(run);
  text_add(&run->proof, "after {\n");
  const char *before = name_state(run);
  assign(run, target, term);
  name_state(run);
  open_block(
      run, FORMAT("show _ by R; } have %s = %s(%s) then", NAMES[target], before, spell(run, term)));
}

/* Only the second branch can run. */
static void choice(Run *run, uint32_t target) {
  const uint32_t tested = pick(run, VARIABLES);
  text_format(&run->program, "{?%s > %s; %s := *; ++ ", NAMES[tested], run->now.values[tested],
              NAMES[other_than(run, target)]);
  if (run->box) text_add(&run->proof, "case {?_; _} => { assume no: _; focus no; show _ by R; }\n");
  open_block(run, FORMAT("case {%s := _;} =>", NAMES[target]));
  assignment(run, target);
  text_add(&run->program, "} ");
}

/* Moves the target at a constant rate, until the clock t has the given value. */
static void keep_pace(Run *run, uint32_t target, Term rate, const char *until) {
  const char *start = name_state(run);
  text_format(&run->proof, "inv %s = %s(%s) + t*(%s);\nfinally\n", NAMES[target], start,
              NAMES[target], spell(run, rate));
  test(run, "t", until);
}

static void flow(Run *run, uint32_t target) {
  const Term rate = term_without(run, target);
  const char *duration = random_number(run);
  text_format(&run->program, "t := 0; {%s' = %s, t' = 1} ", NAMES[target], spell(run, rate));
  if (!run->box) {
    text_format(&run->proof, "solve for %s;\n", duration);
  } else if (pick(run, 2)) {
    text_add(&run->proof, pick(run, 2) ? "solve;\n" : "solve time: d >= 0;\n");
    test(run, "t", duration);
  } else {
    text_add(&run->proof, "assign t := 0;\n");
    keep_pace(run, target, rate, duration);
  }
  run->now.values[target] =
      add_product(run, run->now.values[target], duration, evaluate(run, rate, &run->now));
}

static void loop(Run *run, uint32_t target) {
  const Term step = term_without(run, target);
  const char *name = NAMES[target];
  const uint32_t rounds = pick(run, 3);
  text_format(&run->program, "t := 0; {%s := %s + (%s); t := t + 1;}* ", name, name,
              spell(run, step));
  text_add(&run->proof, "assign t := 0;\n");
  if (run->box) keep_pace(run, target, step, FORMAT("%u", rounds));
  for (uint32_t i = 0; i < rounds; i++) {
    if (!run->box) open_block(run, "case {_} =>");
    if (!run->box) text_add(&run->proof, "assign t := _;\n");
    run->now.values[target] =
        add_product(run, run->now.values[target], "1", evaluate(run, step, &run->now));
    if (!run->box) name_state(run);
  }
  if (!run->box) open_block(run, "case not(<_><{_}*>_) =>");
}

static void abbreviate(Run *run) {
  const Term term = random_term(run);
  const Record record = {FORMAT("a%zu_", run->abbreviations.count), evaluate(run, term, &run->now)};
  text_format(&run->proof, "let %s = %s;\n", record.text, spell(run, term));
  ARENA_PUSH(run->arena, run->abbreviations, record);
}

/* The claim stands in a block of its own, so that it neither helps nor poisons later ones. */
static void claim(Run *run) {
  const State *state = &run->states.items[pick(run, (uint32_t)run->states.count)];
  const uint32_t form = pick(run, 5);
  const Term term = form == 0 ? run->functional : random_term(run);
  const char *inside = form == 0 ? "F_" : spell(run, term);
  Record record = {FORMAT("%s(%s)", state->name, inside), evaluate(run, term, state)};
  if (form == 1) record = run->abbreviations.items[pick(run, (uint32_t)run->abbreviations.count)];
  const char *error = random_number(run);
  const char *value = add_product(run, record.value, error, run->lies ? "1" : "0");
  text_format(&run->proof, "have true { have claimed: %s by R; show _; }\n",
              form == 2 ? FORMAT("%s(%s = %s)", state->name, inside, value)
                        : FORMAT("%s = %s", record.text, value));
  run->lies_told += run->lies;
}

static const char *write_entry(Run *run) {
  static void (*const KINDS[])(Run *, uint32_t) = {
      assignment, assignment, any_value, assignment_in_after, choice, flow, loop};
  Text start = {0};
  for (uint32_t i = 0; i < VARIABLES; i++) {
    run->now.values[i] = random_number(run);
    text_format(&start, "%s%s = %s", i ? " & " : "", NAMES[i], run->now.values[i]);
  }
  run->functional = random_term(run);
  text_format(&run->proof, "assume _;\nlet any(F_) = any(%s);\n", spell(run, run->functional));
  name_state(run);
  abbreviate(run);
  for (unsigned i = 0; i < STATEMENTS; i++) {
    const uint32_t kind = pick(run, COUNT_OF(KINDS));
    KINDS[kind](run, pick(run, VARIABLES));
    if (pick(run, 3) > 0) name_state(run);
    if (pick(run, 4) == 0) abbreviate(run);
    if (pick(run, 3) == 0) claim(run);
  }
  for (unsigned i = 0; i < 4; i++) claim(run);
  text_add(&run->proof, "show _ by R;\n");
  for (; run->open_blocks > 0; run->open_blocks--) text_add_char(&run->proof, '}');
  return FORMAT("Problem %s ->\n%c%s%c x = %s End.\nProof\n%sEnd.", text_finish(&start, run->arena),
                run->box ? '[' : '<', text_finish(&run->program, run->arena), run->box ? ']' : '>',
                run->now.values[0], text_finish(&run->proof, run->arena));
}

static void check_program(uint64_t seed, bool lies) {
  void *state = NULL;
  fixture_setup(&state);
  Fixture *fixture = state;
  Run run = {pool_arena(fixture->pool), seed << 32, .box = seed % 2 == 0, .lies = lies};
  const char *text = write_entry(&run);
  const Entry *entry = entry_of(fixture, text);
  Derivation *derivation = derivation_new(fixture->pool, entry->theorem);
  const Failures failures = kaisar_elaborate(&(Search){INFINITY}, entry, derivation);
  bool as_expected =
      failures.count == run.lies_told && (lies || !goal_first_open(derivation->root));
  for (size_t i = 0; lies && i < failures.count; i++)
    as_expected &= strncmp(failures.items[i].diagnostic.message, "`claimed`", 9) == 0;
  if (!as_expected) {
    fprintf(stderr, "%s\n", text);
    fail_msg("seed %u has %zu failures", (unsigned)seed, failures.count);
  }
  derivation_free(derivation);
  fixture_teardown(&state);
}

/* PROGRAMS in the environment asks for a longer run. */
static void check_programs(bool lies) {
  const char *wanted = getenv("PROGRAMS");
  const uint64_t count = wanted ? strtoull(wanted, NULL, 10) : PROGRAMS;
  for (uint64_t seed = 1; seed <= count; seed++) check_program(seed, lies);
}

static void a_nominal_has_the_value_that_the_run_saw(void **state) {
  (void)state;
  check_programs(false);
}

static void a_nominal_has_no_other_value(void **state) {
  (void)state;
  check_programs(true);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_nominal_has_the_value_that_the_run_saw),
      cmocka_unit_test(a_nominal_has_no_other_value),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
