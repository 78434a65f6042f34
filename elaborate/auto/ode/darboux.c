/* The Darboux and barrier rules, derived from differential ghosts. */
#include "auto/ode/darboux.h"

#include "auto/ode/claim.h"
#include "logic/derivative.h"
#include "logic/derived.h"

static const Expr *with_guards(Pool *pool, const Expr *box, const Expr *continuous,
                               const Expr *formula) {
  const Expr *equations = box->part[0]->part[0];
  formula = expr_guard(pool, GUARD_CONTINUOUS, continuous, equations, formula);
  return expr_guard(pool, GUARD_DIFFERENTIABLE, box->part[1], equations, formula);
}

static const Expr *bare_condition(Pool *pool, const Expr *box, const Expr *cofactor) {
  const Claim claim = claim_of(pool, box->part[1]);
  const Expr *rate = lie_derivative(pool, claim.term, box->part[0]);
  const ExprKind relation = claim_is_inequality(claim) ? EXPR_GREATER_EQUAL : EXPR_EQUAL;
  return expr_make(pool, relation, rate, term_product(pool, cofactor, claim.term));
}

const Expr *darboux_condition(Pool *pool, const Expr *box, const Expr *cofactor) {
  return with_guards(pool, box, cofactor, bare_condition(pool, box, cofactor));
}

/* Closes a goal with the facts a and b about the same relation to 0, one on each side, of which b
   is on the left exactly if the relation is = or >=. Here a = b*scale^2 + factor*e, where e = 0 is
   at `equation`, unless that is 0. */
static bool compare_multiples(Goal *goal, Label a, Label b, const Expr *scale, Label equation,
                              const Expr *factor) {
  if (!goal) return false;
  Pool *pool = goal_pool(goal);
  const Claim claim = claim_of(pool, goal_expr(goal, a));
  Summand summands[] = {{.fact = a}, {.fact = b, .squared = scale}, {.fact = equation}};
  if (!claim_is_inequality(claim)) summands[1].factor = term_negated(pool, claim.term);
  if (equation && claim_is_inequality(claim))
    summands[2].factor = claim.relation == EXPR_GREATER ? term_negated(pool, factor) : factor;
  else if (equation)
    summands[2].factor = term_product(pool, factor, summands[1].factor);
  return derive_sum(goal, summands, equation ? 3 : 2);
}

static bool is_strict(Claim claim) {
  return claim.relation == EXPR_GREATER || claim.relation == EXPR_NOT_EQUAL;
}

/* With y' = -g/2*y, the product p*y^2 never falls. */
typedef struct {
  Pool *pool;
  Claim claim;
  const Expr *condition, *y;
  Label at, initial, y_is_one;
} Darboux;

/* p*(u^2 - 1) is this times u - 1. */
static const Expr *past_one(const Darboux *rule, const Expr *u) {
  Pool *pool = rule->pool;
  return term_product(pool, rule->claim.term, term_sum(pool, u, expr_integer(pool, 1)));
}

static bool scaled_is_kept(const Darboux *rule, Goal *goal) {
  Pool *pool = rule->pool;
  const Label at = rule->at;
  const Premises induction = derive_at(goal, RULE_DI, at);
  const Expr *one = expr_integer(pool, 1);
  const Expr *factor = past_one(rule, rule->y);
  const bool starts =
      is_strict(rule->claim)
          ? compare_multiples(induction.first, rule->initial, at, one, rule->y_is_one,
                              term_negated(pool, factor))
          : compare_multiples(induction.first, at, rule->initial, one, rule->y_is_one, factor);
  Goal *step = derive_past_guards(induction.second, at);
  return starts &&
         compare_multiples(step, at, goal_find_fact(step, rule->condition), rule->y, 0, NULL);
}

/* Adds z' = g/2*z, and cuts y*z = 1 into the domain: so y is never 0. */
static Goal *cut_inverse(const Darboux *rule, Goal *goal, const Expr *z, const Expr *slope) {
  Pool *pool = rule->pool;
  const Label at = rule->at;
  const Premises ghost = derive_ghost(goal, at, z, slope, expr_integer(pool, 0), 1);
  const Expr *product = term_product(pool, rule->y, z);
  const Expr *unit = expr_make(pool, EXPR_EQUAL, product, expr_integer(pool, 1));
  const Premises cut = derive_differential_cut(ghost.first, at, unit);
  const Premises induction = derive_at(cut.first, RULE_DI, at);
  const Expr *gap = term_difference(pool, expr_integer(pool, 1), product);
  const bool kept = DERIVE_SUM(induction.first, {.fact = at},
                               {.fact = rule->y_is_one, .factor = term_product(pool, gap, z)},
                               {.fact = ghost.added, .factor = gap}) &&
                    DERIVE_SUM(induction.second, {.fact = at});
  return kept ? cut.second : NULL;
}

