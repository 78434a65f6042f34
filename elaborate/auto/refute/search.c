/* Short runs are found by solving the conditions of each path for the initial state and the free
   choices. Long ones are found from a fixed initial state, with each choice at one of its bounds.
 */
#include "auto/refute/search.h"

#include "arith/refute/counterexample.h"
#include "auto/ode/claim.h"
#include "auto/paths/explore.h"
#include "auto/refute/replay.h"
#include "logic/substitute.h"

/* One look for a run. */
typedef struct {
  Effort round;
  size_t width, iterations, steps;
  size_t paths;  /* how many of them are solved, */
  Effort solver; /* and how hard */
  bool fixes;
  int initial_state; /* 0 to solve for one; else which of several to start from */
} Sweep;

static const Sweep SWEEPS[] = {
    {EFFORT_QUICK, 16, 2, 4000, 12, EFFORT_QUICK, false, 0},
    {EFFORT_NORMAL, 256, 4, 60000, 100, EFFORT_QUICK, false, 0},
    {EFFORT_NORMAL, 16, 20000, 60000, 30, EFFORT_QUICK, true, 0},
    {EFFORT_NORMAL, 16, 2, 4000, 8, EFFORT_NORMAL, false, 0},
    {EFFORT_NORMAL, 24, 20000, 40000, 10, EFFORT_QUICK, true, 1},
    {EFFORT_FULL, 24, 20000, 100000, 10, EFFORT_QUICK, true, 2},
    {EFFORT_FULL, 24, 20000, 100000, 10, EFFORT_QUICK, true, 3},
    {EFFORT_FULL, 32, 10, 60000, 60, EFFORT_NORMAL, false, 0},
};

typedef struct {
  const Plan *plan;
  Script script;
  Exprs assumptions; /* the conjuncts of the tests with which the script starts */
  Refutation *refutation;
} Hunt;

static Exprs assumptions_of(Pool *pool, const Expr *program) {
  Exprs conjuncts = {0};
  for (; program; program = program->kind == EXPR_SEQUENCE ? program->part[1] : NULL) {
    const Expr *first = program->kind == EXPR_SEQUENCE ? program->part[0] : program;
    if (first->kind != EXPR_TEST) break;
    if (formula_is_plain(first->part[0]))
      expr_flatten(pool_arena(pool), &conjuncts, first->part[0], EXPR_AND);
  }
  return conjuncts;
}

static bool satisfy(const Plan *plan, const Expr *formula, Effort effort, const Valuation *guess,
                    Valuation *found) {
  if (formula->kind == EXPR_TRUE) return true;
  Derivation *derivation =
      derivation_new(plan->pool, expr_make(plan->pool, EXPR_NOT, formula, NULL));
  const bool satisfied = counterexample_find(&plan->search, derivation->root, effort, guess, found);
  derivation_free(derivation);
  return satisfied;
}

static void assign_all(State *state, const Expr *equations) {
  if (!equations) return;
  assign_all(state, equations->part[1]);
  state_assign(state, equations->part[0]->part[0], equations->part[0]->part[1]);
}

/* Whatever no condition speaks of is 0. */
static State *state_for(const Hunt *hunt, Path start, Path path, const Valuation *values) {
  Pool *pool = hunt->plan->pool;
  State *state = state_new(pool);
  const Expr *zero = expr_integer(pool, 0);
  FOR_EACH_MEMBER (index, hunt->script.theorem->mentioned)
    state_assign(state, pool_variable(pool, index), zero);
  FOR_EACH (cell, path.choices) state_assign(state, cell->part[0], zero);
  state_load(state, values);
  assign_all(state, start.values);
  assign_all(state, path.fixed);
  return state;
}

static bool read_initial_state(const Hunt *hunt, State *state, Valuation *initial) {
  Pool *pool = hunt->plan->pool;
  FOR_EACH_MEMBER (index, hunt->script.theorem->bare->free) {
    const Expr *variable = pool_variable(pool, index);
    const Value value = {variable, value_spelled(pool, state, variable)};
    if (!value.value) return false;
    ARENA_PUSH(pool_arena(pool), *initial, value);
  }
  return true;
}

/* A run that needs a value for 1/0 or for the root of a negative number is the last resort. */
static const char *replay_with_poles(const Hunt *hunt, State *state, Events events) {
  static const long POLES[] = {0, 1, -1};
  const char *run = replay_script(hunt->plan, &hunt->script, state, events);
  const bool has_poles = (hunt->script.theorem->traits & HAS_OPAQUE) != 0;
  for (size_t i = 0; !run && has_poles && i < COUNT_OF(POLES); i++) {
    state_choose_poles(state, POLES[i]);
    run = replay_script(hunt->plan, &hunt->script, state, events);
    if (run)
      run = arena_format(pool_arena(hunt->plan->pool),
                         "%sThis takes 1/0 and the root of a negative number to be %ld; a theorem "
                         "must hold whatever they are.\n",
                         run, POLES[i]);
  }
  return run;
}

/* A first-order formula with 0 for its bound variables, as if each ODE in it stopped at once. */
static const Expr *at_origin(Pool *pool, const Expr *formula) {
  if (!formula || formula_is_plain(formula)) return formula;
  const Expr *second = at_origin(pool, formula->part[1]);
  if (formula->kind != EXPR_FORALL && formula->kind != EXPR_EXISTS)
    return expr_make(pool, formula->kind, at_origin(pool, formula->part[0]), second);
  const Expr *zero = expr_integer(pool, 0);
  return expr_replace(pool, second, formula->part, &zero, 1);
}

