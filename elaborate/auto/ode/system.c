/* An ODE together with what is known at its start and along it. */
#include "auto/ode/system.h"

#include "auto/ode/claim.h"
#include "auto/roots.h"
#include "logic/substitute.h"

static void add_facts(System *system, const Expr *normal, bool in_domain) {
  Pool *pool = system->pool;
  const Exprs facts = formula_operands(pool, normal, EXPR_AND);
  for (size_t i = 0; i < facts.count; i++) {
    const Expr *fact = facts.items[i];
    if (!formula_is_plain(fact) || fact->kind == EXPR_TRUE) continue;
    exprs_include(pool, &system->initial, fact);
    if (in_domain || !set_meets(fact->free, system->changing))
      exprs_include(pool, &system->lasting, fact);
    system->mentioned = set_union(pool_arena(pool), system->mentioned, fact->free);
  }
}

static void add_equation(System *system, const Expr *variable, const Expr *rate) {
  Arena *arena = pool_arena(system->pool);
  ARENA_PUSH(arena, system->variables, variable);
  ARENA_PUSH(arena, system->rates, rate);
  system->changing = set_add(arena, system->changing, variable->index);
  system->mentioned = set_union(arena, system->mentioned, variable->free);
  system->mentioned = set_union(arena, system->mentioned, rate->free);
}

System system_of(const Goal *goal, Label at) {
  Pool *pool = goal_pool(goal);
  const Expr *box = goal_expr(goal, at);
  System system = {.pool = pool, .ode = box->part[0], .mentioned = box->part[1]->free};
  FOR_EACH (cell, system.ode->part[0])
    add_equation(&system, cell->part[0]->part[0], cell->part[0]->part[1]);
  Exprs facts = {0};
  FOR_EACH_FORMULA (formula, &goal->sequent, IN_ALL) {
    const Expr *expr = formula->expr;
    if (expr_is_modality(expr)) continue;
    ARENA_PUSH(pool_arena(pool), facts,
               formula_on_right(formula) ? formula_opposite(pool, expr)
                                         : formula_normal(pool, expr));
  }
  for (size_t i = facts.count; i-- > 0;) add_facts(&system, facts.items[i], false);
  add_facts(&system, formula_normal(pool, system.ode->part[1]), true);
  return system;
}

static Set limited_clocks(const System *system) {
  Set clocks = NULL;
  for (size_t i = 0; i < system->variables.count; i++) {
    const Expr *variable = system->variables.items[i];
    if (!set_meets(system->rates.items[i]->free, system->changing) &&
        expr_has_free(system->ode->part[1], variable))
      clocks = set_add(pool_arena(system->pool), clocks, variable->index);
  }
  return clocks;
}

static bool belongs(const System *system, const Expr *fact, Set variables, Slice slice) {
  if (fact->free && !set_meets(fact->free, variables)) return false;
  const Set changing = set_intersection(pool_arena(system->pool), fact->free, system->changing);
  return slice == SLICE_WIDE || set_includes(variables, changing);
}

static Set closure(const System *system, Set variables, Slice slice) {
  Arena *arena = pool_arena(system->pool);
  for (size_t before = 0; before != set_count(variables);) {
    before = set_count(variables);
    for (size_t i = 0; i < system->variables.count; i++)
      if (set_has(variables, system->variables.items[i]->index))
        variables = set_union(arena, variables, system->rates.items[i]->free);
    for (size_t i = 0; i < system->initial.count; i++)
      if (belongs(system, system->initial.items[i], variables, slice))
        variables = set_union(arena, variables, system->initial.items[i]->free);
  }
  return variables;
}

System system_slice(const System *system, Set variables, Slice slice) {
  Pool *pool = system->pool;
  variables =
      closure(system, set_union(pool_arena(pool), variables, limited_clocks(system)), slice);
  System part = {.pool = pool, .ode = system->ode, .mentioned = variables};
  for (size_t i = 0; i < system->variables.count; i++)
    if (set_has(variables, system->variables.items[i]->index))
      add_equation(&part, system->variables.items[i], system->rates.items[i]);
  for (size_t i = 0; i < system->initial.count; i++) {
    const Expr *fact = system->initial.items[i];
    if (belongs(system, fact, variables, slice))
      add_facts(&part, fact, exprs_have(system->lasting, fact));
  }
  return part;
}

/* The same by equations that have to be solved first. Each is used once, in what is left of the
   term and of the other equations. */
