/* An interpreter of hybrid programs that takes nothing from the search but its decisions and its
   numbers. Each test and each domain is evaluated anew. */
#include "auto/refute/replay.h"

#include "auto/agenda.h"
#include "auto/eliminate.h"
#include "auto/ode/claim.h"
#include "auto/solve.h"
#include "support/text.h"
#include "syntax/print.h"

enum { FIRST_LINES = 24, LAST_LINES = 12, STEPS_FOR_A_TEST = 20000 };

typedef struct {
  const Plan *plan;
  const Script *script;
  State *state;
  Events events;
  size_t next;
  VECTOR(const char *) lines;
  const Expr *last_test; /* if nothing has happened since */
} Replay;

const char *value_spelled(Pool *pool, State *state, const Expr *variable) {
  fmpq_t value;
  fmpq_init(value);
  char *digits = evaluate_term(state, variable, value) ? fmpq_get_str(NULL, 10, value) : NULL;
  const char *spelling = digits ? arena_format(pool_arena(pool), "%s", digits) : NULL;
  flint_free(digits);
  fmpq_clear(value);
  return spelling;
}

static void tell(Replay *replay, const char *line) {
  replay->last_test = NULL;
  if (line[0] != '\0') ARENA_PUSH(pool_arena(replay->plan->pool), replay->lines, line);
}

/* Tells the words, and then the values of the variables, after `link`. */
static void tell_values(Replay *replay, const char *words, const char *link, Set variables) {
  Pool *pool = replay->plan->pool;
  Text line = {0};
  text_add(&line, words);
  FOR_EACH_MEMBER (index, variables) {
    const Expr *variable = pool_variable(pool, index);
    const char *value = value_spelled(pool, replay->state, variable);
    if (!value) continue;
    text_format(&line, "%s%s = %s", link, variable->name, value);
    link = ", ";
  }
  tell(replay, text_finish(&line, pool_arena(pool)));
}

/* Whether there is a proof that the formula holds in the state. */
static bool is_proved_here(const Replay *replay, const Expr *formula) {
  Pool *pool = replay->plan->pool;
  const Set variables = formula->free;
  fmpq_t value;
  fmpq_init(value);
  FOR_EACH_MEMBER (index, variables) {
    const Expr *variable = pool_variable(pool, index);
    if (!evaluate_term(replay->state, variable, value)) continue;
    const Expr *known = expr_make(pool, EXPR_EQUAL, variable, expr_rational(pool, value));
    formula = expr_make(pool, EXPR_IMPLIES, known, formula);
  }
  fmpq_clear(value);
  Fuel fuel = {.left = STEPS_FOR_A_TEST};
  const Plan modest = plan_at_most(replay->plan, EFFORT_NORMAL);
  Plan limited = plan_with_fuel(&modest, &fuel);
  limited.doubts_hints = true;
  Derivation *derivation = derivation_new(pool, formula);
  const bool proved = is_proved(prove_goal(&limited, derivation->root));
  derivation_free(derivation);
  return proved;
}

static bool holds(const Replay *replay, const Expr *formula) {
  const bool modal = formula->traits & HAS_MODALITY;
  const Expr *arithmetic = modal ? formula_first_order(replay->plan->pool, formula) : formula;
  const Truth truth = arithmetic ? evaluate_formula(replay->state, arithmetic) : TRUTH_UNKNOWN;
  if (truth != TRUTH_UNKNOWN || formula_is_plain(formula)) return truth == TRUTH_TRUE;
  return is_proved_here(replay, formula);
}

/* The next event, if it is about this program. */
static const Event *take_event(Replay *replay, const Expr *program) {
  if (replay->next == replay->events.count) return NULL;
  const Event *event = replay->events.items[replay->next++];
  return event->program == program ? event : NULL;
}

/* Whether the solution stays in the domain until the duration is over. */
static bool stays_in_domain(const Replay *replay, const Expr *ode, const Expr *solution,
                            const Expr *duration) {
  Pool *pool = replay->plan->pool;
  const Expr *domain = formula_first_order(pool, ode->part[1]);
  return domain && holds(replay, compare_to_zero(pool, duration, EXPR_GREATER_EQUAL)) &&
         holds(replay,
               solution_stays(pool, expr_with_part(pool, ode, 1, domain), solution, duration));
}

