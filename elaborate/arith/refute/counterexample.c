/* Looking for a state in which a goal is false: descents from many starts, each followed, if it
   gets there, by the choice of exact values. */
#include "arith/refute/counterexample.h"

#include "arith/refute/quantifier.h"
#include "arith/refute/settle.h"
#include "arith/squares/rational.h"
#include "logic/substitute.h"

enum { MOVES = 40, MAX_INSTANCES = 6, MAX_VARIABLES = 400, TRIES_FOR_PLAINER = 8 };

typedef struct {
  Pool *pool;
  Exprs variables; /* the goal's own, then those of the quantifiers that were opened */
  size_t own;
  Map opened, relaxed;
} Problem;

static bool is_existential(const Expr *formula, bool negated) {
  return is_quantified(formula) && (formula->kind == EXPR_EXISTS) != negated;
}

typedef const Expr *Rewriter(Problem *problem, const Expr *formula, bool negated);

/* Rewrites the outermost quantifiers, given whether each stands negated. */
static const Expr *rewrite(Problem *problem, Map *done, Rewriter *rewriter, const Expr *formula,
                           bool negated) {
  if (!(formula->traits & HAS_QUANTIFIER)) return formula;
  Pool *pool = problem->pool;
  const uint64_t key = 2 * (uint64_t)formula->id + negated;
  if (map_get(done, key)) return map_get(done, key);
  const Expr *a = formula->part[0];
  const Expr *b = formula->part[1];
  const Expr *result;
  if (is_quantified(formula)) {
    result = rewriter(problem, formula, negated);
  } else if (formula->kind == EXPR_EQUIVALENT) {
    const Expr *forwards = expr_make(pool, EXPR_IMPLIES, a, b);
    const Expr *both = expr_make(pool, EXPR_AND, forwards, expr_make(pool, EXPR_IMPLIES, b, a));
    result = rewrite(problem, done, rewriter, both, negated);
  } else {
    const bool flips = formula->kind == EXPR_NOT || formula->kind == EXPR_IMPLIES;
    a = rewrite(problem, done, rewriter, a, negated != flips);
    result =
        expr_make(pool, formula->kind, a, b ? rewrite(problem, done, rewriter, b, negated) : b);
  }
  map_put(done, key, result);
  return result;
}

/* A value that only has to exist is searched for like any other. */
static const Expr *open_existential(Problem *problem, const Expr *formula, bool negated) {
  if (!is_existential(formula, negated)) return formula;
  const Expr *witness = expr_fresh(problem->pool, "witness");
  PUSH(problem->variables, witness);
  const Expr *body = expr_swap(problem->pool, formula->part[1], formula->part[0], witness);
  return rewrite(problem, &problem->opened, open_existential, body, negated);
}

/* The descent sees of a universal formula only its instances at its boundaries. */
static const Expr *relax_universal(Problem *problem, const Expr *formula, bool negated) {
  Pool *pool = problem->pool;
  const Expr *result = negated ? expr_false(pool) : expr_true(pool);
  if (formula->part[1]->traits & HAS_QUANTIFIER) return result;
  Exprs terms = {0};
  boundary_terms(pool, formula->part[1], formula->part[0], &terms);
  PUSH(terms, expr_integer(pool, 0));
  for (size_t i = 0; i < terms.count && i < MAX_INSTANCES; i++) {
    const Expr *instance = expr_replace(pool, formula->part[1], formula->part, terms.items + i, 1);
    result = expr_make(pool, negated ? EXPR_OR : EXPR_AND, instance, result);
  }
  free(terms.items);
  return result;
}

/* What a counterexample has to make true. */
static const Expr *falsity_of(Pool *pool, const Goal *goal) {
  Exprs parts = {0};
  PUSH(parts, expr_true(pool));
  FOR_EACH_FORMULA (formula, &goal->sequent, IN_ALL) {
    const Expr *expr = formula->expr;
    if (expr->traits & HAS_MODALITY) continue;
    PUSH(parts, formula_on_right(formula) ? expr_make(pool, EXPR_NOT, expr, NULL) : expr);
  }
  /* In a balanced tree, so that many formulas do not make a deep one. */
  for (size_t stride = 1; stride < parts.count; stride *= 2)
    for (size_t i = 0; i + stride < parts.count; i += 2 * stride)
      parts.items[i] = expr_make(pool, EXPR_AND, parts.items[i], parts.items[i + stride]);
  const Expr *all = parts.items[0];
  free(parts.items);
  return all;
}

