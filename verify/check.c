/* Failing a check, and counting work. */
#include "support.h"

#include <stdarg.h>

struct Rejection rejection;
struct Work work;

void reject(const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  vsnprintf(rejection.reason, sizeof rejection.reason, format, arguments);
  va_end(arguments);
  if (rejection.handler) longjmp(*rejection.handler, 1);
  fprintf(stderr, "kaisar-verify: %s\n", rejection.reason);
  exit(1);
}

void spend(uint64_t units) {
  work.theorem += units;
  work.file += units;
  LIMIT(work.theorem, MAX_THEOREM_WORK, "units of work for a theorem");
  LIMIT(work.file, MAX_FILE_WORK, "units of work for a file");
}
