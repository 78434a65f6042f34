/* Differential saturation, planned in floating point before anything is proved. */
#include "auto/ode/saturate.h"

#include "auto/ode/arithmetic.h"
#include "auto/ode/claim.h"
#include "auto/ode/keep.h"
#include "logic/derived.h"

enum { MAX_PASSES = 5, MAX_PLANS = 8, MAX_LIKELY = 48 };

/* The lasting facts, and after them the candidates that seem to be invariants, each given those
   before it. */
typedef struct {
  Exprs facts;
  size_t given;
} Plan;

Saturation saturation_start(const Search *search, Goal *goal, Label at, const System *system,
                            Effort effort) {
  Saturation saturation = {search, *system, goal, at, .effort = effort};
  saturation.system.lasting = exprs_copy(system->pool, system->lasting);
  saturation.system.initial = exprs_copy(system->pool, system->initial);
  return saturation;
}

static bool seems_implied(const System *system, const Expr *formula, Exprs facts, Exprs *core) {
  return !seems_possible(system->pool, formula_opposite(system->pool, formula), facts, core);
}

static bool seems_kept(const System *system, const Expr *formula, Exprs facts, Exprs *core) {
  return !seems_possible(system->pool, system_leak(system, formula), facts, core);
}

static bool seems_enough(const System *system, const Expr *wanted, Exprs facts, Exprs *core) {
  return seems_implied(system, wanted, facts, core) || seems_kept(system, wanted, facts, core);
}

/* Stops once the wanted formula, which may be NULL, seems to follow. */
static Plan make_plan(Saturation *saturation, const Expr *wanted) {
  const System *system = &saturation->system;
  Plan plan = {exprs_copy(system->pool, system->lasting), system->lasting.count};
  Exprs open = {0};
  for (size_t i = 0; i < saturation->candidates.count; i++)
    if (!exprs_have(saturation->failed, saturation->candidates.items[i]))
      ARENA_PUSH(pool_arena(system->pool), open, saturation->candidates.items[i]);
  for (size_t pass = 0, before = SIZE_MAX; pass < MAX_PASSES && before != plan.facts.count;
       pass++) {
    before = plan.facts.count;
    const size_t count = open.count;
    open.count = 0;
    for (size_t i = 0; i < count && plan.facts.count < plan.given + MAX_LIKELY; i++) {
      const Expr *candidate = open.items[i];
      if (search_expired(saturation->search)) return plan;
      if (!seems_kept(system, candidate, plan.facts, NULL))
        open.items[open.count++] = candidate;
      else if (seems_implied(system, candidate, plan.facts, NULL))
        continue;
      else if (seems_implied(system, candidate, system->initial, NULL))
        exprs_include(system->pool, &plan.facts, candidate);
      else
        exprs_include(system->pool, &saturation->failed, candidate);
    }
    if (wanted && seems_implied(system, wanted, plan.facts, NULL)) break;
  }
  return plan;
}

static bool cut_in(Saturation *saturation, const Expr *invariant) {
  System *system = &saturation->system;
  if (exprs_have(system->lasting, invariant)) return true;
  if (exprs_have(saturation->failed, invariant)) return false;
  Exprs one = {&invariant, 1, 1};
  Attempt failure;
  saturation->goal = cut_invariants(saturation->search, saturation->goal, saturation->at, &one,
                                    saturation->effort, &failure);
  if (one.count > 0) {
    exprs_include(system->pool, &saturation->failed, invariant);
    return false;
  }
  const Exprs conjuncts = formula_operands(system->pool, invariant, EXPR_AND);
  for (size_t i = 0; i < conjuncts.count; i++) {
    exprs_include(system->pool, &system->lasting, conjuncts.items[i]);
    exprs_include(system->pool, &system->initial, conjuncts.items[i]);
  }
  return true;
}

/* Cuts in the needed facts of the plan and those that they rest on, until one fails. */
static bool carry_out(Saturation *saturation, Plan plan, Exprs needed) {
  for (size_t i = plan.facts.count; i-- > plan.given;)
    if (exprs_have(needed, plan.facts.items[i]))
      seems_kept(&saturation->system, plan.facts.items[i], (Exprs){plan.facts.items, i, i},
                 &needed);
  for (size_t i = plan.given; i < plan.facts.count; i++)
    if (exprs_have(needed, plan.facts.items[i]) && !cut_in(saturation, plan.facts.items[i]))
      return false;
  return true;
}

bool saturation_prove(Saturation *saturation) {
  const System *system = &saturation->system;
  const Expr *wanted = goal_expr(saturation->goal, saturation->at)->part[1];
  for (size_t plans = 0; plans < MAX_PLANS && !search_expired(saturation->search); plans++) {
    const Plan plan = make_plan(saturation, wanted);
    Exprs needed = {0};
    if (plan.facts.count == plan.given || !seems_enough(system, wanted, plan.facts, &needed))
      return false;
    if (!carry_out(saturation, plan, needed)) continue;
    if (attempt_proved(
            prove_kept(saturation->search, saturation->goal, saturation->at, saturation->effort)))
      return true;
    goal_reset(saturation->goal);
    return false;
  }
  return false;
}

void saturation_cut(Saturation *saturation, size_t most) {
  const System *system = &saturation->system;
  const Plan plan = make_plan(saturation, NULL);
  Exprs kept = exprs_copy(system->pool, plan.facts);
  for (size_t i = kept.count; i-- > plan.given;) {
    kept.items[i] = expr_true(system->pool);
    if (!seems_implied(system, plan.facts.items[i], kept, NULL))
      kept.items[i] = plan.facts.items[i];
  }
  for (size_t i = plan.given; i < kept.count && most > 0; i++) {
    if (kept.items[i] != plan.facts.items[i]) continue;
    Exprs needed = {0};
    exprs_include(system->pool, &needed, kept.items[i]);
    carry_out(saturation, plan, needed);
    most--;
  }
}
