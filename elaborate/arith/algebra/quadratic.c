/* Signs from completed squares, and discriminants. */
#include "arith/algebra/quadratic.h"

enum { LONGEST_TO_COMPLETE = 60, LONGEST_QUADRATIC = 80 };

/* Non-negative facts that add up to a polynomial. */
typedef struct {
  Facts parts;
  Polys roots; /* for each part, what is zero if it is */
  bool complete;
} Parts;

static void add_part(Algebra *algebra, Parts *parts, Fact part, Poly *root) {
  ARENA_PUSH(&algebra->arena, parts->parts, part);
  ARENA_PUSH(&algebra->arena, parts->roots, root);
}

/* An atom whose square has a positive constant as its coefficient, and that also occurs unsquared. */
static size_t atom_to_complete(const System *system, Poly *poly) {
  Algebra *algebra = system->algebra;
  for (size_t atom = 0; atom < algebra->ring.count; atom++) {
    if (poly_degrees(algebra, poly)[atom] != 2) continue;
    bool plain = true, linear = false;
    for (size_t i = 0; i < poly->length && plain; i++) {
      const Exponent *exponents = poly_exponents(algebra, poly, i);
      linear |= exponents[atom] == 1;
      plain = exponents[atom] < 2 || (monomial_degree(algebra, exponents) == 2 && poly_term_sign(poly, i) > 0);
    }
    if (plain && linear) return atom;
  }
  return SIZE_MAX;
}

static bool is_evidently_nonnegative(const System *system, Poly *poly) {
  return signs_within(evident_signs(system, poly), SIGN_NONNEGATIVE);
}

static Parts parts_of(const System *system, Poly *poly, bool complete_squares) {
  Algebra *algebra = system->algebra;
  Parts parts = {0};
  fmpq_t weight;
  fmpq_init(weight);
  while (!(parts.complete = is_evidently_nonnegative(system, poly)) && complete_squares &&
         poly->length <= LONGEST_TO_COMPLETE) {
    const size_t atom = atom_to_complete(system, poly);
    if (atom == SIZE_MAX) break;
    fmpq_mul_2exp(weight, poly_coefficient(algebra, poly, atom, 2)->value->content, 2);
    fmpq_inv(weight, weight);
    Poly *root = poly_derivative(algebra, poly, atom);
    const Fact square = fact_scale(algebra, fact_square(algebra, root), weight);
    add_part(algebra, &parts, square, root);
    poly = poly_subtract(algebra, poly, square.poly);
  }
  fmpq_clear(weight);
  bool strict = false;
  for (size_t i = poly->length; parts.complete && i-- > 0;) {
    const Fact term = term_fact(system, poly, i, !strict);
    strict |= term.signs == SIGN_POSITIVE;
    add_part(algebra, &parts, term, NULL);
  }
  return parts;
}

static Fact sum_without(Algebra *algebra, Fact sum, const Parts *parts, size_t skipped) {
  for (size_t i = 0; i < parts->parts.count; i++)
    if (i != skipped) sum = fact_sum(algebra, sum, parts->parts.items[i]);
  return sum;
}

Known sign_by_squares(const System *system, Poly *poly) {
  Algebra *algebra = system->algebra;
  const Known known = system_sign(system, poly);
  for (int negated = 0; negated < 2 && (known.signs & SIGN_NONZERO) == SIGN_NONZERO; negated++) {
    const Parts parts = parts_of(system, negated ? poly_negate(algebra, poly) : poly, true);
    if (!parts.complete) continue;
    const Fact sum = sum_without(algebra, (Fact){0}, &parts, SIZE_MAX);
    return (Known){negated ? signs_negated(sum.signs) : sum.signs, sum};
  }
  return known;
}

/* The fact says that the sum of the parts is at most zero. */
static void make_parts_zero(System *system, Fact fact, const Parts *parts) {
  Algebra *algebra = system->algebra;
  system_add(system, sum_without(algebra, fact, parts, SIZE_MAX));
  for (size_t i = 0; i < parts->parts.count && !system->absurd.poly; i++) {
    const Fact part = parts->parts.items[i];
    const Fact opposite = sum_without(algebra, fact, parts, i);
    Poly *root = parts->roots.items[i];
    const Supposition zero = suppose(algebra, root ? root : part.poly, SIGN_ZERO);
    Fact square = fact_positive_square(algebra, zero.fails);
    if (root) square = fact_scale(algebra, square, poly_divide(algebra, part.poly, square.poly)->value->content);
    const Fact absurd = fact_sum(algebra, square, root ? opposite : fact_product(algebra, part, opposite));
    system_add(system, fact_by_contradiction(algebra, zero, absurd));
  }
}

