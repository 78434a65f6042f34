/* From a point in floating point to an exact one with simple values. */
#include "arith/refute/settle.h"

#include "arith/refute/evaluate.h"
#include "arith/squares/rational.h"

#include <math.h>
#include <string.h>

enum { MOVES = 10, REPAIR_PASSES = 3, STEPS_PER_EXACT_NODE = 1 };

typedef struct {
  const Settling *settling;
  Landscape *landscape;
  size_t count;
  size_t *order; /* in which the variables are fixed */
  fmpq *values;
  State *state; /* has the values */
} Point;

static const Expr *variable_of(const Point *point, size_t variable) {
  return point->settling->variables->items[variable];
}

/* An upper bound on the greatest degree of any equation in the variable, up to 2. */
static int degree_in_equations(const Landscape *landscape, size_t variable) {
  int *degrees = allocate(landscape->nodes.count, sizeof *degrees);
  degrees[variable] = 1;
  for (size_t i = landscape->dimension; i < landscape->nodes.count; i++) {
    const Node *node = &landscape->nodes.items[i];
    if (node->kind == EXPR_NUMBER) continue;
    const bool binary = node->kind == EXPR_ADD || node->kind == EXPR_SUBTRACT ||
                        node->kind == EXPR_MULTIPLY || node->kind >= EXPR_MIN;
    const int a = degrees[node->part[0]];
    const int b = binary ? degrees[node->part[1]] : 0;
    degrees[i] = a > b ? a : b;
    if ((node->kind == EXPR_MULTIPLY && a && b) || (node->kind >= EXPR_POWER && degrees[i]))
      degrees[i] = 2;
  }
  int degree = 0;
  for (size_t i = 0; i < landscape->literals.count; i++) {
    const Literal *literal = &landscape->literals.items[i];
    if (literal->need == NEED_ZERO && degrees[literal->node] > degree)
      degree = degrees[literal->node];
  }
  free(degrees);
  return degree;
}

/* Those in which the equations are linear come last, as solving for them keeps to rationals. */
static void choose_order(Point *point) {
  size_t front = 0;
  size_t back = point->count;
  for (size_t i = 0; i < point->count; i++)
    point->order[degree_in_equations(point->landscape, i) == 1 ? --back : front++] = i;
}

/* The candidates get nearer to the value as the rank rises. Returns false after the last. */
static bool candidate(fmpq_t result, double value, size_t rank, bool on_circle) {
  static const double TOLERANCES[] = {0.5, 0.2, 0.03, 3e-3, 1e-4, 1e-6, 1e-9, 1e-12};
  if (rank >= 2 + COUNT_OF(TOLERANCES)) return false;
  if (rank < 2) {
    fmpq_set_si(result, rank == 0 ? 0 : value < 0 ? -1 : 1, 1);
    return true;
  }
  const double tolerance = TOLERANCES[rank - 2];
  if (!on_circle || fabs(value) >= 1 || tolerance < 1e-3) {
    rational_near(result, value, tolerance * fabs(value));
    return true;
  }
  rational_near(result, value / (1 + sqrt(1 - value * value)), tolerance / 2);
  const slong p = fmpz_get_si(fmpq_numref(result));
  const slong q = fmpz_get_si(fmpq_denref(result));
  fmpq_set_si(result, 2 * p * q, (ulong)(p * p + q * q));
  return true;
}

static void fix_variable(Point *point, size_t variable) {
  Descent *descent = point->settling->descent;
  double *saved = allocate(point->count, sizeof *saved);
  memcpy(saved, descent->point, point->count * sizeof *saved);
  descent->fixed[variable] = true;
  fmpq *value = point->values + variable;
  double tried = NAN;
  for (size_t rank = 0; candidate(value, saved[variable], rank, point->settling->on_circle);
       rank++) {
    if (fmpq_get_d(value) == tried) continue;
    descent->point[variable] = tried = fmpq_get_d(value);
    if (descend(descent, MOVES) != FIT_NONE) break;
    memcpy(descent->point, saved, point->count * sizeof *saved);
  }
  state_set(point->state, variable_of(point, variable), value);
  free(saved);
}

