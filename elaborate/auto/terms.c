/* A formula changes its truth only where one of its comparisons does. So the terms to try are the
   roots of those, points between and beside the roots, and the points where a parabola turns. */
#include "auto/terms.h"

#include "auto/ode/claim.h"
#include "auto/roots.h"
#include "auto/solve.h"
#include "logic/derivative.h"
#include "logic/substitute.h"

#include <string.h>

enum { MOST_CLAIMS = 48, MOST_TERMS = 32, MOST_NAMESAKES = 4, MOST_VISITS = 5000 };
enum { MOST_BOUNDARIES = 6 };

typedef VECTOR(Claim) Claims;

typedef struct {
  Pool *pool;
  size_t visits;
} Walk;

static void add_claim(Pool *pool, Claims *claims, const Expr *term, ExprKind relation) {
  term = term_expand(pool, term);
  if (!term->free || claims->count == MOST_CLAIMS) return;
  for (size_t i = 0; i < claims->count; i++)
    if (claims->items[i].term == term) return;
  ARENA_PUSH(pool_arena(pool), *claims, (Claim){term, relation});
}

static Claims joined(Pool *pool, Claims a, Claims b) {
  Claims both = {0};
  for (size_t i = 0; i < a.count + b.count; i++) {
    const Claim claim = i < a.count ? a.items[i] : b.items[i - a.count];
    add_claim(pool, &both, claim.term, claim.relation);
  }
  return both;
}

static void add_substituted(Pool *pool, Claims *result, Claims claims, const Expr *variable,
                            const Expr *value) {
  for (size_t i = 0; i < claims.count; i++)
    add_claim(pool, result, term_at(pool, claims.items[i].term, variable, value),
              claims.items[i].relation);
}

/* The term at the root of `line`, times a power of its slope, so that no quotient comes in. */
static const Expr *at_root(Pool *pool, const Expr *term, const Expr *line, const Expr *variable) {
  const Exprs c = term_coefficients(pool, term, variable);
  if (c.count == 0) return term_at(pool, term, variable, linear_root(pool, line, variable));
  const Exprs l = term_coefficients(pool, line, variable);
  const Expr *sum = c.items[c.count - 1];
  for (uint32_t i = 1; i < c.count; i++)
    sum = term_difference(
        pool, term_product(pool, c.items[c.count - 1 - i], expr_power(pool, l.items[1], i)),
        term_product(pool, sum, l.items[0]));
  return sum;
}

/* The claims without a variable that is bound further in: each at each root of another. */
static Claims project(Pool *pool, Claims claims, const Expr *variable) {
  Claims result = {0};
  for (size_t i = 0; i < claims.count; i++)
    if (!expr_has_free(claims.items[i].term, variable))
      add_claim(pool, &result, claims.items[i].term, claims.items[i].relation);
  for (size_t i = 0; i < claims.count; i++) {
    if (!linear_root(pool, claims.items[i].term, variable)) continue;
    for (size_t j = 0; j < claims.count; j++)
      add_claim(pool, &result, at_root(pool, claims.items[j].term, claims.items[i].term, variable),
                claims.items[j].relation);
  }
  return result;
}

static Claims claims_of(Walk *walk, const Expr *formula);

/* The claims about the state before an ODE. Its rates are among them, for an equilibrium. */
static Claims before_ode(Walk *walk, const Expr *ode, Claims after) {
  Pool *pool = walk->pool;
  Claims claims = joined(pool, after, claims_of(walk, ode->part[1]));
  const Expr *time = fresh_duration(pool);
  const Expr *solution = ode_solution(pool, ode, time, NULL);
  if (solution) {
    Claims later = {0};
    for (size_t i = 0; i < claims.count; i++)
      add_claim(pool, &later, solution_applied(pool, ode, solution, claims.items[i].term),
                claims.items[i].relation);
    claims = joined(pool, claims, project(pool, later, time));
  }
  FOR_EACH (cell, ode->part[0]) add_claim(pool, &claims, cell->part[0]->part[1], EXPR_GREATER);
  return claims;
}

