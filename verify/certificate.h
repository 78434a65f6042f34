/* Checking one certificate. */
#ifndef VERIFY_CERTIFICATE_H
#define VERIFY_CERTIFICATE_H

#include "memory.h"

#include <stdio.h>

typedef struct {
  Text name, printed_name;
  Text statement; /* on one line */
  size_t steps;
} Theorem;

/* A valid certificate has theorems and no error. Any other has an error and no theorems. */
typedef struct {
  bool valid;
  VECTOR(Theorem) theorems;
  Text error; /* where and why; printable */
} Verdict;

/* To be called once, before any certificate is checked. */
void certificates_initialize(void);

/* Unless `trace` is NULL, each step is written to it with its goal. */
Verdict certificate_check(FILE *file, FILE *trace);
void verdict_release(Verdict *verdict);

#endif
