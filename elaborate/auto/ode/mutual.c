/* Inequalities that keep each other. Let M = max(0, -p₁, …, -pₙ) be the worst shortfall, and let
   pᵢ' + hᵢ*M >= gᵢ*pᵢ. With G above each gᵢ, and H above 0 and each hᵢ, a ghost e' = G*e + H*M that
   starts at 0 makes up for every shortfall: e >= 0 and pᵢ + e >= 0. So M <= e, whence
   e' <= (G + H)*e, and e stays 0. */
#include "auto/ode/mutual.h"

#include "auto/ode/arithmetic.h"
#include "auto/ode/claim.h"
#include "auto/ode/cofactor.h"
#include "auto/ode/darboux.h"
#include "logic/derivative.h"
#include "logic/derived.h"

enum { MAX_MEMBERS = 12 };

typedef struct {
  const Expr *p, *rate, *g, *h;
  const Expr *known; /* what is cut into the domain for it */
  const Expr *bound; /* p' + h*M >= g*p */
  /* If it is a strict barrier: u = max(p', 0), and the inverse of p^2 + M + u. */
  const Expr *rise, *inverse;
  /* If not: p' = g*p + the other p's with these weights + rest. */
  const Expr *weights[MAX_MEMBERS], *rest;
} Member;

typedef struct {
  const Search *search;
  Pool *pool;
  Label at;
  size_t count;
  Member members[MAX_MEMBERS];
  const Expr *shortfall, *slope, *gain; /* M, G and H */
} Family;

static const Expr *at_least(const Family *family, const Expr *a, const Expr *b) {
  return expr_make(family->pool, EXPR_GREATER_EQUAL, a, b);
}

static const Expr *not_negative(const Family *family, const Expr *a) {
  return compare_to_zero(family->pool, a, EXPR_GREATER_EQUAL);
}

static const Expr *covers(const Family *family, size_t i) {
  return not_negative(family, term_sum(family->pool, family->shortfall, family->members[i].p));
}

static bool propose_weights(Family *family, size_t i) {
  Pool *pool = family->pool;
  Member *member = &family->members[i];
  Exprs conditions = {0};
  member->rest = member->rate;
  member->h = expr_integer(pool, 0);
  for (size_t k = 0; k < family->count; k++) {
    const size_t j = (i + k) % family->count;
    const Division division = term_division(pool, member->rest, family->members[j].p);
    if (!division.quotient) return false;
    member->rest = division.remainder;
    member->weights[j] = division.quotient;
    if (j == i) continue;
    member->h = term_sum(pool, member->h, division.quotient);
    exprs_include(pool, &conditions, not_negative(family, division.quotient));
  }
  exprs_include(pool, &conditions, not_negative(family, member->rest));
  member->g = member->weights[i];
  member->known = formula_conjunction(pool, conditions);
  return true;
}

static void propose_barrier(Family *family, size_t i) {
  Pool *pool = family->pool;
  Member *member = &family->members[i];
  const Expr *face = compare_to_zero(pool, member->p, EXPR_EQUAL);
  for (size_t j = family->count; j-- > 0;)
    if (j != i) face = expr_make(pool, EXPR_AND, not_negative(family, family->members[j].p), face);
  member->known =
      expr_make(pool, EXPR_IMPLIES, face, compare_to_zero(pool, member->rate, EXPR_GREATER));
  member->rise = expr_make(pool, EXPR_MAX, member->rate, expr_integer(pool, 0));
  const Expr *distance = term_sum(pool, expr_power(pool, member->p, 2), family->shortfall);
  member->inverse = expr_make(pool, EXPR_INVERSE, term_sum(pool, distance, member->rise), NULL);
  member->h =
      term_product(pool, term_difference(pool, member->rise, member->rate), member->inverse);
  member->g = term_negated(pool, term_product(pool, member->h, member->p));
}

static Goal *cut_known(const Family *family, Goal *goal, size_t i, Effort effort) {
  return cut_consequence(family->search, goal, family->at, family->members[i].known, effort);
}

/* Adds a fact that needs only the definition of max. */
static Goal *note(const Family *family, Goal *goal, const Expr *fact) {
  if (goal_find_fact(goal, fact)) return goal;
  return prove_fact_from(family->search, goal, fact, (Exprs){0}).first;
}

static Summand fact(const Goal *goal, const Expr *formula) {
  return (Summand){.fact = goal_find_fact(goal, formula)};
}

static Summand product(const Goal *goal, const Expr *a, const Expr *b) {
  return (Summand){.fact = goal_find_fact(goal, a), .other = goal_find_fact(goal, b)};
}