static Claims before(Walk *walk, const Expr *program, Claims after) {
  Pool *pool = walk->pool;
  const Expr *a = program->part[0];
  const Expr *b = program->part[1];
  Claims claims = {0};
  if (++walk->visits > MOST_VISITS) return claims;
  switch (program->kind) {
  case EXPR_ASSIGN: add_substituted(pool, &claims, after, a, b); return claims;
  case EXPR_ANY: return project(pool, after, a);
  case EXPR_TEST: return joined(pool, claims_of(walk, a), after);
  case EXPR_SEQUENCE: return before(walk, a, before(walk, b, after));
  case EXPR_CHOICE:
    claims = before(walk, a, after);
    return joined(pool, claims, before(walk, b, after));
  case EXPR_REPEAT: return joined(pool, after, before(walk, a, after));
  default: return before_ode(walk, program, after);
  }
}

static Claims claims_of(Walk *walk, const Expr *formula) {
  Pool *pool = walk->pool;
  Claims claims = {0};
  if (!formula || ++walk->visits > MOST_VISITS) return claims;
  if (expr_is_comparison(formula)) {
    const Claim claim = claim_of(pool, formula);
    add_claim(pool, &claims, claim.term, claim.relation);
    return claims;
  }
  claims = claims_of(walk, formula->part[1]);
  if (expr_is_modality(formula)) return before(walk, formula->part[0], claims);
  if (formula->kind == EXPR_FORALL || formula->kind == EXPR_EXISTS)
    return project(pool, claims, formula->part[0]);
  return joined(pool, claims, claims_of(walk, formula->part[0]));
}

/* Adds the pieces of each claim that has abs, min or max of the variable in it. */
static void add_pieces(Pool *pool, Claims *claims, const Expr *variable) {
  for (size_t i = 0; i < claims->count; i++) {
    const Claim claim = claims->items[i];
    const Expr *opaque = expr_opaque_over(claim.term, variable->free);
    if (!opaque || opaque->kind < EXPR_ABS) continue;
    const Expr *first = opaque->part[0];
    const Expr *second = opaque->kind == EXPR_ABS ? term_negated(pool, first) : opaque->part[1];
    add_claim(pool, claims, term_at(pool, claim.term, opaque, first), claim.relation);
    add_claim(pool, claims, term_at(pool, claim.term, opaque, second), claim.relation);
    add_claim(pool, claims, term_difference(pool, first, second), EXPR_GREATER_EQUAL);
  }
}

static size_t stem_length(const char *name) {
  const char *underscore = strrchr(name, '_');
  return underscore ? (size_t)(underscore - name) : strlen(name);
}

/* The goal's variables that are named like the bound one, the latest first: the value or duration
   of a run that is given is likely to suit a run that is to be found. */
static Exprs namesakes(const Goal *goal, const Expr *variable) {
  Pool *pool = goal_pool(goal);
  Set free = NULL;
  FOR_EACH_FORMULA (formula, &goal->sequent, IN_ALL)
    free = set_union(pool_arena(pool), free, formula->expr->free);
  Exprs all = {0}, latest = {0};
  const size_t length = stem_length(variable->name);
  FOR_EACH_MEMBER (index, free) {
    const Expr *other = pool_variable(pool, index);
    if (stem_length(other->name) == length && strncmp(other->name, variable->name, length) == 0)
      ARENA_PUSH(pool_arena(pool), all, other);
  }
  while (all.count > 0 && latest.count < MOST_NAMESAKES)
    exprs_include(pool, &latest, all.items[--all.count]);
  return latest;
}

static void add_term(Pool *pool, Exprs *terms, const Expr *term) {
  if (!term || terms->count == MOST_TERMS) return;
  for (size_t i = 0; i < terms->count; i++)
    if (term_equivalent(pool, terms->items[i], term)) return;
  ARENA_PUSH(pool_arena(pool), *terms, term);
}

