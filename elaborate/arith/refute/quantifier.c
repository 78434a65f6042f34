/* Deciding quantified formulas: the inner quantifiers by instances at and between the boundaries
   of linear comparisons, the outer one by the signs of polynomials along the line. */
#include "arith/refute/quantifier.h"

#include "arith/refute/signs.h"
#include "logic/substitute.h"

enum { MAX_BOUNDARIES = 8, MAX_CASES = 64, MAX_ELIMINATIONS = 24, MAX_DEGREE = 64 };
enum { MAX_SAMPLED_DEPTH = 3 };

bool is_quantified(const Expr *formula) {
  return formula->kind == EXPR_FORALL || formula->kind == EXPR_EXISTS;
}

bool comparison_allows(const Expr *comparison, int sign) {
  switch (comparison->kind) {
  case EXPR_EQUAL: return sign == 0;
  case EXPR_NOT_EQUAL: return sign != 0;
  case EXPR_LESS: return sign < 0;
  case EXPR_LESS_EQUAL: return sign <= 0;
  case EXPR_GREATER: return sign > 0;
  default: return sign >= 0;
  }
}

typedef bool Wanted(const Expr *expr);

static void collect(const Expr *expr, const Expr *variable, Wanted *wanted, Map *seen,
                    Exprs *found) {
  if (!expr || map_get(seen, expr->id) || (variable && !expr_has_free(expr, variable))) return;
  map_put(seen, expr->id, expr);
  collect(expr->part[0], variable, wanted, seen, found);
  collect(expr->part[1], variable, wanted, seen, found);
  if (wanted(expr)) PUSH(*found, expr);
}

/* The parts that are wanted and have the variable, if one is given: each once, the inner first. */
static Exprs parts_of(const Expr *expr, const Expr *variable, Wanted *wanted) {
  Map seen = {0};
  Exprs found = {0};
  collect(expr, variable, wanted, &seen, &found);
  map_release(&seen);
  return found;
}

static const Expr *first_part(const Expr *expr, const Expr *variable, Wanted *wanted) {
  Exprs found = parts_of(expr, variable, wanted);
  const Expr *first = found.count ? found.items[0] : NULL;
  free(found.items);
  return first;
}

static bool is_piecewise(const Expr *term) {
  return term->kind == EXPR_ABS || term->kind == EXPR_MIN || term->kind == EXPR_MAX;
}

/* The same without abs, min or max of the variable, as far as the cases that are left go. */
static const Expr *split_pieces(Pool *pool, const Expr *formula, const Expr *variable, int *left) {
  const Expr *term = first_part(formula, variable, is_piecewise);
  if (!term || --*left < 0) return formula;
  const Expr *pieces[] = {term->part[0], term->part[1]};
  if (term->kind == EXPR_ABS) pieces[1] = expr_make(pool, EXPR_NEGATE, pieces[0], NULL);
  const ExprKind order = term->kind == EXPR_MIN ? EXPR_LESS_EQUAL : EXPR_GREATER_EQUAL;
  const Expr *cases[2];
  for (size_t i = 0; i < 2; i++) {
    const Expr *piece = expr_replace(pool, formula, &term, &pieces[i], 1);
    cases[i] = expr_make(pool, EXPR_AND, expr_make(pool, order, pieces[i], pieces[1 - i]),
                         split_pieces(pool, piece, variable, left));
  }
  return expr_make(pool, EXPR_OR, cases[0], cases[1]);
}

/* Adds the terms that the powers of the variable are multiplied by in left side minus right. */
static bool coefficients_of(Pool *pool, const Expr *comparison, const Expr *variable,
                            Exprs *coefficients) {
  const Expr *terms[] = {expr_make(pool, EXPR_SUBTRACT, comparison->part[0], comparison->part[1]),
                         variable};
  Ring ring;
  if (!ring_init_for(&ring, pool, terms, COUNT_OF(terms))) return false;
  fmpq_mpoly_t difference, coefficient;
  fmpq_mpoly_init(difference, ring.context);
  fmpq_mpoly_init(coefficient, ring.context);
  ring_read(&ring, difference, terms[0]);
  const slong index = ring_index(&ring, variable);
  const slong degree = fmpq_mpoly_degree_si(difference, index, ring.context);
  bool polynomial = degree <= MAX_DEGREE;
  for (size_t i = 0; i < ring.count; i++)
    if (ring.atoms[i] != variable && expr_has_free(ring.atoms[i], variable)) polynomial = false;
  for (ulong power = 0; polynomial && (slong)power <= degree; power++) {
    fmpq_mpoly_get_coeff_vars_ui(coefficient, difference, &index, &power, 1, ring.context);
    PUSH(*coefficients, ring_term(&ring, coefficient));
  }
  fmpq_mpoly_clear(coefficient, ring.context);
  fmpq_mpoly_clear(difference, ring.context);
  ring_clear(&ring);
  return polynomial;
}