static const Expr *solved_start_value(const System *system, const Expr *term) {
  Pool *pool = system->pool;
  Exprs zeros = {0};
  for (size_t i = 0; i < system->initial.count; i++) {
    const Expr *fact = system->initial.items[i];
    if (fact->kind == EXPR_EQUAL && set_meets(fact->free, system->changing))
      exprs_include(pool, &zeros, claim_of(pool, fact).term);
  }
  for (size_t i = 0; i < zeros.count && set_meets(term->free, system->changing); i++) {
    for (size_t j = 0; j < system->variables.count; j++) {
      const Expr *x = system->variables.items[j];
      if (!expr_has_free(zeros.items[i], x)) continue;
      const Exprs line = term_coefficients(pool, zeros.items[i], x);
      if (line.count != 2 || line.items[1]->free) continue;
      const Expr *root = linear_root(pool, zeros.items[i], x);
      term = term_at(pool, term, x, root);
      for (size_t k = i + 1; k < zeros.count; k++)
        zeros.items[k] = term_at(pool, zeros.items[k], x, root);
      break;
    }
  }
  return term;
}

const Expr *system_start_value(const System *system, const Expr *term) {
  Set replaced = NULL;
  for (size_t before = SIZE_MAX; before != set_count(replaced);) {
    before = set_count(replaced);
    for (size_t i = 0; i < 2 * system->initial.count; i++) {
      const Expr *fact = system->initial.items[i / 2];
      if (fact->kind != EXPR_EQUAL) continue;
      const Expr *variable = fact->part[i % 2];
      const Expr *value = fact->part[1 - i % 2];
      if (variable->kind != EXPR_VARIABLE || !set_has(system->changing, variable->index) ||
          !expr_has_free(term, variable) || expr_has_free(value, variable) ||
          set_meets(value->free, replaced) ||
          (i % 2 && set_meets(value->free, system->changing) && value->kind == EXPR_VARIABLE))
        continue;
      term = expr_substitute(system->pool, term, variable, value);
      replaced = set_add(pool_arena(system->pool), replaced, variable->index);
    }
  }
  if (!set_meets(term->free, system->changing)) return term;
  const Expr *solved = solved_start_value(system, term);
  return set_meets(solved->free, system->changing) ? term : solved;
}

System system_with_rates(const System *system, Exprs rates) {
  Pool *pool = system->pool;
  const Expr *equations = NULL;
  for (size_t i = 0; i < rates.count; i++)
    equations = expr_list_append(
        pool, equations,
        expr_make(pool, EXPR_EQUATION, system->variables.items[i], rates.items[i]));
  System changed = *system;
  changed.rates = rates;
  changed.ode = expr_with_part(pool, system->ode, 0, equations);
  return changed;
}

static const Expr *closed(Pool *pool, const Expr *formula) {
  if (formula->kind == EXPR_AND || formula->kind == EXPR_OR) {
    const Expr *first = closed(pool, formula->part[0]);
    return expr_make(pool, formula->kind, first, closed(pool, formula->part[1]));
  }
  if (formula->kind == EXPR_NOT_EQUAL) return expr_true(pool);
  if (formula->kind != EXPR_LESS && formula->kind != EXPR_GREATER) return formula;
  return compare_to_zero(pool, claim_of(pool, formula).term, EXPR_GREATER_EQUAL);
}

const Expr *system_leak(const System *system, const Expr *formula) {
  Pool *pool = system->pool;
  if (formula->kind == EXPR_AND || formula->kind == EXPR_OR) {
    const Expr *leaks[2];
    for (size_t i = 0; i < 2; i++) {
      const Expr *other = formula->part[1 - i];
      other = formula->kind == EXPR_AND ? closed(pool, other) : formula_opposite(pool, other);
      leaks[i] = expr_make(pool, EXPR_AND, system_leak(system, formula->part[i]), other);
    }
    return expr_make(pool, EXPR_OR, leaks[0], leaks[1]);
  }
  if (!expr_is_comparison(formula) || formula->kind == EXPR_NOT_EQUAL) return expr_false(pool);
  const Claim claim = claim_of(pool, formula);
  const Expr *rate = lie_derivative(pool, claim.term, system->ode);
  const ExprKind outward = claim_is_inequality(claim) ? EXPR_LESS : EXPR_NOT_EQUAL;
  const Expr *leaves = compare_to_zero(pool, rate, outward);
  return expr_make(pool, EXPR_AND, compare_to_zero(pool, claim.term, EXPR_EQUAL), leaves);
}
