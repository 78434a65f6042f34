/* Showing outcomes, as text and as JSON. */
#ifndef CERTIFY_RESULTS_H
#define CERTIFY_RESULTS_H

#include "certify/outcome.h"

typedef struct {
  const char *file;
  Diagnostics faults; /* of the run as a whole */
  Outcome *outcomes;
  size_t count;
  const char *certificate; /* NULL unless one was written */
  size_t certificate_bytes;
} Results;

size_t count_proved(const Results *results);

/* The entry's diagnostics, and its line of the results unless the options ask for none. */
void show_outcome(const Options *options, const Outcome *outcome);
/* The last line of the results, or with --json all of them. */
void show_summary(const Options *options, const Results *results);

#endif
