/* Tables of texts, each with how it must be read or why it must be refused. */
#ifndef TESTS_SUPPORT_READING_H
#define TESTS_SUPPORT_READING_H

#include "syntax/archive.h"
#include "tests/support/fixture.h"

/* Where a fault is expected, the text has a `$` at its place, and `expected` is a piece of its
   message. Otherwise `expected` is the theorem as it is printed. */
typedef struct {
  const char *text, *expected;
} Reading;

Archive archive_of(Fixture *fixture, const char *text);
/* Requires one entry, which is ready. */
const Entry *entry_of(Fixture *fixture, const char *text);

/* Each text goes in place of the "%s" of the frame, and must give one entry in the state. */
void assert_readings(Fixture *fixture, const char *frame, EntryState state, const Reading *readings,
                     size_t count);
#define ASSERT_READINGS(fixture, frame, state, readings)                                           \
  assert_readings(fixture, frame, state, readings, COUNT_OF(readings))

#endif
