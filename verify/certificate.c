/* The elements of a certificate (section 2), and the course of a proof (section 5). */
#include "certificate.h"

#include "attribute.h"
#include "operations.h"
#include "polynomial.h"
#include "print.h"
#include "rules.h"
#include "witness.h"
#include "xml.h"

#include <string.h>

/* Where the reading stands. A leaf is a row, a witness's line, or a step other than `arith`. */
typedef enum {
  OUTSIDE,
  IN_CERTIFICATE,
  BEFORE_EXPRESSIONS,
  IN_EXPRESSIONS,
  BEFORE_PROOF,
  IN_PROOF,
  IN_ARITH,
  AFTER_PROOF
} Place;

static struct {
  Place place;
  enum { NO_LEAF, IN_LEAF, IN_NOTE } leaf;
  Verdict verdict;
  Table names;
  Theorem *theorem; /* the one being read, once it has a name */
  const Rule *rule; /* of the step being read */
  FILE *trace;
  Text traced;
} reading;

static bool is(const char *a, const char *b) {
  return a[0] == b[0] && strcmp(a, b) == 0;
}

static void start_certificate(void) {
  const Value version = attribute("version");
  REQUIRE(version.length == 1 && version.text[0] == '1',
          "the format's version is '%.*s', and this verifier knows only version 1",
          (int)(version.length < 40 ? version.length : 40), version.text);
}

static void start_theorem(void) {
  const Value name = attribute("name");
  REQUIRE(name.length > 0, "a theorem's name must not be empty");
  LIMIT(name.length, MAX_NAME_BYTES, "bytes in a theorem's name");
  PUSH(reading.verdict.theorems, (Theorem){0});
  Theorem *theorem = &reading.verdict.theorems.items[reading.verdict.theorems.count - 1];
  text_add(&theorem->name, name.text, name.length);
  print_escaped(&theorem->printed_name, theorem->name.items, AS_NAME);
  reading.theorem = theorem;
  bool *taken = intern(&reading.names, sizeof *taken, name.text, name.length);
  REQUIRE(!*taken, "a theorem's name must differ from the others");
  *taken = true;
}

static void start_row(const char *element) {
  Kind kind = NUMBER;
  while (kind < EQUATION && !is(SHAPES[kind].element, element)) kind++;
  REQUIRE(kind < EQUATION, "'%.40s' is no expression", element);
  read_row(kind);
}

/* The formula that is printed is the very one that is put on the stack. */
static void start_proof(void) {
  Expr *formula = as_row(attribute("formula"), FORMULA);
  Text *statement = &reading.theorem->statement;
  print_expression(statement, formula);
  LIMIT(statement->count, MAX_STATEMENT_BYTES, "bytes in a printed statement");
  spend(8 * statement->count);
  premise(NULL);
  put(1, RIGHT, formula);
}

static void trace_side(Side side) {
  for (Label label = 1; label < goal_label_bound(); label++) {
    const Member member = goal_at(label);
    if (!member.formula || member.side != side) continue;
    reading.traced.count = 0;
    print_expression(&reading.traced, member.formula);
    fprintf(reading.trace, "  %u: %s%s\n", label, reading.traced.items,
            reading.traced.count > MAX_STATEMENT_BYTES ? " ..." : "");
  }
}

static void trace_step(void) {
  fprintf(reading.trace, "line %d, theorem \"%s\", step %zu (%s)\n", xml_line(),
          reading.theorem->printed_name.items, reading.theorem->steps, reading.rule->step);
  trace_side(LEFT);
  fputs("  |-\n", reading.trace);
  trace_side(RIGHT);
}

static void start_step(const char *element) {
  reading.rule = rule_named(element);
  reading.theorem->steps++;
  REQUIRE(reading.rule, "step %zu is '%.40s', which is no rule", reading.theorem->steps, element);
  REQUIRE(goals_left() > 0, "no goal is left for this step");
  goal_pop();
  if (reading.trace) trace_step();
  reading.rule->apply();
  goal_push_premises();
}

static void start_note(void) {
  static const char *const NAMES[] = {"kind",  "name",     "line", "column",
                                      "label", "variable", "state"};
  const Place place = reading.place;
  REQUIRE(place != OUTSIDE && place != IN_EXPRESSIONS && place != IN_ARITH,
          "a note must be a child of 'certificate', 'theorem' or 'proof'");
  for (size_t i = 0; i < COUNT(NAMES); i++)
    if (has_attribute(NAMES[i])) attribute(NAMES[i]);
}

