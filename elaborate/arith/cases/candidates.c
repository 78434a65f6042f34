/* Test points, as in virtual substitution. Variables that are bound further in are projected away
   first, by resultants, discriminants and leading coefficients. */
#include "arith/cases/candidates.h"

#include "arith/algebra/poly.h"
#include "arith/plan.h"
#include "logic/substitute.h"
#include "support/map.h"

enum { MOST_BOUNDARIES = 40, MOST_TERMS = 48, LONGEST_PROJECTED = 24, HIGHEST_DEGREE = 12 };

typedef struct {
  Pool *pool;
  Set outer; /* the variables that are free in the formula of the quantifier */
  Set bound; /* the variable, and those bound within its formula */
  Exprs terms;
  Map seen;
} Boundaries;

/* An innermost opaque part of a term that has a bound variable, or NULL. */
static const Expr *opaque_part(const Expr *term, Set bound) {
  while (term && (term->traits & HAS_OPAQUE) && set_meets(term->free, bound)) {
    const Expr *inner = opaque_part(term->part[0], bound);
    if (inner) return inner;
    if (expr_is_opaque(term)) {
      inner = opaque_part(term->part[1], bound);
      return inner ? inner : term;
    }
    term = term->part[1];
  }
  return NULL;
}

static bool is_new(Boundaries *boundaries, const Expr *expr) {
  if (boundaries->seen.count > 20 * (size_t)MOST_BOUNDARIES ||
      map_get(&boundaries->seen, expr->id) || !set_meets(expr->free, boundaries->bound))
    return false;
  map_put(&boundaries->seen, expr->id, expr);
  return true;
}

/* Abs, min and max are put as each of their values. A reciprocal or root becomes a further bound
   variable with an equation. */
static void add_term(Boundaries *boundaries, const Expr *term) {
  Pool *pool = boundaries->pool;
  if (boundaries->terms.count >= MOST_BOUNDARIES || !is_new(boundaries, term)) return;
  const Expr *opaque = opaque_part(term, boundaries->bound);
  if (!opaque) {
    PUSH(boundaries->terms, term);
    return;
  }
  const Expr *a = opaque->part[0];
  if (opaque->kind == EXPR_INVERSE || opaque->kind == EXPR_ROOT) {
    const Expr *name = expr_fresh(pool, "value");
    boundaries->bound = set_add(pool_arena(pool), boundaries->bound, name->index);
    const bool root = opaque->kind == EXPR_ROOT;
    const Expr *undone =
        root ? expr_power(pool, name, opaque->index) : expr_make(pool, EXPR_MULTIPLY, name, a);
    add_term(boundaries, expr_replace(pool, term, &opaque, &name, 1));
    add_term(boundaries, expr_make(pool, EXPR_SUBTRACT, undone, root ? a : expr_integer(pool, 1)));
    return;
  }
  const Expr *b =
      opaque->kind == EXPR_ABS ? expr_make(pool, EXPR_NEGATE, a, NULL) : opaque->part[1];
  add_term(boundaries, expr_replace(pool, term, &opaque, &a, 1));
  add_term(boundaries, expr_replace(pool, term, &opaque, &b, 1));
  add_term(boundaries, expr_make(pool, EXPR_SUBTRACT, a, b));
}

static void add_formula(Boundaries *boundaries, const Expr *formula) {
  Pool *pool = boundaries->pool;
  if (formula && expr_is_modality(formula)) formula = without_assignments(pool, formula);
  if (!formula || !is_new(boundaries, formula)) return;
  if (expr_is_comparison(formula)) {
    add_term(boundaries, expr_make(pool, EXPR_SUBTRACT, formula->part[0], formula->part[1]));
  } else if (formula->kind == EXPR_FORALL || formula->kind == EXPR_EXISTS) {
    const Expr *name = formula->part[0];
    if (set_has(boundaries->outer, name->index)) name = expr_fresh(pool, name->name);
    boundaries->bound = set_add(pool_arena(pool), boundaries->bound, name->index);
    add_formula(boundaries, expr_swap(pool, formula->part[1], formula->part[0], name));
  } else {
    add_formula(boundaries, formula->part[1]);
    add_formula(boundaries, formula->part[0]);
  }
}

