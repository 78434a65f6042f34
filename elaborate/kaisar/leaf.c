/* The leaves of a proof. */
#include "kaisar/leaf.h"

#include "arith/arith.h"
#include "auto/auto.h"
#include "auto/ode/invariance.h"
#include "kaisar/execute.h"
#include "kaisar/shortcut.h"
#include "kaisar/trace.h"
#include "logic/derivative.h"
#include "support/clock.h"

/* A context up to SMALL_CONTEXT goes to the search whole. A larger one goes in growing parts. */
enum { SMALL_CONTEXT = 40, FIRST_BUDGET = 8, BUDGET_GROWTH = 4, BUDGET_AFTER_SHORTCUTS = 128 };

/* A step may take this much of the time that is left, unless it is the last. */
static const double SHARE_OF_TIME = 0.5;

static Search share_of_time(const Scope *scope) {
  Search search = *scope->shared->search;
  const double now = clock_seconds();
  if (place_of(scope->step->position) != scope->shared->survey.last_step)
    search.deadline = now + (search.deadline - now) * SHARE_OF_TIME;
  return search;
}

static bool is_under_opaque(const Goal *goal, const Expr *variable) {
  FOR_EACH_FORMULA (formula, &goal->sequent, IN_ALL)
    if (expr_opaque_over(formula->expr, variable->free)) return true;
  return false;
}

/* To the arithmetic, abs(x) and abs of x's pinned ghost are unrelated. Makes them one. */
static Goal *merge_pinned(const Scope *scope, Goal *goal) {
  const Sequent before = goal->sequent;
  FOR_EACH_FORMULA (formula, &before, IN_ALL)
    if (formula->expr->traits & HAS_MODALITY) return goal;
  FOR_EACH_FORMULA (pin, &before, IN_STATE) {
    const Expr *ghost = pin->expr->part[0];
    const Expr *variable = pin->expr->part[1];
    if (variable->kind != EXPR_VARIABLE || trace_is_value(scope, variable) ||
        trace_slot(scope, &scope->trace, variable).pin != pin->label ||
        !is_under_opaque(goal, ghost))
      continue;
    FOR_EACH_FORMULA (formula, &before, IN_ALL) {
      if (formula == pin || !expr_has_free(formula->expr, ghost)) continue;
      Goal *merged = execute_exchange(goal, formula->label, pin->label, ghost, variable);
      if (merged) goal = merged;
    }
  }
  return goal;
}

/* Takes over the selection. */
static Miss try_selection(const Scope *scope, const Search *search, Selection selection,
                          Prover prover, Effort effort) {
  Miss miss = {.given =
                   goal_keep_only(scope->goal, selection.labels.items, selection.labels.count)};
  free(selection.labels.items);
  Goal *goal = merge_pinned(scope, miss.given);
  switch (prover) {
  case PROVER_ARITHMETIC: miss.attempt = arith_prove(search, goal, effort); break;
  case PROVER_AUTO: miss.attempt = auto_prove(search, goal, effort); break;
  default: miss.attempt = ode_prove_invariant(search, goal, scope->at, effort); break;
  }
  return miss;
}

static Miss try_shortcuts(const Scope *scope, const Search *search, const Grounds *grounds,
                          Prover prover) {
  Map shortcuts = {0};
  Scope shortened = *scope;
  shortened.goal = prove_shortcuts(scope, search, grounds, &shortcuts);
  const Selection selection = select_relevant(&shortened, grounds, SMALL_CONTEXT, &shortcuts);
  map_release(&shortcuts);
  return try_selection(&shortened, search, selection, prover, EFFORT_NORMAL);
}

static Miss try_widening(const Scope *scope, const Search *search, const Grounds *grounds,
                         Prover prover, Effort effort) {
  for (size_t budget = FIRST_BUDGET;; budget *= BUDGET_GROWTH) {
    Miss miss = {0};
    if (budget == BUDGET_AFTER_SHORTCUTS) miss = try_shortcuts(scope, search, grounds, prover);
    if (miss.attempt.verdict == VERDICT_PROVED) return miss;
    const Selection selection = select_relevant(scope, grounds, budget, NULL);
    if (selection.complete) return try_selection(scope, search, selection, prover, effort);
    miss = try_selection(scope, search, selection, prover,
                         budget == FIRST_BUDGET ? EFFORT_QUICK : EFFORT_NORMAL);
    if (miss.attempt.verdict == VERDICT_PROVED) return miss;
  }
}

/* Putting many equations into each other can double a degree each time. */
static bool has_long_history(const Scope *scope, Labels labels) {
  size_t equations = 0;
  for (size_t i = 0; i < labels.count; i++)
    equations += sequent_find(&scope->goal->sequent, labels.items[i])->role == ROLE_STATE;
  return equations > FIRST_BUDGET;
}

Miss leaf_search(const Scope *scope, const Grounds *grounds, Prover prover, Effort effort) {
  if (search_expired(scope->shared->search)) return (Miss){.attempt.verdict = VERDICT_TIMEOUT};
  const Search search = share_of_time(scope);
  const Selection small = select_relevant(scope, grounds, SMALL_CONTEXT, NULL);
  const bool whole = small.complete && !has_long_history(scope, small.labels);
  if (!whole) free(small.labels.items);
  Miss miss = whole ? try_selection(scope, &search, small, prover, effort)
                    : try_widening(scope, &search, grounds, prover, effort);
  if (miss.attempt.verdict == VERDICT_UNKNOWN && search_expired(&search))
    miss.attempt.verdict = VERDICT_TIMEOUT;
  return miss;
}

bool leaf_report(const Scope *scope, const Grounds *grounds, Miss miss, const char *claim) {
  if (miss.attempt.verdict == VERDICT_PROVED) return true;
  if (!miss.given) return fail_out_of_time(scope);
  if (scope->lacks_fact && !grounds->listed) return false;
  miss.claim = claim;
  miss.remark = grounds->remark;
  return fail_search(scope, &miss);
}

bool leaf_prove(const Scope *scope, const Grounds *grounds, Prover prover, const char *claim) {
  Miss miss = leaf_search(scope, grounds, prover, EFFORT_FULL);
  if (prover == PROVER_ARITHMETIC && miss.attempt.verdict != VERDICT_PROVED &&
      (scope_formula(scope)->traits & HAS_MODALITY))
    miss.attempt = (Attempt){.reason = "`R` does not look into choices, loops and ODEs",
                             .advice = "Step through the program first, or use `auto`."};
  return leaf_report(scope, grounds, miss, claim);
}
