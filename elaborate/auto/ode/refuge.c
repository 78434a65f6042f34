/* Let p' >= g*p - c*q with c >= 0, and q' >= h*q. A ghost r' = (g - h)*r + c that starts at 0 is
   never negative, and p + r*q is a Darboux inequality with the cofactor g. So where p is negative,
   q is positive. */
#include "auto/ode/refuge.h"

#include "auto/ode/arithmetic.h"
#include "auto/ode/claim.h"
#include "auto/ode/cofactor.h"
#include "auto/ode/steps.h"
#include "logic/derivative.h"
#include "logic/derived.h"

/* That rate >= slope*p - weight*q. */
typedef struct {
  const Expr *p, *q, *rate, *slope, *weight;
} Bound;

typedef struct {
  const Search *search;
  Pool *pool;
  Label at;
  Effort effort;
} Refuge;

static const Expr *bound_holds(Pool *pool, Bound bound) {
  const Expr *least = term_difference(pool, term_product(pool, bound.slope, bound.p),
                                      term_product(pool, bound.weight, bound.q));
  return expr_make(pool, EXPR_GREATER_EQUAL, bound.rate, least);
}

static const Expr *weight_is_fair(Pool *pool, Bound bound) {
  return compare_to_zero(pool, bound.weight, EXPR_GREATER_EQUAL);
}

static const Expr *bound_condition(Pool *pool, Bound bound) {
  return expr_make(pool, EXPR_AND, weight_is_fair(pool, bound), bound_holds(pool, bound));
}

static Goal *cut_known(const Refuge *refuge, Goal *goal, const Expr *formula) {
  return cut_consequence(refuge->search, goal, refuge->at, formula, refuge->effort);
}

static Goal *cut_by_division(const Refuge *refuge, Goal *goal, Bound *bound) {
  Pool *pool = refuge->pool;
  const Division own = term_division(pool, bound->rate, bound->p);
  if (!own.quotient) return NULL;
  const Division other = term_division(pool, own.remainder, bound->q);
  const bool weighs = bound->q->free && other.quotient;
  bound->weight = weighs ? term_negated(pool, other.quotient) : expr_integer(pool, 0);
  bound->slope = own.quotient;
  Goal *next = cut_known(refuge, goal, bound_condition(pool, *bound));
  if (next || term_is_zero(pool, bound->slope)) return next;
  bound->slope = expr_integer(pool, 0);
  return cut_known(refuge, goal, bound_condition(pool, *bound));
}

/* Sets the coefficients that a strict crossing gives, and returns the theorem that says so. With
   m = max(q, 0), they share what the rate lacks of 0 in the ratio of p^2 to m^2. */
static const Expr *crossing_theorem(Pool *pool, Bound *bound) {
  const Expr *zero = expr_integer(pool, 0);
  const Expr *depth = expr_make(pool, EXPR_MAX, bound->q, zero);
  const Expr *rise = expr_make(pool, EXPR_MAX, bound->rate, zero);
  const Expr *distance = term_sum(pool, expr_power(pool, bound->p, 2), expr_power(pool, depth, 2));
  const Expr *divisor = term_sum(pool, distance, rise);
  const Expr *share = term_product(pool, term_difference(pool, rise, bound->rate),
                                   expr_make(pool, EXPR_INVERSE, divisor, NULL));
  bound->slope = term_negated(pool, term_product(pool, share, bound->p));
  bound->weight = term_product(pool, share, depth);
  const Expr *face = expr_make(pool, EXPR_AND, compare_to_zero(pool, bound->p, EXPR_EQUAL),
                               compare_to_zero(pool, bound->q, EXPR_LESS_EQUAL));
  const Expr *inward =
      expr_make(pool, EXPR_IMPLIES, face, compare_to_zero(pool, bound->rate, EXPR_GREATER));
  const Expr *defined = compare_to_zero(pool, divisor, EXPR_NOT_EQUAL);
  return expr_make(pool, EXPR_IMPLIES, inward,
                   expr_make(pool, EXPR_AND, defined, bound_condition(pool, *bound)));
}

/* Adds that theorem, at `added`. It is proved of three variables, so the size of the terms that are
   then put for them does not matter. */
static Premises derive_crossing_theorem(const Refuge *refuge, Goal *goal, Bound bound) {
  Pool *pool = refuge->pool;
  Bound general = {expr_fresh(pool, "p"), expr_fresh(pool, "q"), .rate = expr_fresh(pool, "rate")};
  const Expr *const variables[] = {general.p, general.q, general.rate};
  const Expr *const terms[] = {bound.p, bound.q, bound.rate};
  const Expr *theorem = crossing_theorem(pool, &general);
  for (size_t i = COUNT_OF(variables); i-- > 0;)
    theorem = expr_make(pool, EXPR_FORALL, variables[i], theorem);
  Premises known = prove_fact_from(refuge->search, goal, theorem, (Exprs){0});
  for (size_t i = 0; i < COUNT_OF(terms); i++)
    known.first = derive_instance(known.first, known.added, terms[i]);
  return known;
}