static void add_factors(Algebra *algebra, Polys *polys, Poly *poly) {
  if (!poly || poly_is_constant(algebra, poly) || poly_degree(algebra, poly) > HIGHEST_DEGREE)
    return;
  for (Poly **factor = poly_factors(algebra, poly); *factor; factor++) {
    bool known = polys->count == MOST_BOUNDARIES;
    for (size_t i = 0; i < polys->count; i++)
      known |= poly_proportion(algebra, polys->items[i], *factor) != 0;
    if (!known) ARENA_PUSH(&algebra->arena, *polys, *factor);
  }
}

static bool is_small_in(Algebra *algebra, Poly *poly, size_t atom) {
  const Exponent degree = poly_degrees(algebra, poly)[atom];
  return degree > 0 && degree <= 3 && poly->length <= LONGEST_PROJECTED &&
         meter_left(algebra->meter);
}

static Polys project(Algebra *algebra, Polys polys, size_t atom) {
  Polys shadows = {0};
  for (size_t i = 0; i < polys.count; i++) {
    Poly *poly = polys.items[i];
    const Exponent degree = poly_degrees(algebra, poly)[atom];
    add_factors(algebra, &shadows, poly_coefficient(algebra, poly, atom, degree));
    if (!is_small_in(algebra, poly, atom)) continue;
    if (degree > 1)
      add_factors(algebra, &shadows,
                  poly_resultant(algebra, poly, poly_derivative(algebra, poly, atom), atom));
    for (size_t j = 0; j < i; j++)
      if (is_small_in(algebra, polys.items[j], atom))
        add_factors(algebra, &shadows, poly_resultant(algebra, poly, polys.items[j], atom));
  }
  return shadows;
}

static void offer(Pool *pool, Exprs *terms, const Expr *term) {
  for (size_t i = 0; i < terms->count; i++)
    if (term_equivalent(pool, terms->items[i], term)) return;
  if (terms->count < MOST_TERMS) PUSH(*terms, term);
}

/* The term -a/b. */
static const Expr *negated_ratio(Algebra *algebra, const Poly *a, const Poly *b) {
  const Ring *ring = &algebra->ring;
  const Poly *exact = poly_divide(algebra, a, b);
  if (exact) return ring_term(ring, poly_negate(algebra, exact)->value);
  if (poly_term_sign(b, 0) < 0)
    b = poly_negate(algebra, b);
  else
    a = poly_negate(algebra, a);
  return expr_divide(ring->pool, ring_term(ring, a->value), ring_term(ring, b->value));
}

static void offer_both_ways(Pool *pool, Exprs *terms, const Expr *centre, const Expr *distance) {
  offer(pool, terms, expr_make(pool, EXPR_ADD, centre, distance));
  offer(pool, terms, expr_make(pool, EXPR_SUBTRACT, centre, distance));
}

/* The roots of a*(x - c)^n + b, and the c of any polynomial, where its next to last derivative is
 * 0. */
static void offer_roots(Algebra *algebra, Exprs *terms, Poly *poly, size_t atom) {
  Pool *pool = algebra->ring.pool;
  const unsigned degree = poly_degrees(algebra, poly)[atom];
  Poly *lead = poly_coefficient(algebra, poly, atom, degree);
  Poly *next = poly_coefficient(algebra, poly, atom, degree - 1);
  const Poly *scale = poly_scale(algebra, lead, &(fmpq){degree, 1});
  const Expr *centre = negated_ratio(algebra, next, scale);
  offer(pool, terms, centre);
  if (degree == 1) return;
  Poly *shifted =
      poly_add(algebra, poly_multiply(algebra, scale, poly_power_of_atom(algebra, atom, 1)), next);
  Poly *power = lead;
  Poly *divisor = lead;
  for (unsigned i = 0; i < degree && next->length > 0; i++) {
    power = poly_multiply(algebra, power, shifted);
    poly = poly_multiply(algebra, poly, scale);
    divisor = poly_multiply(algebra, divisor, scale);
  }
  if (next->length == 0)
    power = poly_multiply(algebra, lead, poly_power_of_atom(algebra, atom, degree));
  Poly *rest = poly_subtract(algebra, poly, power);
  if (poly_degrees(algebra, rest)[atom]) return;
  const Expr *root = expr_root(pool, negated_ratio(algebra, rest, divisor), degree);
  if (degree % 2 == 0) {
    offer_both_ways(pool, terms, centre, root);
    return;
  }
  offer(pool, terms, expr_make(pool, EXPR_ADD, centre, root));
  root = expr_root(pool, negated_ratio(algebra, poly_negate(algebra, rest), divisor), degree);
  offer(pool, terms, expr_make(pool, EXPR_SUBTRACT, centre, root));
}