static const Expr *plain_condition(Pool *pool, Path path) {
  Exprs plain = {0};
  FOR_EACH (cell, path.conditions)
    if (formula_is_plain(cell->part[0])) exprs_include(pool, &plain, cell->part[0]);
  return formula_conjunction(pool, plain);
}

static bool try_condition(const Hunt *hunt, const Expr *condition, Effort effort, Path start,
                          Path path) {
  Pool *pool = hunt->plan->pool;
  Valuation values = {0};
  if (!satisfy(hunt->plan, condition, effort, NULL, &values)) return false;
  State *state = state_for(hunt, start, path, &values);
  Refutation found = {0};
  if (read_initial_state(hunt, state, &found.initial))
    found.run = replay_with_poles(hunt, state, path_events(pool, path));
  state_free(state);
  if (found.run) *hunt->refutation = found;
  return found.run != NULL;
}

/* Conditions with quantifiers may be beyond the solver. Then it gets rough ones, and the real ones
   are left to the replay, which can prove them. */
static bool try_path(const Hunt *hunt, const Sweep *sweep, Path start, Path path) {
  Pool *pool = hunt->plan->pool;
  const Expr *condition = path_condition(pool, path);
  if (try_condition(hunt, condition, sweep->solver, start, path)) return true;
  return sweep->solver > EFFORT_QUICK && !formula_is_plain(condition) &&
         (try_condition(hunt, at_origin(pool, condition), EFFORT_QUICK, start, path) ||
          try_condition(hunt, plain_condition(pool, path), EFFORT_QUICK, start, path));
}

/* A state that meets the assumptions, near one of several that have no special structure. */
static bool pick_initial_state(const Hunt *hunt, int which, Path *start) {
  static const char *const NUMBERS[] = {"1", "2", "3", "5", "1/2", "10", "4"};
  Pool *pool = hunt->plan->pool;
  Valuation guess = {0}, values = {0};
  FOR_EACH_MEMBER (index, hunt->script.theorem->bare->free) {
    const size_t place = (size_t)(which - 1) * (guess.count + 1) % COUNT_OF(NUMBERS);
    const Value value = {pool_variable(pool, index), NUMBERS[place]};
    ARENA_PUSH(pool_arena(pool), guess, value);
  }
  if (!satisfy(hunt->plan, formula_conjunction(pool, hunt->assumptions), EFFORT_QUICK, &guess,
               &values))
    return false;
  State *state = state_new(pool);
  state_load(state, &guess);
  state_load(state, &values);
  fmpq_t value;
  fmpq_init(value);
  for (size_t i = 0; i < guess.count; i++)
    if (evaluate_term(state, guess.items[i].variable, value))
      *start = path_with_value(pool, *start, guess.items[i].variable, expr_rational(pool, value));
  fmpq_clear(value);
  state_free(state);
  return true;
}

typedef struct {
  size_t conditions, place;
} Rank;

static int compare_ranks(const void *first, const void *second) {
  const Rank *a = first;
  const Rank *b = second;
  if (a->conditions != b->conditions) return a->conditions < b->conditions ? -1 : 1;
  return (a->place > b->place) - (a->place < b->place);
}

/* Those with the fewest conditions first. */
static bool try_paths(const Hunt *hunt, const Sweep *sweep, Path start, Paths paths) {
  Rank *ranks = allocate(paths.count, sizeof *ranks);
  for (size_t i = 0; i < paths.count; i++)
    ranks[i] = (Rank){expr_list_length(paths.items[i].conditions), i};
  qsort(ranks, paths.count, sizeof *ranks, compare_ranks);
  bool found = false;
  for (size_t i = 0; !found && i < paths.count && i < sweep->paths && plan_spend(hunt->plan, 1);
       i++)
    found = try_path(hunt, sweep, start, paths.items[ranks[i].place]);
  free(ranks);
  return found;
}

static bool sweep_for_run(const Hunt *hunt, const Sweep *sweep) {
  Pool *pool = hunt->plan->pool;
  if (sweep->fixes && !(hunt->script.program->traits & HAS_LOOP)) return false;
  Path start = {0};
  if (sweep->initial_state > 0 && !pick_initial_state(hunt, sweep->initial_state, &start))
    return false;
  for (size_t i = 0; i < 2 * hunt->assumptions.count; i++)
    start = path_with_fact(pool, start, hunt->assumptions.items[i % hunt->assumptions.count]);
  Explorer explorer = {.pool = pool,
                       .search = &hunt->plan->search,
                       .width = sweep->width,
                       .iterations = sweep->iterations,
                       .steps = sweep->steps,
                       .holds_still = true,
                       .fixes = sweep->fixes};
  return try_paths(hunt, sweep, start,
                   paths_explore(&explorer, start, hunt->script.program, hunt->script.target));
}

bool refute_theorem(const Plan *plan, const Expr *theorem, Refutation *refutation) {
  Hunt hunt = {.plan = plan, .script = script_for(plan->pool, theorem), .refutation = refutation};
  hunt.assumptions = assumptions_of(plan->pool, hunt.script.program);
  bool found = false;
  for (size_t i = 0; !found && i < COUNT_OF(SWEEPS) && plan_spend(plan, 1); i++)
    found = SWEEPS[i].round == plan->effort && sweep_for_run(&hunt, &SWEEPS[i]);
  map_release(&hunt.script.remarks);
  return found;
}
