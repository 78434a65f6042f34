/* The order of the simplifications: the cheap and certain first. */
#include "arith/algebra/simplify.h"

#include "arith/algebra/equations.h"
#include "arith/algebra/factors.h"
#include "arith/algebra/projection.h"
#include "arith/algebra/signs.h"
#include "arith/algebra/relaxation.h"

enum { MOST_STUDIES = 4 };

static bool is_about_an_atom(Algebra *algebra, Fact fact) {
  return fact.poly->length == 1 && poly_degree(algebra, fact.poly) == 1;
}

static bool drop_evident_facts(System *system) {
  const size_t before = system->facts.count;
  for (size_t i = before; i-- > 0;) {
    const Fact fact = system->facts.items[i];
    if (!is_about_an_atom(system->algebra, fact) && signs_within(evident_signs(system, fact.poly), fact.signs))
      system_remove(system, i);
  }
  return system->facts.count < before;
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
  const Polys doubtful = bold && !learned ? doubts_about_projecting(system) : (Polys){0};
  for (size_t i = 0; i < doubtful.count && !system->absurd.poly; i++) {
    const Known known = relaxation_sign(&relaxation, doubtful.items[i]);
    if (known.signs != sign_by_factors(system, doubtful.items[i]).signs && !signs_within(evident_signs(system, doubtful.items[i]), known.signs))
 learned |= system_add(system, known.fact);|= system_add(system, known.fact);
  }
  relaxation_release(&relaxation);
  return learned;
}

static bool tidy(System *system) {
  return drop_unbounded_atoms(system) || cancel_an_atom(system) || solve_an_equation(system, false) ||
         drop_evident_facts(system) || settle_a_sum(system, false) || project_an_atom(system, false);
}

static bool reshape(System *system) {
  return settle_a_sum(system, true) || solve_an_equation(system, true) ||
         cancel_a_factor(system) || project_an_atom(system, true);
}

bool system_simplify(System *system, bool bold) {
  bool changed = false;
  for (size_t studies = 0; !system->absurd.poly && meter_left(system->algebra->meter);) {
    if (!tidy(system) && !(bold && reshape(system)) && (studies++ == MOST_STUDIES || !study(system, bold))) break;
    changed = true;
  }
  return changed;
}
