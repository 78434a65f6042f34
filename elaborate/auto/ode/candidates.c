/* Guessing invariants: signs of terms, their values at the start, and numeric bounds on them. */
#include "auto/ode/candidates.h"

#include "auto/ode/claim.h"
#include "auto/ode/field.h"

#include <math.h>

enum { MAX_TERMS = 90, MAX_VARIABLES_TO_PAIR = 3, MAX_CANDIDATE_MONOMIALS = 60 };

/* The term with coprime integers for coefficients, and perhaps without its constant. NULL if it is
   too long, or does not change. */
static const Expr *primitive_part(const System *system, const Expr *term, bool with_constant) {
  Ring ring;
  if (!ring_init_for(&ring, system->pool, &term, 1)) return NULL;
  fmpq_mpoly_t polynomial;
  fmpq_mpoly_init(polynomial, ring.context);
  ring_read(&ring, polynomial, term);
  const slong length = fmpq_mpoly_length(polynomial, ring.context);
  term = NULL;
  if (ring.count > 0 && length <= MAX_CANDIDATE_MONOMIALS) {
    if (!with_constant && !ring_monomial(&ring, polynomial, length - 1)->free) {
      fmpq_t constant;
      fmpq_init(constant);
      fmpq_mpoly_get_term_coeff_fmpq(constant, polynomial, length - 1, ring.context);
      fmpq_mpoly_sub_fmpq(polynomial, polynomial, constant, ring.context);
      fmpq_clear(constant);
    }
    fmpq_one(polynomial->content);
    term = ring_term(&ring, polynomial);
  }
  fmpq_mpoly_clear(polynomial, ring.context);
  ring_clear(&ring);
  return term && set_meets(term->free, system->changing) ? term : NULL;
}

static void add_term(const System *system, const Expr *term, Exprs *terms) {
  Exprs parts = {0};
  if (terms->count >= MAX_TERMS || !primitive_part(system, term, true)) return;
  add_factors(system, term, &parts);
  exprs_include(system->pool, &parts, primitive_part(system, term, true));
  for (size_t i = 0; i < parts.count; i++) exprs_include(system->pool, terms, parts.items[i]);
}

static void add_terms(const System *system, Exprs more, Exprs *terms) {
  for (size_t i = 0; i < more.count; i++) add_term(system, more.items[i], terms);
}

static Exprs compared_terms(Pool *pool, const Expr *formula) {
  Exprs terms = {0};
  formula_comparisons(pool, formula, &terms);
  for (size_t i = 0; i < terms.count; i++) terms.items[i] = claim_of(pool, terms.items[i]).term;
  return terms;
}

Exprs candidates_choose_terms(const System *system, const Algebra *algebra, const Expr *wanted) {
  Pool *pool = system->pool;
  Exprs terms = {0};
  Exprs goals = compared_terms(pool, wanted);
  add_terms(system, system->variables, &terms);
  add_terms(system, goals, &terms);
  add_terms(system, algebra->polynomials, &terms);
  add_terms(system, algebra->integrals, &terms);
  add_terms(system, compared_terms(pool, formula_conjunction(pool, system->initial)), &terms);
  add_terms(system, algebra->directions, &terms);
  add_terms(system, system->rates, &terms);
  add_terms(system, algebra->energies, &terms);
  const Expr *norm = expr_integer(pool, 0);
  for (size_t i = 0; i < system->variables.count; i++) {
    const Expr *x = system->variables.items[i];
    norm = term_sum(pool, norm, expr_power(pool, x, 2));
    for (size_t j = 0; j < i && system->variables.count <= MAX_VARIABLES_TO_PAIR; j++) {
      add_term(system, term_sum(pool, x, system->variables.items[j]), &terms);
      add_term(system, term_difference(pool, x, system->variables.items[j]), &terms);
      add_term(system, term_product(pool, x, system->variables.items[j]), &terms);
    }
  }
  add_term(system, norm, &terms);
  for (size_t order = 0; order < 2; order++) {
    for (size_t i = 0; i < goals.count; i++)
      goals.items[i] = lie_derivative(pool, goals.items[i], system->ode);
    add_terms(system, goals, &terms);
  }
  return terms;
}

static bool propose(const Simulation *simulation, const Expr *formula, Exprs *candidates) {
  if (simulation_violation(simulation, formula)) return false;
  exprs_include(simulation->pool, candidates, formula);
  return true;
}

void candidates_compare(const Simulation *simulation, const Expr *term, const Expr *level,
                        bool strictly, Exprs *candidates) {
  static const ExprKind WEAK[] = {EXPR_GREATER_EQUAL, EXPR_LESS_EQUAL};
  static const ExprKind STRICT[] = {EXPR_GREATER, EXPR_LESS};
  Pool *pool = simulation->pool;
  if (propose(simulation, expr_make(pool, EXPR_EQUAL, term, level), candidates)) strictly = false;
  for (size_t i = 0; i < 2; i++) {
    if (strictly) propose(simulation, expr_make(pool, STRICT[i], term, level), candidates);
    propose(simulation, expr_make(pool, WEAK[i], term, level), candidates);
  }
}

static void compare_with_start(const Simulation *simulation, const System *system, const Expr *term,
                               Exprs *candidates) {
  const Expr *start = term_expand(system->pool, system_start_value(system, term));
  if (!set_meets(start->free, system->ode->may_bind))
    candidates_compare(simulation, term, start, false, candidates);
}

