/* Polynomial solutions of ODEs. The Taylor series of a variable has its repeated Lie derivatives as
   coefficients, so the solution is a polynomial exactly if those come to an end. */
#include "auto/solve.h"

#include "logic/derivative.h"
#include "logic/derived.h"
#include "logic/substitute.h"

enum {
  MOST_MONOMIALS = 20000,
  MOST_DEGREE = 1000,
  /* Where variables feed back on themselves, only cancellation ends the series, and soon. */
  MOST_MONOMIALS_WITH_FEEDBACK = 300,
  SPARE_DEGREE_WITH_FEEDBACK = 4,
};

/* An ODE's right sides, over their atoms, its variables and the time. */
typedef struct {
  Ring ring;
  size_t count;
  slong *variables;
  fmpq_mpoly_struct *rates;
  slong time;
  slong most_monomials, most_degree;
} Field;

/* Whether the variables can be ordered so that each rate reads only earlier ones. */
static bool is_triangular(const Field *field) {
  bool *placed = allocate(field->count, sizeof *placed);
  size_t left = field->count;
  for (size_t before = 0; before != left;) {
    before = left;
    for (size_t i = 0; i < field->count; i++) {
      bool ready = !placed[i];
      for (size_t j = 0; ready && j < field->count; j++)
        ready = placed[j] || fmpq_mpoly_degree_si(&field->rates[i], field->variables[j],
                                                  field->ring.context) <= 0;
      placed[i] |= ready;
      left -= ready;
    }
  }
  free(placed);
  return left == 0;
}

static bool field_init(Field *field, Pool *pool, const Expr *equations, const Expr *time) {
  Exprs terms = {0};
  FOR_EACH (cell, equations) {
    PUSH(terms, cell->part[0]->part[0]);
    PUSH(terms, cell->part[0]->part[1]);
  }
  PUSH(terms, time);
  const bool fits = ring_init_for(&field->ring, pool, terms.items, terms.count);
  if (fits) {
    field->count = terms.count / 2;
    field->variables = allocate(field->count, sizeof *field->variables);
    field->rates = allocate(field->count, sizeof *field->rates);
    field->time = ring_index(&field->ring, time);
    for (size_t i = 0; i < field->count; i++) {
      field->variables[i] = ring_index(&field->ring, terms.items[2 * i]);
      fmpq_mpoly_init(&field->rates[i], field->ring.context);
      ring_read(&field->ring, &field->rates[i], terms.items[2 * i + 1]);
    }
    const bool triangular = is_triangular(field);
    field->most_monomials = triangular ? MOST_MONOMIALS : MOST_MONOMIALS_WITH_FEEDBACK;
    field->most_degree =
        triangular ? MOST_DEGREE : (slong)field->count + SPARE_DEGREE_WITH_FEEDBACK;
  }
  free(terms.items);
  return fits;
}

static void field_clear(Field *field) {
  for (size_t i = 0; i < field->count; i++) fmpq_mpoly_clear(&field->rates[i], field->ring.context);
  free(field->rates);
  free(field->variables);
  ring_clear(&field->ring);
}

/* Replaces the polynomial by its derivative along the field, unless that is too large. */
static bool differentiate(const Field *field, fmpq_mpoly_t polynomial) {
  const fmpq_mpoly_ctx_struct *context = field->ring.context;
  fmpq_mpoly_t sum, part;
  fmpq_mpoly_init(sum, context);
  fmpq_mpoly_init(part, context);
  bool fits = true;
  for (size_t i = 0; fits && i < field->count; i++) {
    fmpq_mpoly_derivative(part, polynomial, field->variables[i], context);
    fits = ring_multiply(&field->ring, part, part, &field->rates[i]);
    fmpq_mpoly_add(sum, sum, part, context);
  }
  fmpq_mpoly_swap(polynomial, sum, context);
  fmpq_mpoly_clear(part, context);
  fmpq_mpoly_clear(sum, context);
  return fits;
}