static void enter(const char *element, const char *expected, Place place) {
  REQUIRE(is(element, expected), "'%s' must come here, not '%.40s'", expected, element);
  reading.place = place;
}

static void on_start(const char *element) {
  REQUIRE(reading.leaf == NO_LEAF, "'%.40s' is within an element that can hold none", element);
  if (is(element, "note")) {
    start_note();
    reading.leaf = IN_NOTE;
    return;
  }
  switch (reading.place) {
  case OUTSIDE:
    enter(element, "certificate", IN_CERTIFICATE);
    start_certificate();
    return;
  case IN_CERTIFICATE:
    enter(element, "theorem", BEFORE_EXPRESSIONS);
    start_theorem();
    return;
  case BEFORE_EXPRESSIONS: enter(element, "expressions", IN_EXPRESSIONS); return;
  case BEFORE_PROOF:
    enter(element, "proof", IN_PROOF);
    start_proof();
    return;
  case AFTER_PROOF: enter(element, "note", AFTER_PROOF); return;
  case IN_EXPRESSIONS: start_row(element); break;
  case IN_PROOF: start_step(element); break;
  case IN_ARITH: witness_line(element); break;
  }
  if (reading.place == IN_PROOF && is(element, "arith"))
    reading.place = IN_ARITH;
  else
    reading.leaf = IN_LEAF;
}

/* Theorems share nothing. */
static void release_theorem(void) {
  witness_release();
  goals_release();
  rows_release();
  polynomials_release();
  operations_release();
  expressions_release();
  sets_release();
  work_start_theorem();
}

static void on_end(void) {
  if (reading.leaf != NO_LEAF) {
    reading.leaf = NO_LEAF;
  } else if (reading.place == IN_ARITH) {
    witness_end();
    reading.place = IN_PROOF;
  } else if (reading.place == IN_EXPRESSIONS) {
    reading.place = BEFORE_PROOF;
  } else if (reading.place == IN_PROOF) {
    REQUIRE(goals_left() == 0, "no goal may be left, but after step %zu the stack has %zu",
            reading.theorem->steps, goals_left());
    reading.place = AFTER_PROOF;
  } else if (reading.place == IN_CERTIFICATE) {
    REQUIRE(reading.verdict.theorems.count > 0, "a certificate must hold a theorem");
    reading.place = OUTSIDE;
  } else {
    REQUIRE(reading.place == AFTER_PROOF, "a theorem must hold 'expressions' and 'proof'");
    release_theorem();
    reading.theorem = NULL;
    reading.place = IN_CERTIFICATE;
  }
  if (reading.place != IN_ARITH) reading.rule = NULL;
}

static void on_text(void) {
  REQUIRE(reading.leaf == IN_NOTE, "text may stand only in a note");
}

void certificates_initialize(void) {
  memory_count_numbers();
  polynomials_initialize();
}

static Verdict rejected(void) {
  Text error = {0};
  text_format(&error, "line %d", xml_line());
  if (reading.theorem) text_format(&error, ", theorem \"%s\"", reading.theorem->printed_name.items);
  if (reading.rule)
    text_format(&error, ", step %zu (%s)", reading.theorem->steps, reading.rule->step);
  text_format(&error, ": ");
  print_escaped(&error, rejection(), AS_IS);
  verdict_release(&reading.verdict);
  return (Verdict){.valid = false, .error = error};
}

Verdict certificate_check(FILE *file, FILE *trace) {
  static const Events EVENTS = {on_start, on_end, on_text};
  memset(&reading, 0, sizeof reading);
  reading.trace = trace;
  work_start_file();
  reading.verdict.valid = xml_read(file, &EVENTS);
  release_theorem();
  table_release(&reading.names);
  RELEASE(reading.traced);
  return reading.verdict.valid ? reading.verdict : rejected();
}

void verdict_release(Verdict *verdict) {
  for (size_t i = 0; i < verdict->theorems.count; i++) {
    RELEASE(verdict->theorems.items[i].name);
    RELEASE(verdict->theorems.items[i].printed_name);
    RELEASE(verdict->theorems.items[i].statement);
  }
  RELEASE(verdict->theorems);
  RELEASE(verdict->error);
}