static bool holds(const Point *point, State *state) {
  point->landscape->steps += STEPS_PER_EXACT_NODE * (double)point->landscape->nodes.count;
  return evaluate_formula(state, point->settling->formula) == TRUTH_TRUE;
}

static SolutionKind confirm(const Point *point, State *state, SolutionKind kind) {
  if (holds(point, state)) return kind;
  State *chosen = state_copy(state);
  state_choose_poles(chosen, lround(point->landscape->pole));
  const bool found = holds(point, chosen);
  state_free(chosen);
  return found ? SOLUTION_AT_POLE : SOLUTION_NONE;
}

/* Sets c so that the term is c[0] + c[1]*h + c[2]*h^2 when h, from -1 to 2, is added to the
   variable. */
static bool fit_parabola(const Point *point, const Expr *term, size_t variable, fmpq *c) {
  State *state = state_copy(point->state);
  fmpq *samples = _fmpq_vec_init(4);
  bool fits = true;
  for (slong i = 0; fits && i < 4; i++) {
    fmpq_add_si(c, point->values + variable, i - 1);
    state_set(state, variable_of(point, variable), c);
    fits = evaluate_term(state, term, samples + i);
  }
  fmpq_set(c, samples + 1);
  fmpq_sub(c + 1, samples + 2, samples);
  fmpq_div_2exp(c + 1, c + 1, 1);
  fmpq_sub(c + 2, samples + 2, c);
  fmpq_sub(c + 2, c + 2, c + 1);
  fmpq_mul_2exp(samples, c + 2, 1);
  fmpq_add(samples, samples, c + 1);
  fmpq_mul_2exp(samples, samples, 1);
  fmpq_add(samples, samples, c);
  fits = fits && fmpq_equal(samples, samples + 3);
  _fmpq_vec_clear(samples, 4);
  state_free(state);
  point->landscape->steps += STEPS_PER_EXACT_NODE * (double)point->landscape->nodes.count;
  return fits;
}

/* The term of the literal, if it is all but zero and ought to be exactly so. */
static const Expr *term_to_repair(const Point *point, size_t index) {
  if (!descent_is_tight(point->settling->descent, index)) return NULL;
  const Literal *literal = &point->landscape->literals.items[index];
  fmpq_t value;
  fmpq_init(value);
  const bool wrong = evaluate_term(point->state, literal->term, value) &&
                     (literal->need == NEED_ZERO ? !fmpq_is_zero(value) : fmpq_sgn(value) < 0);
  fmpq_clear(value);
  return wrong ? literal->term : NULL;
}

/* Solves for the last variable that the term is linear in and that no other literal has taken. */
static bool repair_linear(Point *point, size_t literal, size_t *takers) {
  const Expr *term = term_to_repair(point, literal);
  fmpq *c = _fmpq_vec_init(3);
  bool solved = false;
  for (size_t i = point->count; term && !solved && i-- > 0;) {
    const size_t variable = point->order[i];
    if (takers[variable] && takers[variable] != literal + 1) continue;
    solved = expr_has_free(term, variable_of(point, variable)) &&
             fit_parabola(point, term, variable, c) && fmpq_is_zero(c + 2) && !fmpq_is_zero(c + 1);
    if (!solved) continue;
    takers[variable] = literal + 1;
    fmpq_div(c, c, c + 1);
    fmpq_sub(point->values + variable, point->values + variable, c);
    state_set(point->state, variable_of(point, variable), point->values + variable);
  }
  _fmpq_vec_clear(c, 3);
  return solved;
}

static bool repair_all_linear(Point *point) {
  size_t *takers = allocate(point->count + 1, sizeof *takers);
  int passes = 0;
  for (bool changed = true; changed && passes < REPAIR_PASSES; passes += changed) {
    changed = false;
    for (size_t i = 0; i < point->landscape->literals.count; i++)
      changed = repair_linear(point, i, takers) || changed;
  }
  free(takers);
  return passes > 0;
}

