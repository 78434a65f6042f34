/* The command line of `kaisar`. */
#ifndef CERTIFY_OPTIONS_H
#define CERTIFY_OPTIONS_H

#include "support/memory.h"

typedef enum { EXIT_PROVED = 0, EXIT_UNPROVED = 1, EXIT_TROUBLE = 2 } ExitStatus;

typedef enum {
  OPTION_OUTPUT = 1 << 0,
  OPTION_PARTIAL = 1 << 1,
  OPTION_EMIT_SMT2 = 1 << 2,
  OPTION_ENTRY = 1 << 3,
  OPTION_TIMEOUT = 1 << 4,
  OPTION_JOBS = 1 << 5,
  OPTION_JSON = 1 << 6,
  OPTION_QUIET = 1 << 7,
  OPTION_HELP = 1 << 8,
  OPTION_VERSION = 1 << 9,
} Option;

typedef VECTOR(const char *) Words;

typedef struct {
  unsigned given; /* Options */
  Words operands, entries;
  const char *output, *smt2_folder;
  double timeout;
  size_t jobs;
} Options;

/* Reads the words after the command's name. Complains and returns false if they are wrong, or use
   an option that is not among those `allowed`. */
bool options_parse(Options *options, Arena *arena, const char *command, unsigned allowed,
                   char *const *words);

#endif
