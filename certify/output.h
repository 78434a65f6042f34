/* Writing a file so that it is never seen half written, and an earlier one is never lost. */
#ifndef CERTIFY_OUTPUT_H
#define CERTIFY_OUTPUT_H

#include "support/text.h"

#include <signal.h>

/* The path with its last extension, if it has one, replaced. `extension` includes the dot. */
const char *path_with_extension(Arena *arena, const char *path, const char *extension);
/* What follows the last slash. */
const char *path_base(const char *path);
bool same_file(const char *a, const char *b);
/* Makes the folder and those above it, unless they are there. Complains if it cannot. */
bool make_folders(Arena *arena, const char *folder);
/* Closes the file, whatever happens. If `lasting`, the bytes are on the disk when it returns. */
bool write_and_close(int file, const Text *bytes, bool lasting);
/* Makes interrupts wait, until sigprocmask restores the mask that is returned. */
sigset_t hold_interrupts(void);

/* Says at once, with a complaint, if output_write is bound to fail. */
bool output_possible(const char *path);

/* Looks at the finished temporary file, and says whether it may take its place. */
typedef bool Inspection(const char *temporary, void *argument);

typedef enum { OUTPUT_WRITTEN, OUTPUT_REJECTED, OUTPUT_FAILED } OutputResult;

/* Writes a temporary file beside the path, has it inspected unless `inspect` is NULL, and renames
   it. A device or pipe, or "-" for standard output, is written to after the inspection instead; for
   a NULL path there is only the inspection. Complains on OUTPUT_FAILED. An interrupt waits until
   the temporary file is gone. */
OutputResult output_write(const char *path, const Text *bytes, Inspection *inspect, void *argument);

#endif
