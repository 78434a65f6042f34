/* The steps that make a system simpler and lose nothing. Each tells whether it changed the system,
   and they are repeated until none does. */
#include "arith/squares/simplify.h"

enum { MAX_GROWN_LENGTH = 200, MAX_REDUCED_BITS = 2000 };

typedef struct {
  Constraints *system;
  const fmpq_mpoly_ctx_struct *context;
  fmpq_mpoly_t quotient, rest;
  fmpq_t number;
  bool closed;
} Simplifier;

static Constraint *fact_at(const Simplifier *simplifier, size_t place) {
  return &simplifier->system->facts.items[place];
}

static bool settle_constant(Simplifier *simplifier, size_t place) {
  Constraints *system = simplifier->system;
  const Constraint *fact = fact_at(simplifier, place);
  if (constraint_degree(system, fact) > 0) return false;
  const int sign = fmpq_sgn(fact->polynomial->content);
  if (sign < 0 || fact->relation == (sign == 0 ? RELATION_POSITIVE : RELATION_ZERO))
    simplifier->closed = constraints_refute(system, system->goal, fact->line);
  constraints_remove(system, place);
  return true;
}

/* Two inequalities on multiples of one polynomial. */
static bool merge(Simplifier *simplifier, size_t first, size_t second) {
  Constraints *system = simplifier->system;
  const Constraint a = *fact_at(simplifier, first);
  const Constraint b = *fact_at(simplifier, second);
  if (a.relation == RELATION_ZERO || b.relation == RELATION_ZERO ||
      !fmpz_mpoly_equal(a.polynomial->zpoly, b.polynomial->zpoly, simplifier->context->zctx))
    return false;
  fmpq_div(simplifier->number, a.polynomial->content, b.polynomial->content);
  if (fmpq_sgn(simplifier->number) > 0) {
    constraints_remove(system, a.relation > b.relation ? second : first);
    return true;
  }
  fmpq_neg(simplifier->number, simplifier->number);
  const LineNumber opposite = line_scaled(system, &b, simplifier->number);
  if (a.relation == RELATION_POSITIVE || b.relation == RELATION_POSITIVE)
    return simplifier->closed =
               constraints_refute(system, system->goal, line_sum(system, a.line, opposite));
  const Lemma lemma = constraints_assume(system, a.polynomial, RELATION_ZERO);
  const LineNumber product = witness_product(system->witness, a.line, opposite);
  constraints_refute(system, lemma.goal, line_sum(system, lemma.denial, product));
  return true;
}

static bool is_known(const Simplifier *simplifier, const fmpq_mpoly_t polynomial) {
  for (size_t i = 0; i < simplifier->system->facts.count; i++) {
    const Constraint *fact = fact_at(simplifier, i);
    if (fact->relation == RELATION_POSITIVE &&
        fmpq_sgn(fact->polynomial->content) == fmpq_sgn(polynomial->content) &&
        fmpz_mpoly_equal(fact->polynomial->zpoly, polynomial->zpoly, simplifier->context->zctx))
      return true;
  }
  return false;
}

/* If f > 0, then q has the sign of f*q. If f >= 0 and f*q > 0, then q > 0. */
static bool cancel(Simplifier *simplifier, size_t place, size_t divisor) {
  Constraints *system = simplifier->system;
  const Constraint product = *fact_at(simplifier, place);
  const Constraint factor = *fact_at(simplifier, divisor);
  fmpq_mpoly_struct *quotient = simplifier->quotient;
  const bool strict = factor.relation == RELATION_POSITIVE;
  if (factor.relation == RELATION_ZERO || (!strict && product.relation != RELATION_POSITIVE) ||
      constraint_degree(system, &factor) >= constraint_degree(system, &product) ||
      !fmpq_mpoly_divides(quotient, product.polynomial, factor.polynomial, simplifier->context) ||
      (!strict && is_known(simplifier, quotient)))
    return false;
  const Lemma lemma = constraints_assume(system, quotient, product.relation);
  LineNumber line = product.line;
  if (product.relation == RELATION_ZERO) {
    fmpq_mpoly_neg(quotient, quotient, simplifier->context);
    line = witness_multiple(system->witness, line, system->ring, quotient);
  }
  const LineNumber denied = witness_product(system->witness, lemma.denial, factor.line);
  constraints_refute(system, lemma.goal, line_sum(system, line, denied));
  if (strict) constraints_remove(system, place);
  return true;
}

/* The fact is `quotient` times the equation plus `rest`, and becomes the rest. */
static void subtract_multiple(Simplifier *simplifier, Constraint *fact,
                              const Constraint *equation) {
  const Constraints *system = simplifier->system;
  fmpq_mpoly_neg(simplifier->quotient, simplifier->quotient, simplifier->context);
  const LineNumber multiple =
      witness_multiple(system->witness, equation->line, system->ring, simplifier->quotient);
  fact->line = line_sum(system, fact->line, multiple);
  fmpq_mpoly_swap(fact->polynomial, simplifier->rest, simplifier->context);
}

