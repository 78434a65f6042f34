/* Checking how texts are read, and where and why they are refused. */
#include "tests/support/reading.h"

#include "syntax/print.h"

#include <string.h>

Archive archive_of(Fixture *fixture, const char *text) {
  return archive_parse(fixture->pool, "folder/test.kaisar", text, strlen(text));
}

static const Entry *entry_in_state(Fixture *fixture, const char *text, EntryState state) {
  const Archive archive = archive_of(fixture, text);
  if (archive.entries.count != 1) fail_msg("%s\nhas %zu entries", text, archive.entries.count);
  const Entry *entry = archive.entries.items;
  if (entry->state != state)
    fail_msg("%s\n%s", text, entry->faults.count ? entry->faults.items[0].message : "is accepted");
  if (state != ENTRY_ERROR && archive.faults.count > 0)
    fail_msg("%s\n%s", text, archive.faults.items[0].message);
  return entry;
}

const Entry *entry_of(Fixture *fixture, const char *text) {
  return entry_in_state(fixture, text, ENTRY_READY);
}

/* Takes the `$` out of the text, and says where it was. */
static Position remove_mark(char *text) {
  Position position = {NULL, 1, 1};
  for (; *text != '$'; text++) {
    assert_true(*text);
    if ((*text & 0xc0) != 0x80) position.column++;
    if (*text == '\n') position = (Position){NULL, position.line + 1, 1};
  }
  memmove(text, text + 1, strlen(text));
  return position;
}

static void assert_fault(Fixture *fixture, char *text, EntryState state, const char *piece) {
  const Position mark = remove_mark(text);
  const Diagnostic *fault = entry_in_state(fixture, text, state)->faults.items;
  if (!strstr(fault->message, piece) || fault->position.line != mark.line ||
      fault->position.column != mark.column)
    fail_msg("%s\nwanted %u:%u: %s\ngot %u:%u: %s", text, mark.line, mark.column, piece,
             fault->position.line, fault->position.column, fault->message);
}

void assert_samples(Fixture *fixture, const char *frame, EntryState state, const Sample *samples,
                    size_t count) {
  const char *hole = strstr(frame, "%s");
  for (size_t i = 0; i < count; i++) {
    char *text = arena_format(pool_arena(fixture->pool), "%.*s%s%s", (int)(hole - frame), frame,
                              samples[i].text, hole + strlen("%s"));
    if (state == ENTRY_READY)
      assert_prints(fixture, entry_of(fixture, text)->theorem, samples[i].expected);
    else
      assert_fault(fixture, text, state, samples[i].expected);
  }
}