static Goal *cut_by_crossing(const Refuge *refuge, Goal *goal, Bound *bound) {
  const Label at = refuge->at;
  const Expr *theorem = crossing_theorem(refuge->pool, bound);
  goal = cut_known(refuge, goal, theorem->part[0]);
  if (!goal) return NULL;
  const Premises cut = derive_differential_cut(goal, at, theorem->part[1]);
  Goal *side = derive_facts(derive_next(cut.first, RULE_DW, at));
  const Premises known = derive_crossing_theorem(refuge, side, *bound);
  const Premises used = derive_at(known.first, RULE_IMPLIES_LEFT, known.added);
  const bool closed = derive_id(used.first, goal_find_fact(side, theorem->part[0]), known.added) &&
                      derive_id(used.second, known.added, at);
  return closed ? cut.second : NULL;
}

/* Finds the coefficients, and cuts in that they are right. The goal may be NULL. */
static Goal *cut_bound(const Refuge *refuge, Goal *goal, Bound *bound) {
  if (!goal) return NULL;
  Goal *next = cut_by_division(refuge, goal, bound);
  return next ? next : cut_by_crossing(refuge, goal, bound);
}

/* Cuts in that p and q are differentiable, and the coefficients continuous. */
static Goal *cut_guards(const Refuge *refuge, Goal *goal, const Expr *coefficients) {
  Pool *pool = refuge->pool;
  const Expr *box = goal_expr(goal, refuge->at);
  const Expr *equations = box->part[0]->part[0];
  const Expr *guards = expr_guard(pool, GUARD_CONTINUOUS, coefficients, equations, expr_true(pool));
  guards = expr_guard(pool, GUARD_DIFFERENTIABLE, box->part[1], equations, guards);
  return cut_known(refuge, goal, guards);
}

bool prove_by_refuge(const Search *search, Goal *goal, Label at, Effort effort) {
  Pool *pool = goal_pool(goal);
  const Refuge refuge = {search, pool, at, effort};
  const Expr *ode = goal_expr(goal, at)->part[0], *either = goal_expr(goal, at)->part[1];
  const Claim claim = claim_of(pool, either->part[0]);
  const Expr *p = claim.term, *q = claim_of(pool, either->part[1]).term;
  Bound outer = {p, q, .rate = lie_derivative(pool, p, ode)};
  Bound inner = {q, expr_integer(pool, -1), .rate = lie_derivative(pool, q, ode)};
  goal = cut_bound(&refuge, cut_bound(&refuge, goal, &inner), &outer);
  if (!goal) return false;

  const Expr *r = expr_fresh(pool, "weight");
  const Expr *slope = term_difference(pool, outer.slope, inner.slope);
  goal = cut_guards(&refuge, goal, term_sum(pool, slope, outer.weight));
  const Premises ghost = derive_ghost(goal, at, r, slope, outer.weight, 0);
  if (!ghost.first) return false;
  const Expr *start[] = {either->part[0], goal_expr(ghost.first, ghost.added)};
  const Expr *kept[] = {
      compare_to_zero(pool, r, EXPR_GREATER_EQUAL),
      compare_to_zero(pool, term_sum(pool, p, term_product(pool, r, q)), claim.relation)};

  Premises cut = cut_darboux(search, ghost.first, at, kept[0], slope, (Exprs){start, 2, 2});
  if (!DERIVE_SUM(cut.first, {.fact = at},
                  {.fact = goal_find_fact(cut.first, weight_is_fair(pool, outer))}))
    return false;
  cut = cut_darboux(search, cut.second, at, kept[1], outer.slope, (Exprs){start, 2, 2});
  const Label ghost_sign = goal_find_fact(cut.first, kept[0]);
  if (!DERIVE_SUM(
          cut.first, {.fact = at}, {.fact = goal_find_fact(cut.first, bound_holds(pool, outer))},
          {.fact = goal_find_fact(cut.first, bound_holds(pool, inner)), .other = ghost_sign},
          {.fact = goal_find_fact(cut.first, weight_is_fair(pool, inner)), .other = ghost_sign}))
    return false;
  goal = derive_facts(derive_next(cut.second, RULE_DW, at));
  const Premises post = prove_fact_from(search, goal, either, (Exprs){kept, 2, 2});
  return derive_id(post.first, post.added, at);
}
