/* A worker's job: from one entry to its outcome. */
#include "certify/prove.h"

#include "arith/smtlib.h"
#include "auto/auto.h"
#include "certify/vacuity.h"
#include "certify/writer.h"
#include "kaisar/kaisar.h"
#include "logic/prune.h"
#include "support/clock.h"
#include "syntax/print.h"

enum { MOST_FORMULAS_SHOWN = 24 };
static const double SECONDS_FOR_VACUITY = 2;

typedef struct {
  const Search *search;
  const Options *options;
  Pool *pool;
  Derivation *derivation;
  Outcome outcome;
} Work;

static void keep_open_goal(Work *work, const Goal *goal) {
  if (!goal || !work->options->smt2_folder) return;
  Arena *arena = pool_arena(work->pool);
  Text script = {0};
  smtlib_write(&script, goal);
  ARENA_PUSH(arena, work->outcome.open_goals, text_finish(&script, arena));
}

static void follow_proof(Work *work) {
  const Failures failures = kaisar_elaborate(work->search, work->outcome.entry, work->derivation);
  if (failures.count == 0) return;
  const bool timeout = failures.items[0].verdict == VERDICT_TIMEOUT;
  work->outcome.status = timeout ? STATUS_TIMEOUT : STATUS_UNPROVED;
  for (size_t i = 0; i < failures.count; i++) {
    ARENA_PUSH(pool_arena(work->pool), work->outcome.errors, failures.items[i].diagnostic);
    keep_open_goal(work, failures.items[i].open);
  }
}

static void add_values(Text *text, const Valuation *values) {
  for (size_t i = 0; i < values->count; i++)
    text_format(text, "%s%s = %s", i ? ", " : "", values->items[i].variable->name,
                values->items[i].value);
}

/* The newest formulas of a region, oldest first. */
static void add_formulas(Text *text, const char *heading, const Goal *goal, Region region) {
  const Expr *newest[MOST_FORMULAS_SHOWN];
  size_t count = 0;
  FOR_EACH_FORMULA (formula, &goal->sequent, region) {
    if (count == MOST_FORMULAS_SHOWN) break;
    newest[count++] = formula->expr;
  }
  if (count == 0) return;
  text_format(text, "%s\n", heading);
  const size_t hidden = sequent_count(&goal->sequent, region) - count;
  if (hidden > 0) text_format(text, "  (%zu earlier ones)\n", hidden);
  while (count > 0) text_format(text, "  %s\n", show_expr(goal_pool(goal), newest[--count]));
}

static void report_refutation(Work *work, const Refutation *refutation) {
  Arena *arena = pool_arena(work->pool);
  Text message = {0};
  text_add(&message, "the theorem is false");
  if (refutation->initial.count > 0) text_add(&message, "; counterexample: ");
  add_values(&message, &refutation->initial);
  outcome_fail(&work->outcome, arena, STATUS_REFUTED, text_finish(&message, arena),
               refutation->run);
  for (size_t i = 0; i < refutation->initial.count; i++) {
    ARENA_PUSH(arena, work->outcome.counterexample, refutation->initial.items[i].variable->name);
    ARENA_PUSH(arena, work->outcome.counterexample, refutation->initial.items[i].value);
  }
}

static void report_attempt(Work *work, const Attempt *attempt) {
  Arena *arena = pool_arena(work->pool);
  const bool timeout = attempt->verdict == VERDICT_TIMEOUT || search_expired(work->search);
  Text message = {0};
  text_add(&message, "the theorem was neither proved nor refuted");
  if (timeout) text_format(&message, " within %g s", work->options->timeout);
  if (attempt->reason) text_format(&message, ": %s", attempt->reason);

  Text detail = {0};
  if (attempt->stuck) {
    const bool several = sequent_count(&attempt->stuck->sequent, IN_RIGHT) > 1;
    add_formulas(&detail, several ? "goal, one of:" : "goal:", attempt->stuck, IN_RIGHT);
    add_formulas(&detail, "facts:", attempt->stuck, IN_LEFT);
  }
  if (attempt->verdict == VERDICT_FALSE && attempt->counterexample.count > 0) {
    text_add(&detail, "counterexample to that goal: ");
    add_values(&detail, &attempt->counterexample);
    text_add_char(&detail, '\n');
  }
  if (attempt->advice) text_format(&detail, "%s\n", attempt->advice);
  if (timeout) text_add(&detail, "A longer --timeout may help.\n");
  outcome_fail(&work->outcome, arena, timeout ? STATUS_TIMEOUT : STATUS_UNPROVED,
               text_finish(&message, arena), text_finish(&detail, arena));
  keep_open_goal(work, attempt->stuck);
}

static void decide(Work *work) {
  const Entry *entry = work->outcome.entry;
  const Decision decision = auto_decide(work->search, work->derivation);
  if (decision.refuted) {
    report_refutation(work, &decision.refutation);
    if (!(entry->theorem->traits & HAS_MODALITY)) keep_open_goal(work, work->derivation->root);
  } else if (decision.attempt.verdict != VERDICT_PROVED) {
    report_attempt(work, &decision.attempt);
  }
}

static void warn_if_vacuous(Work *work) {
  const Entry *entry = work->outcome.entry;
  Search search = {clock_seconds() + SECONDS_FOR_VACUITY};
  if (search.deadline > work->search->deadline) search = *work->search;
  const Exprs culprits = contradictory_assumptions(&search, work->pool, entry->theorem);
  if (culprits.count == 0) return;
  Arena *arena = pool_arena(work->pool);
  Text detail = {0};
  text_add(&detail, "no state satisfies:\n");
  for (size_t i = 0; i < culprits.count; i++)
    text_format(&detail, "  %s\n", show_expr(work->pool, culprits.items[i]));
  const char *message = "the assumptions contradict each other, so the theorem is vacuous: it "
                        "would be true whatever it concluded";
  ARENA_PUSH(arena, work->outcome.warnings,
             (Diagnostic){entry->position, message, text_finish(&detail, arena)});
}

Outcome prove_entry(const Search *search, Pool *pool, const Entry *entry, const Options *options) {
  Arena *arena = pool_arena(pool);
  Work work = {search, options, pool, derivation_new(pool, entry->theorem), {.entry = entry}};
  work.derivation->origin = (Origin){entry->position.line, entry->position.column};
  if (entry->proof)
    follow_proof(&work);
  else
    decide(&work);
  if (work.outcome.status == STATUS_PROVED && goal_first_open(work.derivation->root))
    outcome_fail(&work.outcome, arena, STATUS_ERROR,
                 "internal error: the proof was taken as finished with a goal still open",
                 work.derivation->refusal);
  if (work.outcome.status == STATUS_PROVED) {
    goal_prune(work.derivation->root);
    Text xml = {0};
    work.outcome.steps = (uint32_t)write_theorem(&xml, entry, work.derivation);
    work.outcome.theorem = text_finish(&xml, arena);
    warn_if_vacuous(&work);
  }
  derivation_free(work.derivation);
  return work.outcome;
}
