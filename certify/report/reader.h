/* Reading back a certificate that the verifier has accepted. Only its notes can be malformed. */
#ifndef CERTIFY_REPORT_READER_H
#define CERTIFY_REPORT_READER_H

#include "logic/derivation.h"
#include "support/text.h"

/* An annotation. Its strings are "" where it has none, and are cut to a length that a page can
   bear. A number that is missing or malformed is 0. */
typedef struct {
  const char *name, *variable, *state, *text;
  uint32_t line;
  Label label;
} Note;

typedef VECTOR(Note) Notes;

typedef struct {
  Step step;
  uint32_t line;       /* from the last position note */
  Notes facts, ghosts; /* the notes since the step before */
} NotedStep;

typedef struct {
  const char *name;
  const Expr *statement;
  Note source; /* all NULL if there is none */
  VECTOR(NotedStep) steps;
  size_t step_count; /* in the certificate, which may be more than were kept */
} Theorem;

typedef struct Reader Reader;

Reader *reader_open(const Text *bytes);
void reader_close(Reader *reader);

/* Reads the next theorem into the pool, with its first steps. Returns false if there is none. */
bool reader_next(Reader *reader, Pool *pool, size_t most_steps, Theorem *theorem);

/* The program and version that the notes so far name, or NULL. It lives as long as the reader. */
const char *reader_producer(const Reader *reader);

#endif