static void add_all(Pool *pool, Exprs *terms, Exprs more) {
  for (size_t i = 0; i < more.count; i++) add_term(pool, terms, more.items[i]);
}

static void add_between_and_beside(Pool *pool, Exprs *terms, Exprs roots) {
  const Expr *one = expr_integer(pool, 1);
  for (size_t i = 0; i < roots.count; i++) {
    add_term(pool, terms, term_expand(pool, term_sum(pool, roots.items[i], one)));
    for (size_t j = 0; j < i; j++)
      add_term(pool, terms,
               term_quotient(pool, term_sum(pool, roots.items[i], roots.items[j]),
                             expr_integer(pool, 2)));
    add_term(pool, terms, term_expand(pool, term_difference(pool, roots.items[i], one)));
  }
}

/* Where no root is known, as for the δ that goes with an ε. */
static void add_parameters(Pool *pool, Exprs *terms, Set parameters) {
  for (long divisor = 1; divisor <= 4; divisor *= 4)
    FOR_EACH_MEMBER (index, parameters)
      add_term(pool, terms,
               term_quotient(pool, pool_variable(pool, index), expr_integer(pool, divisor)));
}

static Claims claims_under(Pool *pool, const Expr *quantifier) {
  Walk walk = {.pool = pool};
  Claims claims = claims_of(&walk, quantifier->part[1]);
  add_pieces(pool, &claims, quantifier->part[0]);
  return claims;
}

Exprs guess_terms(const Goal *goal, Label at) {
  Pool *pool = goal_pool(goal);
  const Expr *variable = goal_expr(goal, at)->part[0];
  const Claims claims = claims_under(pool, goal_expr(goal, at));

  Exprs terms = {0}, roots = {0}, turns = {0}, crossings = {0};
  for (size_t i = 0; i < claims.count; i++) {
    const Expr *term = claims.items[i].term;
    const Expr *root = linear_root(pool, term, variable);
    if (claims.items[i].relation == EXPR_EQUAL) add_term(pool, &terms, root);
    add_term(pool, &roots, root);
    add_term(pool, &turns, turning_point(pool, term, variable));
    add_quadratic_roots(pool, term, variable, &crossings);
  }
  const Exprs alike = namesakes(goal, variable);
  add_all(pool, &terms, alike);
  if (alike.count > 1) add_term(pool, &terms, term_sum(pool, alike.items[1], alike.items[0]));
  add_all(pool, &terms, turns);
  add_all(pool, &terms, roots);
  add_term(pool, &terms, expr_integer(pool, 0));
  add_all(pool, &terms, crossings);
  add_term(pool, &terms, expr_integer(pool, 1));
  add_between_and_beside(pool, &terms, roots);
  add_between_and_beside(pool, &terms, crossings);
  add_parameters(pool, &terms, goal_expr(goal, at)->free);
  return terms;
}

Exprs likeliest_terms(const Goal *goal, const Expr *fact, const Expr *quantifier) {
  Pool *pool = goal_pool(goal);
  const Claims claims = claims_under(pool, quantifier);
  Exprs terms = {0}, roots = {0};
  for (size_t i = 0; i < claims.count; i++) {
    const Expr *root = linear_root(pool, claims.items[i].term, quantifier->part[0]);
    if (root && claims.items[i].relation == EXPR_EQUAL) add_term(pool, &terms, root);
    if (terms.count > 0) return terms;
    add_term(pool, &roots, root);
  }
  FOR_EACH_FORMULA (formula, &goal->sequent, IN_RIGHT)
    FOR_EACH_MEMBER (index, formula->expr->free)
      if (!set_has(fact->free, index)) add_term(pool, &terms, pool_variable(pool, index));
  add_all(pool, &terms, roots);
  if (terms.count == 0) add_term(pool, &terms, expr_integer(pool, 0));
  if (terms.count > MOST_BOUNDARIES) terms.count = MOST_BOUNDARIES;
  return terms;
}
