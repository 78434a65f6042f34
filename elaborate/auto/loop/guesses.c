/* Guessing loop invariants. The likelier guesses come first. */
#include "auto/loop/guesses.h"

#include "auto/eliminate.h"
#include "auto/loop/conserved.h"
#include "auto/ode/claim.h"
#include "auto/paths/explore.h"
#include "auto/roots.h"

enum { MOST_PATHS = 16, MOST_STATES = 128, EXPLORER_STEPS = 6000 };

typedef struct {
  Pool *pool;
  const Expr *loop;
  const Expr *wanted; /* the postcondition, in normal form */
  Set variables;      /* those that a guess may speak of */
  Exprs guesses;
} Guesser;

static Guesser guesser_for(const Goal *goal, Label at) {
  Pool *pool = goal_pool(goal);
  const Expr *modality = goal_expr(goal, at);
  return (Guesser){.pool = pool,
                   .loop = modality->part[0],
                   .wanted = formula_normal(pool, final_condition(pool, modality->part[1])),
                   .variables = set_union(pool_arena(pool), goal->ever_free, modality->mentioned)};
}

static bool changes(const Guesser *guesser, const Expr *expr) {
  return set_meets(expr->free, guesser->loop->may_bind);
}

static void guess(Guesser *guesser, const Expr *formula) {
  if (changes(guesser, formula) && set_includes(guesser->variables, formula->free))
    exprs_include(guesser->pool, &guesser->guesses, formula);
}

static void guess_that(Guesser *guesser, const Expr *a, ExprKind relation, const Expr *b) {
  guess(guesser, expr_make(guesser->pool, relation, a, b));
}

static void guess_conjuncts(Guesser *guesser, const Expr *formula) {
  const Exprs conjuncts = formula_operands(guesser->pool, formula, EXPR_AND);
  for (size_t i = 0; i < conjuncts.count; i++) guess(guesser, conjuncts.items[i]);
}

static void guess_weaker(Guesser *guesser, const Expr *formula) {
  const ExprKind kind = formula->kind;
  if (kind == EXPR_EQUAL || kind == EXPR_GREATER)
    guess_that(guesser, formula->part[0], EXPR_GREATER_EQUAL, formula->part[1]);
  if (kind == EXPR_EQUAL || kind == EXPR_LESS)
    guess_that(guesser, formula->part[0], EXPR_LESS_EQUAL, formula->part[1]);
}

static void guess_and_weaker(Guesser *guesser, const Expr *formula) {
  guess(guesser, formula);
  guess_weaker(guesser, formula);
}

/* The ODEs and the loops within a program. */
static void gather_parts(Pool *pool, Map *seen, const Expr *program, Exprs *parts) {
  if (!program || !(program->traits & (HAS_ODE | HAS_LOOP)) || program->kind == EXPR_TEST) return;
  if (map_get(seen, program->id)) return;
  map_put(seen, program->id, program);
  if (program->kind == EXPR_ODE || program->kind == EXPR_REPEAT)
    exprs_include(pool, parts, program);
  for (size_t i = 0; i < HINTS_PART && program->kind != EXPR_ODE; i++)
    gather_parts(pool, seen, program->part[i], parts);
}

static Exprs parts_of(const Guesser *guesser) {
  Map seen = {0};
  Exprs parts = {0};
  gather_parts(guesser->pool, &seen, guesser->loop->part[0], &parts);
  map_release(&seen);
  return parts;
}

Exprs plain_guesses(const Goal *goal, Label at, Exprs hints) {
  Guesser guesser = guesser_for(goal, at);
  for (size_t i = 0; i < hints.count; i++) {
    guesser.variables =
        set_union(pool_arena(guesser.pool), guesser.variables, hints.items[i]->free);
    guess_conjuncts(&guesser, hints.items[i]);
  }
  guess_conjuncts(&guesser, guesser.wanted);
  FOR_EACH_FORMULA (fact, &goal->sequent, IN_LEFT) guess(&guesser, fact->expr);
  const Exprs parts = parts_of(&guesser);
  for (size_t i = 0; i < parts.count; i++) {
    if (parts.items[i]->kind == EXPR_ODE) guess_conjuncts(&guesser, parts.items[i]->part[1]);
    FOR_EACH (cell, parts.items[i]->part[HINTS_PART])
      if (!(cell->part[0]->traits & HAS_NOMINAL)) guess_conjuncts(&guesser, cell->part[0]);
  }
  for (size_t i = 0, stated = guesser.guesses.count; i < stated; i++)
    guess_weaker(&guesser, guesser.guesses.items[i]);
  const Expr *rest = goal_expr(goal, at)->part[1];
  const Expr *exact = rest->traits & HAS_MODALITY ? formula_first_order(guesser.pool, rest) : NULL;
  if (exact) guess_conjuncts(&guesser, exact);
  return guesser.guesses;
}

