/* Running `kaisar-verify`. */
#include "certify/verifier.h"

#include "certify/output.h"
#include "support/process.h"

#include <errno.h>
#include <limits.h>
#include <signal.h>
#include <spawn.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

extern char **environ;

static char *locate(Arena *arena) {
  static const char NAME[] = "kaisar-verify";
  char self[PATH_MAX] = {0};
  if (readlink("/proc/self/exe", self, sizeof self - 1) > 0) {
    char *beside = arena_format(arena, "%.*s%s", (int)(path_base(self) - self), self, NAME);
    if (access(beside, X_OK) == 0) return beside;
  }
  return arena_format(arena, "%s", NAME);
}

/* Starts it with both of its outputs on one file. Returns 0, or the number of the error. */
static int start(pid_t *pid, char *const *words, int output) {
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, output, STDOUT_FILENO);
  posix_spawn_file_actions_adddup2(&actions, output, STDERR_FILENO);
  /* This process may be holding interrupts back; the verifier should not. */
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  sigset_t none;
  sigemptyset(&none);
  posix_spawnattr_setsigmask(&attributes, &none);
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGMASK);
  const int error = posix_spawnp(pid, words[0], &actions, &attributes, words, environ);
  posix_spawnattr_destroy(&attributes);
  posix_spawn_file_actions_destroy(&actions);
  return error;
}

static VerifierResult finish(pid_t pid, Text *output) {
  int status = -1;
  while (waitpid(pid, &status, 0) < 0 && errno == EINTR) continue;
  if (WIFEXITED(status) && WEXITSTATUS(status) <= 1)
    return WEXITSTATUS(status) == 0 ? VERIFIER_ACCEPTS : VERIFIER_REJECTS;
  if (output->length == 0) text_add(output, "kaisar-verify ended without a verdict");
  return VERIFIER_FAILS;
}

VerifierResult verifier_run(const char *certificate, Text *output) {
  Arena arena = {0};
  const char *prefix = certificate[0] == '-' && certificate[1] ? "./" : "";
  char *const words[] = {locate(&arena), arena_format(&arena, "%s%s", prefix, certificate), NULL};
  int ends[2];
  pid_t pid = 0;
  int error = pipe(ends) == 0 ? 0 : EMFILE;
  if (!error) {
    error = start(&pid, words, ends[1]);
    close(ends[1]);
    while (read_some(ends[0], output)) continue;
    close(ends[0]);
  }
  arena_release(&arena);
  if (!error) return finish(pid, output);
  text_format(output, "cannot run kaisar-verify, which must be beside kaisar or on PATH: %s",
              strerror(error));
  return VERIFIER_FAILS;
}