/* An inequality is left as it is unless that makes it simpler. */
static bool reduce(Simplifier *simplifier, size_t place, size_t divisor) {
  const fmpq_mpoly_ctx_struct *context = simplifier->context;
  Constraint *fact = fact_at(simplifier, place);
  const Constraint *equation = fact_at(simplifier, divisor);
  const slong degree = constraint_degree(simplifier->system, fact);
  if (equation->relation != RELATION_ZERO ||
      constraint_degree(simplifier->system, equation) > degree)
    return false;
  fmpq_mpoly_divrem(simplifier->quotient, simplifier->rest, fact->polynomial, equation->polynomial,
                    context);
  const bool simpler =
      fact->relation == RELATION_ZERO ||
      fmpq_mpoly_total_degree_si(simplifier->rest, context) < degree ||
      fmpq_mpoly_length(simplifier->rest, context) < fmpq_mpoly_length(fact->polynomial, context);
  if (!simpler || fmpq_mpoly_is_zero(simplifier->quotient, context) ||
      labs(fmpz_mpoly_max_bits(simplifier->rest->zpoly)) > MAX_REDUCED_BITS)
    return false;
  subtract_multiple(simplifier, fact, equation);
  return true;
}

/* Whether the fact is c*x plus something without x, for a number c, perhaps 0; if so, sets c. */
static bool constant_slope(Simplifier *simplifier, const Constraint *fact, slong variable,
                           fmpq_t slope) {
  if (fmpq_mpoly_degree_si(fact->polynomial, variable, simplifier->context) > 1) return false;
  fmpq_mpoly_derivative(simplifier->rest, fact->polynomial, variable, simplifier->context);
  fmpq_set(slope, simplifier->rest->content);
  return fmpq_mpoly_is_fmpq(simplifier->rest, simplifier->context);
}

/* Divides by an equation whose slope in the variable is `number`, so that the rest lacks it. */
static bool divide_out(Simplifier *simplifier, const Constraint *fact, const Constraint *equation,
                       slong variable) {
  const fmpq_mpoly_ctx_struct *context = simplifier->context;
  fmpq_mpoly_t top, power;
  fmpq_mpoly_init(top, context);
  fmpq_mpoly_init(power, context);
  fmpq_mpoly_zero(simplifier->quotient, context);
  fmpq_mpoly_set(simplifier->rest, fact->polynomial, context);
  bool small = true;
  for (slong degree;
       small && (degree = fmpq_mpoly_degree_si(simplifier->rest, variable, context)) > 0;) {
    fmpq_mpoly_get_coeff_vars_ui(top, simplifier->rest, &variable, &(ulong){(ulong)degree}, 1,
                                 context);
    fmpq_mpoly_gen(power, variable, context);
    fmpq_mpoly_pow_ui(power, power, (ulong)degree - 1, context);
    fmpq_mpoly_mul(top, top, power, context);
    fmpq_mpoly_scalar_div_fmpq(top, top, simplifier->number, context);
    fmpq_mpoly_add(simplifier->quotient, simplifier->quotient, top, context);
    fmpq_mpoly_mul(top, top, equation->polynomial, context);
    fmpq_mpoly_sub(simplifier->rest, simplifier->rest, top, context);
    small = fmpq_mpoly_length(simplifier->rest, context) <=
            MAX_GROWN_LENGTH + 4 * fmpq_mpoly_length(fact->polynomial, context);
  }
  fmpq_mpoly_clear(power, context);
  fmpq_mpoly_clear(top, context);
  return small;
}

/* An equation that defines the variable goes, with it, unless the degree would rise by much. */
static bool substitute(Simplifier *simplifier, size_t place, slong variable) {
  enum { DEGREE_RISE = 2 };
  Constraints *system = simplifier->system;
  const Constraint *equation = fact_at(simplifier, place);
  if (equation->relation != RELATION_ZERO ||
      !constant_slope(simplifier, equation, variable, simplifier->number) ||
      fmpq_is_zero(simplifier->number))
    return false;
  slong before = 0;
  slong after = 0;
  for (size_t i = 0; i < system->facts.count; i++) {
    if (!divide_out(simplifier, fact_at(simplifier, i), equation, variable)) return false;
    before = FLINT_MAX(before, constraint_degree(system, fact_at(simplifier, i)));
    after = FLINT_MAX(after, fmpq_mpoly_total_degree_si(simplifier->rest, simplifier->context));
  }
  if (after > before + DEGREE_RISE) return false;
  for (size_t i = 0; i < system->facts.count; i++) {
    divide_out(simplifier, fact_at(simplifier, i), equation, variable);
    if (i != place && !fmpq_mpoly_is_zero(simplifier->quotient, simplifier->context))
      subtract_multiple(simplifier, fact_at(simplifier, i), equation);
  }
  constraints_remove(system, place);
  return true;
}

