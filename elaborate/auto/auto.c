/* The schedule of `auto`: in what order, and how hard, a goal is tried and a theorem doubted. */
#include "auto/auto.h"

#include "arith/arith.h"
#include "auto/agenda.h"
#include "auto/refute/search.h"
#include "support/clock.h"

typedef enum {
  PROVE,          /* with the annotations of loops as their invariants */
  PROVE_DOUBTING, /* with invariants that are looked for, in case the annotations fall short */
  REFUTE,
} Activity;

static const struct {
  Activity activity;
  Effort effort;
  size_t steps;
} SCHEDULE[] = {
    {PROVE, EFFORT_QUICK, 200000},           {REFUTE, EFFORT_QUICK, 20000},
    {PROVE, EFFORT_NORMAL, 500000},          {PROVE_DOUBTING, EFFORT_QUICK, 100000},
    {REFUTE, EFFORT_NORMAL, 60000},          {PROVE, EFFORT_FULL, 600000},
    {PROVE_DOUBTING, EFFORT_NORMAL, 300000}, {REFUTE, EFFORT_FULL, 100000},
};

static const double NEARLY_ALL = 0.8;

/* The work on a goal under one view of its annotations. It is done on a copy of the goal. */
typedef struct {
  Goal *copy;
  Tasks tasks;
  Result result;
} Front;

static Result advance_front(const Plan *plan, const Goal *goal, Front *front, bool last) {
  if (!front->copy) {
    front->copy = goal_copy(goal);
    execute(plan, (Task){.goal = front->copy}, &front->tasks);
  }
  if (!front->result.hopeless) front->result = agenda_round(plan, &front->tasks, last);
  return front->result;
}

static bool has_annotated_loop(Map *seen, const Expr *expr) {
  if (!expr || !(expr->traits & HAS_LOOP) || map_get(seen, expr->id)) return false;
  map_put(seen, expr->id, expr);
  return (expr->kind == EXPR_REPEAT && expr->part[HINTS_PART]) ||
         has_annotated_loop(seen, expr->part[0]) || has_annotated_loop(seen, expr->part[1]);
}

static bool goal_has_annotated_loop(const Goal *goal) {
  Map seen = {0};
  bool found = false;
  FOR_EACH_FORMULA (formula, &goal->sequent, IN_ALL)
    found = found || has_annotated_loop(&seen, formula->expr);
  map_release(&seen);
  return found;
}

/* Refutation is skipped unless there is a `theorem`. */
static Decision follow_schedule(const Search *search, Goal *goal, Effort most,
                                const Expr *theorem) {
  Decision decision = {0};
  Front fronts[2] = {0};
  const double start = clock_seconds();
  const bool annotated = goal_has_annotated_loop(goal);
  for (size_t i = 0; i < COUNT_OF(SCHEDULE) && !decision.refuted; i++) {
    const Activity activity = SCHEDULE[i].activity;
    Fuel fuel = {.left = SCHEDULE[i].steps};
    Plan plan = {*search, goal_pool(goal), SCHEDULE[i].effort, &fuel,
                 .doubts_hints = activity == PROVE_DOUBTING};
    if (plan.effort > most || (plan.doubts_hints && !annotated)) continue;
    if (activity != PROVE && i + 1 < COUNT_OF(SCHEDULE)) plan = plan_share(&plan);
    if (activity == REFUTE) {
      decision.refuted = theorem && refute_theorem(&plan, theorem, &decision.refutation);
      continue;
    }
    const Result result = advance_front(&plan, goal, &fronts[activity], plan.effort == most);
    /* Of a round that the clock cut short, an earlier failure says more. */
    if (is_proved(result) || (activity == PROVE && (i == 0 || !search_expired(search))))
      decision.attempt = result.attempt;
    if (is_proved(result)) {
      goal_adopt(goal, fronts[activity].copy);
      return decision;
    }
  }
  /* The ways share out the time, so the clock has cut them short before all of it is gone. */
  const Search nearly = {start + NEARLY_ALL * (search->deadline - start)};
  if (search_expired(&nearly) && !fronts[PROVE].result.hopeless)
    decision.attempt.verdict = VERDICT_TIMEOUT;
  return decision;
}

static unsigned traits_of(const Goal *goal) {
  unsigned traits = 0;
  FOR_EACH_FORMULA (formula, &goal->sequent, IN_ALL) traits |= formula->expr->traits;
  return traits;
}

/* Where arithmetic is left in doubt about quantifiers, the terms that `auto` guesses may help. */
static Attempt prove_first_order(const Search *search, Goal *goal, Effort effort) {
  const Attempt attempt = arith_prove(search, goal, effort);
  if (attempt.verdict != VERDICT_UNKNOWN || !(traits_of(goal) & HAS_QUANTIFIER)) return attempt;
  const Effort modest = effort < EFFORT_NORMAL ? effort : EFFORT_NORMAL;
  const Attempt again = follow_schedule(search, goal, modest, NULL).attempt;
  return again.verdict == VERDICT_PROVED ? again : attempt;
}

Attempt auto_prove(const Search *search, Goal *goal, Effort effort) {
  if (!(traits_of(goal) & HAS_MODALITY)) return prove_first_order(search, goal, effort);
  return follow_schedule(search, goal, effort, NULL).attempt;
}

Decision auto_decide(const Search *search, Derivation *derivation) {
  if (has_modality(derivation->theorem))
    return follow_schedule(search, derivation->root, EFFORT_FULL, derivation->theorem);
  const Attempt attempt = prove_first_order(search, derivation->root, EFFORT_FULL);
  return (Decision){attempt, attempt.verdict == VERDICT_FALSE, {.initial = attempt.counterexample}};
}
