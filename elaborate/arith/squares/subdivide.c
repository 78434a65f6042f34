/* Subdivision. The cuts are planned first, and written as a proof only if the plan works out. */
#include "arith/squares/subdivide.h"

#include "arith/squares/bernstein.h"

enum { MAX_COEFFICIENTS = 4096, MAX_CUTS = 400, MAX_CUTS_OF_SEVERAL = 14, MAX_LINES = 60000 };

/* Either a cut across a variable, followed by the plans for its two sides, or a fact that fails. */
typedef struct {
  bool is_cut;
  size_t index;
} Move;

typedef struct {
  const Constraints *system;
  Budget *budget;
  Range *ranges;
  slong *degrees;
  int *cuts; /* by variable, on the way to the present box */
  int most_cuts;
  double lines;
  VECTOR(Move) plan;
  size_t next; /* of the plan, while it is written */
} Subdivision;

/* Where to cut a range in two. */
static void range_middle(fmpq_t middle, const Range *range) {
  const int below = range->below.line ? fmpq_sgn(range->below.value) : -1;
  const int above = range->above.line ? fmpq_sgn(range->above.value) : 1;
  if (below < 0 && above > 0) {
    fmpq_zero(middle);
  } else if (range->below.line && range->above.line) {
    fmpq_add(middle, range->below.value, range->above.value);
    fmpq_div_2exp(middle, middle, 1);
  } else {
    fmpq_mul_2exp(middle, range->below.line ? range->below.value : range->above.value, 1);
    if (fmpq_is_zero(middle)) fmpq_set_si(middle, range->below.line ? 1 : -1, 1);
  }
}

static void swap_bounds(Bound *a, Bound *b) {
  const Bound first = *a;
  *a = *b;
  *b = first;
}

static bool plan_exclusion(Subdivision *subdivision) {
  const Constraints *system = subdivision->system;
  for (size_t i = 0; i < system->facts.count; i++) {
    const Constraint *fact = &system->facts.items[i];
    const double size = bernstein_size(system, fact);
    const double steps = 2 + 0.15 * size * (double)(2 + constraint_degree(system, fact));
    if (size > MAX_COEFFICIENTS || !budget_spend(subdivision->budget, steps) ||
        !bernstein_excludes(system, fact, subdivision->ranges, NULL))
      continue;
    PUSH(subdivision->plan, (Move){false, i});
    subdivision->lines += size;
    return true;
  }
  return false;
}

static bool plan(Subdivision *subdivision) {
  if (plan_exclusion(subdivision)) return subdivision->lines < MAX_LINES;
  const size_t count = subdivision->system->ring->count;
  int *cuts = subdivision->cuts;
  size_t variable = count;
  for (size_t i = 0; i < count; i++)
    if (subdivision->degrees[i] > 0 && (variable == count || cuts[i] < cuts[variable]))
      variable = i;
  if (variable == count || cuts[variable] >= subdivision->most_cuts ||
      !budget_spend(subdivision->budget, 20))
    return false;
  PUSH(subdivision->plan, (Move){true, variable});
  Range *range = &subdivision->ranges[variable];
  Bound middle = {1, {{0, 1}}}; /* the line only has to be there */
  range_middle(middle.value, range);
  cuts[variable]++;
  bool planned = true;
  for (int side = 0; planned && side < 2; side++) {
    swap_bounds(side ? &range->below : &range->above, &middle);
    planned = plan(subdivision);
    swap_bounds(side ? &range->below : &range->above, &middle);
  }
  cuts[variable]--;
  fmpq_clear(middle.value);
  return planned;
}

static bool write_plan(Subdivision *subdivision, Goal *goal) {
  const Constraints *system = subdivision->system;
  const Move move = subdivision->plan.items[subdivision->next++];
  LineNumber line;
  if (!move.is_cut)
    return bernstein_excludes(system, &system->facts.items[move.index], subdivision->ranges,
                              &line) &&
           constraints_refute(system, goal, line);
  Pool *pool = system->ring->pool;
  Range *range = &subdivision->ranges[move.index];
  Bound middle = {0, {{0, 1}}};
  range_middle(middle.value, range);
  const Premises cut =
      derive_cut(goal, expr_make(pool, EXPR_GREATER, system->ring->atoms[move.index],
                                 expr_rational(pool, middle.value)));
  middle.line = witness_fact(system->witness, cut.added);
  bool written = cut.applied;
  for (int side = 0; written && side < 2; side++) {
    /* The lines of one side are of no use to the other, and would slow down each later check. */
    const size_t lines = system->witness->lines.count;
    swap_bounds(side ? &range->below : &range->above, &middle);
    written = write_plan(subdivision, side ? cut.second : cut.first);
    swap_bounds(side ? &range->below : &range->above, &middle);
    system->witness->lines.count = lines;
  }
  fmpq_clear(middle.value);
  return written;
}

bool subdivide(const Constraints *system, Budget *budget) {
  const Ring *ring = system->ring;
  Subdivision subdivision = {system, budget, constraints_ranges(system),
                             constraints_degrees(system),
                             .cuts = allocate(ring_width(ring), sizeof(int))};
  size_t variables = 0;
  for (size_t i = 0; i < ring->count; i++) variables += subdivision.degrees[i] > 0;
  subdivision.most_cuts = variables == 1 ? MAX_CUTS : MAX_CUTS_OF_SEVERAL;
  const bool closed = plan(&subdivision) && write_plan(&subdivision, system->goal);
  if (!closed) goal_reset(system->goal);
  free(subdivision.plan.items);
  free(subdivision.cuts);
  free(subdivision.degrees);
  ranges_free(subdivision.ranges, ring);
  return closed;
}
