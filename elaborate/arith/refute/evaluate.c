/* Exact evaluation of terms and formulas. Quantifiers are left to quantifier.c. */
#include "arith/refute/evaluate.h"

#include "arith/refute/number.h"
#include "arith/refute/quantifier.h"

typedef struct {
  const Expr *expr;
  Number number;
} Binding;

typedef struct {
  VECTOR(Binding *) all;
  Map by_id;
} Bindings;

struct State {
  Pool *pool;
  Bindings variables;
  Bindings terms; /* these and the truths are remembered until a variable changes */
  Map truths;     /* from an id to 1 + a Truth */
  Number pole;
  uint32_t radicals; /* the last serial given out */
};

static Number *bind(Bindings *bindings, const Expr *expr) {
  const size_t place = map_get_number(&bindings->by_id, expr->id);
  if (place) return &bindings->all.items[place - 1]->number;
  Binding *binding = allocate(1, sizeof *binding);
  binding->expr = expr;
  number_init(&binding->number);
  PUSH(bindings->all, binding);
  map_put_number(&bindings->by_id, expr->id, bindings->all.count);
  return &binding->number;
}

static void release(Bindings *bindings) {
  for (size_t i = 0; i < bindings->all.count; i++) {
    number_clear(&bindings->all.items[i]->number);
    free(bindings->all.items[i]);
  }
  free(bindings->all.items);
  map_release(&bindings->by_id);
  *bindings = (Bindings){0};
}

static void forget_results(State *state) {
  release(&state->terms);
  map_release(&state->truths);
  state->truths = (Map){0};
}

State *state_new(Pool *pool) {
  State *state = allocate(1, sizeof *state);
  state->pool = pool;
  number_init(&state->pole);
  return state;
}

State *state_copy(const State *state) {
  State *copy = state_new(state->pool);
  for (size_t i = 0; i < state->variables.all.count; i++) {
    const Binding *binding = state->variables.all.items[i];
    number_set(bind(&copy->variables, binding->expr), &binding->number);
  }
  number_set(&copy->pole, &state->pole);
  copy->radicals = state->radicals;
  return copy;
}

void state_free(State *state) {
  forget_results(state);
  release(&state->variables);
  number_clear(&state->pole);
  free(state);
}

void state_set(State *state, const Expr *variable, const fmpq_t value) {
  number_set_rational(bind(&state->variables, variable), value);
  forget_results(state);
}

bool state_load(State *state, const Valuation *valuation) {
  bool all = true;
  fmpq_t value;
  fmpq_init(value);
  for (size_t i = 0; i < valuation->count; i++) {
    const Value *given = &valuation->items[i];
    if (fmpq_set_str(value, given->value, 10) != 0 || fmpz_is_zero(fmpq_denref(value))) {
      all = false;
      continue;
    }
    fmpq_canonicalise(value);
    state_set(state, given->variable, value);
  }
  fmpq_clear(value);
  return all;
}

void state_choose_poles(State *state, long value) {
  fmpq_set_si(state->pole.low, value, 1);
  number_set_rational(&state->pole, state->pole.low);
  forget_results(state);
}

static int compare(const Number *a, const Number *b) {
  if (number_is_rational(a) && number_is_rational(b)) {
    const int order = fmpq_cmp(a->low, b->low);
    return (order > 0) - (order < 0);
  }
  Number difference;
  number_init(&difference);
  number_set(&difference, a);
  number_subtract(&difference, b);
  const int sign = number_sign(&difference);
  number_clear(&difference);
  return sign;
}

