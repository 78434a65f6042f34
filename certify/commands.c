/* The commands that read a source file. */
#include "certify/commands.h"

#include "certify/output.h"
#include "certify/publish.h"
#include "certify/terminal.h"
#include "certify/workers.h"
#include "support/escape.h"
#include "syntax/print.h"
#include "syntax/suggest.h"

#include <string.h>

static bool is_among(const Words *names, const char *name) {
  for (size_t i = 0; i < names->count; i++)
    if (strcmp(names->items[i], name) == 0) return true;
  return false;
}

static void show_errors(const Diagnostics *errors) {
  for (size_t i = 0; i < errors->count; i++) show_diagnostic(SEVERITY_ERROR, &errors->items[i]);
}

/* Adds a fault for each --entry that names none. Returns whether all do. */
static bool check_names(Arena *arena, const Options *options, const Archive *archive,
                        Results *results) {
  Words names = {0};
  for (size_t i = 0; i < archive->entries.count; i++)
    ARENA_PUSH(arena, names, archive->entries.items[i].name);
  bool known = true;
  for (size_t i = 0; names.count > 0 && i < options->entries.count; i++) {
    const char *name = options->entries.items[i];
    if (is_among(&names, name)) continue;
    Suggestion suggestion = {.typed = name};
    for (size_t j = 0; j < names.count; j++) suggest_offer(&suggestion, names.items[j]);
    const char *message = arena_format(arena, "%s has no entry \"%s\"%s", results->file, name,
                                       suggest_ending(arena, &suggestion));
    ARENA_PUSH(arena, results->faults,
               (Diagnostic){.message = message, .detail = "`kaisar list` shows the names."});
    known = false;
  }
  return known;
}

/* Reads the file, shows its faults, and makes an empty outcome for each entry that is asked for. */
static Results load(Pool *pool, const Options *options) {
  Arena *arena = pool_arena(pool);
  const Archive archive = archive_read(pool, options->operands.items[0]);
  Results results = {.file = options->operands.items[0], .faults = archive.faults};
  results.outcomes = arena_allocate(arena, archive.entries.count, sizeof *results.outcomes);
  const bool known = check_names(arena, options, &archive, &results);
  for (size_t i = 0; known && i < archive.entries.count; i++) {
    const Entry *entry = &archive.entries.items[i];
    if (options->entries.count == 0 || is_among(&options->entries, entry->name))
      results.outcomes[results.count++].entry = entry;
  }
  show_errors(&results.faults);
  return results;
}

static ExitStatus exit_status(const Results *results) {
  if (results->faults.count > 0 || results->count == 0) return EXIT_TROUBLE;
  for (size_t i = 0; i < results->count; i++)
    if (results->outcomes[i].entry->state == ENTRY_ERROR) return EXIT_TROUBLE;
  return count_proved(results) == results->count ? EXIT_PROVED : EXIT_UNPROVED;
}

static bool overwrites_source(const char *path, const Results *results) {
  if (strcmp(path, "-") == 0) return false;
  for (size_t i = 0; i < results->count; i++) {
    const Source *source = results->outcomes[i].entry->position.source;
    if (source && same_file(path, source->path)) return true;
  }
  return same_file(path, results->file);
}

/* Where the certificate goes, or NULL after a complaint. */
static const char *destination(Arena *arena, const Options *options, const Results *results) {
  const char *path = options->output;
  if (!path && strcmp(results->file, "-") == 0) {
    complain("standard input has no name to give its certificate; use -o");
    return NULL;
  }
  if (!path) path = path_with_extension(arena, results->file, ".kcert");
  if (strcmp(path, "-") == 0 && options->given & OPTION_JSON)
    complain("--json and -o - cannot both have standard output");
  else if (overwrites_source(path, results))
    complain("the certificate would overwrite its source %s; use -o", path);
  else if (output_possible(path))
    return path;
  return NULL;
}

ExitStatus command_certify(Pool *pool, const Options *options) {
  Results results = load(pool, options);
  bool written = true;
  if (results.count > 0) {
    const char *path = destination(pool_arena(pool), options, &results);
    if (!path) return EXIT_TROUBLE;
    workers_run(pool, options, results.outcomes, results.count);
    if (results.faults.count == 0 || options->given & OPTION_PARTIAL)
      written = publish_certificate(pool, options, path, &results);
  }
  show_summary(options, &results);
  return written ? exit_status(&results) : EXIT_TROUBLE;
}

ExitStatus command_check(Pool *pool, const Options *options) {
  const Results results = load(pool, options);
  workers_run(pool, options, results.outcomes, results.count);
  const bool written = !options->smt2_folder || results.count == 0 ||
                       publish_open_goals(pool_arena(pool), options->smt2_folder, &results);
  show_summary(options, &results);
  return written ? exit_status(&results) : EXIT_TROUBLE;
}

ExitStatus command_list(Pool *pool, const Options *options) {
  const Results results = load(pool, options);
  Text names = {0};
  for (size_t i = 0; i < results.count; i++) {
    const Entry *entry = results.outcomes[i].entry;
    if (entry->state == ENTRY_ERROR) show_errors(&entry->faults);
    text_add_escaped(&names, ESCAPE_LINE, entry->name);
    text_add_char(&names, '\n');
  }
  text_send(&names, stdout);
  return exit_status(&results) == EXIT_TROUBLE ? EXIT_TROUBLE : EXIT_PROVED;
}

ExitStatus command_claim(Pool *pool, const Options *options) {
  const Results results = load(pool, options);
  bool first = true;
  for (size_t i = 0; i < results.count; i++) {
    Outcome *outcome = &results.outcomes[i];
    const Entry *entry = outcome->entry;
    Text claim = {0};
    if (!first) text_add_char(&claim, '\n');
    if (entry->state != ENTRY_READY) {
      outcome->status = STATUS_UNSUPPORTED;
      outcome->errors = entry->faults;
    } else if (!print_theorem(&claim, entry->name, entry->theorem)) {
      outcome_fail(outcome, pool_arena(pool), STATUS_UNSUPPORTED,
                   "the theorem is beyond the limit on the size of a printed statement", NULL);
    } else {
      text_send(&claim, stdout);
      first = false;
    }
    text_release(&claim);
    show_errors(&outcome->errors);
  }
  return exit_status(&results);
}
