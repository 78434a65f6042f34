/* Running a search in a process of its own. */
#include "arith/isolate.h"

#include "logic/transfer.h"
#include "support/clock.h"
#include "support/process.h"

#include <math.h>

/* What is not given to one goal is left for the rest of the proof, should that goal hang. */
static const double SHARE_OF_TIME = 0.85;
static const double GRACE_SECONDS = 0.2;

typedef struct {
  Search search;
  Goal *goal;
  Prover *prover;
  void *argument;
} Job;

static void prove_and_reply(Text *reply, void *argument) {
  const Job *job = argument;
  Sender sender = {.wire = reply, .shared = pool_size(goal_pool(job->goal))};
  const Attempt attempt = job->prover(&job->search, job->goal, job->argument);
  wire_put_number(reply, attempt.verdict);
  wire_put_string(reply, attempt.reason);
  wire_put_string(reply, attempt.advice);
  wire_put_number(reply, (uint32_t)attempt.counterexample.count);
  for (size_t i = 0; i < attempt.counterexample.count; i++) {
    send_expr(&sender, attempt.counterexample.items[i].variable);
    wire_put_string(reply, attempt.counterexample.items[i].value);
  }
  if (attempt.verdict == VERDICT_PROVED) send_proof(&sender, job->goal);
  map_release(&sender.sent);
}

static Attempt read_reply(const Text *reply, Goal *goal) {
  Pool *pool = goal_pool(goal);
  Arena *arena = pool_arena(pool);
  Receiver receiver = {.reader = {.wire = reply}, .pool = pool, .shared = pool_size(pool)};
  Attempt attempt = {.verdict = (Verdict)wire_number(&receiver.reader)};
  attempt.reason = wire_string(&receiver.reader, arena);
  attempt.advice = wire_string(&receiver.reader, arena);
  for (uint32_t left = wire_number(&receiver.reader); left > 0; left--) {
    const Expr *variable = receive_expr(&receiver);
    ARENA_PUSH(arena, attempt.counterexample,
               (Value){variable, wire_string(&receiver.reader, arena)});
  }
  if (attempt.verdict == VERDICT_PROVED && !receive_proof(&receiver, goal))
    attempt = (Attempt){.verdict = VERDICT_CRASHED, .reason = goal->derivation->refusal};
  map_release(&receiver.received);
  return attempt;
}

Attempt isolate(const Search *search, Goal *goal, Prover *prover, void *argument) {
  const double now = clock_seconds();
  if (now >= search->deadline) return (Attempt){.verdict = VERDICT_TIMEOUT, .stuck = goal};
  Job job = {*search, goal, prover, argument};
  job.search.deadline = now + SHARE_OF_TIME * (search->deadline - now);
  Child child = child_start(prove_and_reply, &job, job.search.deadline + GRACE_SECONDS);
  children_wait(&child, 1, INFINITY);

  Attempt attempt = {.verdict = VERDICT_CRASHED, .reason = "a solver crashed"};
  if (child.state == CHILD_REPLIED) attempt = read_reply(&child.reply, goal);
  if (child.state == CHILD_OVERDUE) attempt = (Attempt){.verdict = VERDICT_TIMEOUT};
  if (child.state == CHILD_OUT_OF_MEMORY) attempt.reason = "the search ran out of memory";
  if (attempt.verdict != VERDICT_PROVED) attempt.stuck = goal;
  text_release(&child.reply);
  return attempt;
}
