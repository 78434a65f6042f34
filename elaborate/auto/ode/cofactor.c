/* Guessing the cofactor of a Darboux invariant, by algebra. */
#include "auto/ode/cofactor.h"

#include "auto/ode/claim.h"
#include "auto/ode/fraction.h"
#include "auto/ode/span.h"

enum { MAX_MULTIPLES = 1200, MAX_GUESSES = 4, MAX_PAIRS = 400000, WIDENINGS = 3 };
static const double MAX_WORK = 1e6;

/* The search for multipliers. It tries the monomials that take a term of a generator to a monomial
   that is already in play. */
typedef struct {
  Ring ring;
  Polynomials generators, monomials;
  Polynomials *multipliers; /* for each generator */
  Map in_play, tried;
  size_t multiple_count, pairs;
  slong degree;
} Ideal;

static void bring_into_play(Ideal *ideal, const fmpq_mpoly_t polynomial) {
  const Ring *ring = &ideal->ring;
  for (slong i = 0; i < fmpq_mpoly_length(polynomial, ring->context); i++) {
    const uint64_t hash = monomial_hash(ring, polynomial, i);
    if (map_get_number(&ideal->in_play, hash)) continue;
    map_put_number(&ideal->in_play, hash, 1);
    fmpq_mpoly_get_term_monomial(polynomials_add(&ideal->monomials, ring), polynomial, i,
                                 ring->context);
  }
}

static void add_multipliers(Ideal *ideal, size_t which, size_t monomial) {
  const Ring *ring = &ideal->ring;
  const fmpq_mpoly_struct *generator = &ideal->generators.items[which];
  const slong room = ideal->degree - fmpq_mpoly_total_degree_si(generator, ring->context);
  fmpq_mpoly_t part, quotient;
  fmpq_mpoly_init(part, ring->context);
  fmpq_mpoly_init(quotient, ring->context);
  for (slong i = 0; i < fmpq_mpoly_length(generator, ring->context); i++, ideal->pairs++) {
    fmpq_mpoly_get_term_monomial(part, generator, i, ring->context);
    if (!fmpq_mpoly_divides(quotient, &ideal->monomials.items[monomial], part, ring->context) ||
        fmpq_mpoly_total_degree_si(quotient, ring->context) > room)
      continue;
    const uint64_t hash = hash_mix(monomial_hash(ring, quotient, 0), which);
    if (map_get_number(&ideal->tried, hash)) continue;
    map_put_number(&ideal->tried, hash, ++ideal->multiple_count);
    polynomials_add_copy(&ideal->multipliers[which], ring, quotient);
    fmpq_mpoly_mul(part, quotient, generator, ring->context);
    bring_into_play(ideal, part);
  }
  fmpq_mpoly_clear(part, ring->context);
  fmpq_mpoly_clear(quotient, ring->context);
}

static bool solve_for(const Ideal *ideal, const fmpq_mpoly_t target, size_t wanted,
                      Exprs *cofactors) {
  const Ring *ring = &ideal->ring;
  Span span;
  fmpq_mpoly_t scratch;
  span_init(&span, ring);
  fmpq_mpoly_init(scratch, ring->context);
  for (size_t i = 0; i < ideal->generators.count; i++) {
    for (size_t j = 0; j < ideal->multipliers[i].count && span.work < MAX_WORK; j++) {
      fmpq_mpoly_mul(scratch, &ideal->multipliers[i].items[j], &ideal->generators.items[i],
                     ring->context);
      span_add(&span, scratch);
    }
  }
  fmpq_mpoly_neg(scratch, target, ring->context);
  const bool found = span.work < MAX_WORK && span_add(&span, scratch);
  for (size_t i = 0, first = 0; found && i < wanted; first += ideal->multipliers[i++].count) {
    span_combine(&span, scratch, &ideal->multipliers[i], first);
    ARENA_PUSH(pool_arena(ring->pool), *cofactors, ring_term(ring, scratch));
  }
  fmpq_mpoly_clear(scratch, ring->context);
  span_clear(&span);
  return found;
}

static bool widen_and_solve(Ideal *ideal, const fmpq_mpoly_t target, size_t wanted,
                            Exprs *cofactors) {
  bring_into_play(ideal, target);
  for (size_t round = 0, done = 0; round < WIDENINGS; round++) {
    for (const size_t end = ideal->monomials.count; done < end; done++) {
      if (ideal->multiple_count > MAX_MULTIPLES || ideal->pairs > MAX_PAIRS) return false;
      for (size_t i = 0; i < ideal->generators.count; i++) add_multipliers(ideal, i, done);
    }
    if (solve_for(ideal, target, wanted, cofactors)) return true;
  }
  return false;
}