/* The Taylor series of the i-th variable, lowest order first, or NULL if it does not end. */
static const Expr *series(const Field *field, size_t i) {
  const Ring *ring = &field->ring;
  fmpq_mpoly_t summand, time;
  fmpq_mpoly_init(summand, ring->context);
  fmpq_mpoly_init(time, ring->context);
  fmpq_mpoly_gen(summand, field->variables[i], ring->context);
  fmpq_mpoly_gen(time, field->time, ring->context);
  const Expr *sum = ring->atoms[field->variables[i]];
  slong monomials = 0;
  for (slong degree = 1; sum; degree++) {
    const bool fits = differentiate(field, summand);
    if (fits && fmpq_mpoly_is_zero(summand, ring->context)) break;
    monomials += fmpq_mpoly_length(summand, ring->context);
    if (!fits || degree > field->most_degree || monomials > field->most_monomials) {
      sum = NULL;
      break;
    }
    fmpq_mpoly_mul(summand, summand, time, ring->context);
    fmpq_mpoly_scalar_div_si(summand, summand, degree, ring->context);
    const Expr *term = ring_term(ring, summand);
    sum = term->kind == EXPR_NEGATE ? expr_make(ring->pool, EXPR_SUBTRACT, sum, term->part[0])
                                    : expr_make(ring->pool, EXPR_ADD, sum, term);
  }
  fmpq_mpoly_clear(time, ring->context);
  fmpq_mpoly_clear(summand, ring->context);
  return sum;
}

static const Expr *no_solution(const char **why, const char *clause) {
  if (why) *why = clause;
  return NULL;
}

const Expr *ode_solution(Pool *pool, const Expr *ode, const Expr *time, const char **why) {
  if (time->kind != EXPR_VARIABLE || expr_mentions(ode, time)) {
    const Expr *clock = fresh_duration(pool);
    const Expr *solution = ode_solution(pool, ode, clock, why);
    return solution ? expr_replace(pool, solution, &clock, &time, 1) : NULL;
  }
  if (expr_opaque_over(ode->part[0], ode->may_bind))
    return no_solution(why, "a right side is not a polynomial in the variables that change");
  Field field;
  if (!field_init(&field, pool, ode->part[0], time))
    return no_solution(why, "a right side is too large to multiply out");
  const Expr *solution = NULL;
  for (size_t i = 0; i < field.count; i++) {
    const Expr *value = series(&field, i);
    if (!value) {
      const char *name = field.ring.atoms[field.variables[i]]->name;
      solution =
          no_solution(why, arena_format(pool_arena(pool), "%s is not a polynomial in time", name));
      break;
    }
    solution = expr_list_append(pool, solution, value);
  }
  field_clear(&field);
  return solution;
}

const Expr *solution_applied(Pool *pool, const Expr *ode, const Expr *solution, const Expr *expr) {
  Exprs variables = {0}, values = {0};
  FOR_EACH (cell, ode->part[0]) PUSH(variables, cell->part[0]->part[0]);
  FOR_EACH (cell, solution) PUSH(values, cell->part[0]);
  expr = expr_replace(pool, expr, variables.items, values.items, values.count);
  free(variables.items);
  free(values.items);
  return expr;
}

const Expr *solution_stays(Pool *pool, const Expr *ode, const Expr *solution, const Expr *time) {
  const Expr *moment = expr_fresh(pool, "moment");
  const Expr *begun = expr_make(pool, EXPR_LESS_EQUAL, expr_integer(pool, 0), moment);
  const Expr *during =
      expr_make(pool, EXPR_AND, begun, expr_make(pool, EXPR_LESS_EQUAL, moment, time));
  const Expr *inside =
      solution_applied(pool, ode, expr_swap(pool, solution, time, moment), ode->part[1]);
  return expr_make(pool, EXPR_FORALL, moment, expr_make(pool, EXPR_IMPLIES, during, inside));
}

const Expr *fresh_duration(Pool *pool) {
  return expr_fresh(pool, "duration");
}

static bool has_ode(const Expr *formula, ExprKind modality) {
  return formula && formula->kind == modality && formula->part[0]->kind == EXPR_ODE;
}

Goal *derive_solve(Goal *goal, Label at, const Expr *time) {
  const Expr *box = goal_expr(goal, at);
  if (!has_ode(box, EXPR_BOX)) return NULL;
  Pool *pool = goal_pool(goal);
  Step step = {.rule = RULE_SOLVE, .at = at, .time = time};
  step.solution = ode_solution(pool, box->part[0], time, NULL);
  if (!step.solution) return NULL;
  step.moment = expr_fresh(pool, "moment");
  FOR_EACH (cell, box->part[0]->part[0])
    step.ghosts =
        expr_list_append(pool, step.ghosts, expr_fresh(pool, cell->part[0]->part[0]->name));
  return derive(goal, step).first;
}

/* ∀s (during -> [y:=X][x:=y]Q) with the solution put into Q, where that is admissible. */
static const Expr *plain_domain(Pool *pool, const Expr *throughout, size_t count) {
  const Expr *inside = throughout->part[1];
  const Expr *domain = parallel_result(pool, inside->part[1], count);
  if (!domain) return throughout;
  return expr_with_part(pool, throughout, 1, expr_with_part(pool, inside, 1, domain));
}

