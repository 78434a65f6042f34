/* Solving a sum-of-squares program: a semidefinite program, then either rounding or, if its
   solution is singular, a smaller basis and the same again. */
#include "arith/squares/face.h"
#include "arith/squares/gram.h"
#include "arith/squares/program.h"
#include "arith/squares/rational.h"

#include <math.h>

enum { MAX_ROUNDS = 10, FLOATING_PLACES = 40 };

typedef struct {
  SosProgram *program;
  Budget *budget;
  bool has_known;
  Equations equations;
  Pivots pivots;
  SdpSolution solution;
  fmpq *values; /* by column */
} Round;

typedef enum { ROUND_FAILED, ROUND_SOLVED, ROUND_REDUCED } RoundResult;

/* Scales the basis by a power of two, so that its terms in the identities are of about unit size.
 */
static void balance(const Ring *ring, Unknown *unknown) {
  double largest = 0;
  for (size_t i = 0; i < unknown->uses.count; i++)
    largest = fmax(largest, polynomial_height(ring, unknown->uses.items[i].images.items));
  if (largest == 0 || !isfinite(largest)) return;
  const int exponent = -(int)lround(log2(largest) / 2);
  for (size_t i = 0; i < unknown->basis.count; i++)
    polynomial_shift(unknown->basis.items + i, exponent);
}

static bool round_to(Round *round, int places) {
  SosProgram *program = round->program;
  const size_t count = program->unknowns.count;
  Gram *grams = allocate(count, sizeof *grams);
  bool exact = true;
  for (size_t i = 0; i < count; i++) {
    grams[i] = (Gram){.size = (slong)round->equations.sizes[i],
                      .entries = round->values + program->unknowns.items[i].first_column};
    exact =
        gram_round(grams + i, round->solution.matrices[i], round->solution.margin, places) && exact;
  }
  exact = exact && pivots_solve(&round->pivots, round->values) &&
          rows_hold(&round->equations.rows, round->values);
  for (size_t i = 0; i < count; i++) {
    Unknown *unknown = &program->unknowns.items[i];
    squares_clear(&unknown->squares, program->ring);
    exact = exact && gram_decompose(grams + i, program->ring, &unknown->basis, &unknown->squares);
    gram_clear(grams + i);
  }
  free(grams);
  return exact;
}

/* As coarsely as will do, for the shortest numbers. */
static bool round_exactly(Round *round) {
  static const int MORE_PLACES[] = {1, 5, 9, 14, 22};
  const double dense = (double)(round->pivots.rows.count - round->pivots.triangular);
  const double steps = 20 + 2 * (double)round->equations.columns + pow(dense, 3) / 50;
  const int places = (int)ceil(-log2(round->solution.margin));
  for (size_t i = 0; i < COUNT_OF(MORE_PLACES) && budget_spend(round->budget, steps); i++)
    if (round_to(round, places + MORE_PLACES[i])) return true;
  return false;
}

static bool take_floating(Round *round) {
  static const double LEAST_SCALE = 1e-5;
  const Equations *equations = &round->equations;
  if (round->has_known && round->solution.matrices[0][0] < LEAST_SCALE) return false;
  for (size_t i = equations->free_columns; i < equations->columns; i++) {
    const Place place = equations->places[i];
    const double *matrix = round->solution.matrices[place.block];
    rational_round(round->values + i,
                   matrix[place.row * equations->sizes[place.block] + place.column],
                   FLOATING_PLACES);
  }
  return true;
}

