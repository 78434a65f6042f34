/* Failing a check, and counting work. */
#include "check.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

static jmp_buf *innermost;
static char reason[1024];
static uint64_t theorem_work, file_work;

bool attempt(void (*action)(void *), void *argument) {
  jmp_buf here, *const outer = innermost;
  innermost = &here;
  if (setjmp(here)) {
    innermost = outer;
    return false;
  }
  action(argument);
  innermost = outer;
  return true;
}

const char *rejection(void) {
  return reason;
}

void reject(const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  vsnprintf(reason, sizeof reason, format, arguments);
  va_end(arguments);
  if (innermost) longjmp(*innermost, 1);
  give_up(reason);
}

void give_up(const char *why) {
  fprintf(stderr, "kaisar-verify: %s\n", why);
  exit(1);
}

void spend(uint64_t units) {
  theorem_work += units;
  file_work += units;
  LIMIT(theorem_work, MAX_THEOREM_WORK, "units of work for a theorem");
  LIMIT(file_work, MAX_FILE_WORK, "units of work for a file");
}

void work_start_file(void) {
  theorem_work = file_work = 0;
}

void work_start_theorem(void) {
  theorem_work = 0;
}
