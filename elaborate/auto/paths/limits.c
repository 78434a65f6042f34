/* The limits that keep an exploration small. */
#include "auto/paths/limits.h"

enum { MOST_MONOMIALS = 150, MOST_DEGREE = 24, MOST_BITS = 2000 };

static bool is_small(Pool *pool, const Expr *term) {
  Ring ring;
  if (term->depth > MOST_MONOMIALS || !ring_init_for(&ring, pool, &term, 1)) return false;
  fmpq_mpoly_t polynomial;
  fmpq_mpoly_init(polynomial, ring.context);
  ring_read(&ring, polynomial, term);
  const bool small = fmpq_mpoly_length(polynomial, ring.context) <= MOST_MONOMIALS &&
                     fmpq_mpoly_total_degree_si(polynomial, ring.context) <= MOST_DEGREE &&
                     fmpq_height_bits(polynomial->content) <= MOST_BITS &&
                     labs(fmpz_mpoly_max_bits(polynomial->zpoly)) <= MOST_BITS;
  fmpq_mpoly_clear(polynomial, ring.context);
  ring_clear(&ring);
  return small;
}

bool explorer_leave_out(Explorer *explorer) {
  explorer->incomplete = true;
  return false;
}

bool explorer_spend(Explorer *explorer, size_t steps) {
  explorer->steps -= steps < explorer->steps ? steps : explorer->steps;
  if (explorer->search && search_expired(explorer->search)) explorer->steps = 0;
  return explorer->steps > 0 || explorer_leave_out(explorer);
}

bool explorer_assign(Explorer *explorer, Path *path, const Expr *variable, const Expr *value) {
  *path = path_with_value(explorer->pool, *path, variable, value);
  return explorer_spend(explorer, 1) &&
         (is_small(explorer->pool, value) || explorer_leave_out(explorer));
}

Paths explorer_thin(Explorer *explorer, Paths paths) {
  if (paths.count <= explorer->width) return paths;
  for (size_t i = 1; i < explorer->width; i++)
    paths.items[i] = paths.items[i * (paths.count - 1) / (explorer->width - 1)];
  paths.count = explorer->width;
  explorer_leave_out(explorer);
  return paths;
}
