/* The order in which the methods of this folder are tried, and the case splits between them. */
#include "arith/squares/nonlinear.h"

#include "arith/squares/ladder.h"
#include "arith/squares/recentre.h"
#include "arith/squares/simplify.h"
#include "arith/squares/subdivide.h"

#include <flint/fmpq_mpoly_factor.h>
#include <math.h>

enum { MAX_NESTING = 12 };

typedef struct {
  const Constraints *system;
  Ladder ladder;
  int nesting;
} Node;

static bool close_system(Constraints *system, int nesting, Budget *budget);

/* Closes and clears a system that has come from the node's. */
static bool close_branch(const Node *node, Constraints *branch, Budget *budget) {
  const bool closed = close_system(branch, node->nesting + 1, budget);
  constraints_clear(branch);
  return closed;
}

static bool by_identities(Node *node, double most_steps, Budget *budget) {
  for (;;) {
    Constraints taught = constraints_copy(node->system, NULL);
    const IdentityResult result = ladder_climb(&node->ladder, &taught, most_steps, budget);
    if (result != IDENTITY_TEACHES) {
      constraints_clear(&taught);
      return result == IDENTITY_CLOSES;
    }
    Budget share = budget_share(budget, 0.8);
    const bool closed = close_branch(node, &taught, &share);
    budget_return(budget, &share);
    if (closed) return true;
    goal_reset(node->system->goal);
  }
}

/* Whether the polynomial is zero, and if `by_sign` also which sign it has if it is not. */
static bool by_cases(const Node *node, const fmpq_mpoly_t polynomial, bool by_sign,
                     Budget *budget) {
  Constraints cases[3] = {constraints_copy(node->system, NULL)};
  cases[1] =
      constraints_split(&cases[0], polynomial, by_sign ? RELATION_NONNEGATIVE : RELATION_ZERO);
  if (by_sign) {
    cases[2] = cases[0];
    cases[0] = constraints_split(&cases[2], polynomial, RELATION_POSITIVE);
  }
  bool closed = true;
  for (size_t i = by_sign ? 3 : 2; i-- > 0;) {
    closed = closed && close_branch(node, &cases[i], budget);
    constraints_clear(&cases[i]);
  }
  if (!closed) goal_reset(node->system->goal);
  return closed;
}

/* Splits on the shortest factor of a fact of the core, which each case then cancels. */
static bool by_factors(const Node *node, bool only_powers, Budget *budget) {
  const Constraints *core = &node->ladder.parts[PART_CORE];
  const fmpq_mpoly_ctx_struct *context = core->ring->context;
  fmpq_mpoly_factor_t factors;
  fmpq_mpoly_factor_init(factors, context);
  slong best = -1;
  for (size_t i = 0; best < 0 && i < core->facts.count; i++) {
    const Constraint *fact = &core->facts.items[i];
    const double length = (double)fmpq_mpoly_length(fact->polynomial, context);
    if (constraint_degree(core, fact) < 2 || !budget_spend(budget, 10 + 5 * length) ||
        !(only_powers ? fmpq_mpoly_factor_squarefree : fmpq_mpoly_factor)(factors, fact->polynomial,
                                                                          context))
      continue;
    for (slong j = 0; j < factors->num; j++) {
      const bool power = fmpz_cmp_ui(factors->exp + j, 1) > 0;
      if ((power || (!only_powers && factors->num > 1)) &&
          (best < 0 || factors->poly[j].zpoly->length < factors->poly[best].zpoly->length))
        best = j;
    }
    if (best >= 0 && factors->num == 1 && fmpz_equal_ui(factors->exp, 2) &&
        fact->relation == RELATION_POSITIVE)
      fmpz_one(factors->exp);
  }
  const bool closed =
      best >= 0 && by_cases(node, factors->poly + best, fmpz_is_one(factors->exp + best), budget);
  fmpq_mpoly_factor_clear(factors, context);
  return closed;
}

static size_t count_variables(const Constraints *system) {
  slong *degrees = constraints_degrees(system);
  size_t count = 0;
  for (size_t i = 0; i < system->ring->count; i++) count += degrees[i] > 0;
  free(degrees);
  return count;
}

typedef enum { BY_POWERS, BY_FACTORS, BY_ROOTS, BY_IDENTITIES, BY_BOXES } Method;

typedef struct {
  Method method;
  double share;      /* of the steps that are left */
  double most_steps; /* of one identity, or of a subdivision */
} Stage;

static const Stage STAGES[] = {
    {BY_POWERS, 0.6, 0},  {BY_ROOTS, 0.6, 0},      {BY_IDENTITIES, 0.8, 2e4},
    {BY_BOXES, 0.3, 1e4}, {BY_FACTORS, 0.5, 0},    {BY_IDENTITIES, 0.8, 1e6},
    {BY_BOXES, 0.3, 1e6}, {BY_IDENTITIES, 1, 1e9},
};

static bool run_stage(Node *node, const Stage *stage, Budget *budget) {
  const Constraints *neighbours = &node->ladder.parts[PART_NEIGHBOURS];
  switch (stage->method) {
  case BY_POWERS: return by_factors(node, true, budget);
  case BY_FACTORS: return by_factors(node, false, budget);
  case BY_ROOTS:
    return count_variables(neighbours) == 1 &&
           (by_factors(node, false, budget) || subdivide(neighbours, budget));
  case BY_IDENTITIES: return by_identities(node, stage->most_steps, budget);
  default: return subdivide(neighbours, budget);
  }
}

static bool run_stages(Node *node, Budget *budget) {
  bool closed = false;
  for (const Stage *stage = STAGES; !closed && stage < STAGES + COUNT_OF(STAGES); stage++) {
    const double most = stage->method == BY_BOXES ? stage->most_steps / budget->steps : 1;
    Budget share = budget_share(budget, fmin(stage->share, fmax(most, 0)));
    closed = run_stage(node, stage, &share);
    budget_return(budget, &share);
  }
  return closed;
}

static bool close_system(Constraints *system, int nesting, Budget *budget) {
  if (constraints_simplify(system, budget)) return true;
  if (nesting > MAX_NESTING || system->facts.count == 0 || !budget_spend(budget, 100)) return false;
  Survey survey = survey_system(system, budget);
  bool closed = false;
  if (!survey.solvable) {
    Node node = {.system = system, .nesting = nesting};
    ladder_init(&node.ladder, system, &survey);
    closed = run_stages(&node, budget);
    ladder_clear(&node.ladder);
  } else if (count_variables(system) == 1) {
    /* Floating point cannot tell a root from a bound that is very near it. */
    closed = subdivide(system, budget);
  }
  survey_clear(&survey, system->ring);
  return closed;
}

bool nonlinear_close(const Search *search, Goal *goal, const Label *comparisons, size_t count,
                     Effort effort) {
  Pool *pool = goal_pool(goal);
  Set atoms = NULL;
  for (size_t i = 0; i < 2 * count; i++) {
    Set own;
    if (term_atoms(pool, goal_expr(goal, comparisons[i / 2])->part[i % 2], &own))
      atoms = set_union(pool_arena(pool), atoms, own);
  }
  Ring ring;
  ring_init(&ring, pool, atoms);
  Constraints system = {&ring, witness_new(pool), goal, {0}};
  for (size_t i = 0; i < count; i++) constraints_read(&system, comparisons[i]);
  recentre(&system, &ring);
  Budget budget = budget_for(search, effort);
  const bool closed = close_system(&system, 0, &budget) && !goal_first_open(goal);
  if (!closed) goal_reset(goal);
  constraints_clear(&system);
  ring_clear(&ring);
  return closed;
}
