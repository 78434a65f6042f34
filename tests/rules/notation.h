/* A short way to write certificates for tests. README.md describes it. */
#ifndef TESTS_RULES_NOTATION_H
#define TESTS_RULES_NOTATION_H

#include <stdbool.h>
#include <stdio.h>

/* The label of the `false` with which a `premise` is closed. */
enum { ABSURD = 99 };

typedef struct {
  FILE *rows;
  size_t row_count;
  const char *rest; /* of the line */
  int depth;
  bool failed;
} Reader;

/* If the rest starts with the text, after any spaces, passes over it. */
bool notation_take(Reader *reader, const char *text);

/* Writes the rows of the next expression, and returns the last. Sorts are not checked. */
size_t notation_expression(Reader *reader);

/* Writes the certificate that the lines describe; and to `premises`, unless that is NULL, a line
   "STEP TEXT" for each `premise`. Returns false if some line makes no sense. */
bool notation_expand(const char *lines, FILE *xml, FILE *premises);

#endif
