/* Turning the lines of a case into a certificate. */
#include "tests/rules/notation.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
  Reader reader;
  FILE *steps, *premises;
  size_t theorem, step_count;
  bool in_arith;
} Case;

static bool among(const char *word, size_t length, const char *const *words) {
  for (; *words; words++)
    if (strlen(*words) == length && strncmp(*words, word, length) == 0) return true;
  return false;
}

static void end_arith(Case *c) {
  if (c->in_arith) fputs("</arith>\n", c->steps);
  c->in_arith = false;
}

/* `name=word`, or `name(item, ...)`, where the items of some attributes are expressions. */
static void attribute(Case *c) {
  static const char *const ROWS[] = {"formula",  "term",  "slope", "offset",
                                     "solution", "terms", NULL};
  Reader *reader = &c->reader;
  const size_t length = strcspn(reader->rest, "=(");
  const bool rows = among(reader->rest, length, ROWS);
  fprintf(c->steps, " %.*s=\"", (int)length, reader->rest);
  reader->rest += length;
  const bool list = notation_take(reader, "(");
  if (!list && !notation_take(reader, "=")) reader->failed = true;
  for (const char *gap = ""; !reader->failed; gap = " ") {
    if (rows && list) {
      fprintf(c->steps, "%s%zu", gap, notation_expression(reader));
    } else {
      const size_t item = strcspn(reader->rest, list ? ",)" : " ");
      fprintf(c->steps, "%s%.*s", gap, (int)item, reader->rest);
      reader->rest += item;
    }
    if (!list || notation_take(reader, ")")) break;
    reader->failed |= !notation_take(reader, ", ");
  }
  fputc('"', c->steps);
}

static void step(Case *c) {
  static const char *const LINES[] = {"fact", "square", "product", "sum", "multiple", NULL};
  Reader *reader = &c->reader;
  const size_t length = strcspn(reader->rest, " ");
  const bool line = among(reader->rest, length, LINES);
  const bool arith = among(reader->rest, length, (const char *const[]){"arith", NULL});
  if (!line) end_arith(c);
  c->step_count += !line;
  c->in_arith |= arith;
  fprintf(c->steps, "<%.*s", (int)length, reader->rest);
  reader->rest += length;
  while (!reader->failed && notation_take(reader, "") && *reader->rest) attribute(c);
  fputs(arith ? ">\n" : "/>\n", c->steps);
}

static void close_goal(Case *c) {
  end_arith(c);
  fprintf(c->steps, "<false-left at=\"%d\"/>\n", ABSURD);
  c->step_count++;
}

/* Cuts in each formula of one side. One for the right comes in negated. */
static void side(Case *c, bool right) {
  Reader *reader = &c->reader;
  while (!reader->failed && !notation_take(reader, "|-") && *reader->rest) {
    char *end = NULL;
    const unsigned long label = strtoul(reader->rest, &end, 10);
    reader->rest = end;
    reader->failed |= !notation_take(reader, ":");
    size_t formula = notation_expression(reader);
    if (right)
      fprintf(reader->rows, "<not id=\"%zu\" of=\"%zu\"/>\n", ++reader->row_count, formula);
    if (right) formula = reader->row_count;
    fprintf(c->steps, "<cut formula=\"%zu\" as=\"%lu\"/>\n", formula, label);
    close_goal(c);
    if (right) fprintf(c->steps, "<not-left at=\"%lu\"/>\n", label);
    c->step_count += right ? 2 : 1;
    notation_take(reader, ",");
  }
}

/* Reaches any goal at all in a proof of `false -> false`. */
static void goal(Case *c) {
  Reader *reader = &c->reader;
  const char *sequent = reader->rest;
  reader->rest = "false -> false";
  c->theorem = notation_expression(reader);
  reader->rest = sequent;
  fprintf(c->steps, "<implies-right at=\"1\" as=\"%d\"/>\n<weaken at=\"1\"/>\n", ABSURD);
  c->step_count += 2;
  side(c, false);
  side(c, true);
}

/* `chain N ELEMENT`: so many rows, each with the one before it for all its parts. */
static void chain(Reader *reader) {
  enum { LONGEST = 20000 };
  char *element = NULL;
  const unsigned long count = strtoul(reader->rest, &element, 10);
  element += strspn(element, " ");
  const bool twice = strcmp(element, "negate") != 0 && strcmp(element, "not") != 0;
  for (unsigned long i = 0; i < count && i < LONGEST; i++, reader->row_count++) {
    fprintf(reader->rows, "<%s id=\"%zu\" of=\"%zu", element, reader->row_count + 1,
            reader->row_count);
    if (twice) fprintf(reader->rows, " %zu", reader->row_count);
    fputs("\"/>\n", reader->rows);
  }
  reader->rest = "";
}

static void expand_line(Case *c) {
  Reader *reader = &c->reader;
  if (notation_take(reader, "prove ")) {
    c->theorem = notation_expression(reader);
  } else if (notation_take(reader, "rows ")) {
    notation_expression(reader);
  } else if (notation_take(reader, "chain ")) {
    chain(reader);
  } else if (notation_take(reader, "goal ")) {
    goal(c);
  } else if (notation_take(reader, "premise ")) {
    close_goal(c);
    if (c->premises) fprintf(c->premises, "%zu %s\n", c->step_count, reader->rest);
    reader->rest = "";
  } else if (*reader->rest) {
    step(c);
  }
  reader->failed |= *reader->rest != '\0';
}

bool notation_expand(const char *lines, FILE *xml, FILE *premises) {
  char *steps = NULL, *copy = strdup(lines), *later = NULL;
  size_t length = 0;
  Case c = {.reader.rows = xml, .steps = open_memstream(&steps, &length), .premises = premises};
  fputs("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<certificate version=\"1\">\n"
        "<theorem name=\"t\">\n<expressions>\n",
        xml);
  for (char *line = strtok_r(copy, "\n¶", &later); line; line = strtok_r(NULL, "\n¶", &later)) {
    c.reader.rest = line;
    if (!c.reader.failed) expand_line(&c);
  }
  end_arith(&c);
  fclose(c.steps);
  fprintf(xml, "</expressions>\n<proof formula=\"%zu\">\n%s</proof>\n</theorem>\n</certificate>\n",
          c.theorem, steps);
  free(steps);
  free(copy);
  return !c.reader.failed;
}
