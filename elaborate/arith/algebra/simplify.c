/* The order of the simplifications: the cheap and certain first. */
#include "arith/algebra/simplify.h"

#include "arith/algebra/equations.h"
#include "arith/algebra/factors.h"
#include "arith/algebra/projection.h"
#include "arith/algebra/relaxation.h"
#include "arith/algebra/signs.h"

enum { MOST_STUDIES = 4 };

static bool is_about_an_atom(Algebra *algebra, Fact fact) {
  return fact.poly->length == 1 && poly_degree(algebra, fact.poly) == 1;
}

static bool drop_evident_facts(Store *store) {
  const size_t before = store->facts.count;
  for (size_t i = before; i-- > 0;) {
    const Fact fact = store->facts.items[i];
    if (!is_about_an_atom(store->algebra, fact) &&
        signs_within(evident_signs(store, fact.poly), fact.signs))
      store_remove(store, i);
  }
  return store->facts.count < before;
}

static bool occurs_in_a_product(const Store *store, size_t atom) {
  Algebra *algebra = store->algebra;
  for (size_t i = 0; i < store->facts.count; i++) {
    Poly *poly = store->facts.items[i].poly;
    for (size_t j = 0; poly_degrees(algebra, poly)[atom] && j < poly->length; j++) {
      const Exponent *exponents = poly_exponents(algebra, poly, j);
      if (exponents[atom] && monomial_degree(algebra, exponents) > 1) return true;
    }
  }
  return false;
}

/* Asks the simplex for the signs of atoms, and if `bold` for those of coefficients. */
static bool study(Store *store, bool bold) {
  Algebra *algebra = store->algebra;
  Relaxation relaxation = relaxation_of(store);
  bool learned = false;
  for (size_t atom = 0; atom < algebra->ring.count && !store->absurd.poly; atom++) {
    const Signs signs = store->atoms[atom].signs;
    if (signs == SIGN_POSITIVE || signs == SIGN_NEGATIVE || !occurs_in_a_product(store, atom))
      continue;
    learned |=
        store_add(store, relaxation_sign(&relaxation, poly_power_of_atom(algebra, atom, 1)).fact);
  }
  const Polys doubtful = bold && !learned ? doubts_about_projecting(store) : (Polys){0};
  for (size_t i = 0; i < doubtful.count && !store->absurd.poly; i++) {
    const Known known = relaxation_sign(&relaxation, doubtful.items[i]);
    if (known.signs != sign_by_factors(store, doubtful.items[i]).signs &&
        !signs_within(evident_signs(store, doubtful.items[i]), known.signs))
      learned |= store_add(store, known.fact);
  }
  relaxation_release(&relaxation);
  return learned;
}

static bool tidy(Store *store) {
  return drop_unbounded_atoms(store) || cancel_an_atom(store) || solve_an_equation(store, false) ||
         drop_evident_facts(store) || settle_a_sum(store, false) || project_an_atom(store, false);
}

static bool reshape(Store *store) {
  return settle_a_sum(store, true) || solve_an_equation(store, true) || cancel_a_factor(store) ||
         project_an_atom(store, true);
}

bool store_simplify(Store *store, bool bold) {
  bool changed = false;
  for (size_t studies = 0; !store->absurd.poly && meter_left(store->algebra->meter);) {
    if (!tidy(store) && !(bold && reshape(store)) &&
        (studies++ == MOST_STUDIES || !study(store, bold)))
      break;
    changed = true;
  }
  return changed;
}