bool boundary_terms(Pool *pool, const Expr *formula, const Expr *variable, Exprs *terms) {
  Exprs comparisons = parts_of(formula, variable, expr_is_comparison);
  bool all = true;
  for (size_t i = 0; i < comparisons.count; i++) {
    Exprs line = {0};
    if (!coefficients_of(pool, comparisons.items[i], variable, &line) || line.count > 2) {
      all = false;
    } else if (line.count == 2) {
      const Expr *ratio = expr_divide(pool, line.items[0], line.items[1]);
      const Expr *term = term_expand(pool, expr_make(pool, EXPR_NEGATE, ratio, NULL));
      bool is_new = true;
      for (size_t j = 0; j < terms->count; j++) is_new = is_new && terms->items[j] != term;
      if (is_new) PUSH(*terms, term);
    }
    free(line.items);
  }
  free(comparisons.items);
  return all;
}

/* Adds to the boundaries a term in each interval that they can leave between and beyond them. */
static void add_interior_terms(Pool *pool, Exprs *terms) {
  const size_t boundaries = terms->count;
  for (size_t i = 0; i < boundaries; i++) {
    const Expr *boundary = terms->items[i];
    PUSH(*terms, expr_make(pool, EXPR_ADD, boundary, expr_integer(pool, 1)));
    PUSH(*terms, expr_make(pool, EXPR_SUBTRACT, boundary, expr_integer(pool, 1)));
    for (size_t j = 0; j < i; j++) {
      const Expr *sum = expr_make(pool, EXPR_ADD, boundary, terms->items[j]);
      PUSH(*terms, expr_divide(pool, sum, expr_integer(pool, 2)));
    }
  }
  if (boundaries == 0) PUSH(*terms, expr_integer(pool, 0));
}

/* An equivalent of a formula whose only quantifier is the first, without it; or NULL. */
static const Expr *eliminate_linear(Pool *pool, const Expr *formula) {
  const Expr *variable = formula->part[0];
  const Expr *body = split_pieces(pool, formula->part[1], variable, &(int){MAX_CASES});
  const Expr *result = NULL;
  Exprs terms = {0};
  if (boundary_terms(pool, body, variable, &terms) && terms.count <= MAX_BOUNDARIES) {
    add_interior_terms(pool, &terms);
    for (size_t i = 0; i < terms.count; i++)
      terms.items[i] = expr_replace(pool, body, &variable, &terms.items[i], 1);
    result = expr_join(pool, formula->kind == EXPR_FORALL ? EXPR_AND : EXPR_OR, terms.items,
                       terms.count);
  }
  free(terms.items);
  return result;
}

static const Expr *eliminate_all(Pool *pool, const Expr *formula, int *left) {
  if (!formula || !(formula->traits & HAS_QUANTIFIER)) return formula;
  for (size_t i = 0; i < 2 && formula->part[i]; i++) {
    const Expr *part = eliminate_all(pool, formula->part[i], left);
    if (!part) return NULL;
    formula = expr_with_part(pool, formula, i, part);
  }
  if (!is_quantified(formula)) return formula;
  return --*left < 0 ? NULL : eliminate_linear(pool, formula);
}

static bool read_polynomial(Pool *pool, State *state, const Expr *comparison, const Expr *variable,
                            fmpq_poly_t polynomial) {
  Exprs coefficients = {0};
  fmpq_t value;
  fmpq_init(value);
  bool rational = coefficients_of(pool, comparison, variable, &coefficients);
  for (size_t i = 0; rational && i < coefficients.count; i++) {
    rational = evaluate_term(state, coefficients.items[i], value);
    fmpq_poly_set_coeff_fmpq(polynomial, (slong)i, value);
  }
  fmpq_clear(value);
  free(coefficients.items);
  return rational;
}

