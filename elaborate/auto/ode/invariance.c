/* Proving a property of an ODE from its hints and from invariants that are found, in rounds of
   rising effort. */
#include "auto/ode/invariance.h"

#include "auto/ode/arithmetic.h"
#include "auto/ode/claim.h"
#include "auto/ode/discover.h"
#include "auto/ode/hints.h"
#include "auto/ode/keep.h"
#include "auto/ode/steps.h"
#include "logic/derived.h"
#include "syntax/print.h"

/* Whether one side of the equation is a constant that the other side gives a simple value. */
static bool defines_constant(Pool *pool, const Expr *equation, bool backwards, Set changing) {
  const Expr *variable = equation->part[backwards];
  const Expr *value = equation->part[!backwards];
  Set atoms;
  if (variable->kind != EXPR_VARIABLE || set_meets(equation->free, changing) ||
      expr_has_free(value, variable) || (backwards && value->kind == EXPR_VARIABLE) ||
      !term_atoms(pool, value, &atoms))
    return false;
  FOR_EACH_MEMBER (id, atoms)
    if (expr_is_opaque(pool_expr(pool, id))) return false;
  return set_count(atoms) <= 2;
}

static Goal *rewrite_where_used(Goal *goal, Label at, Label equation, bool backwards) {
  const Expr *variable = goal_expr(goal, equation)->part[backwards];
  const Set changing = goal_expr(goal, at)->part[0]->may_bind;
  const bool numeric = !goal_expr(goal, equation)->part[!backwards]->free;
  const Sequent *original = &goal->sequent;
  FOR_EACH_FORMULA (formula, original, IN_ALL) {
    const Expr *expr = formula->expr;
    const bool about_start = numeric && formula_is_plain(expr) && set_meets(expr->free, changing);
    if (!expr_has_free(expr, variable) || (formula->label != at && !about_start)) continue;
    Goal *rewritten = derive_rewrite(goal, formula->label, equation, backwards);
    if (rewritten) goal = rewritten;
  }
  return goal;
}

/* Takes the facts apart, and puts in the values of constants, for the algebra to see them. */
static Goal *prepare(Goal *goal, Label at) {
  goal = derive_facts(goal);
  const Expr *box = goal_expr(goal, at);
  if (!formula_is_plain(box->part[1])) return goal;
  const Sequent *original = &goal->sequent;
  /* A value may mention a constant that a later equation defines: the second pass is for those. */
  for (size_t pass = 0; pass < 2; pass++) {
    FOR_EACH_FORMULA (formula, original, IN_LEFT) {
      if (formula->expr->kind != EXPR_EQUAL) continue;
      for (size_t side = 0; side < 2; side++)
        if (defines_constant(goal_pool(goal), formula->expr, side, box->part[0]->may_bind))
          goal = rewrite_where_used(goal, at, formula->label, side);
    }
  }
  return goal;
}

static Attempt settle(const Search *search, Goal *goal, Attempt attempt) {
  if (attempt_proved(attempt)) return (Attempt){.verdict = VERDICT_PROVED};
  goal_reset(goal);
  if (!attempt.stuck) attempt.stuck = goal;
  if (attempt.verdict == VERDICT_TIMEOUT) attempt.verdict = VERDICT_UNKNOWN;
  if (attempt.verdict != VERDICT_FALSE && search_expired(search)) attempt.verdict = VERDICT_TIMEOUT;
  return attempt;
}

Attempt ode_prove_invariant(const Search *search, Goal *goal, Label at, Effort effort) {
  return settle(search, goal, prove_kept(search, prepare(goal, at), at, effort));
}

/* The state of one proof of safety. */
typedef struct {
  const Search *search;
  Goal *goal; /* it moves on with each cut */
  Label at;
  Exprs hints, parts; /* that are not yet cut in; the parts are conjuncts of the postcondition */
  Attempt hint_failure, part_failure;
  const char *violation;
} Safety;

static void read_hints(Safety *safety) {
  Pool *pool = goal_pool(safety->goal);
  Exprs hints = {0};
  safety->goal = hints_read(safety->search, safety->goal, safety->at, &hints);
  for (size_t i = 0; i < hints.count; i++) {
    const Exprs conjuncts = formula_operands(pool, formula_normal(pool, hints.items[i]), EXPR_AND);
    for (size_t j = 0; j < conjuncts.count; j++)
      exprs_include(pool, &safety->hints, conjuncts.items[j]);
  }
}

static void cut_hints(Safety *safety, Effort effort) {
  const Search part = search_share(safety->search, 0.6);
  safety->goal = cut_invariants(&part, safety->goal, safety->at, &safety->hints, effort,
                                &safety->hint_failure);
}

static bool cut_parts(Safety *safety, Effort effort) {
  safety->goal = cut_invariants(safety->search, safety->goal, safety->at, &safety->parts, effort,
                                &safety->part_failure);
  return safety->parts.count == 0;
}

