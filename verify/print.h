/* The printed form (section 8). */
#ifndef VERIFY_PRINT_H
#define VERIFY_PRINT_H

#include "expression.h"

#include <stdio.h>

/* Adds the expression, on one line. Stops short once the text is longer than a statement may be. */
void print_expression(Text *text, const Expr *e);

/* Writes a statement, broken into indented lines. */
void print_lines(FILE *out, const char *statement);

typedef enum {
  AS_IS,      /* only what cannot be printed is escaped */
  AS_NAME,    /* as section 8 prints a theorem's name */
  IN_COMMENT, /* the same, and so that it cannot end a comment */
  IN_JSON
} Escaping;

/* Adds any bytes as harmless text. Those that are not UTF-8 are shown as U+FFFD. */
void print_escaped(Text *text, const char *bytes, Escaping escaping);

#endif
