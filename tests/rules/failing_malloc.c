/* A library to preload. It makes the allocation that FAIL_AT counts to fail, and says so. */
#include <errno.h>
#include <stdbool.h>
#include <stdlib.h>
#include <unistd.h>

void *__libc_malloc(size_t size);
void *__libc_calloc(size_t count, size_t size);
void *__libc_realloc(void *block, size_t size);

static bool fails(void) {
  static const char NOTICE[] = "(an allocation fails)\n";
  static long count;
  const char *at = getenv("FAIL_AT");
  if (!at || ++count != strtol(at, NULL, 10)) return false;
  const bool told = write(STDERR_FILENO, NOTICE, sizeof NOTICE - 1) > 0;
  errno = ENOMEM;
  return told;
}

void *malloc(size_t size) {
  return fails() ? NULL : __libc_malloc(size);
}

void *calloc(size_t nmemb, size_t size) {
  return fails() ? NULL : __libc_calloc(nmemb, size);
}

void *realloc(void *ptr, size_t size) {
  return fails() ? NULL : __libc_realloc(ptr, size);
}
