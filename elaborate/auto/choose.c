/* A route is a path through the program written as a program without choices and loops. A diamond
   follows from the same diamond over any of its routes. */
#include "auto/choose.h"

#include "auto/agenda.h"
#include "auto/eliminate.h"
#include "auto/loop/convergence.h"
#include "auto/merge.h"
#include "auto/ode/claim.h"
#include "auto/paths/explore.h"
#include "logic/derived.h"

enum { MOST_ROUTES_TOGETHER = 16, MOST_OPEN_CHOICES = 6, MOST_STATEMENTS = 3000 };

typedef struct {
  size_t width, iterations, explorer_steps, steps;
} Reach;

static const Reach NEAR = {64, 2, 20000, 8000};
static const Reach FAR[] = {
    [EFFORT_QUICK] = {128, 16, 40000, 15000},
    [EFFORT_NORMAL] = {512, 1000, 150000, 80000},
    [EFFORT_FULL] = {512, 1000, 150000, 150000},
};

/* <α><β>…!φ for [α][β]…φ. */
static const Expr *opposite_diamond(Pool *pool, const Expr *formula) {
  if (formula->kind != EXPR_BOX) return expr_make(pool, EXPR_NOT, formula, NULL);
  return expr_make(pool, EXPR_DIAMOND, formula->part[0], opposite_diamond(pool, formula->part[1]));
}

/* Turns the fact [α]φ into the goal <α>!φ, at the label `added` of the first premise. */
static Premises derive_to_diamond(Goal *goal, Label at) {
  Premises cut = derive_cut(goal, opposite_diamond(goal_pool(goal), goal_expr(goal, at)));
  Goal *both = cut.second;
  while (both && goal_expr(both, at)->kind == EXPR_BOX) {
    const Step mono = {.rule = RULE_MONO, .at = cut.added, .with = at};
    both = derive_negation(derive(derive_to_box(both, cut.added), mono).first, cut.added);
  }
  cut.first = goal_forget(cut.first, at);
  return derive_id(derive_negation(both, cut.added), at, cut.added) ? cut : (Premises){0};
}

static bool is_decision(const Event *event) {
  return event->program->kind == EXPR_CHOICE || event->program->kind == EXPR_REPEAT;
}

static const Expr *end_of(const Expr *formula) {
  while (formula->kind == EXPR_DIAMOND) formula = formula->part[1];
  return formula;
}

static const Expr *program_of(Pool *pool, const Expr *diamond) {
  if (diamond->part[1]->kind != EXPR_DIAMOND) return diamond->part[0];
  return expr_make(pool, EXPR_SEQUENCE, diamond->part[0], program_of(pool, diamond->part[1]));
}

/* Keeps one side of the disjunction that the diamond at `at` unfolds to, at the label `added`. */
static Premises derive_side(Goal *goal, Label at, bool second) {
  Premises sides = derive_at(derive_next(goal, RULE_UNFOLD, at), RULE_OR_RIGHT, at);
  sides.first = goal_forget(sides.first, second ? at : sides.added);
  if (!second) sides.added = at;
  return sides;
}

/* Closes a goal with the route on the left and the diamond on the right. */
static bool follow(Goal *goal, Label route, Label at, Events events) {
  for (size_t i = 0; goal && i < events.count; i++) {
    while (goal && goal_expr(goal, at)->part[0]->kind == EXPR_SEQUENCE)
      goal = derive_next(goal, RULE_UNFOLD, at);
    if (!is_decision(events.items[i])) {
      goal = derive(goal, (Step){.rule = RULE_MONO, .at = at, .with = route}).first;
      continue;
    }
    const Premises side = derive_side(goal, at, events.items[i]->taken);
    goal = side.first;
    at = side.added;
  }
  return derive_id(goal, route, at);
}

/* Adds the path's route to the right side. */
static Goal *derive_route(Goal *goal, Label at, Path path) {
  if (!goal) return NULL;
  Pool *pool = goal_pool(goal);
  const Events events = path_events(pool, path);
  if (events.count > MOST_STATEMENTS) return NULL;
  const Expr *route = end_of(goal_expr(goal, at));
  for (size_t i = events.count; i-- > 0;)
    if (!is_decision(events.items[i]))
      route = expr_make(pool, EXPR_DIAMOND, events.items[i]->program, route);
  const Premises cut = derive_cut(goal, route);
  return follow(cut.second, cut.added, at, events) ? cut.first : NULL;
}

static Result try_routes(const Plan *plan, Goal *goal, Label at, Paths paths) {
  Pool *pool = plan->pool;
  /* Without free choices, the conditions tell at a fraction of the cost whether routes will do. */
  Exprs conditions = {0};
  bool settled = true;
  for (size_t i = 0; i < paths.count; i++) {
    settled &= !paths.items[i].choices;
    exprs_include(pool, &conditions, path_condition(pool, paths.items[i]));
  }
  if (settled &&
      !goal_implies(plan, goal, expr_join(pool, EXPR_OR, conditions.items, conditions.count)))
    return (Result){0};
  Goal *current = goal;
  for (size_t i = 0; i < paths.count; i++) current = derive_route(current, at, paths.items[i]);
  return result_of_guess(goal, prove_goal(plan, goal_forget(current, at)));
}

