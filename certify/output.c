/* Writing a file so that it is never seen half written, and an earlier one is never lost. */
#include "certify/output.h"

#include "certify/terminal.h"
#include "support/process.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static const int INTERRUPTS[] = {SIGINT, SIGTERM, SIGHUP, SIGQUIT};

const char *path_base(const char *path) {
  const char *slash = strrchr(path, '/');
  return slash ? slash + 1 : path;
}

const char *path_with_extension(Arena *arena, const char *path, const char *extension) {
  const char *base = path_base(path);
  const char *dot = strrchr(base, '.');
  const size_t kept = dot && dot != base ? (size_t)(dot - path) : strlen(path);
  return arena_format(arena, "%.*s%s", (int)kept, path, extension);
}

bool same_file(const char *a, const char *b) {
  struct stat first;
  struct stat second;
  return stat(a, &first) == 0 && stat(b, &second) == 0 && first.st_dev == second.st_dev &&
         first.st_ino == second.st_ino;
}

bool make_folders(Arena *arena, const char *folder) {
  char *path = arena_format(arena, "%s/", folder);
  for (char *slash = strchr(path + 1, '/'); slash; slash = strchr(slash + 1, '/')) {
    *slash = '\0';
    if (mkdir(path, 0777) != 0 && errno != EEXIST) {
      complain("cannot make the folder %s: %s", path, strerror(errno));
      return false;
    }
    *slash = '/';
  }
  return true;
}

/* Whether renaming a file onto the path would be wrong. */
static bool is_stream(const char *path) {
  struct stat status;
  return !path || strcmp(path, "-") == 0 || (stat(path, &status) == 0 && !S_ISREG(status.st_mode));
}

/* A file is written through a symbolic link, which stays. */
static const char *resolve(Arena *arena, const char *path) {
  char *real = realpath(path, NULL);
  if (real) path = arena_string(arena, real, strlen(real));
  free(real);
  return path;
}

static const char *folder_of(Arena *arena, const char *path) {
  const size_t length = (size_t)(path_base(path) - path);
  return length ? arena_string(arena, path, length) : "./";
}

static bool fail(const char *path) {
  complain("cannot write %s: %s", path ? path : "a temporary file", strerror(errno));
  return false;
}

bool output_possible(const char *path) {
  struct stat status;
  if (stat(path, &status) == 0 && S_ISDIR(status.st_mode)) {
    errno = EISDIR;
    return fail(path);
  }
  if (is_stream(path)) return true;
  Arena arena = {0};
  const bool possible = access(folder_of(&arena, resolve(&arena, path)), W_OK) == 0 || fail(path);
  arena_release(&arena);
  return possible;
}

/* Those of the file that is replaced, or else the usual ones. */
static mode_t permissions(const char *path) {
  struct stat status;
  if (stat(path, &status) == 0) return status.st_mode & 0777;
  const mode_t mask = umask(0);
  umask(mask);
  return 0666 & ~mask;
}

bool write_and_close(int file, const Text *bytes, bool lasting) {
  const bool written = write_all(file, bytes->bytes, bytes->length) && (!lasting || !fsync(file));
  const int cause = errno;
  if (close(file) != 0 && written) return false;
  errno = cause;
  return written;
}

sigset_t hold_interrupts(void) {
  sigset_t held;
  sigset_t before;
  sigemptyset(&held);
  for (size_t i = 0; i < COUNT_OF(INTERRUPTS); i++) sigaddset(&held, INTERRUPTS[i]);
  sigprocmask(SIG_BLOCK, &held, &before);
  return before;
}

static bool interrupted(void) {
  sigset_t pending;
  sigpending(&pending);
  for (size_t i = 0; i < COUNT_OF(INTERRUPTS); i++) {
    struct sigaction action;
    sigaction(INTERRUPTS[i], NULL, &action);
    if (sigismember(&pending, INTERRUPTS[i]) == 1 && action.sa_handler != SIG_IGN) return true;
  }
  return false;
}

/* `target` is NULL if the file is only to be inspected. */
static OutputResult stage(char *temporary, const char *target, const Text *bytes,
                          Inspection *inspect, void *argument) {
  const int file = mkstemp(temporary);
  if (file < 0) return OUTPUT_FAILED;
  if (target) fchmod(file, permissions(target));
  OutputResult result =
      write_and_close(file, bytes, target != NULL) ? OUTPUT_WRITTEN : OUTPUT_FAILED;
  if (result == OUTPUT_WRITTEN && ((inspect && !inspect(temporary, argument)) || interrupted()))
    result = OUTPUT_REJECTED;
  if (result == OUTPUT_WRITTEN && target) {
    if (rename(temporary, target) == 0) return result;
    result = OUTPUT_FAILED;
  }
  const int cause = errno;
  unlink(temporary);
  errno = cause;
  return result;
}

static bool write_stream(const char *path, const Text *bytes) {
  const int file = strcmp(path, "-") == 0 ? dup(STDOUT_FILENO) : open(path, O_WRONLY);
  return file >= 0 && write_and_close(file, bytes, false);
}

OutputResult output_write(const char *path, const Text *bytes, Inspection *inspect,
                          void *argument) {
  Arena arena = {0};
  const char *target = is_stream(path) ? NULL : resolve(&arena, path);
  const char *scratch = getenv("TMPDIR");
  char *temporary =
      target ? arena_format(&arena, "%s.kaisar-XXXXXX", folder_of(&arena, target))
             : arena_format(&arena, "%s/kaisar-XXXXXX", scratch && *scratch ? scratch : "/tmp");
  const sigset_t before = hold_interrupts();
  OutputResult result = OUTPUT_WRITTEN;
  if (target || inspect) result = stage(temporary, target, bytes, inspect, argument);
  sigprocmask(SIG_SETMASK, &before, NULL);

  if (result == OUTPUT_WRITTEN && path && !target && !write_stream(path, bytes))
    result = OUTPUT_FAILED;
  if (result == OUTPUT_FAILED) fail(path);
  arena_release(&arena);
  return result;
}
