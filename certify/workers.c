/* Proving entries side by side, each in a process of its own. */
#include "certify/workers.h"

#include "certify/prove.h"
#include "certify/results.h"
#include "certify/terminal.h"
#include "support/clock.h"
#include "support/process.h"

/* A search that sees its deadline needs a moment to say where it stood. */
static const double GRACE_SECONDS = 0.6;
static const double SECONDS_BETWEEN_UPDATES = 0.25;

typedef struct {
  Pool *pool;
  const Options *options;
  Outcome *outcome;
  double started;
} Job;

typedef struct {
  Pool *pool;
  const Options *options;
  Outcome *outcomes;
  bool *finished;
  size_t count, started, shown;
  Child *children; /* and their jobs: one of each for every worker */
  Job *jobs;
} Crew;

static void prove_and_reply(Text *reply, void *argument) {
  const Job *job = argument;
  const Search search = {.deadline = job->started + job->options->timeout};
  const Outcome outcome = prove_entry(&search, job->pool, job->outcome->entry, job->options);
  outcome_send(reply, &outcome);
}

/* Gives an idle worker the next entry that needs one, if there is any. */
static void start_next(Crew *crew, size_t worker) {
  while (crew->started < crew->count) {
    Outcome *outcome = &crew->outcomes[crew->started++];
    if (outcome->entry->state == ENTRY_READY) {
      Job *job = &crew->jobs[worker];
      *job = (Job){crew->pool, crew->options, outcome, clock_seconds()};
      const double deadline = job->started + crew->options->timeout + GRACE_SECONDS;
      crew->children[worker] = child_start(prove_and_reply, job, deadline);
      return;
    }
    outcome->status = outcome->entry->state == ENTRY_ERROR ? STATUS_ERROR : STATUS_UNSUPPORTED;
    outcome->errors = outcome->entry->faults;
    crew->finished[outcome - crew->outcomes] = true;
  }
}

static void collect(Crew *crew, size_t worker) {
  Arena *arena = pool_arena(crew->pool);
  Child *child = &crew->children[worker];
  Outcome *outcome = crew->jobs[worker].outcome;
  outcome->seconds = clock_seconds() - crew->jobs[worker].started;
  if (child->state == CHILD_REPLIED)
    outcome_receive(outcome, arena, &child->reply);
  else if (child->state == CHILD_OVERDUE)
    outcome_fail(outcome, arena, STATUS_TIMEOUT,
                 arena_format(arena, "the theorem was neither proved nor refuted within %g s",
                              crew->options->timeout),
                 "A longer --timeout may help.");
  else if (child->state == CHILD_OUT_OF_MEMORY)
    outcome_fail(outcome, arena, STATUS_UNPROVED,
                 arena_format(arena, "the search for a proof passed the limit of %d MB of memory",
                              CHILD_MEMORY_MEGABYTES),
                 "Smaller steps, each with a `using`, need less.");
  else
    outcome_fail(outcome, arena, STATUS_ERROR, "internal error: the worker for this entry crashed",
                 NULL);
  crew->finished[outcome - crew->outcomes] = true;
  text_release(&child->reply);
  child->state = CHILD_IDLE;
}

static void show_state(Crew *crew, bool with_progress) {
  if (with_progress) show_progress("");
  for (; crew->shown < crew->count && crew->finished[crew->shown]; crew->shown++)
    show_outcome(crew->options, &crew->outcomes[crew->shown]);
  if (!with_progress || crew->shown == crew->count) return;
  Text line = {0};
  text_format(&line, "[%zu/%zu]", crew->shown, crew->count);
  for (size_t i = 0; i < crew->options->jobs; i++)
    if (crew->children[i].state == CHILD_RUNNING)
      text_format(&line, "  %s (%.0f s)", crew->jobs[i].outcome->entry->name,
                  clock_seconds() - crew->jobs[i].started);
  show_progress(text_string(&line));
  text_release(&line);
}

void workers_run(Pool *pool, const Options *options, Outcome *outcomes, size_t count) {
  Arena *arena = pool_arena(pool);
  Crew crew = {.pool = pool, .options = options, .outcomes = outcomes, .count = count};
  crew.finished = arena_allocate(arena, count, sizeof *crew.finished);
  crew.children = arena_allocate(arena, options->jobs, sizeof *crew.children);
  crew.jobs = arena_allocate(arena, options->jobs, sizeof *crew.jobs);
  while (crew.shown < count) {
    for (size_t i = 0; i < options->jobs; i++)
      if (crew.children[i].state == CHILD_IDLE) start_next(&crew, i);
    children_wait(crew.children, options->jobs, clock_seconds() + SECONDS_BETWEEN_UPDATES);
    for (size_t i = 0; i < options->jobs; i++)
      if (crew.children[i].state > CHILD_RUNNING) collect(&crew, i);
    show_state(&crew, !(options->given & OPTION_QUIET));
  }
}