/* Divides by unknown 0, so that the known parts are as they were given. */
static void store_values(Round *round) {
  SosProgram *program = round->program;
  const fmpq_mpoly_ctx_struct *context = program->ring->context;
  const Equations *equations = &round->equations;
  rows_substitute(&equations->definitions, round->values);
  fmpq_mpoly_t term;
  fmpq_mpoly_init(term, context);
  for (size_t i = 0; i < equations->columns; i++) {
    const Place place = equations->places[i];
    Unknown *unknown = &program->unknowns.items[place.block];
    if (fmpq_is_zero(round->values + i)) continue;
    fmpq_mpoly_scalar_mul_fmpq(term, unknown->basis.items + place.row, round->values + i, context);
    if (!unknown->is_free) fmpq_mpoly_mul(term, term, unknown->basis.items + place.column, context);
    if (place.row != place.column) polynomial_shift(term, 1);
    fmpq_mpoly_add(unknown->value, unknown->value, term, context);
  }
  fmpq_mpoly_set(term, program->unknowns.items[0].value, context);
  for (size_t i = 0; round->has_known && i < program->unknowns.count; i++) {
    Unknown *unknown = &program->unknowns.items[i];
    fmpq_mpoly_scalar_div_fmpq(unknown->value, unknown->value, term->content, context);
    for (size_t j = 0; j < unknown->squares.weights.count; j++)
      fmpq_div(unknown->squares.weights.items + j, unknown->squares.weights.items + j,
               term->content);
  }
  fmpq_mpoly_clear(term, context);
}

/* Dropping members is the surer step, and leaves the kernels that remain more accurate. */
static bool reduce_bases(Round *round) {
  const SosProgram *program = round->program;
  double *const *matrices = round->solution.matrices;
  const double error = round->solution.error;
  bool dropped = false;
  for (size_t i = 0; i < program->unknowns.count; i++)
    if (matrices[i])
      dropped |=
          face_drop_members(program->ring, &program->unknowns.items[i].basis, matrices[i], error);
  if (dropped) return true;
  for (size_t i = 0; i < program->unknowns.count; i++)
    if (matrices[i])
      dropped |= face_drop_kernel(program->ring, &program->unknowns.items[i].basis, matrices[i],
                                  error, round->budget);
  return dropped;
}

static SdpStatus solve_numerically(Round *round, Arena *arena) {
  Equations *equations = &round->equations;
  if (!equations_init(equations, round->program, round->budget)) return SDP_TOO_COSTLY;
  if (equations->columns == equations->free_columns || (round->has_known && !equations->sizes[0]))
    return SDP_INFEASIBLE;
  if (!pivots_choose(&round->pivots, &equations->rows, equations->columns, round->budget))
    return SDP_TOO_COSTLY;
  if (round->pivots.rows.count == equations->columns - equations->free_columns)
    return SDP_INFEASIBLE;
  const Sdp sdp = {equations->sizes, round->program->unknowns.count, equations->places,
                   round->pivots.rows.items, round->pivots.rows.count};
  return sdp_solve(&sdp, arena, round->budget, &round->solution);
}

static RoundResult use_solution(Round *round, SosPrecision precision) {
  const slong columns = (slong)round->equations.columns;
  round->values = _fmpq_vec_init(columns);
  const bool inside = round->solution.margin > fmax(3 * round->solution.error, 1e-10);
  const bool solved =
      precision == SOS_FLOATING ? take_floating(round) : inside && round_exactly(round);
  if (solved) store_values(round);
  _fmpq_vec_clear(round->values, columns);
  if (solved) return ROUND_SOLVED;
  round->program->failure = SOS_UNCLEAR;
  return reduce_bases(round) ? ROUND_REDUCED : ROUND_FAILED;
}

bool sos_solve(SosProgram *program, SosPrecision precision, Budget *budget) {
  const bool has_known = program->unknowns.items[0].basis.count > 0;
  for (size_t i = 0; i < program->unknowns.count; i++)
    if (!program->unknowns.items[i].is_free) balance(program->ring, &program->unknowns.items[i]);
  RoundResult result = ROUND_REDUCED;
  for (int i = 0; i < MAX_ROUNDS && result == ROUND_REDUCED; i++) {
    Arena arena = {0};
    Round round = {.program = program, .budget = budget, .has_known = has_known};
    const SdpStatus status = solve_numerically(&round, &arena);
    if (status == SDP_TOO_COSTLY) program->failure = SOS_TOO_COSTLY;
    result = status == SDP_SOLVED ? use_solution(&round, precision) : ROUND_FAILED;
    pivots_clear(&round.pivots);
    equations_clear(&round.equations);
    arena_release(&arena);
  }
  return result == ROUND_SOLVED;
}