bool derive_darboux(Invariance invariance, const Expr *cofactor) {
  const Expr *box = goal_expr(invariance.goal, invariance.at);
  if (!box) return false;
  Pool *pool = goal_pool(invariance.goal);
  const Label at = invariance.at;
  const Expr *y = expr_fresh(pool, "scale");
  const Expr *half = expr_divide(pool, cofactor, expr_integer(pool, 2));
  const Premises ghost =
      derive_ghost(invariance.goal, at, y, term_negated(pool, half), expr_integer(pool, 0), 1);
  const Darboux rule = {pool,
                        claim_of(pool, box->part[1]),
                        bare_condition(pool, box, cofactor),
                        y,
                        at,
                        invariance.initial,
                        ghost.added};
  const bool strict = is_strict(rule.claim);
  const Expr *z = strict ? NULL : expr_fresh(pool, "unscale");
  Goal *goal = strict ? ghost.first : cut_inverse(&rule, ghost.first, z, half);

  const Expr *scaled = term_product(pool, rule.claim.term, expr_power(pool, y, 2));
  const Expr *invariant = compare_to_zero(pool, scaled, rule.claim.relation);
  const Premises cut = derive_differential_cut(goal, at, invariant);
  if (!scaled_is_kept(&rule, cut.first)) return false;
  goal = derive_facts(derive_next(cut.second, RULE_DW, at));
  const Label known = goal_find_fact(goal, invariant);
  if (strict) return compare_multiples(goal, known, at, y, 0, NULL);
  const Expr *product = term_product(pool, y, z);
  const Label unit =
      goal_find_fact(goal, expr_make(pool, EXPR_EQUAL, product, expr_integer(pool, 1)));
  return compare_multiples(goal, at, known, z, unit, term_negated(pool, past_one(&rule, product)));
}

/* The side goal that is left of Darboux's rule, or NULL. */
static Goal *darboux_side(Invariance invariance, const Expr *cofactor) {
  const Expr *box = goal_expr(invariance.goal, invariance.at);
  if (!box) return NULL;
  const Expr *condition = darboux_condition(goal_pool(invariance.goal), box, cofactor);
  const Premises premises = derive_condition(invariance.goal, invariance.at, condition);
  invariance.goal = premises.second;
  return derive_darboux(invariance, cofactor) ? premises.first : NULL;
}

Goal *derive_darboux_within(Invariance invariance, const Expr *cofactor) {
  return derive_past_guards(darboux_side(invariance, cofactor), invariance.at);
}

/* A strict barrier has the cofactor p*p'/m, where m = max(p^2, p') is positive. */
typedef struct {
  const Expr *p, *rate, *largest, *inward;
} Barrier;

static Barrier barrier_of(Pool *pool, const Expr *box) {
  const Expr *p = claim_of(pool, box->part[1]).term;
  const Expr *rate = lie_derivative(pool, p, box->part[0]);
  const Expr *largest = expr_make(pool, EXPR_MAX, expr_power(pool, p, 2), rate);
  const Expr *boundary = compare_to_zero(pool, p, EXPR_EQUAL);
  const Expr *rises = compare_to_zero(pool, rate, EXPR_GREATER);
  return (Barrier){p, rate, largest, expr_make(pool, EXPR_IMPLIES, boundary, rises)};
}

const Expr *barrier_condition(Pool *pool, const Expr *box) {
  const Barrier barrier = barrier_of(pool, box);
  return with_guards(pool, box, barrier.largest, barrier.inward);
}

/* Adds the fact m != 0. */
static Premises largest_is_not_zero(Goal *goal, const Barrier *barrier) {
  Pool *pool = goal_pool(goal);
  const Label inward = goal_find_fact(goal, barrier->inward);
  const Premises cut = derive_cut(goal, compare_to_zero(pool, barrier->largest, EXPR_NOT_EQUAL));
  const Cases cases = derive_cases(cut.first, barrier->largest);
  const Premises boundary = derive_at(cases.first, RULE_IMPLIES_LEFT, inward);
  const Summand zero = {.fact = cut.added, .factor = expr_integer(pool, -1)};
  const Summand value = {.fact = cases.value, .factor = expr_integer(pool, 1)};
  const bool closed =
      DERIVE_SUM(boundary.first, {.fact = inward}, value, zero) &&
      DERIVE_SUM(boundary.second, {.fact = inward}, {.fact = cases.when}, value, zero) &&
      DERIVE_SUM(cases.second, {.fact = cases.when}, {.squared = barrier->p}, value, zero);
  return closed ? cut : (Premises){0};
}

bool derive_barrier(Invariance invariance) {
  const Label at = invariance.at;
  const Expr *box = goal_expr(invariance.goal, at);
  if (!box) return false;
  Pool *pool = goal_pool(invariance.goal);
  const Barrier barrier = barrier_of(pool, box);
  const Expr *inverse = expr_make(pool, EXPR_INVERSE, barrier.largest, NULL);
  const Expr *cofactor = term_product(pool, term_product(pool, barrier.p, barrier.rate), inverse);
  Goal *goal = derive_facts(darboux_side(invariance, cofactor));
  if (!goal) return false;
  const Premises nonzero = largest_is_not_zero(goal, &barrier);
  const Premises cancels =
      derive_cancellation(derive_past_guards(nonzero.second, at), inverse, nonzero.added);
  const Cases cases = derive_cases(cancels.first, barrier.largest);
  const Expr *square = barrier.largest->part[0];
  return DERIVE_SUM(cases.first, {.fact = at},
                    {.fact = cancels.added, .factor = term_negated(pool, barrier.rate)},
                    {.fact = cases.value, .factor = term_product(pool, barrier.rate, inverse)}) &&
         DERIVE_SUM(cases.second, {.fact = at}, {.fact = cases.when},
                    {.fact = cancels.added, .factor = term_negated(pool, square)},
                    {.fact = cases.value, .factor = term_product(pool, square, inverse)});
}