static Explorer explorer_for(const Guesser *guesser) {
  return (Explorer){.pool = guesser->pool, .width = MOST_PATHS, .steps = EXPLORER_STEPS};
}

/* If the loop only ever reaches a few states, that it is in one of them. */
static void guess_states(Guesser *guesser, const History *history) {
  Pool *pool = guesser->pool;
  if (guesser->loop->traits & HAS_ODE) return;
  Explorer explorer = explorer_for(guesser);
  explorer.iterations = explorer.width = MOST_STATES;
  Path start = history_start(history);
  FOR_EACH (cell, path_from_facts(history->goal).values)
    start = path_with_value(pool, start, cell->part[0]->part[0], cell->part[0]->part[1]);
  const Paths paths = paths_explore(&explorer, start, guesser->loop, expr_true(pool));
  if (explorer.incomplete || paths.count == 0 || paths.count > MOST_STATES) return;
  const Set read = set_union(pool_arena(pool), guesser->loop->free, guesser->wanted->free);
  Exprs states = {0};
  for (size_t i = 0; i < paths.count; i++)
    exprs_include(pool, &states,
                  path_description(pool, paths.items[i], guesser->loop->may_bind, read));
  guess(guesser, expr_join(pool, EXPR_OR, states.items, states.count));
}

static const Expr *last_duration(Path path) {
  for (const Event *event = path.last; event; event = event->before)
    if (event->program->kind == EXPR_ODE) return event->choice;
  return NULL;
}

/* That a claim holds where it is weakest if the plant went on for ever, as when a car has braked to
   a stop. `fixed` is the same path with values for its choices. */
static void guess_turning_value(Guesser *guesser, Claim claim, Path path, Path fixed) {
  Pool *pool = guesser->pool;
  const Expr *time = last_duration(path);
  if (!time || !claim_is_inequality(claim)) return;
  const Expr *term = path_term(pool, path, claim.term);
  FOR_EACH (cell, fixed.fixed)
    if (cell->part[0]->part[0] != time)
      term = term_at(pool, term, cell->part[0]->part[0], cell->part[0]->part[1]);
  const Exprs c = term_coefficients(pool, term, time);
  if (c.count != 3 || changes(guesser, c.items[2]) || term_sign(pool, c.items[2]) < 0) return;
  const Expr *drop = term_quotient(pool, expr_power(pool, c.items[1], 2),
                                   term_product(pool, expr_integer(pool, 4), c.items[2]));
  guess_that(guesser, c.items[0], claim.relation, drop);
}

/* That the postcondition will hold after the next iteration. */
static void guess_one_ahead(Guesser *guesser, Path path) {
  Pool *pool = guesser->pool;
  if (!formula_is_plain(guesser->wanted)) return;
  const Expr *next = formula_folded(pool, path_applied(pool, path, guesser->wanted));
  guess_conjuncts(guesser, next);
  if (path.conditions && next->kind != EXPR_TRUE)
    guess_that(guesser, path_condition(pool, path), EXPR_IMPLIES, next);
}

/* The path with 0 for each constant that bounds a duration. */
static Path without_delay(const Guesser *guesser, Path path) {
  Pool *pool = guesser->pool;
  const Expr *time = last_duration(path);
  Path instant = {0};
  FOR_EACH (cell, time ? path.conditions : NULL) {
    if (!expr_is_comparison(cell->part[0])) continue;
    const Expr *bound = linear_root(pool, cell->part[0]->part[0], time);
    if (bound && bound->kind == EXPR_VARIABLE && !changes(guesser, bound))
      instant = path_with_value(pool, instant, bound, expr_integer(pool, 0));
  }
  return instant;
}

/* The path that undoes each step of a constant size. */
static Path backwards(const Guesser *guesser, Path path) {
  Pool *pool = guesser->pool;
  Path back = {0};
  FOR_EACH (cell, path.values) {
    const Expr *x = cell->part[0]->part[0];
    const Expr *step = term_expand(pool, term_difference(pool, cell->part[0]->part[1], x));
    if (!changes(guesser, step))
      back = path_with_value(pool, back, x, term_difference(pool, x, step));
  }
  return back;
}

/* A controller's test is mostly the invariant, with a margin for the time until its next turn. */
static void guess_from_tests(Guesser *guesser, Path path, Path view) {
  FOR_EACH (cell, view.values ? path.conditions : NULL) {
    if (!formula_is_plain(cell->part[0])) continue;
    const Expr *seen = path_applied(guesser->pool, view, cell->part[0]);
    if (seen != cell->part[0]) guess_and_weaker(guesser, formula_folded(guesser->pool, seen));
  }
}

