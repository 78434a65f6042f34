/* Reading expressions, much as they are printed, into rows. */
#include "tests/rules/notation.h"

#include <ctype.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
  int length;
  const char *text;
} Word;

enum { PREFIX_LEVEL = 4, NEGATION_LEVEL = 6, DEEPEST = 500 };

/* Where one sign starts another, the longer comes first. */
static const struct {
  const char *sign, *element;
  int level;
  bool to_the_right;
} OPERATORS[] = {{"<->", "equivalent", 1, true}, {"->", "implies", 1, true},
                 {"|", "or", 2, true},           {"&", "and", 3, true},
                 {"=", "equal", 4, false},       {"!=", "not-equal", 4, false},
                 {"<=", "less-equal", 4, false}, {">=", "greater-equal", 4, false},
                 {"<", "less", 4, false},        {">", "greater", 4, false},
                 {"+", "add", 5, false},         {"-", "subtract", 5, false},
                 {"*", "multiply", 6, false},    {"/", NULL, 6, false}};

static size_t expression(Reader *reader, int level);

static bool sees(Reader *reader, const char *text) {
  reader->rest += strspn(reader->rest, " ");
  return strncmp(reader->rest, text, strlen(text)) == 0;
}

bool notation_take(Reader *reader, const char *text) {
  const bool seen = sees(reader, text);
  if (seen) reader->rest += strlen(text);
  return seen;
}

static void expect(Reader *reader, const char *text) {
  if (!notation_take(reader, text)) reader->failed = true;
}

static Word word(Reader *reader) {
  sees(reader, "");
  const char *start = reader->rest;
  while (isalnum((unsigned char)*reader->rest) || *reader->rest == '_' || *reader->rest == '.')
    reader->rest++;
  if (reader->rest == start) reader->failed = true;
  return (Word){(int)(reader->rest - start), start};
}

static bool is(Word given, const char *text) {
  return (size_t)given.length == strlen(text) && strncmp(given.text, text, strlen(text)) == 0;
}

__attribute__((format(printf, 3, 4))) static size_t row(Reader *reader, const char *element,
                                                        const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  fprintf(reader->rows, "<%s id=\"%zu\"", element, ++reader->row_count);
  vfprintf(reader->rows, format, arguments);
  fputs("/>\n", reader->rows);
  va_end(arguments);
  return reader->row_count;
}

static size_t unary(Reader *reader, const char *element, size_t a) {
  return row(reader, element, " of=\"%zu\"", a);
}

static size_t binary(Reader *reader, const char *element, size_t a, size_t b) {
  return row(reader, element, " of=\"%zu %zu\"", a, b);
}

static size_t binder(Reader *reader, const char *element, Word x, size_t a) {
  return row(reader, element, " variable=\"%.*s\" of=\"%zu\"", x.length, x.text, a);
}

static size_t enclosed(Reader *reader, const char *end) {
  const size_t inner = expression(reader, 0);
  expect(reader, end);
  return inner;
}

static size_t ode(Reader *reader) {
  char variables[400] = "", rates[400] = "";
  do {
    const Word x = word(reader);
    expect(reader, "' =");
    const size_t theta = expression(reader, PREFIX_LEVEL + 1);
    const size_t v = strlen(variables), r = strlen(rates);
    snprintf(variables + v, sizeof variables - v, " %.*s", x.length, x.text);
    snprintf(rates + r, sizeof rates - r, " %zu", theta);
  } while (notation_take(reader, ","));
  const size_t q =
      notation_take(reader, "&") ? expression(reader, 0) : row(reader, "true", "%s", "");
  return row(reader, "ode", " variables=\"%s\" rates=\"%s\" of=\"%zu\"", variables + 1, rates + 1,
             q);
}

static size_t program(Reader *reader);

static size_t statement(Reader *reader) {
  if (notation_take(reader, "?")) return unary(reader, "test", enclosed(reader, ";"));
  if (notation_take(reader, "{")) {
    const bool primed = reader->rest[strcspn(reader->rest, "':?{")] == '\'';
    const size_t inner = primed ? ode(reader) : program(reader);
    expect(reader, "}");
    return notation_take(reader, "*") ? unary(reader, "repeat", inner) : inner;
  }
  const Word x = word(reader);
  expect(reader, ":=");
  if (notation_take(reader, "*;"))
    return row(reader, "any", " variable=\"%.*s\"", x.length, x.text);
  return binder(reader, "assignment", x, enclosed(reader, ";"));
}

