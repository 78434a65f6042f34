/* All paths advance together, a statement at a time. Those that come to the same state become one,
   which keeps a long sequence of choices small; what is still too many is thinned out evenly. */
#include "auto/paths/explore.h"

#include "auto/eliminate.h"
#include "auto/ode/claim.h"
#include "auto/roots.h"
#include "auto/solve.h"

enum { MOST_CONDITIONS = 200, MOST_CHOICES = 48, FEW_PATHS = 8 };

/* The formula as if its loops, and those of its ODEs that have no solution, stopped at once. */
static const Expr *shallow(Pool *pool, Map *done, const Expr *expr) {
  if (!expr || !(expr->traits & (HAS_LOOP | HAS_ODE))) return expr;
  if (expr->kind == EXPR_REPEAT) return expr_make(pool, EXPR_TEST, expr_true(pool), NULL);
  if (expr->kind == EXPR_ODE && ode_solution(pool, expr, fresh_duration(pool), NULL)) return expr;
  if (expr->kind == EXPR_ODE) return expr_make(pool, EXPR_TEST, expr->part[1], NULL);
  const Expr *result = map_get(done, expr->id);
  if (result) return result;
  result = expr_make(pool, expr->kind, shallow(pool, done, expr->part[0]),
                     shallow(pool, done, expr->part[1]));
  map_put(done, expr->id, result);
  return result;
}

/* A first-order formula that says the same, or else roughly so, and that values can be put into. */
static const Expr *arithmetic_of(Pool *pool, const Expr *formula) {
  if (formula_is_plain(formula)) return formula;
  Map done = {0};
  const Expr *result = formula_first_order(pool, shallow(pool, &done, formula));
  map_release(&done);
  return result ? result : expr_true(pool);
}

static Path after_event(Pool *pool, Path path, Event event) {
  event.before = path.last;
  path.last = arena_copy(pool_arena(pool), &event, 1, sizeof event);
  if (event.choice) path.choices = list_prepend(pool, event.choice, path.choices);
  return path;
}

/* A statement with what is worked out once for all the paths that run it. */
typedef struct {
  const Expr *program;
  const Expr *choice, *solution;
  const Expr *before, *after; /* conditions in the states before and after it, or NULL */
} Statement;

static Statement prepare_ode(const Explorer *explorer, const Expr *ode) {
  Pool *pool = explorer->pool;
  const Expr *time = fresh_duration(pool);
  const Expr *domain = arithmetic_of(pool, ode->part[1]);
  Statement statement = {ode, NULL, ode_solution(pool, ode, time, NULL), domain, domain};
  if (statement.solution) {
    statement.choice = time;
    const Expr *runs = compare_to_zero(pool, time, EXPR_GREATER_EQUAL);
    if (!formula_is_convex(pool, solution_applied(pool, ode, statement.solution, domain), time)) {
      const Expr *plain = expr_with_part(pool, ode, 1, domain);
      runs = expr_make(pool, EXPR_AND, runs, solution_stays(pool, plain, statement.solution, time));
    }
    statement.before = expr_make(pool, EXPR_AND, domain, runs);
  } else if (!explorer->holds_still) {
    FOR_EACH (cell, ode->part[0])
      statement.solution = expr_list_append(pool, statement.solution,
                                            expr_fresh(pool, cell->part[0]->part[0]->name));
  }
  return statement;
}

static Statement prepare(const Explorer *explorer, const Expr *program) {
  Pool *pool = explorer->pool;
  if (program->kind == EXPR_ODE) return prepare_ode(explorer, program);
  Statement statement = {.program = program};
  if (program->kind == EXPR_TEST) statement.before = arithmetic_of(pool, program->part[0]);
  if (program->kind == EXPR_ANY) statement.choice = expr_fresh(pool, program->part[0]->name);
  return statement;
}

static bool test(Explorer *explorer, Path *path, const Expr *formula) {
  Pool *pool = explorer->pool;
  if (!formula) return true;
  return explorer_spend(explorer, 1) &&
         path_require(pool, path, path_applied(pool, *path, formula)) &&
         (expr_list_length(path->conditions) <= MOST_CONDITIONS || explorer_leave_out(explorer));
}

static bool run_on(Explorer *explorer, const Statement *statement, Path *path) {
  Pool *pool = explorer->pool;
  const Expr *program = statement->program;
  if (!test(explorer, path, statement->before)) return false;
  const Path start = *path;
  *path = after_event(pool, start, (Event){.program = program, .choice = statement->choice});
  if (expr_list_length(path->choices) > MOST_CHOICES) return explorer_leave_out(explorer);
  if (program->kind == EXPR_ANY)
    return explorer_assign(explorer, path, program->part[0], statement->choice);
  if (program->kind == EXPR_ASSIGN)
    return explorer_assign(explorer, path, program->part[0],
                           path_term(pool, start, program->part[1]));
  const Expr *equations = program->part[0];
  FOR_EACH (cell, statement->solution) {
    const Expr *value = path_term(pool, start, cell->part[0]);
    if (!explorer_assign(explorer, path, equations->part[0]->part[0], value)) return false;
    if (!statement->choice) path->choices = list_prepend(pool, value, path->choices);
    equations = equations->part[1];
  }
  return test(explorer, path, statement->after);
}

static Paths run_statement(Explorer *explorer, const Expr *program, Paths paths) {
  const Statement statement = prepare(explorer, program);
  Paths result = {0};
  for (size_t i = 0; i < paths.count; i++) {
    Path path = paths.items[i];
    if (run_on(explorer, &statement, &path)) ARENA_PUSH(pool_arena(explorer->pool), result, path);
  }
  return result;
}