void candidates_add_signs(const Simulation *simulation, const System *system,
                          const Algebra *algebra, Exprs terms, Exprs *candidates) {
  Pool *pool = system->pool;
  Exprs equations = {0};
  for (size_t i = 0; i < algebra->zeros.count; i++)
    exprs_include(pool, &equations, compare_to_zero(pool, algebra->zeros.items[i], EXPR_EQUAL));
  if (equations.count > 0) propose(simulation, formula_conjunction(pool, equations), candidates);
  for (size_t i = 0; i < algebra->integrals.count; i++)
    compare_with_start(simulation, system, algebra->integrals.items[i], candidates);
  for (size_t i = 0; i < terms.count; i++)
    candidates_compare(simulation, terms.items[i], expr_integer(pool, 0), true, candidates);
  /* Amounts that feed each other keep their signs together. */
  Exprs orthant = {0};
  for (size_t i = 0; i < system->variables.count; i++)
    propose(simulation, compare_to_zero(pool, system->variables.items[i], EXPR_GREATER_EQUAL),
            &orthant);
  if (orthant.count > 1) exprs_include(pool, candidates, formula_conjunction(pool, orthant));

  /* What holds at the start may hold as a whole, if not part by part. */
  Exprs lasting = {0};
  for (size_t i = 0; i < system->initial.count; i++) {
    const Expr *fact = system->initial.items[i];
    if (!exprs_have(system->lasting, fact) && !simulation_violation(simulation, fact))
      exprs_include(pool, &lasting, fact);
  }
  if (lasting.count > 0) exprs_include(pool, candidates, formula_conjunction(pool, lasting));
}

static bool is_short(Pool *pool, const Expr *number) {
  fmpq_t value;
  fmpq_init(value);
  const bool fits = term_constant(pool, number, value) && fmpz_cmp_ui(fmpq_denref(value), 100) <= 0;
  fmpq_clear(value);
  return fits;
}

/* Lower bounds on the term, the loosest first, as those are the easiest to prove at the start. */
static void add_lower_bounds(const Simulation *simulation, const Expr *term, Exprs *candidates) {
  static const double ROOM_BELOW_START[] = {3e-2, 3e-4, 0};
  static const double ROOM_BELOW_REACH[] = {0.5, 3e-2, 0};
  Pool *pool = simulation->pool;
  const Range start = simulation_range(simulation, &simulation->starts, term);
  const Range reach = simulation_range(simulation, &simulation->states, term);
  const double size = fmax(start.high - start.low, fabs(start.low) / 8);
  if (!(reach.low > start.low - 100 * (1 + size))) return;
  const double least = zone_least(simulation->initial, term, &simulation->starts);
  if (!isfinite(least) || !isfinite(size)) return;
  const bool falls = reach.low < least - 1e-4 * size;
  const double bound = falls ? reach.low : least;
  const double unit = falls ? fmax(size, least - reach.low) : fmin(size, 10 * (1 + fabs(least)));
  for (size_t i = 0; i < COUNT_OF(ROOM_BELOW_START); i++) {
    const double room = unit * (falls ? ROOM_BELOW_REACH : ROOM_BELOW_START)[i];
    const double doubt = (falls ? 1e-3 : 1e-6) * (unit + 1e-3);
    const Range range =
        room > 0 ? (Range){bound - 2 * room, bound - room} : (Range){bound - doubt, bound + doubt};
    const Expr *level = simplest_term(pool, range);
    /* A tight bound is worth a try only if it is a number that could be exact. */
    if (room == 0 && !is_short(pool, level)) continue;
    exprs_include(pool, candidates, expr_make(pool, EXPR_GREATER_EQUAL, term, level));
  }
}

void candidates_add_bounds(const Simulation *simulation, const System *system, Exprs terms,
                           Exprs *candidates) {
  Exprs seen = {0};
  for (size_t i = 0; i < terms.count; i++) {
    const Expr *term = primitive_part(system, terms.items[i], false);
    if (!term || exprs_have(seen, term)) continue;
    exprs_include(system->pool, &seen, term);
    add_lower_bounds(simulation, term, candidates);
    add_lower_bounds(simulation, term_expand(system->pool, term_negated(system->pool, term)),
                     candidates);
    compare_with_start(simulation, system, term, candidates);
  }
}

void candidates_add_levels(const Simulation *simulation, const System *system,
                           const Algebra *algebra, Exprs *candidates) {
  Pool *pool = system->pool;
  for (size_t i = 0; i < algebra->ratios.count; i++) {
    const Expr *ratio = algebra->ratios.items[i];
    const Expr *top = ratio->part[0], *bottom = ratio->part[1]->part[0];
    Exprs bounds = {0}, levels = {0};
    add_lower_bounds(simulation, ratio, &bounds);
    add_lower_bounds(simulation, term_negated(pool, ratio), &bounds);
    const Expr *start = term_expand(pool, system_start_value(system, ratio));
    if (!set_meets(start->free, system->ode->may_bind)) exprs_include(pool, &levels, start);
    for (size_t j = 0; j < bounds.count; j++) {
      const Expr *level = bounds.items[j]->part[1];
      exprs_include(pool, &levels,
                    bounds.items[j]->part[0] == ratio ? level : term_negated(pool, level));
    }
    for (size_t j = 0; j < levels.count; j++)
      candidates_compare(simulation, top, term_product(pool, levels.items[j], bottom), false,
                         candidates);
  }
}
