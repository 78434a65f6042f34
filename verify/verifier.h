/* Files in and theorems out: sections 2 and 8 of the specification. */
#ifndef VERIFY_VERIFIER_H
#define VERIFY_VERIFIER_H

#include "logic.h"

/* ---- input.c: the bytes of the document, from a file that may be gzip ---- */

void input_begin(FILE *from);
size_t input_read(char *buffer, size_t size); /* 0 only at the end of a file that is whole */
void input_end(void);

/* ---- xml.c: the XML that section 2 allows, as a stream of events ---- */

/* Any of these may reject. `start` must read each of the element's attributes. */
typedef struct {
  void (*start)(const char *element);
  void (*end)(void);
  void (*text)(void); /* other than white space */
} Events;

/* Whether the whole file was read and nothing was rejected. */
bool xml_read(FILE *file, const Events *events);
int xml_line(void); /* that has been reached, or at which something was rejected */

/* ---- print.c: the printed form ---- */

/* On one line, and cut short once longer than a statement may be. Good until the next call. */
const Text *printed(const Expr *e);
void print_lines(FILE *out, const char *statement);

typedef enum {
  AS_IS,      /* only what cannot be printed is escaped */
  AS_NAME,    /* as section 8 prints a theorem's name */
  IN_COMMENT, /* the same, and so that it cannot end a comment */
  IN_JSON
} Escaping;

/* Any bytes as harmless UTF-8. Good until the next call. */
const char *escaped(const char *bytes, Escaping escaping);

/* ---- certificate.c: checking one certificate ---- */

typedef struct Theorem {
  struct Theorem *next;
  const char *statement; /* on one line */
  size_t steps;
  char name[];
} Theorem;

/* A valid certificate has theorems. Any other has none, but an error that says where and why. */
typedef struct {
  const Theorem *theorems;
  const char *error;
} Verdict;

/* Unless `trace` is NULL, each step is written to it. The verdict is good until the next call. */
Verdict certificate_check(FILE *file, FILE *trace);

/* ---- claims.c: claims files ---- */

/* Returns false, having said why, unless the file is a sequence of theorems. */
bool claims_read(FILE *file, const char *path);
void claims_offer(const Theorem *theorem); /* of a valid certificate */

/* Whether all are met. Says on standard error why any other is not. */
bool claims_met(const char *path);

#endif
