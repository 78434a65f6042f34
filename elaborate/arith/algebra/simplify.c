/* The order of the simplifications: the cheap and certain first. */
#include "arith/algebra/simplify.h"

#include "arith/algebra/equations.h"
#include "arith/algebra/factors.h"
#include "arith/algebra/projection.h"
#include "arith/algebra/relaxation.h"

enum { MOST_STUDIES = 4 };

static bool is_about_an_atom(Algebra *algebra, Fact fact) {
  return fact.poly->length == 1 && poly_degree(algebra, fact.poly) == 1;
}

/* A sum of terms that are all at most zero can be non-negative only if each is zero. */
static void make_terms_zero(System *system, Fact fact) {
  Algebra *algebra = system->algebra;
  const Known known = system_sign(&(System){.algebra = algebra, .atoms = system->atoms}, fact.poly);
  if (known.signs & SIGN_POSITIVE) fact = fact_scale(algebra, fact, &(fmpq){-1, 1});
  if (!(known.signs & SIGN_ZERO) || fact.signs == SIGN_POSITIVE) {
    system_add(system, fact_sum(algebra, fact, known.fact));
    return;
  }
  const System before = system_copy(system);
  for (size_t i = 0; i < fact.poly->length; i++) {
    Fact term = {0};
    Fact rest = fact;
    for (size_t j = 0; j < fact.poly->length; j++) {
      const Fact size = term_fact(&before, fact.poly, j, false);
      if (j == i) term = size;
      if (j != i) rest = fact_sum(algebra, rest, size);
    }
    System pair = system_new(algebra);
    system_add(&pair, term);
    system_add(&pair, rest);
    system_add(system, pair.facts.items[0]);
  }
}

/* Drops the facts that the signs of their terms make true, and acts on those that they deny. */
static bool settle_evident_facts(System *system) {
  const size_t before = system->facts.count;
  for (size_t i = before; i-- > 0;) {
    const Fact fact = system->facts.items[i];
    if (is_about_an_atom(system->algebra, fact)) continue;
    const Signs evident = evident_signs(system, fact.poly);
    if (signs_within(evident, fact.signs)) {
      system_remove(system, i);
    } else if (!(evident & fact.signs & SIGN_NONZERO) && evident != SIGN_ANY &&
               !(fact.signs == SIGN_ZERO && fact.poly->length == 1 && (evident & SIGN_ZERO))) {
      system_remove(system, i);
      make_terms_zero(system, fact);
      return true;
    }
  }
  return false;
}

static bool occurs_in_a_product(const System *system, size_t atom) {
  Algebra *algebra = system->algebra;
  for (size_t i = 0; i < system->facts.count; i++) {
    Poly *poly = system->facts.items[i].poly;
    for (size_t j = 0; poly_degrees(algebra, poly)[atom] && j < poly->length; j++) {
      const Exponent *exponents = poly_exponents(algebra, poly, j);
      if (exponents[atom] && monomial_degree(algebra, exponents) > 1) return true;
    }
  }
  return false;
}

/* Asks the simplex for the signs of atoms, and if `bold` for those of coefficients. */
static bool study(System *system, bool bold) {
  Algebra *algebra = system->algebra;
  Relaxation relaxation = relaxation_of(system);
  bool learned = false;
  for (size_t atom = 0; atom < algebra->ring.count && !system->absurd.poly; atom++) {
    const Signs signs = system->atoms[atom].signs;
    if (signs == SIGN_POSITIVE || signs == SIGN_NEGATIVE || !occurs_in_a_product(system, atom))
      continue;
    learned |=
        system_add(system, relaxation_sign(&relaxation, poly_power_of_atom(algebra, atom, 1)).fact);
  }
  const Polys doubtful = bold && !learned ? doubtful_coefficients(system) : (Polys){0};
  for (size_t i = 0; i < doubtful.count && !system->absurd.poly; i++) {
    const Known known = relaxation_sign(&relaxation, doubtful.items[i]);
    if (!(known.signs & SIGN_ZERO)) learned |= system_add(system, known.fact);
  }
  relaxation_release(&relaxation);
  return learned;
}

static bool tidy(System *system, bool bold) {
  return drop_unbounded_atoms(system) || settle_evident_facts(system) || cancel_an_atom(system) ||
         solve_an_equation(system, false) || project_an_atom(system, false) ||
         (bold && (solve_an_equation(system, true) || cancel_a_factor(system) ||
                   project_an_atom(system, true)));
}

bool system_simplify(System *system, bool bold) {
  bool changed = false;
  for (size_t studies = 0; !system->absurd.poly && meter_left(system->algebra->meter);) {
    if (!tidy(system, bold) && (studies++ == MOST_STUDIES || !study(system, bold))) break;
    changed = true;
  }
  return changed;
}
