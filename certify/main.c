/* The `kaisar` command. */
#include "certify/bundle/bundle.h"
#include "certify/commands.h"
#include "certify/report/report.h"
#include "certify/terminal.h"

#include <signal.h>
#include <string.h>
#include <sys/resource.h>

static const char HELP[] =
    "Usage: kaisar COMMAND ...\n"
    "Proves theorems of differential dynamic logic, and writes certificates for kaisar-verify.\n"
    "\n"
    "  kaisar certify FILE [-o OUT.kcert] [--partial]  prove, write the certificate, verify it\n"
    "  kaisar check FILE [--emit-smt2 DIR]             prove, and write no certificate\n"
    "  kaisar list FILE                                print the names of the entries\n"
    "  kaisar claim FILE [--entry NAME]...             print the theorems as the verifier would\n"
    "  kaisar report CERT [-o OUT.html]                write one page for a reviewer\n"
    "  kaisar bundle CERT... -o DIR                    gather all that an auditor needs\n"
    "\n"
    "FILE is a .kaisar or .kyx file, or - for standard input. For certify and check:\n"
    "  --entry NAME       only this entry; may be given several times\n"
    "  --timeout SECONDS  the time for each entry (60)\n"
    "  -j N               how many entries to work on at once (one for each core)\n"
    "  --partial          write a certificate of the proved entries even if others fail\n"
    "  --emit-smt2 DIR    write each open goal as SMT-LIB\n"
    "  --json             print the results as one JSON object\n"
    "  --quiet            print only errors and warnings\n"
    "\n"
    "Exit status: 0 if all is proved; 1 if something is not; 2 for wrong usage, a file that\n"
    "cannot be read or written, or a syntax error.\n";

enum {
  ALWAYS = OPTION_HELP | OPTION_VERSION,
  PROVING = OPTION_ENTRY | OPTION_TIMEOUT | OPTION_JOBS | OPTION_JSON | OPTION_QUIET,
};

typedef struct {
  const char *name;
  ExitStatus (*run)(Pool *pool, const Options *options);
  const char *operand;
  unsigned options;
  bool several;
} Command;

static const Command COMMANDS[] = {
    {"certify", command_certify, "source file", PROVING | OPTION_OUTPUT | OPTION_PARTIAL, false},
    {"check", command_check, "source file", PROVING | OPTION_EMIT_SMT2, false},
    {"list", command_list, "source file", 0, false},
    {"claim", command_claim, "source file", OPTION_ENTRY, false},
    {"report", command_report, "certificate", OPTION_OUTPUT, false},
    {"bundle", command_bundle, "certificate", OPTION_OUTPUT, true},
};

static ExitStatus introduce(bool help) {
  fputs(help ? HELP : "kaisar " KAISAR_VERSION "\n", stdout);
  return EXIT_PROVED;
}

static ExitStatus run(Pool *pool, const Command *command, char *const *words) {
  Options options;
  if (!options_parse(&options, pool_arena(pool), command->name, command->options | ALWAYS, words))
    return EXIT_TROUBLE;
  if (options.given & ALWAYS) return introduce(options.given & OPTION_HELP);
  if (options.operands.count == 1 || (options.operands.count > 1 && command->several))
    return command->run(pool, &options);
  complain("`kaisar %s` takes %s %s; see `kaisar --help`", command->name,
           command->several ? "at least one" : "one", command->operand);
  return EXIT_TROUBLE;
}

static ExitStatus dispatch(Pool *pool, const char *name, char *const *words) {
  for (size_t i = 0; i < COUNT_OF(COMMANDS); i++)
    if (strcmp(name, COMMANDS[i].name) == 0) return run(pool, &COMMANDS[i], words);
  if (strcmp(name, "--version") == 0) return introduce(false);
  if (strcmp(name, "--help") == 0 || strcmp(name, "-h") == 0 || strcmp(name, "help") == 0)
    return introduce(true);
  complain("there is no command %s; see `kaisar --help`", name);
  return EXIT_TROUBLE;
}

/* Expressions and proofs are walked by recursion, and may be thousands of levels deep. */
static void enlarge_stack(void) {
  const rlim_t wanted = (rlim_t)256 << 20;
  struct rlimit limit;
  if (getrlimit(RLIMIT_STACK, &limit) != 0 || limit.rlim_cur >= wanted) return;
  limit.rlim_cur = limit.rlim_max < wanted ? limit.rlim_max : wanted;
  setrlimit(RLIMIT_STACK, &limit);
}

int main(int count, char **words) {
  if (count < 2) {
    fputs(HELP, stderr);
    return EXIT_TROUBLE;
  }
  enlarge_stack();
  /* A write that fails is reported as such, and a child's status is there to be waited for. */
  signal(SIGPIPE, SIG_IGN);
  signal(SIGXFSZ, SIG_IGN);
  signal(SIGCHLD, SIG_DFL);
  Pool *pool = pool_new();
  ExitStatus status = dispatch(pool, words[1], words + 2);
  pool_free(pool);
  flint_cleanup_master();
  if (fflush(stdout) != 0 || ferror(stdout)) {
    complain("cannot write to standard output");
    status = EXIT_TROUBLE;
  }
  return (int)status;
}