static void guess_from_plant(Guesser *guesser, Paths paths) {
  Pool *pool = guesser->pool;
  Exprs comparisons = {0};
  formula_comparisons(pool, guesser->wanted, &comparisons);
  for (size_t i = 0; i < paths.count; i++) {
    Explorer explorer = explorer_for(guesser);
    const Paths fixed = paths_fixed(&explorer, (Paths){&paths.items[i], 1, 1});
    for (size_t j = 0; j < fixed.count; j++)
      for (size_t k = 0; k < comparisons.count; k++)
        guess_turning_value(guesser, claim_of(pool, comparisons.items[k]), paths.items[i],
                            fixed.items[j]);
  }
  for (size_t i = 0; i < paths.count; i++)
    guess_from_tests(guesser, paths.items[i], without_delay(guesser, paths.items[i]));
}

static void guess_conserved(Guesser *guesser, const History *history, Exprs quantities) {
  for (size_t i = 0; i < quantities.count; i++) {
    const Expr *then = history_then(history, quantities.items[i]);
    guess_and_weaker(guesser, expr_make(guesser->pool, EXPR_EQUAL, quantities.items[i], then));
  }
}

/* A variable that is only ever set to constants has one of them, and is bounded by the extremes. */
static void guess_modes(Guesser *guesser, const Expr *x, const Expr *ghost, Paths paths) {
  Pool *pool = guesser->pool;
  Exprs modes = {0};
  for (size_t i = 0; i < paths.count; i++) {
    const Expr *value = path_term(pool, paths.items[i], x);
    if (changes(guesser, value) || !set_includes(guesser->variables, value->free)) continue;
    exprs_include(pool, &modes, expr_make(pool, EXPR_EQUAL, x, value));
  }
  if (modes.count == 0) return;
  exprs_include(pool, &modes, expr_make(pool, EXPR_EQUAL, x, ghost));
  guess(guesser, expr_join(pool, EXPR_OR, modes.items, modes.count));
  for (size_t i = 0; i + 1 < modes.count; i++) guess_weaker(guesser, modes.items[i]);
}

static void guess_bounds(Guesser *guesser, const History *history, Paths paths) {
  static const ExprKind SIGNS[] = {EXPR_GREATER, EXPR_GREATER_EQUAL, EXPR_LESS, EXPR_LESS_EQUAL};
  for (size_t i = 0; i < history->variables.count; i++) {
    const Expr *x = history->variables.items[i];
    if (!expr_has_free(guesser->loop, x) && !expr_has_free(guesser->wanted, x)) continue;
    for (size_t j = 0; j < COUNT_OF(SIGNS); j++)
      guess_that(guesser, x, SIGNS[j], expr_integer(guesser->pool, 0));
    guess_weaker(guesser, expr_make(guesser->pool, EXPR_EQUAL, x, history->ghosts.items[i]));
    guess_modes(guesser, x, history->ghosts.items[i], paths);
  }
}

/* The values at which the variables would rest on a path bound them, if it draws them there. */
static void guess_resting_values(Guesser *guesser, Path path) {
  Pool *pool = guesser->pool;
  Path rest = {0};
  for (int pass = 0; pass < 2; pass++) {
    FOR_EACH (cell, path.values) {
      const Expr *x = cell->part[0]->part[0];
      const Expr *step = path_term(pool, rest, term_difference(pool, cell->part[0]->part[1], x));
      const Expr *value = linear_root(pool, step, x);
      if (!value || changes(guesser, value)) continue;
      rest = path_with_value(pool, rest, x, value);
      if (expr_has_free(cell->part[0]->part[1], x))
        guess_weaker(guesser, expr_make(pool, EXPR_EQUAL, x, value));
    }
  }
}

Exprs rich_guesses(const History *history, Label at) {
  Guesser guesser = guesser_for(history->goal, at);
  Pool *pool = guesser.pool;
  Explorer explorer = explorer_for(&guesser);
  explorer.iterations = 1;
  const Paths paths = explorer_thin(
      &explorer, paths_explore(&explorer, (Path){0}, guesser.loop->part[0], expr_true(pool)));
  const Set read = set_union(pool_arena(pool), guesser.loop->free, guesser.wanted->free);
  const Set moving = set_intersection(pool_arena(pool), read, guesser.loop->may_bind);

  guess_from_plant(&guesser, paths);
  guess_conserved(&guesser, history, conserved_on_paths(pool, paths, moving));
  const Exprs parts = parts_of(&guesser);
  for (size_t i = 0; i < parts.count; i++)
    if (parts.items[i]->kind == EXPR_ODE)
      guess_conserved(&guesser, history, conserved_by_ode(pool, parts.items[i], moving));
  const Paths fixed = explorer_thin(&explorer, paths_fixed(&explorer, paths));
  for (size_t i = 0; i < paths.count; i++)
    if (!paths.items[i].choices)
      guess_from_tests(&guesser, paths.items[i], backwards(&guesser, paths.items[i]));
  guess_bounds(&guesser, history, paths);
  for (size_t i = 0; i < fixed.count; i++) guess_resting_values(&guesser, fixed.items[i]);
  guess_states(&guesser, history);
  for (size_t i = 0; i < fixed.count; i++) guess_one_ahead(&guesser, fixed.items[i]);
  return guesser.guesses;
}