/* The polynomial has other roots where its leading coefficient is zero. */
static Poly *without_vanishing_lead(Algebra *algebra, Poly *poly, size_t atom) {
  const unsigned degree = poly_degrees(algebra, poly)[atom];
  Poly *lead = poly_coefficient(algebra, poly, atom, degree);
  if (poly_is_constant(algebra, lead)) return NULL;
  return poly_subtract(algebra, poly,
                       poly_multiply(algebra, lead, poly_power_of_atom(algebra, atom, degree)));
}

static void offer_neighbours(Pool *pool, Exprs *terms) {
  const size_t roots = terms->count;
  for (size_t i = 0; i < roots; i++)
    for (size_t j = 0; j < i && terms->count + 2 * roots < MOST_TERMS; j++) {
      const Expr *sum = expr_make(pool, EXPR_ADD, terms->items[j], terms->items[i]);
      offer(pool, terms, expr_divide(pool, sum, expr_integer(pool, 2)));
    }
  offer(pool, terms, expr_integer(pool, 0));
  for (size_t i = 0; i < roots; i++)
    offer_both_ways(pool, terms, terms->items[i], expr_integer(pool, 1));
  offer_both_ways(pool, terms, expr_integer(pool, 0), expr_integer(pool, 1));
}

static void offer_boundaries(Algebra *algebra, Exprs *terms, const Boundaries *boundaries,
                             const Expr *variable) {
  Polys polys = {0};
  for (size_t i = 0; i < boundaries->terms.count; i++)
    add_factors(algebra, &polys, poly_of_term(algebra, boundaries->terms.items[i]));
  for (size_t atom = algebra->ring.count; atom-- > 0;) {
    const Expr *other = algebra->ring.atoms[atom];
    if (other != variable && set_meets(other->free, boundaries->bound))
      polys = project(algebra, polys, atom);
  }
  const slong atom = ring_index(&algebra->ring, variable);
  for (size_t i = 0; atom >= 0 && i < polys.count; i++)
    for (Poly *poly = polys.items[i]; poly && poly_degrees(algebra, poly)[atom];
         poly = without_vanishing_lead(algebra, poly, (size_t)atom))
      offer_roots(algebra, terms, poly, (size_t)atom);
}

Exprs test_points(Pool *pool, Meter *meter, const Expr *quantified) {
  Boundaries boundaries = {
      .pool = pool, .outer = quantified->part[1]->free, .bound = quantified->part[0]->free};
  add_formula(&boundaries, quantified->part[1]);
  Exprs terms = {0};
  Algebra algebra = {.meter = meter};
  if (ring_init_for(&algebra.ring, pool, boundaries.terms.items, boundaries.terms.count)) {
    offer_boundaries(&algebra, &terms, &boundaries, quantified->part[0]);
    algebra_release(&algebra);
  }
  offer_neighbours(pool, &terms);
  /* Large enough for every bound that grows no faster than its parameters. */
  const Expr *large = expr_integer(pool, 1);
  FOR_EACH_MEMBER (index, quantified->free) {
    offer(pool, &terms, pool_variable(pool, index));
    large = expr_make(pool, EXPR_ADD, large,
                      expr_make(pool, EXPR_ABS, pool_variable(pool, index), NULL));
  }
  offer_both_ways(pool, &terms, expr_integer(pool, 0), large);
  meter_spend(meter, 100 * (terms.count + boundaries.terms.count));
  free(boundaries.terms.items);
  map_release(&boundaries.seen);
  return terms;
}
