/* The command line of `kaisar`. Options are never abbreviated, so that a new one cannot change what
   an old script means. */
#include "certify/options.h"

#include "certify/terminal.h"

#include <string.h>
#include <unistd.h>

enum { DEFAULT_TIMEOUT_SECONDS = 60, MOST_JOBS = 256 };
static const double LONGEST_TIMEOUT_SECONDS = 1e9;

typedef struct {
  Option option;
  const char *name, *letter;
  const char *value; /* what follows it, if anything does */
} Spelling;

static const Spelling SPELLINGS[] = {
    {OPTION_OUTPUT, "--output", "-o", "a path"},
    {OPTION_PARTIAL, "--partial", NULL, NULL},
    {OPTION_EMIT_SMT2, "--emit-smt2", NULL, "a folder"},
    {OPTION_ENTRY, "--entry", NULL, "the name of an entry"},
    {OPTION_TIMEOUT, "--timeout", NULL, "a positive number of seconds"},
    {OPTION_JOBS, "--jobs", "-j", "a positive whole number"},
    {OPTION_JSON, "--json", NULL, NULL},
    {OPTION_QUIET, "--quiet", "-q", NULL},
    {OPTION_HELP, "--help", "-h", NULL},
    {OPTION_VERSION, "--version", NULL, NULL},
};

/* Sets `value` if the word has one attached, as in --timeout=5 or -j2. */
static const Spelling *find_spelling(const char *word, const char **value) {
  for (size_t i = 0; i < COUNT_OF(SPELLINGS); i++) {
    const Spelling *spelling = &SPELLINGS[i];
    const size_t length = strlen(spelling->name);
    if (strncmp(word, spelling->name, length) == 0 && (!word[length] || word[length] == '=')) {
      if (word[length]) *value = word + length + 1;
      return spelling;
    }
    if (spelling->letter && strncmp(word, spelling->letter, 2) == 0) {
      if (word[2]) *value = word + 2;
      return spelling;
    }
  }
  return NULL;
}

/* 0 unless the text is a number made of the given characters. */
static double read_number(const char *text, const char *characters) {
  char *end;
  const double number = strtod(text, &end);
  return *end || text[strspn(text, characters)] ? 0 : number;
}

static bool take_value(Options *options, Arena *arena, Option option, const char *value) {
  switch (option) {
  case OPTION_OUTPUT: options->output = value; break;
  case OPTION_EMIT_SMT2: options->smt2_folder = value; break;
  case OPTION_ENTRY: ARENA_PUSH(arena, options->entries, value); break;
  case OPTION_TIMEOUT:
    options->timeout = read_number(value, "0123456789.e");
    if (options->timeout > LONGEST_TIMEOUT_SECONDS) options->timeout = LONGEST_TIMEOUT_SECONDS;
    return options->timeout > 0;
  case OPTION_JOBS: {
    const double jobs = read_number(value, "0123456789");
    options->jobs = jobs > MOST_JOBS ? MOST_JOBS : (size_t)jobs;
    return options->jobs > 0;
  }
  default: return false;
  }
  return value[0] != '\0';
}

bool options_parse(Options *options, Arena *arena, const char *command, unsigned allowed,
                   char *const *words) {
  *options = (Options){.timeout = DEFAULT_TIMEOUT_SECONDS};
  for (bool only_operands = false; *words; words++) {
    const char *word = *words;
    if (only_operands || word[0] != '-' || !word[1]) {
      ARENA_PUSH(arena, options->operands, word);
      continue;
    }
    only_operands = strcmp(word, "--") == 0;
    if (only_operands) continue;
    const char *value = NULL;
    const Spelling *spelling = find_spelling(word, &value);
    if (!spelling || !(spelling->option & allowed) || (value && !spelling->value)) {
      complain("`kaisar %s` has no option %s; see `kaisar --help`", command, word);
      return false;
    }
    options->given |= spelling->option;
    if (!spelling->value) continue;
    if (!value && words[1]) value = *++words;
    if (!value || !take_value(options, arena, spelling->option, value)) {
      complain("%s needs %s", word[1] == '-' ? spelling->name : spelling->letter, spelling->value);
      return false;
    }
  }
  if (options->jobs == 0) {
    const long cores = sysconf(_SC_NPROCESSORS_ONLN);
    options->jobs = cores > 0 ? (size_t)cores : 1;
  }
  return true;
}