static const char *spell(Arena *arena, const fmpq_t value) {
  char *digits = fmpq_get_str(NULL, 10, value);
  const char *spelling = arena_string(arena, digits, strlen(digits));
  flint_free(digits);
  return spelling;
}

static const char *spell_surd(Arena *arena, const fmpq_t middle, bool plus, const fmpq_t square) {
  const bool whole = fmpz_is_one(fmpq_denref(square));
  const char *root = arena_format(arena, whole ? "%s^(1/2)" : "(%s)^(1/2)", spell(arena, square));
  if (fmpq_is_zero(middle)) return arena_format(arena, "%s%s", plus ? "" : "-", root);
  return arena_format(arena, "%s %c %s", spell(arena, middle), plus ? '+' : '-', root);
}

/* Tries the nearer root of the parabola c as the variable's value. */
static SolutionKind try_surd(const Point *point, size_t variable, fmpq *c, Value *value) {
  Pool *pool = point->landscape->pool;
  fmpq *square = c;
  fmpq *middle = c + 1;
  fmpq_div(middle, c + 1, c + 2);
  fmpq_div_2exp(middle, middle, 1);
  const bool plus = fmpq_sgn(middle) > 0;
  fmpq_div(square, c, c + 2);
  fmpq_submul(square, middle, middle);
  fmpq_neg(square, square);
  fmpq_sub(middle, point->values + variable, middle);
  if (fmpq_sgn(square) < 0) return SOLUTION_NONE;

  const Expr *root = expr_root(pool, expr_rational(pool, square), 2);
  const Expr *term =
      expr_make(pool, plus ? EXPR_ADD : EXPR_SUBTRACT, expr_rational(pool, middle), root);
  State *state = state_copy(point->state);
  state_assign(state, value->variable, term);
  const bool rational = evaluate_term(state, term, c + 2);
  const SolutionKind kind = confirm(point, state, rational ? SOLUTION_PLAIN : SOLUTION_IRRATIONAL);
  Arena *arena = pool_arena(pool);
  if (kind) value->value = rational ? spell(arena, c + 2) : spell_surd(arena, middle, plus, square);
  state_free(state);
  return kind;
}

static SolutionKind repair_quadratic(const Point *point, Valuation *values) {
  const Expr *term = NULL;
  for (size_t i = 0; !term && i < point->landscape->literals.count; i++)
    term = term_to_repair(point, i);
  SolutionKind kind = SOLUTION_NONE;
  fmpq *c = _fmpq_vec_init(3);
  for (size_t i = point->count; term && !kind && i-- > 0;) {
    const size_t variable = point->order[i];
    if (expr_has_free(term, variable_of(point, variable)) &&
        fit_parabola(point, term, variable, c) && !fmpq_is_zero(c + 2))
      kind = try_surd(point, variable, c, &values->items[variable]);
  }
  _fmpq_vec_clear(c, 3);
  return kind;
}

SolutionKind settle(const Settling *settling, Valuation *values) {
  Landscape *landscape = settling->descent->landscape;
  const size_t count = landscape->dimension;
  Point point = {settling,
                 landscape,
                 count,
                 allocate(count + 1, sizeof *point.order),
                 _fmpq_vec_init((slong)count + 1),
                 state_new(landscape->pool)};
  choose_order(&point);
  for (size_t i = 0; i < count; i++) fix_variable(&point, point.order[i]);
  SolutionKind kind = confirm(&point, point.state, SOLUTION_PLAIN);
  const bool repairable = !kind && descend(settling->descent, 0) != FIT_NONE;
  if (repairable && repair_all_linear(&point)) kind = confirm(&point, point.state, SOLUTION_PLAIN);

  Arena *arena = pool_arena(landscape->pool);
  *values = (Valuation){0};
  for (size_t i = 0; i < count; i++)
    ARENA_PUSH(arena, *values, (Value){variable_of(&point, i), spell(arena, point.values + i)});
  if (repairable && !kind) kind = repair_quadratic(&point, values);
  state_free(point.state);
  _fmpq_vec_clear(point.values, (slong)count + 1);
  free(point.order);
  return kind;
}