static void start_from_guess(Descent *descent, const Exprs *variables, const Valuation *guess) {
  descent_restart(descent, 1);
  fmpq_t value;
  fmpq_init(value);
  for (size_t i = 0; i < guess->count; i++)
    for (size_t j = 0; j < variables->count; j++)
      if (variables->items[j] == guess->items[i].variable &&
          fmpq_set_str(value, guess->items[i].value, 10) == 0)
        descent->point[j] = fmpq_get_d(value);
  fmpq_clear(value);
}

/* A descent only creeps towards a solution that is a single point, but rounding may hit it. */
static bool fits_when_rounded(Descent *descent) {
  static const double TOLERANCES[] = {1e-4, 0.02};
  fmpq_t value;
  fmpq_init(value);
  bool fits = false;
  for (size_t i = 0; !fits && i < COUNT_OF(TOLERANCES) && descent->misfit < 0.01; i++) {
    for (size_t j = 0; j < descent->landscape->dimension; j++) {
      rational_near(value, descent->point[j], TOLERANCES[i]);
      descent->point[j] = fmpq_get_d(value);
    }
    fits = descend(descent, 0) != FIT_NONE;
  }
  fmpq_clear(value);
  return fits;
}

static bool try_starts(const Search *search, Settling *settling, Effort effort,
                       const Valuation *guess, Valuation *found) {
  static const double STEPS[] = {[EFFORT_QUICK] = 700, [EFFORT_NORMAL] = 1e4, [EFFORT_FULL] = 2e5};
  static const double POLES[] = {0, 0, 1, -1};
  Descent *descent = settling->descent;
  Landscape *landscape = descent->landscape;
  const size_t few_starts = 6 + 10 * landscape->dimension;
  size_t starts = landscape->dimension == 0 ? COUNT_OF(POLES) : few_starts << (3 * effort);
  SolutionKind best = SOLUTION_NONE;
  for (uint32_t start = 0; start < starts && best != SOLUTION_PLAIN; start++) {
    if ((start > 1 && landscape->steps > STEPS[effort]) || search_expired(search)) break;
    landscape->pole = POLES[start % COUNT_OF(POLES)];
    if (guess && start == 0)
      start_from_guess(descent, settling->variables, guess);
    else
      descent_restart(descent, start - (guess != NULL));
    if (descend(descent, MOVES) == FIT_NONE && !fits_when_rounded(descent)) continue;
    Valuation values;
    const SolutionKind kind = settle(settling, &values);
    settling->on_circle = !settling->on_circle;
    if (kind <= best) continue;
    if (!best) starts = start + TRIES_FOR_PLAINER;
    best = kind;
    *found = values;
  }
  return best != SOLUTION_NONE;
}

bool solution_find(const Search *search, Pool *pool, const Expr *formula, Effort effort,
                   const Valuation *guess, Valuation *found) {
  Problem problem = {.pool = pool};
  FOR_EACH_MEMBER (index, formula->free)
    PUSH(problem.variables, pool_variable(problem.pool, index));
  problem.own = problem.variables.count;
  formula = rewrite(&problem, &problem.opened, open_existential, formula, false);
  const Expr *relaxed = rewrite(&problem, &problem.relaxed, relax_universal, formula, false);

  bool refuted = false;
  if (problem.variables.count <= MAX_VARIABLES) {
    Landscape landscape = landscape_of(problem.pool, &problem.variables, &(Exprs){&relaxed, 1, 1});
    Descent descent = descent_new(&landscape);
    Settling settling = {&descent, &problem.variables, formula, false};
    refuted = try_starts(search, &settling, effort, guess, found);
    if (refuted) found->count = problem.own;
    descent_free(&descent);
    landscape_release(&landscape);
  }
  map_release(&problem.relaxed);
  map_release(&problem.opened);
  free(problem.variables.items);
  return refuted;
}

bool counterexample_find(const Search *search, const Goal *goal, Effort effort,
                         const Valuation *guess, Valuation *found) {
  Pool *pool = goal_pool(goal);
  return solution_find(search, pool, falsity_of(pool, goal), effort, guess, found);
}
