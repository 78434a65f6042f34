/* To reach p >= 0 in steps of at least e, the variant is I & (φ | p + n*e >= 0), with I an
   invariant. The rule asks for an iteration whenever n > 0, also once φ is reached and a test may
   bar the body. So it is applied to the loop of `?true ++ α`, which reaches the same states. */
#include "auto/loop/convergence.h"

#include "auto/agenda.h"
#include "auto/eliminate.h"
#include "auto/loop/guesses.h"
#include "auto/loop/inference.h"
#include "auto/ode/claim.h"
#include "auto/paths/explore.h"
#include "auto/roots.h"
#include "logic/derived.h"

enum { MOST_PATHS = 16, MOST_STEP_SIZES = 6, EXPLORER_STEPS = 4000, INFERENCE_STEPS = 10000 };
static const size_t STEPS[] = {
    [EFFORT_QUICK] = 15000, [EFFORT_NORMAL] = 80000, [EFFORT_FULL] = 80000};

typedef struct {
  const Plan *plan;
  History history; /* its goal has the diamond over `?true ++ α` at `at` */
  Label at;
  const Expr *wanted; /* φ, first-order and in normal form */
  Paths paths;        /* through α, with their choices fixed */
} Approach;

/* Closes [α*]ψ ⊢ [{?true ++ α}*]ψ by induction, with the fact as the invariant. */
static bool idling_adds_no_state(Goal *goal, Label fact, Label at) {
  const Step rule = {.rule = RULE_LOOP, .at = at, .formula = goal_expr(goal, fact)};
  const Premises loop = derive(goal, rule);
  const Premises body = derive_at(derive_next(loop.second, RULE_UNFOLD, at), RULE_AND_RIGHT, at);
  Goal *idle = derive_next(derive_next(body.first, RULE_UNFOLD, at), RULE_IMPLIES_RIGHT, at);
  const Premises again =
      derive_at(derive_next(body.second, RULE_UNFOLD, loop.added), RULE_AND_LEFT, loop.added);
  Goal *now =
      derive_next(derive_next(loop.third, RULE_UNFOLD, loop.added), RULE_AND_LEFT, loop.added);
  return derive_id(loop.first, fact, at) && derive_id(idle, loop.added, at) &&
         derive_id(again.first, again.added, at) && derive_id(now, loop.added, at);
}

static Goal *derive_idling(Goal *goal, Label at) {
  Pool *pool = goal_pool(goal);
  const Expr *diamond = goal_expr(goal, at);
  const Expr *idle = expr_make(pool, EXPR_TEST, expr_true(pool), NULL);
  const Expr *body = expr_make(pool, EXPR_CHOICE, idle, diamond->part[0]->part[0]);
  const Premises cut = derive_exchange(
      goal, at, expr_with_part(pool, diamond, 0, expr_make(pool, EXPR_REPEAT, body, NULL)));
  Goal *boxes = derive_to_box(derive_to_box(cut.second, at), cut.added);
  return boxes && idling_adds_no_state(boxes, at, cut.added) ? cut.first : NULL;
}

/* The step of the rule: where φ holds, stand still; elsewhere run the body. */
static Premises derive_cases_of_step(const Approach *approach, Goal *goal) {
  const Premises sides =
      derive_at(derive_next(goal, RULE_UNFOLD, approach->at), RULE_OR_RIGHT, approach->at);
  Premises cases = derive_cut(sides.first, approach->wanted);
  cases.first = goal_forget(cases.first, approach->at);
  cases.second = goal_forget(cases.second, sides.added);
  return cases;
}

static Result try_variant(const Approach *approach, const Expr *invariant, Claim claim,
                          const Expr *step) {
  const Plan *plan = approach->plan;
  Pool *pool = plan->pool;
  Goal *goal = approach->history.goal;
  const Expr *n = expr_fresh(pool, "rounds");
  const Expr *near = compare_to_zero(pool, term_sum(pool, claim.term, term_product(pool, n, step)),
                                     claim.relation);
  const Expr *variant =
      expr_make(pool, EXPR_AND, invariant, expr_make(pool, EXPR_OR, approach->wanted, near));
  const Premises rule =
      derive(goal, (Step){.rule = RULE_CON, .at = approach->at, .ghost = n, .formula = variant});
  if (!rule.applied) return (Result){0};
  const Expr *enough =
      term_difference(pool, expr_integer(pool, 1), term_quotient(pool, claim.term, step));
  Result result = prove_goal(plan, rule.third);
  if (is_proved(result))
    result = prove_premises(plan, rule.second, derive_cases_of_step(approach, rule.second));
  if (is_proved(result))
    result = prove_goal(plan, derive_instance(rule.first, approach->at, enough));
  return result_of_guess(goal, result);
}

/* What the paths add to the term in the first iteration, where that is positive. */
static Exprs step_sizes(const Approach *approach, const Expr *term) {
  Pool *pool = approach->plan->pool;
  Exprs gains = {0}, sizes = {0};
  for (size_t i = 0; i < approach->paths.count; i++) {
    const Expr *gain = term_difference(pool, path_term(pool, approach->paths.items[i], term), term);
    exprs_include(pool, &gains, term_expand(pool, history_then(&approach->history, gain)));
  }
  exprs_include(pool, &gains, expr_integer(pool, 1));
  const Plan quick = plan_at_most(approach->plan, EFFORT_QUICK);
  for (size_t i = 0; i < gains.count && sizes.count < MOST_STEP_SIZES; i++) {
    const Expr *positive = compare_to_zero(pool, gains.items[i], EXPR_GREATER);
    if (goal_implies(&quick, approach->history.goal, positive))
      exprs_include(pool, &sizes, gains.items[i]);
  }
  return sizes;
}