/* At full effort there is no point in going on after a part has failed. */
static bool discover_parts(Safety *safety, Effort effort) {
  for (size_t i = 0; i < safety->parts.count;) {
    const Premises cut = derive_differential_cut(safety->goal, safety->at, safety->parts.items[i]);
    if (cut.applied && discover_and_prove(safety->search, cut.first, safety->at, effort)) {
      safety->goal = cut.second;
      safety->parts.count--;
      for (size_t j = i; j < safety->parts.count; j++)
        safety->parts.items[j] = safety->parts.items[j + 1];
      continue;
    }
    goal_reset(safety->goal);
    if (effort == EFFORT_FULL) break;
    i++;
  }
  return safety->parts.count == 0;
}

static bool establish_parts(Safety *safety, Effort effort) {
  cut_hints(safety, EFFORT_QUICK);
  if (cut_parts(safety, EFFORT_QUICK)) return true;
  if (effort == EFFORT_QUICK) return false;
  cut_hints(safety, EFFORT_NORMAL);
  if (cut_parts(safety, EFFORT_NORMAL)) return true;
  Pool *pool = goal_pool(safety->goal);
  safety->violation =
      discover_violation(safety->goal, safety->at, formula_conjunction(pool, safety->parts));
  if (safety->violation) return false;
  if (discover_parts(safety, EFFORT_NORMAL)) return true;
  if (effort == EFFORT_NORMAL) return false;
  cut_hints(safety, EFFORT_FULL);
  return cut_parts(safety, EFFORT_FULL) || discover_parts(safety, EFFORT_FULL);
}

static Attempt blame_hint(const Safety *safety) {
  Attempt attempt = safety->hint_failure;
  if (attempt.reason)
    attempt.reason =
        arena_format(pool_arena(goal_pool(safety->goal)), "the annotation %s", attempt.reason);
  return attempt;
}

static Attempt explain_failure(const Safety *safety) {
  Pool *pool = goal_pool(safety->goal);
  Arena *arena = pool_arena(pool);
  if (safety->hints.count > 0 && !safety->violation) return blame_hint(safety);
  Attempt attempt = safety->part_failure;
  if (safety->violation) {
    attempt.reason = arena_format(
        arena, "the postcondition of the ODE seems false: a simulation reaches about %s",
        safety->violation);
    attempt.advice = "Check the model, and what is known when the ODE starts.";
  } else if (attempt.reason) {
    attempt.reason = arena_format(
        arena, "no invariant was found that implies the postcondition, and %s", attempt.reason);
    attempt.advice = "Annotate the ODE with @invariant(...), in an order in which each is kept "
                     "given those before it.";
  }
  return attempt;
}

static Attempt prove_plain(Safety *safety, Effort effort) {
  Pool *pool = goal_pool(safety->goal);
  const Label at = safety->at;
  const Expr *normal = formula_normal(pool, goal_expr(safety->goal, at)->part[1]);
  safety->parts = formula_operands(pool, normal, EXPR_AND);
  const Exprs parts = exprs_copy(pool, safety->parts);
  if (!establish_parts(safety, effort)) return explain_failure(safety);
  Goal *goal = derive_facts(derive_next(safety->goal, RULE_DW, at));
  const Premises post = prove_fact_from(safety->search, goal, goal_expr(goal, at), parts);
  return (Attempt){.verdict =
                       derive_id(post.first, post.added, at) ? VERDICT_PROVED : VERDICT_UNKNOWN};
}

static Attempt weaken(const Safety *safety, Effort effort, Continuation rest) {
  Goal *goal = derive_next(safety->goal, RULE_DW, safety->at);
  return rest.prove(safety->search, goal, safety->at, effort, rest.context);
}

static Attempt prove_with_rest(Safety *safety, Effort effort, Continuation rest) {
  const Effort moderate = effort < EFFORT_FULL ? effort : EFFORT_NORMAL;
  for (Effort round = EFFORT_QUICK; round <= effort; round++) cut_hints(safety, round);
  Attempt attempt = weaken(safety, moderate, rest);
  if (attempt_proved(attempt) || effort == EFFORT_QUICK) return attempt;
  Goal *before = safety->goal;
  safety->goal = discover_and_cut(safety->search, before, safety->at, EFFORT_NORMAL);
  if (safety->goal != before || effort != moderate) attempt = weaken(safety, effort, rest);
  return attempt_proved(attempt) || safety->hints.count == 0 ? attempt : blame_hint(safety);
}

Attempt ode_prove_safety(const Search *search, Goal *goal, Label at, Effort effort,
                         Continuation rest) {
  Safety safety = {.search = search, .goal = prepare(goal, at), .at = at};
  read_hints(&safety);
  const bool plain = formula_is_plain(goal_expr(goal, at)->part[1]);
  return settle(search, goal,
                plain ? prove_plain(&safety, effort) : prove_with_rest(&safety, effort, rest));
}
