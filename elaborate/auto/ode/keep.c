/* Choosing the rule by which a formula is an invariant. */
#include "auto/ode/keep.h"

#include "auto/ode/arithmetic.h"
#include "auto/ode/barrier.h"
#include "auto/ode/claim.h"
#include "auto/ode/cofactor.h"
#include "auto/ode/darboux.h"
#include "auto/ode/mutual.h"
#include "auto/ode/refuge.h"
#include "auto/ode/vectorial.h"
#include "logic/derived.h"
#include "logic/substitute.h"
#include "syntax/print.h"

enum { MAX_CASES = 12, MAX_KINKS = 3 };

static const Attempt PROVED = {.verdict = VERDICT_PROVED};

static Attempt explain(Attempt attempt, Goal *goal, const Expr *formula, const char *trouble,
                       const char *advice) {
  if (attempt_proved(attempt)) return attempt;
  Pool *pool = goal_pool(goal);
  attempt.reason = arena_format(pool_arena(pool), "%s %s", show_expr(pool, formula), trouble);
  attempt.advice = advice;
  return attempt;
}

static Attempt failure_at_start(Attempt attempt, Goal *goal, const Expr *formula) {
  return explain(attempt, goal, formula,
                 attempt.verdict == VERDICT_FALSE ? "does not hold when the ODE starts"
                                                  : "was not shown to hold when the ODE starts",
                 "Weaken the invariant, or strengthen what is known before the ODE.");
}

static Attempt by_induction(const Search *search, Invariance invariance, Effort effort) {
  const Premises premises = derive_at(invariance.goal, RULE_DI, invariance.at);
  if (!derive_id(premises.first, invariance.initial, invariance.at)) return (Attempt){0};
  return prove_guided(search, premises.second, effort);
}

static bool by_darboux(const Search *search, Invariance invariance, const Expr *cofactor,
                       Effort effort) {
  const Expr *box = goal_expr(invariance.goal, invariance.at);
  const Expr *condition = darboux_condition(goal_pool(invariance.goal), box, cofactor);
  const Premises premises = derive_condition(invariance.goal, invariance.at, condition);
  invariance.goal = premises.second;
  return attempt_proved(prove_guided(search, premises.first, effort)) &&
         derive_darboux(invariance, cofactor);
}

static bool by_strict_barrier(const Search *search, Invariance invariance, Effort effort) {
  const Expr *box = goal_expr(invariance.goal, invariance.at);
  const Expr *condition = barrier_condition(goal_pool(invariance.goal), box);
  const Premises premises = derive_condition(invariance.goal, invariance.at, condition);
  invariance.goal = premises.second;
  return attempt_proved(prove_guided(search, premises.first, effort)) && derive_barrier(invariance);
}

/* Proves the formula by way of an equivalent or stronger one. */
static Attempt by_way_of(const Search *search, Goal *goal, Label at, const Expr *stronger,
                         Effort effort) {
  const Premises through = derive_through(goal, at, stronger);
  if (!through.applied) return (Attempt){.stuck = goal};
  const Attempt attempt = prove_kept(search, through.first, at, effort);
  if (!attempt_proved(attempt)) return attempt;
  return prove_guided(search, through.second, effort > EFFORT_NORMAL ? effort : EFFORT_NORMAL);
}

static bool is_inequality(Pool *pool, const Expr *formula) {
  return expr_is_comparison(formula) && claim_is_inequality(claim_of(pool, formula));
}

/* For a goal that has the disjunct as a fact: it is left only for one of the others. */
static bool by_refuge(const Search *search, Goal *goal, Label at, const Expr *disjunct,
                      Exprs disjuncts, Effort effort) {
  Pool *pool = goal_pool(goal);
  for (size_t i = 0; i < disjuncts.count && i < MAX_CASES; i++) {
    const Expr *other = disjuncts.items[i];
    if (other == disjunct || !is_inequality(pool, disjunct) || !is_inequality(pool, other))
      continue;
    const Premises through = derive_through(goal, at, expr_make(pool, EXPR_OR, disjunct, other));
    if (through.applied && prove_by_refuge(search, through.first, at, effort) &&
        attempt_proved(prove_guided(search, through.second, effort)))
      return true;
  }
  return false;
}

/* Shows that whichever disjunct holds at the start is kept, or has a refuge. Any other must hold
   there only together with such a one. */
