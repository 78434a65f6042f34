/* How much a polynomial changes is linear in its coefficients, so those that do not change are the
   kernel of a matrix. It has a column for each monomial, and a row for each monomial of a change.
 */
#include "auto/loop/conserved.h"

#include "auto/ode/claim.h"

#include <flint/fmpq_mat.h>
#include <flint/fmpq_mpoly_factor.h>

enum { MOST_VARIABLES = 10, MOST_CONSTANTS = 8, MOST_ROWS = 1500, MOST_QUANTITIES = 6 };

/* The monomials of degree 1, then those of degree 2, that have one of the variables. The constants
   are the atoms of `terms` that have none of the `varying` ones. */
static Exprs monomials_over(Pool *pool, Set variables, Exprs terms, Set varying) {
  Exprs atoms = {0}, monomials = {0};
  if (set_count(variables) > MOST_VARIABLES) return monomials;
  FOR_EACH_MEMBER (index, variables) {
    exprs_include(pool, &atoms, pool_variable(pool, index));
    exprs_include(pool, &monomials, pool_variable(pool, index));
  }
  const size_t count = atoms.count;
  for (size_t i = 0; i < terms.count; i++) {
    Set ids = NULL;
    term_atoms(pool, terms.items[i], &ids);
    FOR_EACH_MEMBER (id, ids)
      if (!set_meets(pool_expr(pool, id)->free, varying) && atoms.count < count + MOST_CONSTANTS)
        exprs_include(pool, &atoms, pool_expr(pool, id));
  }
  for (size_t i = 0; i < count; i++)
    for (size_t j = i; j < atoms.count; j++)
      ARENA_PUSH(pool_arena(pool), monomials, term_product(pool, atoms.items[j], atoms.items[i]));
  return monomials;
}

/* Writes the coefficients of the changes, which come in groups of one for each column. Returns
   false if there are too many rows. */
static bool fill(fmpq_mat_t matrix, const Ring *ring, Exprs changes) {
  const size_t columns = (size_t)fmpq_mat_ncols(matrix);
  Map rows = {0};
  fmpq_mpoly_t change;
  fmpq_mpoly_init(change, ring->context);
  bool fits = true;
  for (size_t i = 0; fits && i < changes.count; i++) {
    ring_read(ring, change, changes.items[i]);
    for (slong j = 0; fits && j < fmpq_mpoly_length(change, ring->context); j++) {
      const uint64_t key = (uint64_t)(i / columns) << 32 | ring_monomial(ring, change, j)->id;
      if (!map_get_number(&rows, key)) map_put_number(&rows, key, rows.count + 1);
      const slong row = (slong)map_get_number(&rows, key) - 1;
      fits = row < fmpq_mat_nrows(matrix);
      if (fits)
        fmpq_mpoly_get_term_coeff_fmpq(fmpq_mat_entry(matrix, row, (slong)(i % columns)), change, j,
                                       ring->context);
    }
  }
  fmpq_mpoly_clear(change, ring->context);
  map_release(&rows);
  return fits;
}

static bool is_irreducible(Pool *pool, const Expr *term) {
  Ring ring;
  if (!ring_init_for(&ring, pool, &term, 1)) return false;
  fmpq_mpoly_t polynomial;
  fmpq_mpoly_factor_t factors;
  fmpq_mpoly_init(polynomial, ring.context);
  fmpq_mpoly_factor_init(factors, ring.context);
  ring_read(&ring, polynomial, term);
  const bool irreducible = fmpq_mpoly_factor(factors, polynomial, ring.context) &&
                           factors->num == 1 && fmpz_is_one(factors->exp);
  fmpq_mpoly_factor_clear(factors, ring.context);
  fmpq_mpoly_clear(polynomial, ring.context);
  ring_clear(&ring);
  return irreducible;
}

/* In echelon form, each column without a pivot gives one polynomial of the kernel. */
static Exprs read_kernel(Pool *pool, const fmpq_mat_t echelon, slong rank, Exprs monomials) {
  Exprs quantities = {0}, pivots = {0};
  for (size_t column = 0; column < monomials.count && quantities.count < MOST_QUANTITIES;
       column++) {
    const slong row = (slong)pivots.count;
    if (row < rank && !fmpq_is_zero(fmpq_mat_entry(echelon, row, (slong)column))) {
      exprs_include(pool, &pivots, monomials.items[column]);
      continue;
    }
    const Expr *sum = monomials.items[column];
    for (slong i = 0; i < row; i++) {
      const fmpq *weight = fmpq_mat_entry(echelon, i, (slong)column);
      if (!fmpq_is_zero(weight))
        sum = term_difference(pool, sum,
                              term_product(pool, expr_rational(pool, weight), pivots.items[i]));
    }
    if (is_irreducible(pool, sum)) exprs_include(pool, &quantities, term_expand(pool, sum));
  }
  return quantities;
}

static Exprs kernel_of(Pool *pool, Exprs monomials, Exprs changes) {
  Exprs quantities = {0};
  Ring ring;
  if (changes.count == 0 || !ring_init_for(&ring, pool, changes.items, changes.count))
    return quantities;
  fmpq_mat_t matrix;
  fmpq_mat_init(matrix, MOST_ROWS, (slong)monomials.count);
  if (fill(matrix, &ring, changes))
    quantities = read_kernel(pool, matrix, fmpq_mat_rref(matrix, matrix), monomials);
  fmpq_mat_clear(matrix);
  ring_clear(&ring);
  return quantities;
}

Exprs conserved_on_paths(Pool *pool, Paths paths, Set variables) {
  Arena *arena = pool_arena(pool);
  Exprs values = {0}, changes = {0};
  Set varying = variables;
  for (size_t i = 0; i < paths.count; i++) {
    if (paths.items[i].choices) varying = set_union(arena, varying, paths.items[i].choices->free);
    FOR_EACH (cell, paths.items[i].values) {
      varying = set_add(arena, varying, cell->part[0]->part[0]->index);
      exprs_include(pool, &values, cell->part[0]->part[1]);
    }
  }
  const Exprs monomials = monomials_over(pool, variables, values, varying);
  for (size_t i = 0; i < paths.count; i++) {
    for (size_t j = 0; j < monomials.count; j++) {
      const Expr *after = path_applied(pool, paths.items[i], monomials.items[j]);
      ARENA_PUSH(arena, changes, term_difference(pool, after, monomials.items[j]));
    }
  }
  return kernel_of(pool, monomials, changes);
}

Exprs conserved_by_ode(Pool *pool, const Expr *ode, Set variables) {
  Arena *arena = pool_arena(pool);
  Exprs rates = {0}, changes = {0};
  FOR_EACH (cell, ode->part[0]) exprs_include(pool, &rates, cell->part[0]->part[1]);
  const Exprs monomials = monomials_over(pool, set_intersection(arena, variables, ode->may_bind),
                                         rates, set_union(arena, variables, ode->may_bind));
  for (size_t i = 0; i < monomials.count; i++)
    ARENA_PUSH(arena, changes, lie_derivative(pool, monomials.items[i], ode));
  return kernel_of(pool, monomials, changes);
}
