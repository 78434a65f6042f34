/* Source files, places in them, and what is wrong at a place. */
#ifndef SUPPORT_SOURCE_H
#define SUPPORT_SOURCE_H

#include "support/memory.h"

#include <stdint.h>

typedef struct {
  const char *path; /* as the user would type it */
  const char *text; /* valid UTF-8 without NUL, with "\n" for every line end */
  size_t length;
} Source;

/* Lines and columns count from 1, columns in characters. Line 0 stands for the whole file. */
typedef struct {
  const Source *source;
  uint32_t line, column;
} Position;

typedef struct {
  Position position;
  const char *message; /* one line: the cause */
  const char *detail;  /* NULL, or more lines: the goal, the facts, what to try */
} Diagnostic;

typedef VECTOR(Diagnostic) Diagnostics;

#endif