static Truth combine(const Expr *formula, Truth a, Truth b) {
  return (a < b) == (formula->kind == EXPR_FORALL) ? a : b;
}

static Truth truth_over_patterns(Pool *pool, State *state, const Expr *formula,
                                 const Exprs *comparisons, const SignTable *signs) {
  Truth truth = formula->kind == EXPR_FORALL ? TRUTH_TRUE : TRUTH_FALSE;
  const Expr **verdicts = allocate(comparisons->count, sizeof *verdicts);
  for (size_t row = 0; row < signs->rows; row++) {
    for (size_t i = 0; i < comparisons->count; i++) {
      const int sign = signs->items[row * comparisons->count + i];
      verdicts[i] =
          comparison_allows(comparisons->items[i], sign) ? expr_true(pool) : expr_false(pool);
    }
    const Expr *body =
        expr_replace(pool, formula->part[1], comparisons->items, verdicts, comparisons->count);
    truth = combine(formula, truth, evaluate_formula(state, body));
  }
  free(verdicts);
  return truth;
}

/* For a formula whose only quantifier is the first. */
static Truth truth_along_line(Pool *pool, State *state, const Expr *formula) {
  const Expr *variable = formula->part[0];
  formula = expr_with_part(pool, formula, 1,
                           split_pieces(pool, formula->part[1], variable, &(int){MAX_CASES}));
  Exprs comparisons = parts_of(formula->part[1], variable, expr_is_comparison);
  fmpq_poly_struct *polynomials = allocate(comparisons.count, sizeof *polynomials);
  bool rational = true;
  for (size_t i = 0; i < comparisons.count; i++) {
    fmpq_poly_init(polynomials + i);
    rational =
        rational && read_polynomial(pool, state, comparisons.items[i], variable, polynomials + i);
  }
  Truth truth = TRUTH_UNKNOWN;
  SignTable signs = {0};
  if (rational && signs_along_line(polynomials, comparisons.count, &signs))
    truth = truth_over_patterns(pool, state, formula, &comparisons, &signs);
  free(signs.items);
  for (size_t i = 0; i < comparisons.count; i++) fmpq_poly_clear(polynomials + i);
  free(polynomials);
  free(comparisons.items);
  return truth;
}

/* One instance can show a universal formula false, or an existential one true. */
static Truth truth_by_samples(Pool *pool, const State *state, const Expr *formula) {
  static const long SAMPLES[] = {0, 1, -1, 2, -2, 10, -10};
  Exprs inner = parts_of(formula, NULL, is_quantified);
  Exprs terms = {0};
  if (inner.count <= MAX_SAMPLED_DEPTH) {
    boundary_terms(pool, formula->part[1], formula->part[0], &terms);
    if (inner.count == 1 && terms.count <= MAX_BOUNDARIES) add_interior_terms(pool, &terms);
    for (size_t i = 0; i < COUNT_OF(SAMPLES); i++) PUSH(terms, expr_integer(pool, SAMPLES[i]));
  }
  Truth truth = TRUTH_UNKNOWN;
  for (size_t i = 0; i < terms.count && truth == TRUTH_UNKNOWN; i++) {
    State *instance = state_copy(state);
    state_assign(instance, formula->part[0], terms.items[i]);
    truth = combine(formula, truth, evaluate_formula(instance, formula->part[1]));
    state_free(instance);
  }
  free(terms.items);
  free(inner.items);
  return truth;
}

Truth quantifier_truth(Pool *pool, const State *state, const Expr *formula) {
  Truth truth = TRUTH_UNKNOWN;
  const Expr *body = eliminate_all(pool, formula->part[1], &(int){MAX_ELIMINATIONS});
  if (body) {
    State *scratch = state_copy(state);
    const Expr *single = expr_with_part(pool, formula, 1, body);
    truth = truth_along_line(pool, scratch, single);
    const Expr *plain = truth == TRUTH_UNKNOWN ? eliminate_linear(pool, single) : NULL;
    if (plain) truth = evaluate_formula(scratch, plain);
    state_free(scratch);
  }
  return truth == TRUTH_UNKNOWN ? truth_by_samples(pool, state, formula) : truth;
}
