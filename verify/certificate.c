/* The elements of a certificate (section 2), and the course of a proof (section 5). */
#include "verifier.h"

/* Where the reading stands. A leaf is a row, a witness's line, or a step other than `arith`. */
typedef enum {
  OUTSIDE,
  IN_CERTIFICATE,
  IN_THEOREM,
  IN_TABLE,
  AFTER_TABLE,
  IN_PROOF,
  IN_ARITH,
  AFTER_PROOF
} Place;

static struct Reading {
  Place place;
  enum { NO_LEAF, IN_LEAF, IN_NOTE } leaf;
  Table names;
  Theorem *first, **link; /* the proved theorems, and where the next one goes */
  Theorem *theorem;       /* the one being read, once it has a name */
  const Rule *rule;       /* of the step being read */
  FILE *trace;
} reading;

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
  Theorem *theorem =
      intern(&for_file, &reading.names, offsetof(Theorem, name), name.text, name.length);
  reading.theorem = theorem;
  REQUIRE(!theorem->statement, "a theorem's name must differ from the others");
}

/* The formula that is printed is the very one that is put on the stack. */
static void start_proof(void) {
  Expr *formula = as_row(attribute("formula"), FORMULA);
  const Text *statement = printed(formula);
  LIMIT(statement->count, MAX_STATEMENT_BYTES, "bytes in a printed statement");
  spend(8 * statement->count);
  reading.theorem->statement = copy_text(&for_file, statement->items, statement->count);
  goal_push((Premise){.listed = {{1, RIGHT, formula}}});
}

/* Good until the next call. */
static Text *position(void) {
  static Text text;
  const Theorem *theorem = reading.theorem;
  text.count = 0;
  text_format(&text, "line %d", xml_line());
  if (theorem) text_format(&text, ", theorem \"%s\"", escaped(theorem->name, AS_NAME));
  if (theorem && reading.rule)
    text_format(&text, ", step %zu (%s)", theorem->steps, reading.rule->step);
  return &text;
}

static void trace_side(const char *heading, Side side) {
  fprintf(reading.trace, "%s\n", heading);
  for (Label label = 1; label < goal_label_bound(); label++) {
    const Member member = goal_at(label);
    if (member.formula && member.side == side)
      fprintf(reading.trace, "  %u: %s\n", label, printed(member.formula)->items);
  }
}

static void start_step(const char *element) {
  reading.rule = rule_named(element);
  reading.theorem->steps++;
  REQUIRE(reading.rule, "step %zu is '%.40s', which is no rule", reading.theorem->steps, element);
  REQUIRE(goals_left() > 0, "no goal is left for this step");
  goal_pop();
  if (reading.trace) trace_side(position()->items, LEFT);
  if (reading.trace) trace_side("  |-", RIGHT);
  reading.rule->apply();
}

static void start_note(void) {
  static const char *const NAMES[] = {"kind",  "name",     "line", "column",
                                      "label", "variable", "state"};
  REQUIRE(reading.place != OUTSIDE && reading.place != IN_TABLE && reading.place != IN_ARITH,
          "a note must be a child of 'certificate', 'theorem' or 'proof'");
  for (size_t i = 0; i < COUNT(NAMES); i++)
    if (has_attribute(NAMES[i])) attribute(NAMES[i]);
}

/* Where just one element other than a note can come, and what follows. */
static const struct {
  const char *element;
  Place within;
  void (*start)(void);
} NEXT[] = {[OUTSIDE] = {"certificate", IN_CERTIFICATE, start_certificate},
            [IN_CERTIFICATE] = {"theorem", IN_THEOREM, start_theorem},
            [IN_THEOREM] = {"expressions", IN_TABLE, NULL},
            [AFTER_TABLE] = {"proof", IN_PROOF, start_proof},
            [AFTER_PROOF] = {"note", AFTER_PROOF, NULL}};

static void on_start(const char *element) {
  const Place place = reading.place;
  REQUIRE(reading.leaf == NO_LEAF, "'%.40s' is within an element that can hold none", element);
  if (same_text(element, "note")) {
    start_note();
    reading.leaf = IN_NOTE;
  } else if (NEXT[place].element) {
    REQUIRE(same_text(element, NEXT[place].element), "'%s' must come here, not '%.40s'",
            NEXT[place].element, element);
    reading.place = NEXT[place].within;
    if (NEXT[place].start) NEXT[place].start();
  } else if (place == IN_PROOF && same_text(element, "arith")) {
    start_step(element);
    reading.place = IN_ARITH;
  } else {
    (place == IN_TABLE ? read_row : place == IN_PROOF ? start_step : witness_line)(element);
    reading.leaf = IN_LEAF;
  }
}

/* Theorems share nothing. */
static void release_theorem(void) {
  totals_release();
  release(&for_witness);
  release(&for_theorem);
  work.theorem = 0;
}

/* Only now is it listed, so a reading that stopped early could not pass it off as proved. */
static void end_theorem(void) {
  REQUIRE(reading.place == AFTER_PROOF, "a theorem must hold 'expressions' and 'proof'");
  *reading.link = reading.theorem;
  reading.link = &reading.theorem->next;
  reading.theorem = NULL;
  release_theorem();
}

static void on_end(void) {
  if (reading.leaf != NO_LEAF) {
    reading.leaf = NO_LEAF;
  } else if (reading.place == IN_ARITH) {
    witness_end();
    reading.place = IN_PROOF;
  } else if (reading.place == IN_TABLE) {
    reading.place = AFTER_TABLE;
  } else if (reading.place == IN_PROOF) {
    REQUIRE(goals_left() == 0, "no goal may be left, but after step %zu the stack has %zu",
            reading.theorem->steps, goals_left());
    reading.place = AFTER_PROOF;
  } else if (reading.place == IN_CERTIFICATE) {
    REQUIRE(reading.first, "a certificate must hold a theorem");
    reading.place = OUTSIDE;
  } else {
    end_theorem();
    reading.place = IN_CERTIFICATE;
  }
  if (reading.place != IN_ARITH) reading.rule = NULL;
}

static void on_text(void) {
  REQUIRE(reading.leaf == IN_NOTE, "text may stand only in a note");
}

Verdict certificate_check(FILE *file, FILE *trace) {
  static const Events EVENTS = {on_start, on_end, on_text};
  release(&for_file);
  release_theorem();
  work.file = 0;
  reading = (struct Reading){.link = &reading.first, .trace = trace};
  const bool valid = xml_read(file, &EVENTS);
  release_theorem();
  work.file = 0; /* or the very message would be beyond the limit */
  if (valid) return (Verdict){.theorems = reading.first};
  Text *error = position();
  text_format(error, ": %s", escaped(rejection.reason, AS_IS));
  return (Verdict){.error = error->items};
}
