/* Tables of texts, each with how it must be read or why it must be refused. */
#ifndef TESTS_SUPPORT_READING_H
#define TESTS_SUPPORT_READING_H

#include "syntax/archive.h"
#include "tests/support/fixture.h"

/* Where a fault is expected, the text has a `$` at its place, and `expected` is a piece of its
   message. Otherwise `expected` is the theorem as it is printed. */
typedef struct {
  const char *text, *expected;
} Sample;

Archive archive_of(Fixture *fixture, const char *text);
/* Requires one entry, which is ready. */
const Entry *entry_of(Fixture *fixture, const char *text);

/* Each text goes in place of the "%s" of the frame, and must give one entry in the state. */
void assert_samples(Fixture *fixture, const char *frame, EntryState state, const Sample *samples,
                    size_t count);
#define ASSERT_SAMPLES(fixture, frame, state, samples)                                             \
  assert_samples(fixture, frame, state, samples, COUNT_OF(samples))

#endif