/* Closes a goal with the two forms of the domain fact on opposite sides. */
static bool same_domain(Goal *goal, Label raw, Label plain, size_t count) {
  if (!goal) return false;
  const Label right = goal_on_right(goal, raw) ? raw : plain;
  const Label left = right == raw ? plain : raw;
  if (goal_expr(goal, raw) == goal_expr(goal, plain)) return derive_id(goal, left, right);
  const Expr *moment = goal_expr(goal, right)->part[0];
  const Premises during = derive_at(derive_open(goal, right, NULL), RULE_IMPLIES_RIGHT, right);
  const Premises used =
      derive_at(derive_instance(during.first, left, moment), RULE_IMPLIES_LEFT, left);
  return derive_id(used.first, during.added, left) &&
         derive_id(derive_parallel(used.second, raw, count), left, right);
}

SolvedBox derive_solve_box(Goal *goal, Label at, const Expr *time) {
  const Expr *box = goal_expr(goal, at);
  if (!has_ode(box, EXPR_BOX) || !goal_on_right(goal, at)) return (SolvedBox){0};
  const size_t count = expr_list_length(box->part[0]->part[0]);
  Goal *opened = derive_open(derive_solve(goal, at, time), at, NULL);
  const Premises forward = derive_at(opened, RULE_IMPLIES_RIGHT, at);
  const Premises inside = derive_at(forward.first, RULE_IMPLIES_RIGHT, at);
  if (inside.applied) {
    const Expr *raw = goal_expr(inside.first, inside.added);
    const Premises cut = derive_cut(inside.first, plain_domain(goal_pool(goal), raw, count));
    if (same_domain(cut.first, inside.added, cut.added, count))
      return (SolvedBox){goal_forget(cut.second, inside.added), forward.added, cut.added};
  }
  goal_reset(goal);
  return (SolvedBox){0};
}

/* The formula under `count` assignments, without its leading negation. */
static const Expr *without_negation(Pool *pool, const Expr *formula, size_t count) {
  if (count == 0) return formula->part[0];
  return expr_with_part(pool, formula, 1, without_negation(pool, formula->part[1], count - 1));
}

/* Cuts in a formula to be shown. The first premise has it at `at`, in place of what was there. */
static Premises cut_onto(Goal *goal, Label at, const Expr *formula) {
  Premises cut = derive_cut(goal, formula);
  cut.first = derive_move(cut.first, cut.added, at);
  return cut;
}

/* The goal has d >= 0 -> throughout -> [y:=X][x:=y]!φ on the left at `at`. */
static SolvedDiamond refute_run(Goal *goal, Label at, size_t count) {
  Pool *pool = goal_pool(goal);
  const Expr *forward = goal_expr(goal, at);
  const Expr *run = forward->part[1];
  const Expr *domain = plain_domain(pool, run->part[0], count);
  const Premises allowed = cut_onto(goal, at, expr_make(pool, EXPR_AND, forward->part[0], domain));
  const Premises known = derive_at(allowed.second, RULE_AND_LEFT, allowed.added);
  const Premises begun = derive_at(known.first, RULE_IMPLIES_LEFT, at);
  const Premises stayed = derive_at(begun.second, RULE_IMPLIES_LEFT, at);
  Goal *ended = goal_forget(goal_forget(stayed.second, allowed.added), known.added);
  const Premises reached = cut_onto(ended, at, without_negation(pool, run->part[1], 2 * count));
  const bool closed = derive_id(begun.first, allowed.added, at) &&
                      same_domain(stayed.first, at, known.added, count) &&
                      derive_one_run(reached.second, reached.added, at);
  return closed ? (SolvedDiamond){allowed.first, reached.first} : (SolvedDiamond){0};
}

SolvedDiamond derive_solve_diamond(Goal *goal, Label at, const Expr *duration) {
  const Expr *diamond = goal_expr(goal, at);
  if (!has_ode(diamond, EXPR_DIAMOND) || !goal_on_right(goal, at)) return (SolvedDiamond){0};
  const Expr *time = fresh_duration(goal_pool(goal));
  Goal *run = derive_instance(derive_solve(derive_to_box(goal, at), at, time), at, duration);
  SolvedDiamond result = {0};
  if (run && goal_expr(run, at)->kind == EXPR_IMPLIES)
    result = refute_run(run, at, expr_list_length(diamond->part[0]->part[0]));
  if (!result.goal) goal_reset(goal);
  return result;
}