static Goal *bound_by_weights(const Family *family, Goal *goal, size_t i) {
  const Member *member = &family->members[i];
  const Premises cut = derive_cut(goal, member->bound);
  Summand summands[MAX_MEMBERS + 1];
  for (size_t j = 0; j < family->count; j++)
    summands[j] = j == i
                      ? fact(goal, not_negative(family, member->rest))
                      : product(goal, not_negative(family, member->weights[j]), covers(family, j));
  summands[family->count] = (Summand){.fact = cut.added};
  return derive_sum(cut.first, summands, family->count + 1) ? cut.second : NULL;
}

/* If p^2 + M + u were 0, the state would be on the member's face, where p' > 0. */
static Premises divisor_is_not_zero(const Family *family, Goal *goal, size_t i) {
  Pool *pool = family->pool;
  const Member *member = &family->members[i];
  const Premises cut =
      derive_cut(goal, compare_to_zero(pool, member->inverse->part[0], EXPR_NOT_EQUAL));
  const Label known = goal_find_fact(goal, member->known);
  const Premises cases = derive_at(cut.first, RULE_IMPLIES_LEFT, known);
  const Summand own = {.fact = known};
  const Summand zero = {.fact = cut.added, .factor = expr_integer(pool, -1)};
  const Summand square = {.squared = member->p};
  const Summand shortfall = fact(goal, not_negative(family, family->shortfall));
  const Summand rise = fact(goal, not_negative(family, member->rise));
  Goal *face = cases.first;
  for (size_t j = 0; j < family->count; j++) {
    if (j == i) continue;
    const Premises halves = derive_at(face, RULE_AND_RIGHT, known);
    const bool closed =
        DERIVE_SUM(halves.first, own, fact(goal, covers(family, j)), square, rise, zero);
    face = closed ? halves.second : NULL;
  }
  const Summand above = fact(goal, at_least(family, member->rise, member->rate));
  const bool closed = DERIVE_SUM(face, own, shortfall, rise, zero) &&
                      DERIVE_SUM(cases.second, own, above, square, shortfall, zero);
  return closed ? cut : (Premises){0};
}

static Goal *bound_by_barrier(const Family *family, Goal *goal, size_t i) {
  Pool *pool = family->pool;
  const Member *member = &family->members[i];
  goal = note(family, goal, not_negative(family, member->rise));
  goal = note(family, goal, at_least(family, member->rise, member->rate));
  const Premises nonzero = divisor_is_not_zero(family, goal, i);
  const Premises cancels = derive_cancellation(nonzero.second, member->inverse, nonzero.added);
  const Premises cut = derive_cut(cancels.first, member->bound);
  const Cases cases = derive_cases(cut.first, member->rise);
  const Expr *share = term_product(pool, member->inverse, member->inverse->part[0]->part[0]);
  const Expr *rest = term_difference(pool, expr_integer(pool, 1), member->h);
  const bool closed = DERIVE_SUM(cases.first, {.fact = cut.added}, {.fact = cases.when},
                                 {.fact = cases.value, .factor = share}) &&
                      DERIVE_SUM(cases.second, {.fact = cut.added},
                                 {.fact = cancels.added, .factor = member->h->part[0]},
                                 {.fact = cases.value, .factor = rest});
  return closed ? cut.second : NULL;
}

/* Replaces the domain by what the ghost needs. */
static Goal *establish_bounds(const Family *family, Goal *goal) {
  Pool *pool = family->pool;
  const Expr *box = goal_expr(goal, family->at);
  Exprs orders = {0}, bounds = {0};
  exprs_include(pool, &orders, not_negative(family, family->shortfall));
  exprs_include(pool, &orders, not_negative(family, family->gain));
  for (size_t i = 0; i < family->count; i++) {
    exprs_include(pool, &orders, covers(family, i));
    exprs_include(pool, &orders, at_least(family, family->slope, family->members[i].g));
    exprs_include(pool, &orders, at_least(family, family->gain, family->members[i].h));
    exprs_include(pool, &bounds, family->members[i].bound);
  }
  const Expr *condition = formula_conjunction(pool, orders);
  for (size_t i = 0; i < bounds.count; i++)
    condition = expr_make(pool, EXPR_AND, bounds.items[i], condition);
  condition = expr_guard(pool, GUARD_CONTINUOUS, condition, box->part[0]->part[0], condition);
  condition =
      expr_guard(pool, GUARD_DIFFERENTIABLE, box->part[1], box->part[0]->part[0], condition);

  const Premises premises = derive_condition(goal, family->at, condition);
  Goal *side = derive_facts(premises.first);
  for (size_t i = 0; i < orders.count; i++) side = note(family, side, orders.items[i]);
  for (size_t i = 0; i < family->count; i++)
    side = (family->members[i].rise ? bound_by_barrier : bound_by_weights)(family, side, i);
  const Exprs guards = formula_operands(pool, condition, EXPR_AND);
  for (size_t i = 0; i < guards.count; i++)
    side = prove_fact(family->search, side, guards.items[i]).first;
  return derive_from_facts(side, family->at) ? premises.second : NULL;
}