/* Adds the terms that are 0 by a lasting equation, or by the definition of an atom of the term. */
static void add_zeros(const System *system, const Expr *term, Exprs *zeros) {
  Pool *pool = system->pool;
  Arena *arena = pool_arena(pool);
  for (size_t i = 0; i < system->lasting.count; i++)
    if (system->lasting.items[i]->kind == EXPR_EQUAL)
      ARENA_PUSH(arena, *zeros, claim_of(pool, system->lasting.items[i]).term);
  Set atoms;
  if (!term_atoms(pool, term, &atoms)) return;
  FOR_EACH_MEMBER (id, atoms) {
    const Expr *atom = pool_expr(pool, id);
    const Expr *a = atom->part[0];
    if (atom->kind == EXPR_INVERSE)
      ARENA_PUSH(arena, *zeros,
                 term_difference(pool, term_product(pool, a, atom), expr_integer(pool, 1)));
    if (atom->kind == EXPR_ROOT)
      ARENA_PUSH(arena, *zeros, term_difference(pool, expr_power(pool, atom, atom->index), a));
  }
}

bool cofactors_in_ideal(const System *system, const Expr *term, Exprs generators,
                        Exprs *cofactors) {
  Pool *pool = system->pool;
  Exprs terms = exprs_copy(pool, generators);
  add_zeros(system, term, &terms);
  const size_t count = terms.count;
  ARENA_PUSH(pool_arena(pool), terms, term);
  Ideal ideal = {0};
  if (!ring_init_for(&ideal.ring, pool, terms.items, terms.count)) return false;
  const Ring *ring = &ideal.ring;
  fmpq_mpoly_t target;
  fmpq_mpoly_init(target, ring->context);
  ring_read(ring, target, term);
  for (size_t i = 0; i < count; i++)
    ring_read(ring, polynomials_add(&ideal.generators, ring), terms.items[i]);
  ideal.degree = fmpq_mpoly_total_degree_si(target, ring->context) + (count > 1);
  ideal.multipliers = allocate(count + 1, sizeof *ideal.multipliers);
  const bool found = widen_and_solve(&ideal, target, generators.count, cofactors);
  for (size_t i = 0; i < count; i++) polynomials_clear(&ideal.multipliers[i], ring);
  free(ideal.multipliers);
  fmpq_mpoly_clear(target, ring->context);
  polynomials_clear(&ideal.generators, ring);
  polynomials_clear(&ideal.monomials, ring);
  map_release(&ideal.in_play);
  map_release(&ideal.tried);
  ring_clear(&ideal.ring);
  return found;
}

Division term_division(Pool *pool, const Expr *dividend, const Expr *divisor) {
  Ring ring;
  Division division = {0};
  if (term_is_zero(pool, divisor) ||
      !ring_init_for(&ring, pool, (const Expr *[]){dividend, divisor}, 2))
    return division;
  Polynomials parts = {0};
  for (size_t i = 0; i < 4; i++) polynomials_add(&parts, &ring);
  ring_read(&ring, parts.items, dividend);
  ring_read(&ring, parts.items + 1, divisor);
  fmpq_mpoly_divrem(parts.items + 2, parts.items + 3, parts.items, parts.items + 1, ring.context);
  division.quotient = ring_term(&ring, parts.items + 2);
  division.remainder = ring_term(&ring, parts.items + 3);
  polynomials_clear(&parts, &ring);
  ring_clear(&ring);
  return division;
}

static void add_guess(Pool *pool, Exprs *guesses, const Expr *guess) {
  if (guesses->count < MAX_GUESSES && !term_is_zero(pool, guess))
    exprs_include(pool, guesses, term_expand(pool, guess));
}

Exprs cofactor_guesses(const System *system, const Expr *p) {
  Pool *pool = system->pool;
  const Expr *rate = lie_derivative(pool, p, system->ode);
  const Division plain = term_division(pool, rate, p);
  Exprs guesses = {0};
  if (!plain.quotient) return guesses;
  add_guess(pool, &guesses, plain.quotient);
  if (term_is_zero(pool, plain.remainder)) return guesses;

  Exprs zeros = {0}, found = {0};
  add_zeros(system, rate, &zeros);
  if (zeros.count > 0 && cofactors_in_ideal(system, rate, (Exprs){&p, 1, 1}, &found))
    add_guess(pool, &guesses, found.items[0]);
  const Expr *numerator = rate;
  const Expr *scale = clear_denominators(pool, (Exprs){&numerator, 1, 1}, system->changing);
  found.count = 0;
  if (scale && cofactors_in_ideal(system, numerator, (Exprs){&p, 1, 1}, &found))
    add_guess(pool, &guesses, term_product(pool, found.items[0], scale));

  /* Where p = 0, the derivative may be a multiple of one fact. */
  for (size_t i = system->lasting.count; i-- > 0;) {
    const Expr *fact = system->lasting.items[i];
    if (!expr_is_comparison(fact) || !set_meets(fact->free, p->free)) continue;
    const Division known = term_division(pool, claim_of(pool, fact).term, p);
    const Division ratio =
        known.quotient ? term_division(pool, plain.remainder, known.remainder) : known;
    if (ratio.quotient && term_is_zero(pool, ratio.remainder))
      add_guess(pool, &guesses,
                term_difference(pool, plain.quotient,
                                term_product(pool, ratio.quotient, known.quotient)));
  }
  return guesses;
}
