/* What became of one entry, and how a worker sends that back. */
#ifndef CERTIFY_OUTCOME_H
#define CERTIFY_OUTCOME_H

#include "certify/options.h"
#include "support/wire.h"
#include "syntax/archive.h"

typedef enum {
  STATUS_PROVED,
  STATUS_UNPROVED,
  STATUS_REFUTED,
  STATUS_UNSUPPORTED,
  STATUS_TIMEOUT,
  STATUS_ERROR,
} Status;

const char *status_name(Status status);

typedef struct {
  const Entry *entry;
  Status status;
  double seconds;
  Diagnostics errors; /* at least one unless it is proved */
  Diagnostics warnings;
  Words counterexample; /* if refuted: names and values, in turn */
  Words open_goals;     /* as SMT-LIB, if asked for */
  const char *theorem;  /* if proved: the XML element */
  uint32_t steps;
} Outcome;

/* Gives the outcome a failing status, and one more error at the entry's theorem. */
void outcome_fail(Outcome *outcome, Arena *arena, Status status, const char *message,
                  const char *detail);

/* All but the entry and the time. */
void outcome_send(Text *wire, const Outcome *outcome);
void outcome_receive(Outcome *outcome, Arena *arena, const Text *wire);

#endif