static Attempt by_cases(const Search *search, Goal *goal, Label at, Exprs disjuncts,
                        Effort effort) {
  Attempt failure = {0};
  for (size_t i = 0; i < disjuncts.count && i < MAX_CASES; i++) {
    const Premises cut = derive_cut(goal, disjuncts.items[i]);
    Goal *assumed = derive_facts(cut.second);
    const Attempt attempt = by_way_of(search, assumed, at, disjuncts.items[i], effort);
    if (attempt_proved(attempt) ||
        (assumed && effort > EFFORT_QUICK &&
         by_refuge(search, assumed, at, disjuncts.items[i], disjuncts, effort)))
      goal = cut.first;
    else if (!failure.reason)
      failure = attempt;
  }
  const Attempt covered = prove_guided(search, goal, effort);
  return attempt_proved(covered) || !failure.reason ? covered : failure;
}

static bool by_both_sides(const Search *search, Invariance invariance, Claim claim, Effort effort) {
  Pool *pool = goal_pool(invariance.goal);
  const bool equation = claim.relation == EXPR_EQUAL;
  const Expr *sides[] = {
      compare_to_zero(pool, claim.term, equation ? EXPR_GREATER_EQUAL : EXPR_GREATER),
      compare_to_zero(pool, claim.term, equation ? EXPR_LESS_EQUAL : EXPR_LESS)};
  if (!equation)
    return attempt_proved(
        by_cases(search, invariance.goal, invariance.at, (Exprs){sides, 2, 2}, effort));
  const Expr *both = expr_join(pool, EXPR_AND, sides, 2);
  return attempt_proved(by_way_of(search, invariance.goal, invariance.at, both, effort));
}

/* The rules whose conditions can be written down at once. */
static bool by_known_cofactor(const Search *search, Invariance invariance, Exprs guesses,
                              Effort effort) {
  for (size_t i = 0; i < guesses.count; i++)
    if (by_darboux(search, invariance, guesses.items[i], effort)) return true;
  return false;
}

/* `core` has the facts that seem to keep the flow from leaving. */
static bool by_inequality_rules(const Search *search, Invariance invariance, const System *system,
                                Exprs core, Effort effort) {
  if (prove_by_cofactor(search, invariance, core, effort)) return true;
  const Expr *formula = goal_expr(invariance.goal, invariance.at)->part[1];
  const Exprs all = system_slice(system, formula->free, SLICE_NARROW).lasting;
  return (all.count > core.count && prove_by_cofactor(search, invariance, all, effort)) ||
         by_strict_barrier(search, invariance, effort);
}

/* The summands of a term that are a multiple of abs, min or max of something that changes. */
typedef struct {
  Set changing;
  size_t count;
  const Expr *last;
  bool added; /* the last has a plus sign, if its factors are positive */
} Kinks;

static void find_kinks(Kinks *kinks, const Expr *term, bool added) {
  if (kinks->count > MAX_KINKS || !set_meets(term->free, kinks->changing)) return;
  switch (term->kind) {
  case EXPR_ABS:
  case EXPR_MIN:
  case EXPR_MAX: *kinks = (Kinks){kinks->changing, kinks->count + 1, term, added}; break;
  case EXPR_NEGATE: find_kinks(kinks, term->part[0], !added); break;
  case EXPR_ADD:
  case EXPR_SUBTRACT:
  case EXPR_MULTIPLY:
    find_kinks(kinks, term->part[0], added);
    find_kinks(kinks, term->part[1], added != (term->kind == EXPR_SUBTRACT));
    break;
  default: break;
  }
}

/* abs(a) <= b has no derivative where a is 0, but a <= b & -a <= b has. */
static bool by_smooth_pieces(const Search *search, Invariance invariance, Claim claim,
                             Effort effort) {
  Pool *pool = goal_pool(invariance.goal);
  const Expr *box = goal_expr(invariance.goal, invariance.at);
  Kinks kinks = {.changing = box->part[0]->may_bind};
  find_kinks(&kinks, claim.term, true);
  if (kinks.count == 0 || kinks.count > MAX_KINKS) return false;
  const Expr *kink = kinks.last;
  const Expr *pieces[] = {kink->part[0], kink->kind == EXPR_ABS ? term_negated(pool, kink->part[0])
                                                                : kink->part[1]};
  for (size_t i = 0; i < 2; i++) pieces[i] = expr_replace(pool, box->part[1], &kink, &pieces[i], 1);
  const ExprKind connective = kinks.added == (kink->kind == EXPR_MIN) ? EXPR_AND : EXPR_OR;
  return attempt_proved(by_way_of(search, invariance.goal, invariance.at,
                                  expr_join(pool, connective, pieces, 2), effort));
}

