/* Guessing the cofactor of a Darboux invariant. */
#include "auto/ode/cofactor.h"

#include "logic/polynomial.h"

const Expr *cofactor_by_division(Pool *pool, const Expr *p, const Expr *rate, bool *exact) {
  Ring ring;
  *exact = false;
  if (!ring_init_for(&ring, pool, (const Expr *[]){p, rate}, 2)) return NULL;
  fmpq_mpoly_t divisor, dividend, quotient, remainder;
  fmpq_mpoly_struct *const all[] = {divisor, dividend, quotient, remainder};
  for (size_t i = 0; i < COUNT_OF(all); i++) fmpq_mpoly_init(all[i], ring.context);
  const Expr *cofactor = NULL;
  if (ring_read(&ring, divisor, p) && ring_read(&ring, dividend, rate) &&
      !fmpq_mpoly_is_zero(divisor, ring.context)) {
    fmpq_mpoly_divrem(quotient, remainder, dividend, divisor, ring.context);
    *exact = fmpq_mpoly_is_zero(remainder, ring.context);
    cofactor = ring_term(&ring, quotient);
  }
  for (size_t i = 0; i < COUNT_OF(all); i++) fmpq_mpoly_clear(all[i], ring.context);
  ring_clear(&ring);
  return cofactor;
}
