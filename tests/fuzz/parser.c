/* Fuzzes the reader of archives. Beyond not crashing, every fault must have a place in the text,
   and every theorem that is accepted must be printed as a text that is read back the same. */
#include "syntax/archive.h"
#include "syntax/print.h"

#include <stdio.h>
#include <string.h>

/* Imports are looked for in a folder that is not there. */
static const char PATH[] = "nowhere/input.kaisar";

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void require(bool condition, const char *what) {
  if (condition) return;
  fprintf(stderr, "not so: %s\n", what);
  abort();
}

static void check_faults(const Diagnostics *faults) {
  for (size_t i = 0; i < faults->count; i++) {
    const Diagnostic *fault = &faults->items[i];
    require(fault->message && *fault->message, "a fault has a message");
    require(fault->position.source, "a fault has a file");
    require(fault->position.line <= fault->position.source->length + 1, "its line is in the file");
  }
}

static void check_round_trip(Pool *pool, const Entry *entry) {
  require(!(entry->theorem->traits & (HAS_PATTERN | HAS_NOMINAL)), "a theorem is in the logic");
  Text text = {0};
  require(print_theorem(&text, entry->name, entry->theorem), "a theorem can be printed");
  const Archive again = archive_parse(pool, PATH, text.bytes, text.length);
  require(again.entries.count == 1 && again.faults.count == 0, text.bytes);
  const Entry *read = again.entries.items;
  require(read->state == ENTRY_READY && read->theorem->bare == entry->theorem->bare &&
              strcmp(read->name, entry->name) == 0,
          text.bytes);
  text_release(&text);
}

/* An import by an absolute path would have the fuzzer read the machine's files. */
static bool may_leave_folder(const uint8_t *data, size_t size) {
  bool after_quote = false;
  for (size_t i = 0; i < size; i++) {
    if (after_quote && (data[i] == '/' || data[i] == '\\')) return true;
    if (data[i]) after_quote = data[i] == '"';
  }
  return false;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  if (may_leave_folder(data, size)) return 0;
  Pool *pool = pool_new();
  const Archive archive = archive_parse(pool, PATH, (const char *)data, size);
  require(archive.entries.count + archive.faults.count > 0, "a file has an entry or a fault");
  check_faults(&archive.faults);
  for (size_t i = 0; i < archive.entries.count; i++) {
    const Entry *entry = &archive.entries.items[i];
    require((entry->state == ENTRY_READY) == (entry->faults.count == 0), "faults match the state");
    check_faults(&entry->faults);
    if (entry->state == ENTRY_READY) check_round_trip(pool, entry);
  }
  pool_free(pool);
  return 0;
}