/* Whether the fact's polynomial, times the direction, could be a negated sum of parts. */
static bool is_promising(const System *system, Fact fact, int direction, bool complete_squares) {
  if (fact.signs == SIGN_NONZERO || (direction < 0 && fact.signs != SIGN_ZERO)) return false;
  const Signs evident = evident_signs(system, fact.poly);
  if (fact.signs == SIGN_ZERO && fact.poly->length == 1 && (evident & SIGN_ZERO)) return false;
  if (fact.poly->length == 1 && poly_degree(system->algebra, fact.poly) == 1) return false;
  return !(evident & signs_of_number(direction)) ||
         (complete_squares && poly_degree(system->algebra, fact.poly) > 1);
}

bool settle_a_sum(System *system, bool complete_squares) {
  Algebra *algebra = system->algebra;
  for (size_t i = 0; i < system->facts.count; i++)
    for (int direction = 1; direction >= -1; direction -= 2) {
      if (!is_promising(system, system->facts.items[i], direction, complete_squares)) continue;
      const Fact fact = fact_scale(algebra, system->facts.items[i], &(fmpq){direction, 1});
      const Parts parts = parts_of(system, poly_negate(algebra, fact.poly), complete_squares);
      if (!parts.complete) continue;
      system_remove(system, i);
      make_parts_zero(system, fact, &parts);
      return true;
    }
  return false;
}

/* The place of the only fact with the atom, if that is quadratic in it; else SIZE_MAX. */
static size_t lone_quadratic(const System *system, size_t atom) {
  size_t place = SIZE_MAX;
  for (size_t i = 0; i < system->facts.count; i++) {
    const Fact fact = system->facts.items[i];
    const Exponent degree = poly_degrees(system->algebra, fact.poly)[atom];
    if (degree == 0) continue;
    if (degree != 2 || place != SIZE_MAX || fact.signs == SIGN_NONZERO || fact.poly->length > LONGEST_QUADRATIC)
      return SIZE_MAX;
    place = i;
  }
  return place;
}

/* For f = a*x^2 + b*x + c with a < 0, the discriminant is -4*a*f + (2*a*x + b)^2. */
static Fact discriminant(Algebra *algebra, Fact fact, size_t atom, Known lead) {
  const Fact square = fact_square(algebra, poly_derivative(algebra, fact.poly, atom));
  Poly *coefficient = poly_coefficient(algebra, fact.poly, atom, 2);
  Poly *times = poly_scale(algebra, coefficient, &(fmpq){-4, 1});
  if (fact.signs == SIGN_ZERO) return fact_sum(algebra, fact_multiple(algebra, fact, times), square);
  if (poly_is_constant(algebra, times))
    return fact_sum(algebra, fact_scale(algebra, fact, times->value->content), square);
  return fact_sum(algebra, fact_scale(algebra, fact_product(algebra, fact, lead.fact), &(fmpq){4, 1}), square);
}

bool project_a_quadratic(System *system) {
  Algebra *algebra = system->algebra;
  for (size_t atom = 0; atom < algebra->ring.count; atom++) {
    const size_t place = lone_quadratic(system, atom);
    if (place == SIZE_MAX) continue;
    const Fact fact = system->facts.items[place];
    const Known lead = system_sign(system, poly_coefficient(algebra, fact.poly, atom, 2));
    if (fact.signs == SIGN_ZERO ? (lead.signs & SIGN_ZERO) : lead.signs != SIGN_NEGATIVE) continue;
    system_remove(system, place);
    system_add(system, discriminant(algebra, fact, atom, lead));
    return true;
  }
  return false;
}

Poly *doubtful_quadratic(const System *system) {
  Algebra *algebra = system->algebra;
  Poly *shortest = NULL;
  for (size_t atom = 0; atom < algebra->ring.count; atom++) {
    const size_t place = lone_quadratic(system, atom);
    if (place == SIZE_MAX) continue;
    Poly *lead = poly_coefficient(algebra, system->facts.items[place].poly, atom, 2);
    if ((!shortest || lead->length < shortest->length) && !signs_are_definite(system_sign(system, lead).signs))
      shortest = lead;
  }
  return shortest;
}