/* Applies the term's operator to `a` and `b`, which are its parts. The result replaces `a`. */
static void apply(State *state, const Expr *term, Number *a, const Number *b) {
  const int sign =
      term->kind == EXPR_MIN || term->kind == EXPR_MAX ? compare(a, b) : number_sign(a);
  if ((term->kind == EXPR_INVERSE && sign == 0) || (term->kind == EXPR_ROOT && sign < 0)) {
    number_set(a, &state->pole);
    return;
  }
  switch (term->kind) {
  case EXPR_NEGATE: number_negate(a); break;
  case EXPR_ADD: number_add(a, b); break;
  case EXPR_SUBTRACT: number_subtract(a, b); break;
  case EXPR_MULTIPLY: number_multiply(a, b); break;
  case EXPR_POWER: number_power(a, term->index); break;
  case EXPR_INVERSE: number_invert(a); break;
  case EXPR_ROOT: number_root(a, (Radical){++state->radicals, term->index}); break;
  default:
    if (sign == SIGN_UNKNOWN) a->known = false;
    if (term->kind == EXPR_ABS && sign == -1) number_negate(a);
    if ((term->kind == EXPR_MIN && sign == 1) || (term->kind == EXPR_MAX && sign == -1))
      number_set(a, b);
  }
}

static const Number *value_of(State *state, const Expr *term) {
  if (term->kind == EXPR_VARIABLE) return bind(&state->variables, term);
  const bool remembered = map_get_number(&state->terms.by_id, term->id);
  Number *result = bind(&state->terms, term);
  if (remembered || term->kind > EXPR_MAX) return result;
  if (term->kind == EXPR_NUMBER) {
    expr_number_value(result->low, term);
    number_set_rational(result, result->low);
    return result;
  }
  number_set(result, value_of(state, term->part[0]));
  apply(state, term, result, term->part[1] ? value_of(state, term->part[1]) : result);
  return result;
}

void state_assign(State *state, const Expr *variable, const Expr *term) {
  if (term == variable) return;
  const Number *value = value_of(state, term);
  number_set(bind(&state->variables, variable), value);
  forget_results(state);
}

bool evaluate_term(State *state, const Expr *term, fmpq_t value) {
  const Number *number = value_of(state, term);
  if (!number_is_rational(number)) return false;
  fmpq_set(value, number->low);
  return true;
}

static Truth opposite(Truth truth) {
  return (Truth)(TRUTH_TRUE - truth);
}

static Truth either(State *state, Truth first, const Expr *second, bool negated) {
  if (first == TRUTH_TRUE) return first;
  const Truth truth = evaluate_formula(state, second);
  const Truth other = negated ? opposite(truth) : truth;
  return other > first ? other : first;
}

static Truth connective_truth(State *state, const Expr *formula) {
  const Truth first = evaluate_formula(state, formula->part[0]);
  const Expr *second = formula->part[1];
  switch (formula->kind) {
  case EXPR_NOT: return opposite(first);
  case EXPR_AND: return opposite(either(state, opposite(first), second, true));
  case EXPR_OR: return either(state, first, second, false);
  case EXPR_IMPLIES: return either(state, opposite(first), second, false);
  default:
    if (first == TRUTH_UNKNOWN) return first;
    return either(state, TRUTH_FALSE, second, first == TRUTH_FALSE);
  }
}

static Truth truth_of(State *state, const Expr *formula) {
  if (formula->kind == EXPR_TRUE) return TRUTH_TRUE;
  if (formula->kind == EXPR_FALSE) return TRUTH_FALSE;
  if (expr_is_comparison(formula)) {
    const Number *left = value_of(state, formula->part[0]);
    const int sign = compare(left, value_of(state, formula->part[1]));
    if (sign == SIGN_UNKNOWN) return TRUTH_UNKNOWN;
    return comparison_allows(formula, sign) ? TRUTH_TRUE : TRUTH_FALSE;
  }
  if (formula->kind >= EXPR_NOT && formula->kind <= EXPR_EQUIVALENT)
    return connective_truth(state, formula);
  if (is_quantified(formula) && !(formula->traits & HAS_MODALITY))
    return quantifier_truth(state->pool, state, formula);
  return TRUTH_UNKNOWN;
}

Truth evaluate_formula(State *state, const Expr *formula) {
  const size_t remembered = map_get_number(&state->truths, formula->id);
  if (remembered) return (Truth)(remembered - 1);
  const Truth truth = truth_of(state, formula);
  map_put_number(&state->truths, formula->id, (size_t)truth + 1);
  return truth;
}