static Attempt keep_comparison(const Search *search, Invariance invariance, Effort effort) {
  Goal *goal = invariance.goal;
  Pool *pool = goal_pool(goal);
  const Expr *formula = goal_expr(goal, invariance.at)->part[1];
  const Attempt first = by_induction(search, invariance, EFFORT_QUICK);
  if (attempt_proved(first)) return first;
  const System system = system_of(goal, invariance.at);
  const Claim claim = claim_of(pool, formula);
  const bool inequality = claim_is_inequality(claim);
  const Exprs guesses = cofactor_guesses(&system, claim.term);
  if (by_known_cofactor(search, invariance, guesses, EFFORT_QUICK) ||
      (inequality && (by_strict_barrier(search, invariance, EFFORT_QUICK) ||
                      by_smooth_pieces(search, invariance, claim, effort))))
    return PROVED;

  Exprs core = {0};
  const bool tries_more = effort > EFFORT_QUICK;
  if (tries_more && claim.relation == EXPR_EQUAL &&
      prove_vectorial(search, goal, invariance.at, effort))
    return PROVED;
  if (tries_more && seems_possible(pool, system_leak(&system, formula), system.lasting, &core))
    return explain(first, goal, formula,
                   "is not kept by the ODE: the flow seems to cross its boundary",
                   "Strengthen it, or first cut in an invariant that rules out those states.");
  for (Effort round = EFFORT_NORMAL; round <= effort && !search_expired(search); round++) {
    if (attempt_proved(by_induction(search, invariance, round)) ||
        by_known_cofactor(search, invariance, guesses, round) ||
        (inequality ? by_inequality_rules(search, invariance, &system, core, round)
                    : by_both_sides(search, invariance, claim, round)))
      return PROVED;
  }
  return explain(
      first, goal, formula,
      "was not shown to be kept by the ODE, by its derivative, a cofactor or as a barrier",
      "Cut in an invariant that bounds the states first, or give a differential ghost.");
}

static Goal *cut_in_turn(const Search *search, Goal *goal, Label at, Exprs *pending, Effort effort,
                         Attempt *failure) {
  /* A formula is tried again only if something has been cut in since it failed. */
  size_t failures = 0;
  Exprs queue = exprs_copy(goal_pool(goal), *pending);
  Attempt *attempts = allocate(queue.count + 1, sizeof *attempts);
  size_t left = queue.count;
  for (size_t i = 0; failures < left; i = (i + 1) % queue.count) {
    if (attempt_proved(attempts[i])) continue;
    const Premises cut = derive_differential_cut(goal, at, queue.items[i]);
    if (cut.applied) attempts[i] = prove_kept(search, cut.first, at, effort);
    if (attempt_proved(attempts[i])) {
      goal = cut.second;
      failures = 0;
      left--;
    } else {
      goal_reset(goal);
      failures++;
    }
  }
  pending->count = 0;
  for (size_t i = 0; i < queue.count; i++) {
    if (attempt_proved(attempts[i])) continue;
    if (pending->count == 0) *failure = attempts[i];
    pending->items[pending->count++] = queue.items[i];
  }
  free(attempts);
  return goal;
}

/* Cuts in the pending equations all at once, or else the closures of the pending inequalities. */
static Goal *cut_together(const Search *search, Goal *goal, Label at, Exprs pending,
                          Effort effort) {
  Pool *pool = goal_pool(goal);
  Exprs equations = {0}, inequalities = {0};
  for (size_t i = 0; i < pending.count; i++) {
    if (!expr_is_comparison(pending.items[i])) continue;
    const Claim claim = claim_of(pool, pending.items[i]);
    if (claim.relation == EXPR_EQUAL) exprs_include(pool, &equations, pending.items[i]);
    if (claim_is_inequality(claim))
      exprs_include(pool, &inequalities, compare_to_zero(pool, claim.term, EXPR_GREATER_EQUAL));
  }
  if (equations.count > 1) {
    const Premises cut = derive_differential_cut(goal, at, formula_conjunction(pool, equations));
    if (cut.applied && prove_vectorial(search, cut.first, at, effort)) return cut.second;
  }
  const System system = system_of(goal, at);
  const Expr *closure = formula_conjunction(pool, inequalities);
  if (inequalities.count > 1 &&
      !seems_possible(pool, system_leak(&system, closure), system.lasting, NULL)) {
    const Premises cut = derive_differential_cut(goal, at, closure);
    if (cut.applied && prove_mutual(search, cut.first, at, effort)) return cut.second;
  }
  goal_reset(goal);
  return NULL;
}