/* The inequalities that φ is made of. */
static Exprs targets_of(Pool *pool, const Expr *wanted) {
  Exprs comparisons = {0}, targets = {0};
  formula_comparisons(pool, wanted, &comparisons);
  for (size_t i = 0; i < comparisons.count; i++) {
    const Expr *comparison = comparisons.items[i];
    const Expr *a = comparison->part[0];
    const Expr *b = comparison->part[1];
    const bool equation = comparison->kind == EXPR_EQUAL;
    if (claim_is_inequality(claim_of(pool, comparison))) {
      exprs_include(pool, &targets, comparison);
      continue;
    }
    exprs_include(pool, &targets,
                  expr_make(pool, equation ? EXPR_GREATER_EQUAL : EXPR_GREATER, a, b));
    exprs_include(pool, &targets, expr_make(pool, equation ? EXPR_LESS_EQUAL : EXPR_LESS, a, b));
  }
  return targets;
}

/* The other inequalities of φ that hold at the start, and so are to be kept on the way. */
static const Expr *limits_of(const Approach *approach, Exprs targets, size_t aim) {
  Pool *pool = approach->plan->pool;
  Exprs limits = {0};
  for (size_t i = 0; i < targets.count; i++)
    if (i != aim && goal_implies(approach->plan, approach->history.goal, targets.items[i]))
      exprs_include(pool, &limits, targets.items[i]);
  return formula_conjunction(pool, limits);
}

static Result try_targets(const Approach *approach, const Expr *invariant) {
  Pool *pool = approach->plan->pool;
  const Exprs targets = targets_of(pool, approach->wanted);
  for (size_t i = 0; i < targets.count; i++) {
    const Claim claim = claim_of(pool, targets.items[i]);
    const Expr *kept =
        formula_normal(pool, expr_make(pool, EXPR_AND, invariant, limits_of(approach, targets, i)));
    const Exprs sizes = step_sizes(approach, claim.term);
    for (size_t j = 0; j < sizes.count; j++) {
      const Result result = try_variant(approach, kept, claim, sizes.items[j]);
      if (is_proved(result)) return result;
    }
  }
  return (Result){0};
}

/* What every run keeps. */
static const Expr *inferred_invariant(const Approach *approach, const Goal *goal, bool rich) {
  Fuel fuel = {.left = INFERENCE_STEPS};
  Plan quick = plan_with_fuel(approach->plan, &fuel);
  quick.effort = EFFORT_QUICK;
  Inference inference = inference_start(&quick, approach->history.goal, approach->at, NULL);
  inference_extend(&inference, plain_guesses(goal, approach->at, (Exprs){0}), false);
  if (rich) inference_extend(&inference, rich_guesses(&approach->history, approach->at), false);
  return inference_result(&inference);
}

/* What the run that is picked may be able to keep: the facts that the target does not touch. */
static const Expr *lasting_facts(const Approach *approach, const Goal *goal) {
  Pool *pool = approach->plan->pool;
  const Set changed = goal_expr(goal, approach->at)->part[0]->may_bind;
  const Set moving = set_intersection(pool_arena(pool), changed, approach->wanted->free);
  Exprs facts = {0};
  FOR_EACH_FORMULA (fact, &goal->sequent, IN_LEFT)
    if (formula_is_plain(fact->expr) && set_meets(fact->expr->free, changed) &&
        !set_meets(fact->expr->free, moving))
      exprs_include(pool, &facts, fact->expr);
  return formula_conjunction(pool, facts);
}

Result prove_convergence(const Plan *plan, Goal *goal, Label at) {
  Pool *pool = plan->pool;
  const Expr *loop = goal_expr(goal, at)->part[0];
  Fuel fuel = {.left = STEPS[plan->effort]};
  const Plan limited = plan_with_fuel(plan, &fuel);
  Approach approach = {.plan = &limited, .at = at};
  approach.wanted = formula_normal(pool, final_condition(pool, goal_expr(goal, at)->part[1]));
  const Expr *exact = formula_first_order(pool, goal_expr(goal, at)->part[1]);
  if (exact && formula_is_plain(exact)) approach.wanted = formula_normal(pool, exact);
  Explorer explorer = {.pool = pool, .width = MOST_PATHS, .iterations = 1, .steps = EXPLORER_STEPS};
  approach.paths =
      paths_fixed(&explorer, paths_explore(&explorer, (Path){0}, loop->part[0], expr_true(pool)));
  Goal *idling = derive_idling(goal, at);
  if (!idling) return result_of_guess(goal, (Result){0});
  approach.history = derive_history(idling, at, loop->may_bind, "its value when the loop starts");

  const Expr *plain = inferred_invariant(&approach, goal, false);
  Result result = try_targets(&approach, plain);
  const Expr *lasting = lasting_facts(&approach, goal);
  if (!is_proved(result) && lasting->kind != EXPR_TRUE) result = try_targets(&approach, lasting);
  if (!is_proved(result)) {
    const Expr *rich = inferred_invariant(&approach, goal, true);
    if (rich != plain) result = try_targets(&approach, rich);
  }
  return result_of_guess(goal, result);
}
