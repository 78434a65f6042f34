/* The ladder: passes over more of the context and with more effort, and between them searches for a
   counterexample, until one of them decides the goal. */
#include "arith/arith.h"

#include "arith/cases/explore.h"
#include "arith/cases/quantifiers.h"
#include "arith/isolate.h"
#include "arith/refute/counterexample.h"
#include "arith/relevance.h"

typedef struct {
  Effort effort;   /* the least that includes this pass */
  size_t formulas; /* the most that it looks at */
  long units, leaf_units;
  Reach reach;
  bool then_refute;
} Pass;

enum { EVERY_FORMULA = 1000000, MOST_FORMULAS_TO_REFUTE_QUICKLY = 100 };

/* A branch that stays open ends a pass, so a failure costs about `leaf_units`. */
static const Pass PASSES[] = {
    {EFFORT_QUICK, 48, 200000, 25000, REACH_PRODUCTS, true},
    {EFFORT_NORMAL, 120, 4000000, 250000, REACH_PRODUCTS, false},
    {EFFORT_NORMAL, 1000, 4000000, 250000, REACH_PRODUCTS, true},
    {EFFORT_NORMAL, 120, 8000000, 3000000, REACH_SQUARES, false},
    {EFFORT_FULL, EVERY_FORMULA, 100000000, 5000000, REACH_PRODUCTS, true},
    {EFFORT_FULL, 400, 300000000, 40000000, REACH_ALL, false},
};

typedef struct {
  Tableau tableau;
  const Pass *pass;
  size_t formulas; /* of the goal */
  bool hopeless;   /* all formulas were looked at, and can hold together */
} Ladder;

static Attempt run_pass(const Search *search, Goal *goal, void *argument) {
  Ladder *ladder = argument;
  Tableau *tableau = &ladder->tableau;
  const Labels labels = relevant_labels(goal, ladder->pass->formulas);
  Member *members = allocate(labels.count, sizeof *members);
  for (size_t i = 0; i < labels.count; i++) {
    const bool right = goal_on_right(goal, labels.items[i]);
    members[i] = (Member){literal_of(goal_expr(goal, labels.items[i]), right), right, 0};
  }
  tableau->meter = (Meter){.search = search, .limit = ladder->pass->units};
  tableau->leaf_units = ladder->pass->leaf_units;
  tableau->means.reach = ladder->pass->reach;
  tableau->satisfiable = false;
  const Plan *plan = explore(tableau, members, labels.count);
  ladder->hopeless = !plan && tableau->satisfiable && labels.count == ladder->formulas;
  Attempt attempt = {.verdict = search_expired(search) ? VERDICT_TIMEOUT : VERDICT_UNKNOWN,
                     .stuck = goal};
  if (plan && plan_apply(plan, goal, labels.items, labels.count))
    attempt = (Attempt){.verdict = VERDICT_PROVED};
  else if (plan)
    attempt.reason = arena_format(pool_arena(goal_pool(goal)), "a proof was found, but %s",
                                  goal->derivation->refusal);
  free(members);
  free(labels.items);
  return attempt;
}

/* Whether the pass would only repeat the one before it, or search where there is no proof. */
static bool is_idle(const Ladder *ladder) {
  const Pass *pass = ladder->pass;
  if (pass == PASSES) return false;
  const Pass *last = pass - 1;
  if (ladder->hopeless) return true;
  if (pass->reach > REACH_PRODUCTS && !ladder->tableau.met_nonlinear) return true;
  return pass->units == last->units && ladder->formulas <= last->formulas;
}

static bool is_quick_to_evaluate(const Goal *goal) {
  if (sequent_count(&goal->sequent, IN_ALL) > MOST_FORMULAS_TO_REFUTE_QUICKLY) return false;
  FOR_EACH_FORMULA (formula, &goal->sequent, IN_ALL)
    if (has_nested_quantifiers(formula->expr)) return false;
  return true;
}

static bool refute(const Search *search, const Ladder *ladder, Attempt *attempt) {
  const Effort effort = ladder->pass->effort;
  if (effort == EFFORT_QUICK && !is_quick_to_evaluate(attempt->stuck)) return false;
  return counterexample_find(search, attempt->stuck, effort, &ladder->tableau.point,
                             &attempt->counterexample);
}

Attempt arith_prove(const Search *search, Goal *goal, Effort effort) {
  Ladder ladder = {.pass = PASSES, .formulas = sequent_count(&goal->sequent, IN_ALL)};
  tableau_init(&ladder.tableau, search, goal);
  Attempt attempt = {.stuck = goal};
  for (; ladder.pass < PASSES + COUNT_OF(PASSES) && ladder.pass->effort <= effort; ladder.pass++) {
    if (!is_idle(&ladder))
      attempt = ladder.pass->reach > REACH_PRODUCTS ? isolate(search, goal, run_pass, &ladder)
                                                    : run_pass(search, goal, &ladder);
    if (attempt.verdict == VERDICT_UNKNOWN && ladder.pass->then_refute &&
        refute(search, &ladder, &attempt))
      attempt.verdict = VERDICT_FALSE;
    if (attempt.verdict != VERDICT_UNKNOWN && attempt.verdict != VERDICT_CRASHED) break;
  }
  tableau_release(&ladder.tableau);
  return attempt;
}