static size_t sequence(Reader *reader) {
  if (++reader->depth > DEEPEST) reader->failed = true;
  if (reader->failed) return 0;
  size_t first = statement(reader);
  sees(reader, "");
  if (!strchr("]>}+", *reader->rest)) first = binary(reader, "sequence", first, sequence(reader));
  reader->depth--;
  return first;
}

static size_t program(Reader *reader) {
  const size_t first = sequence(reader);
  if (reader->failed || !notation_take(reader, "++")) return first;
  return binary(reader, "choice", first, program(reader));
}

static size_t modality(Reader *reader, const char *element, const char *end) {
  const size_t alpha = program(reader);
  expect(reader, end);
  return binary(reader, element, alpha, expression(reader, PREFIX_LEVEL));
}

static size_t call(Reader *reader, Word function) {
  if (is(function, "inv")) return unary(reader, "inverse", enclosed(reader, ")"));
  if (is(function, "abs")) return unary(reader, "abs", enclosed(reader, ")"));
  if (is(function, "root")) {
    const Word n = word(reader);
    expect(reader, ",");
    return row(reader, "root", " degree=\"%.*s\" of=\"%zu\"", n.length, n.text,
               enclosed(reader, ")"));
  }
  if (!is(function, "min") && !is(function, "max")) reader->failed = true;
  const size_t a = enclosed(reader, ",");
  return binary(reader, is(function, "min") ? "min" : "max", a, enclosed(reader, ")"));
}

static size_t quantifier(Reader *reader, const char *element) {
  const Word x = word(reader);
  return binder(reader, element, x, expression(reader, PREFIX_LEVEL));
}

static size_t primary(Reader *reader) {
  if (notation_take(reader, "(")) return enclosed(reader, ")");
  if (notation_take(reader, "-"))
    return unary(reader, "negate", expression(reader, NEGATION_LEVEL));
  if (notation_take(reader, "!")) return unary(reader, "not", expression(reader, PREFIX_LEVEL));
  if (notation_take(reader, "\\forall")) return quantifier(reader, "forall");
  if (notation_take(reader, "\\exists")) return quantifier(reader, "exists");
  if (notation_take(reader, "[")) return modality(reader, "box", "]");
  if (notation_take(reader, "<")) return modality(reader, "diamond", ">");
  if (notation_take(reader, "#")) return strtoul(word(reader).text, NULL, 10);
  const Word first = word(reader);
  if (*reader->rest == '(' && notation_take(reader, "(")) return call(reader, first);
  if (is(first, "true") || is(first, "false"))
    return row(reader, is(first, "true") ? "true" : "false", "%s", "");
  if (isdigit((unsigned char)first.text[0]))
    return row(reader, "number", " value=\"%.*s\"", first.length, first.text);
  return row(reader, "variable", " name=\"%.*s\"", first.length, first.text);
}

static size_t expression(Reader *reader, int level) {
  const size_t count = sizeof OPERATORS / sizeof *OPERATORS;
  if (++reader->depth > DEEPEST) reader->failed = true;
  if (reader->failed) return 0;
  size_t a = primary(reader);
  while (notation_take(reader, "^")) {
    const Word k = word(reader);
    a = row(reader, "power", " exponent=\"%.*s\" of=\"%zu\"", k.length, k.text, a);
  }
  while (!reader->failed && !sees(reader, "|-")) {
    size_t i = 0;
    while (i < count && !sees(reader, OPERATORS[i].sign)) i++;
    if (i == count || OPERATORS[i].level < level) break;
    expect(reader, OPERATORS[i].sign);
    const size_t b = expression(reader, OPERATORS[i].level + !OPERATORS[i].to_the_right);
    a = OPERATORS[i].element ? binary(reader, OPERATORS[i].element, a, b)
                             : binary(reader, "multiply", a, unary(reader, "inverse", b));
  }
  reader->depth--;
  return a;
}

size_t notation_expression(Reader *reader) {
  return expression(reader, 0);
}