Goal *cut_invariants(const Search *search, Goal *goal, Label at, Exprs *pending, Effort effort,
                     Attempt *failure) {
  goal = cut_in_turn(search, goal, at, pending, effort, failure);
  for (size_t before = 0;
       effort > EFFORT_QUICK && pending->count > 1 && pending->count != before;) {
    before = pending->count;
    Goal *next = cut_together(search, goal, at, *pending, effort);
    if (next) goal = cut_in_turn(search, next, at, pending, effort, failure);
  }
  return goal;
}

static Attempt keep_conjunction(const Search *search, Goal *goal, Label at, Effort effort) {
  Exprs pending = formula_operands(goal_pool(goal), goal_expr(goal, at)->part[1], EXPR_AND);
  Attempt failure = {0};
  for (Effort round = EFFORT_QUICK; round <= effort; round++)
    goal = cut_invariants(search, goal, at, &pending, round, &failure);
  if (pending.count > 0) return failure;
  goal = derive_facts(derive_next(goal, RULE_DW, at));
  return derive_from_facts(goal, at) ? PROVED : prove_guided(search, goal, EFFORT_NORMAL);
}

/* The disjunction with its disequalities as one sum of squares, or NULL if it has fewer than two.
 */
static const Expr *with_squares(Pool *pool, Exprs disjuncts) {
  Exprs others = {0}, squares = {0};
  for (size_t i = 0; i < disjuncts.count; i++) {
    const Expr *disjunct = disjuncts.items[i];
    if (disjunct->kind == EXPR_NOT_EQUAL)
      exprs_include(pool, &squares, expr_power(pool, claim_of(pool, disjunct).term, 2));
    else
      exprs_include(pool, &others, disjunct);
  }
  if (squares.count < 2) return NULL;
  const Expr *sum = expr_join(pool, EXPR_ADD, squares.items, squares.count);
  exprs_include(pool, &others, compare_to_zero(pool, sum, EXPR_GREATER));
  return expr_join(pool, EXPR_OR, others.items, others.count);
}

static Attempt keep_disjunction(const Search *search, Invariance invariance, Effort effort) {
  Goal *goal = invariance.goal;
  const Exprs disjuncts =
      formula_operands(goal_pool(goal), goal_expr(goal, invariance.at)->part[1], EXPR_OR);
  const Expr *squares = with_squares(goal_pool(goal), disjuncts);
  Attempt attempt = {0};
  for (Effort round = EFFORT_QUICK; round <= effort && !attempt_proved(attempt); round++) {
    attempt = by_induction(search, invariance, round);
    if (!attempt_proved(attempt)) attempt = by_cases(search, goal, invariance.at, disjuncts, round);
    /* The degree doubles, so anything but a quick look waits until all else has been tried. */
    if (!attempt_proved(attempt) && squares && round != EFFORT_NORMAL &&
        attempt_proved(by_way_of(search, goal, invariance.at, squares, round)))
      return PROVED;
  }
  return attempt;
}

Attempt prove_kept(const Search *search, Goal *goal, Label at, Effort effort) {
  if (search_expired(search)) return (Attempt){.verdict = VERDICT_TIMEOUT, .stuck = goal};
  Pool *pool = goal_pool(goal);
  const Expr *formula = goal_expr(goal, at)->part[1];
  const Expr *normal = formula_normal(pool, formula);
  if (normal != formula) return by_way_of(search, goal, at, normal, effort);
  if (formula->kind == EXPR_AND) return keep_conjunction(search, goal, at, effort);
  const Attempt by_domain = prove_guided(search, derive_next(goal, RULE_DW, at), effort);
  if (attempt_proved(by_domain)) return by_domain;

  const Premises start = derive_start(goal, at);
  Attempt initial =
      prove_guided(search, start.first, effort < EFFORT_FULL ? effort : EFFORT_NORMAL);
  if (!attempt_proved(initial) && initial.verdict != VERDICT_FALSE && effort == EFFORT_FULL)
    initial = prove_guided(search, start.first, effort);
  if (!attempt_proved(initial)) return failure_at_start(initial, goal, formula);
  const Invariance invariance = {derive_facts(start.second), at, start.added};
  if (!set_meets(formula->free, goal_expr(goal, at)->part[0]->may_bind) &&
      derive_id(derive_next(invariance.goal, RULE_DW, at), start.added, at))
    return PROVED;
  if (formula->kind == EXPR_OR) return keep_disjunction(search, invariance, effort);
  if (expr_is_comparison(formula)) return keep_comparison(search, invariance, effort);
  return explain(by_domain, goal, formula, "has no derivative, and does not follow from the domain",
                 "State an invariant without quantifiers and programs that implies it.");
}