static Premises cut_not_negative(const Family *family, Goal *goal, const Expr *term,
                                 const Expr *cofactor, Exprs start_facts) {
  return cut_darboux(family->search, goal, family->at, not_negative(family, term), cofactor,
                     start_facts);
}

static bool make_up_shortfall(const Family *family, Goal *goal, Exprs start_facts) {
  Pool *pool = family->pool;
  const Label at = family->at;
  const Expr *e = expr_fresh(pool, "slack");
  const Expr *inflow = term_product(pool, family->gain, family->shortfall);
  const Premises ghost = derive_ghost(goal, at, e, family->slope, inflow, 0);
  if (!ghost.first) return false;
  exprs_include(pool, &start_facts, goal_expr(ghost.first, ghost.added));
  const Expr *gain = not_negative(family, family->gain);
  const Expr *shortfall = not_negative(family, family->shortfall);
  Premises cut = cut_not_negative(family, ghost.first, e, family->slope, start_facts);
  if (!DERIVE_SUM(cut.first, {.fact = at}, product(cut.first, gain, shortfall))) return false;

  Exprs made_up = {0};
  exprs_include(pool, &made_up, not_negative(family, e));
  for (size_t i = 0; i < family->count; i++) {
    const Member *member = &family->members[i];
    const Expr *sum = term_sum(pool, member->p, e);
    cut = cut_not_negative(family, cut.second, sum, member->g, start_facts);
    if (!DERIVE_SUM(
            cut.first, {.fact = at}, fact(cut.first, member->bound),
            product(cut.first, at_least(family, family->gain, member->h), shortfall),
            product(cut.first, at_least(family, family->slope, member->g), made_up.items[0])))
      return false;
    exprs_include(pool, &made_up, not_negative(family, sum));
  }
  const Expr *negated = term_negated(pool, e);
  cut = cut_not_negative(family, cut.second, negated, term_sum(pool, family->slope, family->gain),
                         start_facts);
  const Expr *enough = at_least(family, e, family->shortfall);
  Goal *side = prove_fact_from(family->search, cut.first, enough, made_up).first;
  if (!DERIVE_SUM(side, {.fact = at}, product(side, gain, enough))) return false;
  exprs_include(pool, &made_up, not_negative(family, negated));
  goal = derive_facts(derive_next(cut.second, RULE_DW, at));
  const Premises post =
      prove_fact_from(family->search, goal, goal_expr(cut.second, at)->part[1], made_up);
  return derive_id(post.first, post.added, at);
}

static const Expr *greater_of(Pool *pool, const Expr *a, const Expr *b) {
  return !b || a == b ? a : expr_make(pool, EXPR_MAX, a, b);
}

bool prove_mutual(const Search *search, Goal *goal, Label at, Effort effort) {
  Pool *pool = goal_pool(goal);
  const Expr *box = goal_expr(goal, at);
  const Exprs conjuncts = formula_operands(pool, box->part[1], EXPR_AND);
  if (conjuncts.count > MAX_MEMBERS) return false;
  Family family = {.search = search, .pool = pool, .at = at, .count = conjuncts.count};
  family.shortfall = family.gain = expr_integer(pool, 0);
  for (size_t i = 0; i < family.count; i++) {
    const Expr *p = claim_of(pool, conjuncts.items[i]).term;
    family.members[i] = (Member){.p = p, .rate = lie_derivative(pool, p, box->part[0])};
    family.shortfall = greater_of(pool, term_negated(pool, p), family.shortfall);
  }
  const Premises start = derive_start(goal, at);
  if (!attempt_proved(prove_guided(search, start.first, effort))) return false;
  goal = start.second;
  for (size_t i = 0; i < family.count; i++) {
    Member *member = &family.members[i];
    Goal *next = propose_weights(&family, i) ? cut_known(&family, goal, i, effort) : NULL;
    if (!next) {
      propose_barrier(&family, i);
      next = cut_known(&family, goal, i, effort);
    }
    if (!next) return false;
    goal = next;
    const Expr *lifted =
        term_sum(pool, member->rate, term_product(pool, member->h, family.shortfall));
    member->bound = at_least(&family, lifted, term_product(pool, member->g, member->p));
    family.slope = greater_of(pool, member->g, family.slope);
    family.gain = greater_of(pool, member->h, family.gain);
  }
  Exprs start_facts = {0};
  exprs_include(pool, &start_facts, box->part[1]);
  return make_up_shortfall(&family, establish_bounds(&family, goal), start_facts);
}
