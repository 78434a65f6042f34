/* Forked children that send one reply and end. */
#include "support/process.h"

#include "support/clock.h"

#include <errno.h>
#include <fcntl.h>
#include <flint/flint.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

/* A solver that calls exit() must not pass for a child that has replied. */
enum { EXIT_REPLIED = 73, EXIT_UNDELIVERED = 74 };

#if defined(__has_feature)
#if __has_feature(address_sanitizer)
#define __SANITIZE_ADDRESS__ 1
#endif
#endif

bool write_all(int file, const char *bytes, size_t length) {
  while (length > 0) {
    const ssize_t written = write(file, bytes, length);
    if (written < 0 && errno == EINTR) continue;
    if (written < 0) return false;
    bytes += written;
    length -= (size_t)written;
  }
  return true;
}

bool read_some(int file, Text *text) {
  char bytes[65536];
  const ssize_t length = read(file, bytes, sizeof bytes);
  if (length > 0) text_add_bytes(text, bytes, (size_t)length);
  return length > 0 || (length < 0 && errno == EINTR);
}

static void *or_exit(void *memory) {
  if (!memory) out_of_memory();
  return memory;
}

static void *checked_malloc(size_t size) {
  return or_exit(malloc(size ? size : 1));
}

static void *checked_realloc(void *memory, size_t size) {
  return or_exit(realloc(memory, size ? size : 1));
}

static void *checked_gmp_realloc(void *memory, size_t old_size, size_t size) {
  (void)old_size;
  return checked_realloc(memory, size);
}

static void limit_memory(void) {
  /* Left to themselves, FLINT and GMP would abort, which looks like any other crash. */
  __flint_set_memory_functions(checked_malloc, allocate, checked_realloc, free);
  mp_set_memory_functions(checked_malloc, checked_gmp_realloc, NULL);
#ifndef __SANITIZE_ADDRESS__ /* which reserves terabytes */
  const rlim_t most = (rlim_t)CHILD_MEMORY_MEGABYTES << 20;
  struct rlimit limit;
  if (getrlimit(RLIMIT_DATA, &limit) != 0 || limit.rlim_cur <= most) return;
  limit.rlim_cur = most;
  setrlimit(RLIMIT_DATA, &limit);
#endif
}

static _Noreturn void run_job(ChildJob *job, void *argument, pid_t parent, int reply_pipe) {
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  if (getppid() != parent) _exit(EXIT_UNDELIVERED);
  const int nowhere = open("/dev/null", O_WRONLY);
  if (nowhere >= 0) dup2(nowhere, STDOUT_FILENO);
  limit_memory();
  Text reply = {0};
  job(&reply, argument);
  _exit(write_all(reply_pipe, reply.bytes, reply.length) ? EXIT_REPLIED : EXIT_UNDELIVERED);
}

Child child_start(ChildJob *job, void *argument, double deadline) {
  int ends[2];
  if (pipe(ends) != 0) return (Child){.state = CHILD_CRASHED};
  fflush(NULL);
  const pid_t parent = getpid();
  const pid_t pid = fork();
  if (pid == 0) {
    close(ends[0]);
    run_job(job, argument, parent, ends[1]);
  }
  close(ends[1]);
  if (pid > 0) return (Child){CHILD_RUNNING, pid, ends[0], deadline, {0}};
  close(ends[0]);
  return (Child){.state = CHILD_CRASHED};
}

static void reap(Child *child, bool overdue) {
  if (overdue) kill(child->pid, SIGKILL);
  close(child->pipe);
  int status = 0;
  while (waitpid(child->pid, &status, 0) < 0 && errno == EINTR) continue;
  const int code = WIFEXITED(status) ? WEXITSTATUS(status) : -1;
  if (overdue)
    child->state = CHILD_OVERDUE;
  else if (code == EXIT_REPLIED)
    child->state = CHILD_REPLIED;
  else
    child->state = code == EXIT_OUT_OF_MEMORY ? CHILD_OUT_OF_MEMORY : CHILD_CRASHED;
}

/* One round of waiting and reading. Returns whether there is any reason to wait on. */
static bool poll_children(Child *children, struct pollfd *polls, size_t count, double until) {
  enum { LONGEST_WAIT_SECONDS = 3600 };
  double wait = until - clock_seconds();
  bool running = false;
  for (size_t i = 0; i < count; i++) {
    const bool runs = children[i].state == CHILD_RUNNING;
    polls[i] = (struct pollfd){.fd = runs ? children[i].pipe : -1, .events = POLLIN};
    const double left = children[i].deadline - clock_seconds();
    if (runs && left < wait) wait = left;
    running |= runs;
  }
  if (!running) return false;
  if (wait > LONGEST_WAIT_SECONDS) wait = LONGEST_WAIT_SECONDS;
  poll(polls, count, wait > 0 ? (int)(wait * 1000) + 1 : 0);

  bool ended = false;
  for (size_t i = 0; i < count; i++) {
    Child *child = &children[i];
    if (child->state != CHILD_RUNNING) continue;
    if (polls[i].revents && !read_some(child->pipe, &child->reply))
      reap(child, false);
    else if (!polls[i].revents && clock_seconds() >= child->deadline)
      reap(child, true);
    ended |= child->state != CHILD_RUNNING;
  }
  return !ended && clock_seconds() < until;
}

void children_wait(Child *children, size_t count, double until) {
  struct pollfd *polls = allocate(count, sizeof *polls);
  while (poll_children(children, polls, count, until)) continue;
  free(polls);
}