/* Adds the sum of a lower and an upper bound in which the variable cancels. */
static void add_resolvent(Simplifier *simplifier, const Constraint *lower, const Constraint *upper,
                          const fmpq_t lower_slope, const fmpq_t upper_slope) {
  Constraints *system = simplifier->system;
  fmpq_div(simplifier->number, lower_slope, upper_slope);
  fmpq_neg(simplifier->number, simplifier->number);
  fmpq_mpoly_scalar_mul_fmpq(simplifier->rest, upper->polynomial, simplifier->number,
                             simplifier->context);
  fmpq_mpoly_add(simplifier->rest, simplifier->rest, lower->polynomial, simplifier->context);
  constraints_add(system, simplifier->rest, FLINT_MAX(lower->relation, upper->relation),
                  line_sum(system, lower->line, line_scaled(system, upper, simplifier->number)));
}

/* Fourier-Motzkin elimination, where it adds no more facts than it takes away. */
static bool eliminate(Simplifier *simplifier, slong variable) {
  Constraints *system = simplifier->system;
  const size_t count = system->facts.count;
  fmpq *slopes = _fmpq_vec_init((slong)count + 1);
  size_t lower = 0;
  size_t upper = 0;
  bool linear = true;
  for (size_t i = 0; linear && i < count; i++) {
    const Constraint *fact = fact_at(simplifier, i);
    linear = constant_slope(simplifier, fact, variable, slopes + i) &&
             (fact->relation != RELATION_ZERO || fmpq_is_zero(slopes + i));
    lower += fmpq_sgn(slopes + i) > 0;
    upper += fmpq_sgn(slopes + i) < 0;
  }
  const bool gains = linear && lower + upper > 0 && lower * upper <= lower + upper;
  for (size_t i = 0; gains && i < count; i++)
    for (size_t j = 0; fmpq_sgn(slopes + i) > 0 && j < count; j++)
      if (fmpq_sgn(slopes + j) < 0)
        add_resolvent(simplifier, fact_at(simplifier, i), fact_at(simplifier, j), slopes + i,
                      slopes + j);
  for (size_t i = count; gains && i-- > 0;)
    if (!fmpq_is_zero(slopes + i)) constraints_remove(system, i);
  _fmpq_vec_clear(slopes, (slong)count + 1);
  return gains;
}

typedef bool PairStep(Simplifier *simplifier, size_t first, size_t second);

static bool on_some_pair(Simplifier *simplifier, PairStep *step) {
  for (size_t i = 0; i < simplifier->system->facts.count; i++)
    for (size_t j = 0; j < simplifier->system->facts.count; j++)
      if (i != j && step(simplifier, i, j)) return true;
  return false;
}

static bool substitute_some(Simplifier *simplifier, bool linear) {
  const Constraints *system = simplifier->system;
  for (size_t i = 0; i < system->facts.count; i++) {
    if (linear != (constraint_degree(system, fact_at(simplifier, i)) == 1)) continue;
    for (slong variable = (slong)system->ring->count; variable-- > 0;)
      if (substitute(simplifier, i, variable)) return true;
  }
  return false;
}

static bool take_one_step(Simplifier *simplifier) {
  const Constraints *system = simplifier->system;
  for (size_t i = 0; i < system->facts.count; i++)
    if (settle_constant(simplifier, i)) return true;
  if (substitute_some(simplifier, true) || on_some_pair(simplifier, reduce) ||
      on_some_pair(simplifier, merge) || on_some_pair(simplifier, cancel) ||
      substitute_some(simplifier, false))
    return true;
  for (slong variable = 0; variable < (slong)system->ring->count; variable++)
    if (eliminate(simplifier, variable)) return true;
  return false;
}

static double steps_of_a_pass(const Constraints *system) {
  double length = 0;
  for (size_t i = 0; i < system->facts.count; i++)
    length +=
        3 + (double)fmpq_mpoly_length(system->facts.items[i].polynomial, system->ring->context);
  return 1 + 0.05 * length * (double)system->facts.count;
}

bool constraints_simplify(Constraints *system, Budget *budget) {
  Simplifier simplifier = {.system = system, .context = system->ring->context};
  fmpq_mpoly_init(simplifier.quotient, simplifier.context);
  fmpq_mpoly_init(simplifier.rest, simplifier.context);
  fmpq_init(simplifier.number);
  bool changed = true;
  while (changed && !simplifier.closed)
    changed = budget_spend(budget, steps_of_a_pass(system)) && take_one_step(&simplifier);
  fmpq_clear(simplifier.number);
  fmpq_mpoly_clear(simplifier.rest, simplifier.context);
  fmpq_mpoly_clear(simplifier.quotient, simplifier.context);
  return simplifier.closed;
}
