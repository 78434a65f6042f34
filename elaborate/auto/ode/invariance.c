/* Showing that a formula holds at the start of an ODE and is kept. */
#include "auto/ode/invariance.h"

#include "arith/arith.h"
#include "auto/ode/claim.h"
#include "auto/ode/cofactor.h"
#include "auto/ode/darboux.h"
#include "auto/ode/hints.h"
#include "logic/derived.h"

static bool proved(Attempt attempt) {
  return attempt.verdict == VERDICT_PROVED;
}

static Attempt arithmetic(const Search *search, Goal *goal, Effort effort) {
  return goal ? arith_prove(search, goal, effort) : (Attempt){0};
}

static Attempt keep(const Search *search, Goal *goal, Label at, Effort effort);

static bool by_darboux(const Search *search, Invariance invariance, Effort effort) {
  Pool *pool = goal_pool(invariance.goal);
  const Expr *box = goal_expr(invariance.goal, invariance.at);
  const Claim claim = claim_of(pool, box->part[1]);
  const Expr *rate = lie_derivative(pool, claim.term, box->part[0]);
  bool exact;
  const Expr *cofactor = cofactor_by_division(pool, claim.term, rate, &exact);
  Premises premises;
  if (cofactor && !term_is_zero(pool, cofactor)) {
    premises =
        derive_condition(invariance.goal, invariance.at, darboux_condition(pool, box, cofactor));
    if (proved(arithmetic(search, premises.first, effort)))
      return derive_darboux((Invariance){premises.second, invariance.at, invariance.initial},
                            cofactor);
  }
  if (!claim_is_inequality(claim)) return false;
  premises = derive_condition(invariance.goal, invariance.at, barrier_condition(pool, box));
  return proved(arithmetic(search, premises.first, effort)) &&
         derive_barrier((Invariance){premises.second, invariance.at, invariance.initial});
}

/* Cuts in as many of the formulas as can be, in whatever order works. */
static Goal *cut_all(const Search *search, Goal *goal, Label at, Exprs *pending, Effort effort,
                     Attempt *failure) {
  for (size_t before = 0; before != pending->count;) {
    before = pending->count;
    pending->count = 0;
    for (size_t i = 0; i < before; i++) {
      const Premises cut = derive_differential_cut(goal, at, pending->items[i]);
      const Attempt attempt = cut.applied ? keep(search, cut.first, at, effort) : (Attempt){0};
      if (proved(attempt)) {
        goal = cut.second;
        continue;
      }
      if (pending->count == 0) *failure = attempt;
      goal_reset(goal);
      pending->items[pending->count++] = pending->items[i];
    }
  }
  return goal;
}

static Attempt keep(const Search *search, Goal *goal, Label at, Effort effort) {
  Pool *pool = goal_pool(goal);
  const Expr *formula = goal_expr(goal, at)->part[1];
  const Expr *normal = formula_normal(pool, formula);
  if (normal != formula) {
    const Premises through = derive_through(goal, at, normal);
    const Attempt attempt = arithmetic(search, through.second, EFFORT_NORMAL);
    return proved(attempt) ? keep(search, through.first, at, effort) : attempt;
  }
  Attempt attempt = arithmetic(search, derive_next(goal, RULE_DW, at), EFFORT_QUICK);
  if (proved(attempt)) return attempt;
  if (formula->kind == EXPR_AND) {
    Exprs pending = formula_operands(pool, formula, EXPR_AND);
    goal = cut_all(search, goal, at, &pending, effort, &attempt);
    return pending.count ? attempt : arithmetic(search, derive_next(goal, RULE_DW, at), effort);
  }
  const Premises start = derive_start(goal, at);
  attempt = arithmetic(search, start.first, effort);
  attempt.reason = "the invariant does not hold at the start";
  if (!proved(attempt)) return attempt;
  const Premises induction = derive_at(start.second, RULE_DI, at);
  derive_id(induction.first, start.added, at);
  attempt = arithmetic(search, induction.second, effort);
  attempt.reason = "the invariant is not preserved";
  if (!proved(attempt) && expr_is_comparison(formula) &&
      by_darboux(search, (Invariance){start.second, at, start.added}, effort))
    attempt.verdict = VERDICT_PROVED;
  return attempt;
}

static Attempt settle(Goal *goal, Attempt attempt) {
  if (proved(attempt)) return (Attempt){.verdict = VERDICT_PROVED};
  goal_reset(goal);
  if (!attempt.stuck) attempt.stuck = goal;
  return attempt;
}

Attempt ode_prove_invariant(const Search *search, Goal *goal, Label at, Effort effort) {
  Attempt attempt = {0};
  for (Effort round = EFFORT_QUICK; round <= effort && !proved(attempt); round++)
    attempt = keep(search, derive_facts(goal), at, round);
  return settle(goal, attempt);
}

Attempt ode_prove_safety(const Search *search, Goal *goal, Label at, Effort effort,
                         Continuation rest) {
  Exprs hints = {0};
  Goal *current = hints_read(search, derive_facts(goal), at, &hints);
  Attempt attempt = {0};
  for (Effort round = EFFORT_QUICK; round <= effort && !proved(attempt); round++) {
    current = cut_all(search, current, at, &hints, round, &attempt);
    attempt = rest.prove(search, derive_next(current, RULE_DW, at), at, round, rest.context);
    if (!proved(attempt) && formula_is_plain(goal_expr(current, at)->part[1]))
      attempt = keep(search, current, at, round);
  }
  return settle(goal, attempt);
}