static Result by_routes(const Plan *plan, Goal *goal, Label at, Reach reach) {
  Pool *pool = plan->pool;
  const Expr *diamond = goal_expr(goal, at);
  Explorer explorer = {.pool = pool,
                       .search = &plan->search,
                       .width = reach.width,
                       .iterations = reach.iterations,
                       .steps = reach.explorer_steps};
  Paths paths =
      paths_explore(&explorer, path_from_facts(goal), program_of(pool, diamond), end_of(diamond));
  plan_spend(plan, (reach.explorer_steps - explorer.steps) / 4 % reach.explorer_steps);
  size_t kept = 0;
  for (size_t i = 0; i < paths.count; i++)
    if (expr_list_length(paths.items[i].choices) <= MOST_OPEN_CHOICES)
      paths.items[kept++] = paths.items[i];

  Fuel fuel = {.left = reach.steps};
  const Plan share = plan_share(plan);
  const Plan limited = plan_with_fuel(&share, &fuel);
  for (size_t i = 0; i < kept && plan_spend(&limited, 1); i++) {
    const Result result = try_routes(&limited, goal, at, (Paths){&paths.items[i], 1, 1});
    if (is_proved(result)) return result;
  }
  paths.count = kept < MOST_ROUTES_TOGETHER ? kept : MOST_ROUTES_TOGETHER;
  return kept > 1 ? try_routes(&share, goal, at, paths) : (Result){0};
}

/* The test with which the program's first branch starts, or NULL. */
static const Expr *guard_of(const Expr *program) {
  while (program->kind == EXPR_CHOICE || program->kind == EXPR_SEQUENCE) program = program->part[0];
  return program->kind == EXPR_TEST && !has_modality(program->part[0]) ? program->part[0] : NULL;
}

static Result by_side(const Plan *plan, Goal *goal, Label at, bool second) {
  return result_of_guess(goal, prove_goal(plan, derive_side(goal, at, second).first));
}

/* Where the guard fails, the first branch is closed. Where it holds, either may be the one. */
static Result by_guard(const Plan *plan, Goal *goal, Label at, const Expr *guard) {
  const Premises cut = derive_cut(goal, guard);
  if (!cut.applied) return (Result){0};
  Result result = by_side(plan, cut.second, at, false);
  if (!is_proved(result)) result = by_side(plan, cut.second, at, true);
  if (is_proved(result)) result = by_side(plan, cut.first, at, true);
  return result_of_guess(goal, result);
}

/* If each branch that can be taken leads to the end, nothing needs to be picked. */
static Result by_any_branch(const Plan *plan, Goal *goal, Label at) {
  Plan merging = plan_share(plan);
  merging.merging = MERGE_ALWAYS;
  return result_of_guess(goal, prove_goal(&merging, derive_merge(&merging, goal, at)));
}

static Result pick_branch(const Plan *plan, Goal *goal, Label at) {
  const Expr *diamond = goal_expr(goal, at);
  const Expr *guard = guard_of(diamond->part[0]);
  if (guard && (plan->merging == MERGE_ALWAYS || merge_waits(plan, diamond))) {
    const Result merged = by_any_branch(plan, goal, at);
    if (is_proved(merged) || plan->merging == MERGE_ALWAYS) return merged;
  }
  Result result = by_routes(plan, goal, at, diamond->traits & HAS_LOOP ? NEAR : FAR[plan->effort]);
  if (is_proved(result)) return result;
  if (guard) return by_guard(plan, goal, at, guard);
  if (!(diamond->traits & HAS_LOOP)) return result;
  result = by_side(plan, goal, at, false);
  return is_proved(result) ? result : by_side(plan, goal, at, true);
}

/* Routes with durations are costly to rule out, so there a variant goes first. */
static Result pick_iterations(const Plan *plan, Goal *goal, Label at) {
  const bool discrete = !(goal_expr(goal, at)->part[0]->traits & HAS_ODE);
  Result result = discrete ? by_routes(plan, goal, at, NEAR) : (Result){0};
  if (is_proved(result)) return result;
  const Plan share = plan_share(plan);
  result = prove_convergence(&share, goal, at);
  return is_proved(result) ? result : by_routes(plan, goal, at, FAR[plan->effort]);
}

/* Without a solution, the only run that the rules know of takes no time. */
static Result stand_still(const Plan *plan, Goal *goal, Label at) {
  Premises inside = derive_at(derive_next(goal, RULE_DX, at), RULE_IMPLIES_LEFT, at);
  const Premises now = derive_at(inside.second, RULE_AND_LEFT, at);
  inside.second = goal_forget(now.first, now.added);
  const Result result = result_of_guess(goal, prove_premises(plan, goal, inside));
  if (is_proved(result)) return result;
  return result_stuck(goal, "a run is needed of an ODE that has no polynomial solution",
                      "The rules can show such a run to exist only if it takes no time.");
}

Result prove_by_choosing(const Plan *plan, Goal *goal, Label at) {
  const ExprKind first = goal_expr(goal, at)->part[0]->kind;
  if (first == EXPR_ODE) return stand_still(plan, goal, at);
  if (first != EXPR_CHOICE && first != EXPR_REPEAT)
    return result_stuck(goal, goal->derivation->refusal, NULL);
  const Premises start = goal_on_right(goal, at) ? (Premises){.first = goal, .added = at}
                                                 : derive_to_diamond(goal, at);
  Result result = {0};
  if (start.first)
    result = (first == EXPR_CHOICE ? pick_branch : pick_iterations)(plan, start.first, start.added);
  if (is_proved(result_of_guess(goal, result))) return result;
  if (first == EXPR_CHOICE)
    return result_stuck(goal, "no way through the choices was found to reach what is wanted",
                        "Pick the branches in a Proof, with `case`.");
  return result_stuck(goal, "no number of iterations was found to reach what is wanted",
                      "Give a variant in a Proof, with `con`.");
}
