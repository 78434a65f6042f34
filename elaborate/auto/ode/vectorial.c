/* Equations that keep each other. If p' = G*p for a vector p, then V = |p|^2 has V' <= K*V, where K
   is the sum of 1 + g^2 over the entries g of G, so V <= 0 is a Darboux invariant. */
#include "auto/ode/vectorial.h"

#include "auto/ode/arithmetic.h"
#include "auto/ode/claim.h"
#include "auto/ode/cofactor.h"
#include "auto/ode/darboux.h"
#include "logic/derivative.h"
#include "logic/derived.h"

enum { MAX_DERIVATIVES = 5, MAX_COMPONENTS = 24 };

typedef struct {
  Pool *pool;
  Exprs components;
  Exprs rows[MAX_COMPONENTS]; /* of G; what a row lacks is 0 */
  Exprs equations;            /* p' = G*p, row by row */
  const Expr *norm, *bound;   /* V and K */
} Vector;

typedef VECTOR(Summand) Summands;

static void add_row(Vector *vector, size_t i, const Expr *rate) {
  Pool *pool = vector->pool;
  const Expr *sum = expr_integer(pool, 0);
  for (size_t j = 0; j < vector->rows[i].count; j++) {
    const Expr *entry = vector->rows[i].items[j];
    if (term_is_zero(pool, entry)) continue;
    sum = term_sum(pool, sum, term_product(pool, entry, vector->components.items[j]));
    const Expr *share = term_sum(pool, expr_integer(pool, 1), expr_power(pool, entry, 2));
    vector->bound = term_sum(pool, vector->bound, share);
  }
  ARENA_PUSH(pool_arena(pool), vector->equations, expr_make(pool, EXPR_EQUAL, rate, sum));
  vector->norm = term_sum(pool, vector->norm, expr_power(pool, vector->components.items[i], 2));
}

static bool find_matrix(const Search *search, const System *system, Vector *vector) {
  Pool *pool = vector->pool;
  const size_t most = vector->components.count + MAX_DERIVATIVES;
  vector->norm = vector->bound = expr_integer(pool, 0);
  for (size_t i = 0; i < vector->components.count; i++) {
    if (i == MAX_COMPONENTS || search_expired(search)) return false;
    const Expr *rate = lie_derivative(pool, vector->components.items[i], system->ode);
    if (!cofactors_in_ideal(system, rate, vector->components, &vector->rows[i])) {
      if (vector->components.count == most ||
          seems_possible(pool, compare_to_zero(pool, rate, EXPR_NOT_EQUAL), system->initial, NULL))
        return false;
      for (size_t j = 0; j <= vector->components.count; j++)
        ARENA_PUSH(pool_arena(pool), vector->rows[i],
                   expr_integer(pool, j == vector->components.count));
      ARENA_PUSH(pool_arena(pool), vector->components, rate);
    }
    add_row(vector, i, rate);
  }
  return true;
}

/* (1 + g^2)*V - 2*g*p_i*p_j as a sum of squares. */
static void add_entry(const Vector *vector, size_t i, size_t j, Summands *summands) {
  Pool *pool = vector->pool;
  const Expr *const *p = vector->components.items;
  const Expr *entry = vector->rows[i].items[j];
  if (term_is_zero(pool, entry)) return;
  PUSH(*summands,
       (Summand){.squared = term_difference(pool, p[i], term_product(pool, entry, p[j]))});
  for (size_t k = 0; k < vector->components.count; k++) {
    if (k != i) PUSH(*summands, (Summand){.squared = p[k]});
    if (k != j) PUSH(*summands, (Summand){.squared = term_product(pool, entry, p[k])});
  }
}

static bool norm_grows_slowly(const Vector *vector, Goal *goal, Label at) {
  Pool *pool = vector->pool;
  Summands summands = {0};
  PUSH(summands, (Summand){.fact = at});
  for (size_t i = 0; i < vector->components.count; i++) {
    const Expr *factor = term_product(pool, expr_integer(pool, -2), vector->components.items[i]);
    PUSH(summands,
         (Summand){.fact = goal_find_fact(goal, vector->equations.items[i]), .factor = factor});
    for (size_t j = 0; j < vector->rows[i].count; j++) add_entry(vector, i, j, &summands);
  }
  const bool closed = derive_sum(goal, summands.items, summands.count);
  free(summands.items);
  return closed;
}

/* Shows each p = 0 at the start, and from those V <= 0, which is at `at`. */
static bool norm_starts_at_zero(const Search *search, const Vector *vector, Goal *goal, Label at,
                                Effort effort) {
  Pool *pool = vector->pool;
  Summand summands[MAX_COMPONENTS + 1] = {{.fact = at}};
  for (size_t i = 0; i < vector->components.count; i++) {
    const Expr *p = vector->components.items[i];
    const Premises cut = derive_cut(goal, compare_to_zero(pool, p, EXPR_EQUAL));
    if (!attempt_proved(prove_guided(search, goal_forget(cut.first, at), effort))) return false;
    summands[i + 1] = (Summand){.fact = cut.added, .factor = term_negated(pool, p)};
    goal = cut.second;
  }
  return derive_sum(goal, summands, vector->components.count + 1);
}

static bool components_vanish(const Vector *vector, Goal *goal, Label at, Label norm) {
  const Expr *formula = goal_expr(goal, at);
  if (!formula) return false;
  if (formula->kind == EXPR_AND) {
    const Premises halves = derive_at(goal, RULE_AND_RIGHT, at);
    return components_vanish(vector, halves.first, at, norm) &&
           components_vanish(vector, halves.second, at, norm);
  }
  const Expr *own = claim_of(vector->pool, formula).term;
  Summand summands[MAX_COMPONENTS + 1] = {{.fact = norm}};
  for (size_t i = 0; i < vector->components.count; i++) {
    const Expr *p = vector->components.items[i];
    summands[i + 1] = p == own ? (Summand){.fact = at} : (Summand){.squared = p};
  }
  return derive_sum(goal, summands, vector->components.count + 1);
}

bool prove_vectorial(const Search *search, Goal *goal, Label at, Effort effort) {
  Pool *pool = goal_pool(goal);
  const System system = system_of(goal, at);
  const Exprs equations = formula_operands(pool, goal_expr(goal, at)->part[1], EXPR_AND);
  Vector vector = {.pool = pool};
  for (size_t i = 0; i < equations.count; i++)
    exprs_include(pool, &vector.components, claim_of(pool, equations.items[i]).term);
  if (!find_matrix(search, &system, &vector)) return false;

  const Expr *flow = system.ode->part[0];
  const Expr *condition = formula_conjunction(pool, vector.equations);
  condition = expr_guard(pool, GUARD_CONTINUOUS, vector.bound, flow, condition);
  condition = expr_guard(pool, GUARD_DIFFERENTIABLE, vector.norm, flow, condition);
  const Premises through =
      derive_through(goal, at, compare_to_zero(pool, vector.norm, EXPR_LESS_EQUAL));
  const Premises start = derive_start(through.first, at);
  const Premises premises = derive_condition(start.second, at, condition);
  if (!norm_starts_at_zero(search, &vector, start.first, start.added, effort) ||
      !attempt_proved(prove_guided(search, premises.first, effort)))
    return false;
  Goal *side = derive_darboux_within((Invariance){premises.second, at, start.added}, vector.bound);
  return norm_grows_slowly(&vector, side, at) &&
         components_vanish(&vector, through.second, at, through.added);
}
