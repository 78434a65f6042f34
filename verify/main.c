/* kaisar-verify: the command line, and what is printed. */
#include "verifier.h"

#include <errno.h>
#include <getopt.h>
#include <signal.h>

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

static int trace, json, quiet;
static const char *claims_path;

/* No verdict counts unless it has been written. */
static _Noreturn void finish(Status status) {
  const bool written = fflush(stdout) == 0 && !ferror(stdout);
  if (!written) perror("kaisar-verify: cannot write to standard output");
  exit(written ? (int)status : TROUBLE);
}

static _Noreturn void misused(const char *why) {
  fprintf(stderr, "%sTry 'kaisar-verify --help'.\n", why);
  finish(TROUBLE);
}

/* Leaves the paths of the certificates from `optind` on. */
static void read_options(int count, char **words) {
  static const struct option OPTIONS[] = {{"expect", required_argument, NULL, 'e'},
                                          {"trace", no_argument, &trace, true},
                                          {"json", no_argument, &json, true},
                                          {"quiet", no_argument, &quiet, true},
                                          {"help", no_argument, NULL, 'h'},
                                          {"version", no_argument, NULL, 'v'},
                                          {0}};
  for (int option; (option = getopt_long(count, words, "", OPTIONS, NULL)) != -1;) {
    if (option == '?') misused("");
    if (option == 'e' && claims_path) misused("kaisar-verify: --expect may be given only once\n");
    if (option == 'e') claims_path = optarg;
    if (option != 'h' && option != 'v') continue;
    fputs(option == 'h' ? HELP : "kaisar-verify 1.0.0\n", stdout);
    finish(ACCEPTED);
  }
  if (optind >= count) misused("kaisar-verify: no certificate is given\n");
}

static FILE *open_path(const char *path) {
  FILE *file = same_text(path, "-") ? stdin : fopen(path, "rb");
  const int error = errno;
  if (!file)
    fprintf(stderr, "kaisar-verify: %s: cannot open it: %s\n", escaped(path, AS_IS),
            strerror(error));
  return file;
}

static void print_theorems(const char *path, Verdict verdict) {
  static const char *gap = "";
  size_t count = 0, steps = 0;
  for (const Theorem *theorem = verdict.theorems; theorem; theorem = theorem->next, count++) {
    printf("%sTheorem \"%s\"\nProblem\n", gap, escaped(theorem->name, AS_NAME));
    print_lines(stdout, theorem->statement);
    printf("End.\nEnd.\n");
    steps += theorem->steps;
    gap = "\n";
  }
  printf("\n/* %s: valid (%zu theorem%s, %zu step%s) */\n", escaped(path, IN_COMMENT), count,
         count == 1 ? "" : "s", steps, steps == 1 ? "" : "s");
}

static void print_json(const char *path, Verdict verdict) {
  printf("{\"file\": \"%s\", \"valid\": %s, \"theorems\": [", escaped(path, IN_JSON),
         verdict.error ? "false" : "true");
  for (const Theorem *theorem = verdict.theorems; theorem; theorem = theorem->next) {
    printf("{\"name\": \"%s\", ", escaped(theorem->name, IN_JSON));
    printf("\"statement\": \"%s\", \"steps\": %zu}%s", escaped(theorem->statement, IN_JSON),
           theorem->steps, theorem->next ? ", " : "");
  }
  printf("]");
  if (verdict.error) printf(", \"error\": \"%s\"", escaped(verdict.error, IN_JSON));
  printf("}");
}

static Status check_path(const char *path) {
  FILE *file = open_path(path), *traced = !trace ? NULL : json ? stderr : stdout;
  const Verdict verdict =
      file ? certificate_check(file, traced) : (Verdict){.error = "cannot open it"};
  const Status status = !file || ferror(file) ? TROUBLE : verdict.error ? REJECTED : ACCEPTED;
  if (file && file != stdin) fclose(file);
  fflush(stdout); /* for when both outputs go to one place */
  if (file && verdict.error)
    fprintf(stderr, "kaisar-verify: %s: rejected at %s\n", escaped(path, AS_IS), verdict.error);
  if (json) print_json(path, verdict);
  if (!json && !quiet && !verdict.error) print_theorems(path, verdict);
  for (const Theorem *theorem = verdict.theorems; theorem; theorem = theorem->next)
    claims_offer(theorem);
  fflush(stdout);
  return status;
}

int main(int argc, char **argv) {
  signal(SIGPIPE, SIG_IGN); /* so that a closed pipe is an error like any other */
  read_options(argc, argv);
  FILE *claims = claims_path ? open_path(claims_path) : NULL;
  if (claims_path && !(claims && claims_read(claims, claims_path))) finish(TROUBLE);
  polynomials_initialize();
  Status worst = ACCEPTED;
  for (int i = optind; i < argc; i++) {
    if (json) printf(i == optind ? "{\"certificates\": [" : ", ");
    const Status status = check_path(argv[i]);
    if (status > worst) worst = status;
  }
  const bool met = claims_met(claims_path);
  if (json) printf("], \"claims_met\": %s}\n", !claims ? "null" : met ? "true" : "false");
  if (claims && met && !json && !quiet)
    printf("/* %s: every claim is met */\n", escaped(claims_path, IN_COMMENT));
  finish(worst == ACCEPTED && !met ? REJECTED : worst);
}