static void add_decided(Pool *pool, Paths *result, Paths paths, const Expr *program, bool taken) {
  for (size_t i = 0; i < paths.count; i++)
    ARENA_PUSH(pool_arena(pool), *result,
               after_event(pool, paths.items[i], (Event){.program = program, .taken = taken}));
}

static uint64_t id_of(const Expr *list) {
  return list ? list->id : 0;
}

static bool is_new(Map *seen, uint64_t key) {
  if (map_get_number(seen, key)) return false;
  map_put_number(seen, key, 1);
  return true;
}

static Paths unseen(Map *seen, Paths paths) {
  size_t kept = 0;
  for (size_t i = 0; i < paths.count; i++)
    if (is_new(seen, id_of(paths.items[i].values) << 32 | id_of(paths.items[i].conditions)))
      paths.items[kept++] = paths.items[i];
  paths.count = kept;
  return paths;
}

static Paths run(Explorer *explorer, const Expr *program, Paths paths);

static Paths run_choice(Explorer *explorer, const Expr *choice, Paths paths) {
  Pool *pool = explorer->pool;
  Paths result = {0};
  for (size_t branch = 0; branch < 2; branch++) {
    Paths entering = {0};
    add_decided(pool, &entering, paths, choice, branch == 1);
    const Paths leaving = run(explorer, choice->part[branch], entering);
    for (size_t i = 0; i < leaving.count; i++)
      ARENA_PUSH(pool_arena(pool), result, leaving.items[i]);
  }
  Map seen = {0};
  result = unseen(&seen, result);
  map_release(&seen);
  return result;
}

static Paths run_loop(Explorer *explorer, const Expr *loop, Paths paths) {
  Map seen = {0};
  Paths result = {0};
  for (size_t done = 0; paths.count > 0; done++) {
    paths = unseen(&seen, paths);
    add_decided(explorer->pool, &result, paths, loop, false);
    if (done == explorer->iterations && paths.count > 0) explorer_leave_out(explorer);
    Paths entering = {0};
    if (done < explorer->iterations)
      add_decided(explorer->pool, &entering, explorer_thin(explorer, paths), loop, true);
    paths = run(explorer, loop->part[0], entering);
    if (explorer->fixes) paths = paths_fixed(explorer, paths);
  }
  map_release(&seen);
  return result;
}

static Paths run(Explorer *explorer, const Expr *program, Paths paths) {
  for (; paths.count > 0 && program->kind == EXPR_SEQUENCE; program = program->part[1])
    paths = run(explorer, program->part[0], paths);
  if (paths.count == 0 || !explorer_spend(explorer, 1)) return (Paths){0};
  if (program->kind == EXPR_CHOICE)
    return run_choice(explorer, program, explorer_thin(explorer, paths));
  if (program->kind == EXPR_REPEAT) return run_loop(explorer, program, paths);
  return run_statement(explorer, program, paths);
}

/* Drops the paths that have missed the target already, and all but one of those that differ only
   in ways that `rest`, the program still to run, and the target cannot tell. */
static Paths look_ahead(Explorer *explorer, Paths paths, const Expr *rest, const Expr *target) {
  Pool *pool = explorer->pool;
  const Set read =
      expr_make(pool, EXPR_SEQUENCE, rest, expr_make(pool, EXPR_TEST, target, NULL))->free;
  const Set live = set_union(pool_arena(pool), rest->free,
                             set_intersection(pool_arena(pool), read, rest->may_bind));
  Map seen = {0};
  size_t kept = 0;
  for (size_t i = 0; i < paths.count && explorer_spend(explorer, 1); i++) {
    const Path path = paths.items[i];
    Path settled = {0};
    uint64_t key = id_of(path.conditions);
    FOR_EACH (cell, path.values) {
      const Expr *equation = cell->part[0];
      if (set_has(live, equation->part[0]->index)) key = hash_mix(key, equation->id);
      if (set_has(rest->may_bind, equation->part[0]->index)) continue;
      /* A start value of a variable that is yet to change must not pass for its final one. */
      if (set_meets(equation->part[1]->free, rest->may_bind))
        key = hash_mix(key, equation->id);
      else
        settled.values = list_prepend(pool, equation, settled.values);
    }
    const Expr *residue = formula_folded(pool, path_applied(pool, settled, target));
    if (residue->kind != EXPR_FALSE && is_new(&seen, hash_mix(key, residue->id)))
      paths.items[kept++] = path;
  }
  map_release(&seen);
  paths.count = kept;
  return paths;
}

Paths paths_explore(Explorer *explorer, Path start, const Expr *program, const Expr *target) {
  Pool *pool = explorer->pool;
  target = arithmetic_of(pool, target);
  Exprs statements = {0};
  expr_flatten(pool_arena(pool), &statements, program, EXPR_SEQUENCE);
  Paths paths = {0};
  ARENA_PUSH(pool_arena(pool), paths, start);
  for (const Expr *rest = expr_join(pool, EXPR_SEQUENCE, statements.items, statements.count);
       rest;) {
    const bool more = rest->kind == EXPR_SEQUENCE;
    const Expr *statement = more ? rest->part[0] : rest;
    if (paths.count > FEW_PATHS && statement->kind == EXPR_CHOICE && target->kind != EXPR_TRUE)
      paths = look_ahead(explorer, paths, rest, target);
    paths = run(explorer, statement, paths);
    rest = more ? rest->part[1] : NULL;
  }
  /* The paths that were found count, even if the steps ran out on the way to others. */
  explorer->steps += paths.count + 1;
  size_t kept = 0;
  for (size_t i = 0; i < paths.count; i++)
    if (test(explorer, &paths.items[i], target)) paths.items[kept++] = paths.items[i];
  paths.count = kept;
  return paths;
}
