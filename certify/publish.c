/* Putting the results of a run on disk. */
#include "certify/publish.h"

#include "certify/output.h"
#include "certify/terminal.h"
#include "certify/verifier.h"
#include "certify/writer.h"
#include "syntax/print.h"

#include <ctype.h>
#include <string.h>

typedef struct {
  Text claims, output;
  VerifierResult verdict;
  size_t bytes;
} Audit;

static bool verifier_agrees(const char *temporary, void *argument) {
  Audit *audit = argument;
  audit->verdict = verifier_run(temporary, &audit->output);
  if (audit->verdict != VERIFIER_ACCEPTS) return false;
  const char *claims = text_string(&audit->claims);
  if (strncmp(text_string(&audit->output), claims, audit->claims.length) == 0) return true;
  audit->verdict = VERIFIER_REJECTS;
  text_clear(&audit->output);
  text_add(&audit->output, "it prints another theorem than the one claimed");
  return false;
}

/* Has the certificate of those that are proved verified, and written unless `path` is NULL.
   The caller releases the audit's output. */
static OutputResult submit(const char *path, const Outcome *outcomes, size_t count, Audit *audit) {
  *audit = (Audit){0};
  Words theorems = {0};
  for (size_t i = 0; i < count; i++) {
    if (outcomes[i].status != STATUS_PROVED) continue;
    if (theorems.count > 0) text_add_char(&audit->claims, '\n');
    print_theorem(&audit->claims, outcomes[i].entry->name, outcomes[i].entry->theorem);
    PUSH(theorems, outcomes[i].theorem);
  }
  Text bytes = write_certificate(theorems.items, theorems.count);
  audit->bytes = bytes.length;
  OutputResult result = output_write(path, &bytes, verifier_agrees, audit);
  if (audit->verdict == VERIFIER_FAILS) {
    complain("%s", text_string(&audit->output));
    result = OUTPUT_FAILED;
  }
  text_release(&bytes);
  text_release(&audit->claims);
  free(theorems.items);
  return result;
}

/* Tries each proved entry alone, and fails those that are rejected. Returns how many are. */
static size_t fail_rejected(Arena *arena, const Options *options, Results *results) {
  size_t rejected = 0;
  for (size_t i = 0; i < results->count; i++) {
    Outcome *outcome = &results->outcomes[i];
    if (outcome->status != STATUS_PROVED) continue;
    Audit audit;
    const bool fails = submit(NULL, outcome, 1, &audit) == OUTPUT_REJECTED;
    const char *reason = text_finish(&audit.output, arena);
    if (!fails) continue;
    if (strstr(reason, "limit"))
      outcome_fail(outcome, arena, STATUS_UNPROVED,
                   "the proof that was found is beyond a limit of kaisar-verify", reason);
    else
      outcome_fail(outcome, arena, STATUS_ERROR,
                   "internal error: kaisar-verify rejects the proof that was found", reason);
    show_outcome(options, outcome);
    rejected++;
  }
  return rejected;
}

bool publish_certificate(Pool *pool, const Options *options, const char *path, Results *results) {
  const size_t needed = options->given & OPTION_PARTIAL ? 1 : results->count;
  while (count_proved(results) >= needed) {
    Audit audit;
    const OutputResult result = submit(path, results->outcomes, results->count, &audit);
    const char *reason = text_finish(&audit.output, pool_arena(pool));
    if (result == OUTPUT_WRITTEN) {
      results->certificate = path;
      results->certificate_bytes = audit.bytes;
    }
    if (result != OUTPUT_REJECTED) return result == OUTPUT_WRITTEN;
    if (fail_rejected(pool_arena(pool), options, results) == 0) {
      complain("kaisar-verify accepts each theorem, but not all in one file; use --entry\n%s",
               reason);
      return false;
    }
  }
  return true;
}

/* Numbered by entry and goal, with what is safe of the entry's name in between. */
static const char *script_path(Arena *arena, const char *folder, size_t entry, const char *name,
                               size_t goal) {
  enum { LONGEST_NAME = 80 };
  char *safe = arena_string(arena, name, strnlen(name, LONGEST_NAME));
  for (char *at = safe; *at; at++)
    if (!isalnum((unsigned char)*at)) *at = '_';
  return arena_format(arena, "%s/%zu-%s-%zu.smt2", folder, entry + 1, safe, goal + 1);
}

bool publish_open_goals(Arena *arena, const char *folder, const Results *results) {
  bool written = make_folders(arena, folder);
  for (size_t i = 0; i < results->count; i++) {
    const Outcome *outcome = &results->outcomes[i];
    for (size_t j = 0; written && j < outcome->open_goals.count; j++) {
      Text script = {0};
      text_add(&script, outcome->open_goals.items[j]);
      const char *path = script_path(arena, folder, i, outcome->entry->name, j);
      written = output_write(path, &script, NULL, NULL) == OUTPUT_WRITTEN;
      text_release(&script);
    }
  }
  return written;
}
