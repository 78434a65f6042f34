/* kaisar-verify: the command line, and what is printed. */
#include "certificate.h"
#include "claims.h"
#include "print.h"

#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>

static const char VERSION[] = "kaisar-verify 1.0.0\n";
static const char HELP[] =
    "Usage: kaisar-verify CERT... [--expect FILE] [--trace] [--json] [--quiet]\n"
    "\n"
    "Checks every step of each certificate, and prints the theorems that it proves.\n"
    "A certificate is XML, gzipped or not; - is standard input.\n"
    "\n"
    "  --expect FILE  fail unless each theorem in FILE is proved, with the same statement\n"
    "  --trace        print each step with its goal (to standard error with --json)\n"
    "  --json         print the results as one JSON object\n"
    "  --quiet        print no theorems and no verdicts, only why something fails\n"
    "  --help         print this\n"
    "  --version      print the version\n"
    "\n"
    "Exit status: 0 if every certificate is accepted and every claim is met; 1 if not;\n"
    "2 for wrong usage, or a file that cannot be read or written.\n";

typedef enum { ACCEPTED, REJECTED, TROUBLE } Status;

static struct {
  bool trace, json, quiet;
  const char *expect;
  VECTOR(const char *) paths;
} options;

static Status status;
static Text escape_buffer;

static void worsen(Status to) {
  if (to > status) status = to;
}

/* Good until the next call. */
static const char *escaped(const char *bytes, Escaping escaping) {
  escape_buffer.count = 0;
  print_escaped(&escape_buffer, bytes, escaping);
  return escape_buffer.items;
}

/* No verdict counts unless it has been written. */
static _Noreturn void finish(void) {
  if (fflush(stdout) != 0 || ferror(stdout)) {
    fprintf(stderr, "kaisar-verify: cannot write to standard output: %s\n", strerror(errno));
    worsen(TROUBLE);
  }
  claims_release();
  RELEASE(options.paths);
  RELEASE(escape_buffer);
  exit((int)status);
}

static _Noreturn void misused(const char *why, const char *word) {
  fprintf(stderr, "kaisar-verify: %s%s\nTry 'kaisar-verify --help'.\n", why, escaped(word, AS_IS));
  worsen(TROUBLE);
  finish();
}

static void set_expect(const char *path) {
  if (!path) misused("--expect needs a file", "");
  if (options.expect) misused("--expect may be given only once", "");
  options.expect = path;
}

static void read_options(char **words) {
  for (bool only_paths = false; *words; words++) {
    const char *word = *words;
    if (only_paths || word[0] != '-' || !word[1])
      PUSH(options.paths, word);
    else if (strcmp(word, "--") == 0)
      only_paths = true;
    else if (strcmp(word, "--expect") == 0)
      set_expect(*++words);
    else if (strncmp(word, "--expect=", strlen("--expect=")) == 0)
      set_expect(word + strlen("--expect="));
    else if (strcmp(word, "--trace") == 0)
      options.trace = true;
    else if (strcmp(word, "--json") == 0)
      options.json = true;
    else if (strcmp(word, "--quiet") == 0)
      options.quiet = true;
    else if (strcmp(word, "--help") == 0 || strcmp(word, "--version") == 0) {
      fputs(strcmp(word, "--help") == 0 ? HELP : VERSION, stdout);
      finish();
    } else
      misused("unknown option ", word);
  }
  if (options.paths.count == 0) misused("no certificate is given", "");
}

static FILE *open_path(const char *path) {
  return strcmp(path, "-") == 0 ? stdin : fopen(path, "rb");
}

static void read_claims(const char *path) {
  FILE *file = open_path(path);
  const char *why = strerror(errno), *printed = escaped(path, AS_IS);
  if (!file) fprintf(stderr, "kaisar-verify: %s: cannot open it: %s\n", printed, why);
  if (!file || !claims_read(file, printed)) worsen(TROUBLE);
  if (file && file != stdin) fclose(file);
}

static Verdict check_path(const char *path) {
  Verdict verdict = {0};
  FILE *file = open_path(path);
  if (file)
    verdict = certificate_check(file, !options.trace ? NULL : options.json ? stderr : stdout);
  else
    text_format(&verdict.error, "cannot open it: %s", strerror(errno));
  if (!verdict.valid) {
    const bool unreadable = !file || ferror(file);
    worsen(unreadable ? TROUBLE : REJECTED);
    fflush(stdout);
    fprintf(stderr, "kaisar-verify: %s: %s%s\n", escaped(path, AS_IS),
            unreadable ? "" : "rejected at ", verdict.error.items);
  }
  if (file && file != stdin) fclose(file);
  return verdict;
}

static void print_theorems(const char *path, const Verdict *verdict) {
  static bool first = true;
  const size_t count = verdict->theorems.count;
  size_t steps = 0;
  for (size_t i = 0; i < count; i++, first = false) {
    const Theorem *theorem = &verdict->theorems.items[i];
    printf("%sTheorem \"%s\"\nProblem\n", first ? "" : "\n", theorem->printed_name.items);
    print_lines(stdout, theorem->statement.items);
    printf("End.\nEnd.\n");
    steps += theorem->steps;
  }
  printf("\n/* %s: valid (%zu theorem%s, %zu step%s) */\n", escaped(path, IN_COMMENT), count,
         count == 1 ? "" : "s", steps, steps == 1 ? "" : "s");
}

static void print_json(const char *path, const Verdict *verdict) {
  printf("{\"file\": \"%s\", \"valid\": %s, \"theorems\": [", escaped(path, IN_JSON),
         verdict->valid ? "true" : "false");
  for (size_t i = 0; i < verdict->theorems.count; i++) {
    const Theorem *theorem = &verdict->theorems.items[i];
    printf("%s{\"name\": \"%s\", ", i ? ", " : "", escaped(theorem->name.items, IN_JSON));
    printf("\"statement\": \"%s\", \"steps\": %zu}", escaped(theorem->statement.items, IN_JSON),
           theorem->steps);
  }
  printf("]");
  if (!verdict->valid) printf(", \"error\": \"%s\"", escaped(verdict->error.items, IN_JSON));
  printf("}");
}

static void check_claims(void) {
  fflush(stdout);
  const bool met = claims_met(escaped(options.expect, AS_IS));
  if (!met) worsen(REJECTED);
  if (options.json)
    printf(", \"claims_met\": %s", met ? "true" : "false");
  else if (met && !options.quiet)
    printf("/* %s: every claim is met */\n", escaped(options.expect, IN_COMMENT));
}

int main(int argc, char **argv) {
  signal(SIGPIPE, SIG_IGN); /* so that a closed pipe is an error like any other */
  read_options(argv + (argc > 0));
  if (options.expect) read_claims(options.expect);
  if (status == TROUBLE) finish();
  certificates_initialize();
  if (options.json) printf("{\"certificates\": [");
  for (size_t i = 0; i < options.paths.count; i++) {
    const char *path = options.paths.items[i];
    Verdict verdict = check_path(path);
    for (size_t j = 0; j < verdict.theorems.count; j++) claims_offer(&verdict.theorems.items[j]);
    if (options.json && i > 0) printf(", ");
    if (options.json) print_json(path, &verdict);
    if (!options.json && !options.quiet && verdict.valid) print_theorems(path, &verdict);
    verdict_release(&verdict);
  }
  if (options.json) printf("]");
  if (options.expect) check_claims();
  if (options.json) printf("}\n");
  finish();
}
