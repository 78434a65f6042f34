/* Forked children that send one reply and end. A child dies with its parent. */
#ifndef SUPPORT_PROCESS_H
#define SUPPORT_PROCESS_H

#include "support/text.h"

#include <sys/types.h>

enum { CHILD_MEMORY_MEGABYTES = 950 };

typedef enum {
  CHILD_IDLE,
  CHILD_RUNNING,
  CHILD_REPLIED,
  CHILD_OVERDUE, /* killed at its deadline */
  CHILD_OUT_OF_MEMORY,
  CHILD_CRASHED,
} ChildState;

typedef struct {
  ChildState state;
  pid_t pid;
  int pipe;
  double deadline;
  Text reply; /* the caller releases it */
} Child;

typedef void ChildJob(Text *reply, void *argument);

/* Runs the job under a limit on memory, with its standard output discarded. If there is no process
   to be had, the child has crashed at once. */
Child child_start(ChildJob *job, void *argument, double deadline);

/* Waits until a running child has ended, or until the time `until` on clock_seconds(). */
void children_wait(Child *children, size_t count, double until);

/* Writes all of the bytes. Returns false, with errno set, if it cannot. */
bool write_all(int file, const char *bytes, size_t length);
/* Adds what can be read at once. Returns false at the end of the file, or on an error. */
bool read_some(int file, Text *text);

#endif