static bool run_ode(Replay *replay, const Expr *ode, const Expr *duration) {
  Pool *pool = replay->plan->pool;
  Arena *arena = pool_arena(pool);
  if (!duration) {
    tell(replay, arena_format(arena, "%s runs for no time", show_expr(pool, ode)));
    return holds(replay, ode->part[1]);
  }
  const Expr *solution = ode_solution(pool, ode, duration, NULL);
  const char *length = value_spelled(pool, replay->state, duration);
  if (!solution || !length || !stays_in_domain(replay, ode, solution, duration)) return false;
  /* All the variables change at once. */
  Exprs ends = {0};
  FOR_EACH (cell, solution) {
    const Expr *end = expr_fresh(pool, "end");
    state_assign(replay->state, end, cell->part[0]);
    ARENA_PUSH(arena, ends, end);
  }
  size_t next = 0;
  FOR_EACH (cell, ode->part[0])
    state_assign(replay->state, cell->part[0]->part[0], ends.items[next++]);
  tell_values(replay, arena_format(arena, "%s runs for %s", show_expr(pool, ode), length), ", to ",
              ode->may_bind);
  return true;
}

static bool run_statement(Replay *replay, const Event *event) {
  const Expr *program = event->program;
  const char *remark = map_get(&replay->script->remarks, program->id);
  if (program->kind == EXPR_ODE) return run_ode(replay, program, event->choice);
  if (program->kind == EXPR_TEST) {
    if (remark) tell(replay, remark);
    replay->last_test = remark ? NULL : program->part[0];
    return holds(replay, program->part[0]);
  }
  state_assign(replay->state, program->part[0],
               program->kind == EXPR_ANY ? event->choice : program->part[1]);
  if (remark)
    tell(replay, remark);
  else
    tell_values(replay, show_expr(replay->plan->pool, program), " makes ", program->may_bind);
  return true;
}

static bool run(Replay *replay, const Expr *program);

static bool run_loop(Replay *replay, const Expr *loop) {
  for (size_t done = 1;; done++) {
    const Event *event = take_event(replay, loop);
    if (!event || !event->taken) return event != NULL;
    tell(replay, arena_format(pool_arena(replay->plan->pool), "iteration %zu:", done));
    if (!plan_spend(replay->plan, 0) || !run(replay, loop->part[0])) return false;
  }
}

static bool run(Replay *replay, const Expr *program) {
  for (; program->kind == EXPR_SEQUENCE; program = program->part[1])
    if (!run(replay, program->part[0])) return false;
  if (program->kind == EXPR_REPEAT) return run_loop(replay, program);
  const Event *event = take_event(replay, program);
  if (!event) return false;
  return program->kind == EXPR_CHOICE ? run(replay, program->part[event->taken])
                                      : run_statement(replay, event);
}

static const char *story(Replay *replay) {
  Pool *pool = replay->plan->pool;
  const Expr *target = replay->script->target;
  const Expr *end = target->kind == EXPR_TRUE ? replay->last_test : target;
  if (end)
    tell_values(replay, arena_format(pool_arena(pool), "now %s", show_expr(pool, end)), ", with ",
                end->free);
  Text text = {0};
  text_add(&text, "from that state:\n");
  const size_t count = replay->lines.count;
  for (size_t i = 0; i < count; i++) {
    if (i == FIRST_LINES && count > FIRST_LINES + LAST_LINES + 1) {
      text_format(&text, "  (%zu more lines)\n", count - FIRST_LINES - LAST_LINES);
      i = count - LAST_LINES;
    }
    text_format(&text, "  %s\n", replay->lines.items[i]);
  }
  return text_finish(&text, pool_arena(pool));
}

const char *replay_script(const Plan *plan, const Script *script, const State *start,
                          Events events) {
  Replay replay = {.plan = plan, .script = script, .state = state_copy(start), .events = events};
  const bool arrives = run(&replay, script->program) && holds(&replay, script->target);
  const char *lines = arrives ? story(&replay) : NULL;
  state_free(replay.state);
  return lines;
}
