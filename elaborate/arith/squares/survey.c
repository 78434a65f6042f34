/* Surveying a system by descents. The core is grown, by a fact that its present solution breaks,
   until it has no solution, and then thinned. */
#include "arith/squares/survey.h"

#include "arith/refute/counterexample.h"
#include "arith/refute/descent.h"

#include <math.h>
#include <string.h>

enum { MOVES = 40 };

typedef struct {
  const Constraints *system;
  Ring ring; /* with a plain variable in place of each atom */
  Exprs variables, formulas;
  Descent descent;
  double *nearest, least_misfit;
  uint32_t starts;
} Surveyor;

static const Expr *formula_of(const Surveyor *surveyor, const Constraint *fact, bool weakened) {
  Pool *pool = surveyor->ring.pool;
  const bool strict = fact->relation == RELATION_POSITIVE && !weakened;
  const ExprKind kind = fact->relation == RELATION_ZERO ? EXPR_EQUAL
                        : strict                        ? EXPR_GREATER
                                                        : EXPR_GREATER_EQUAL;
  return expr_make(pool, kind, ring_term(&surveyor->ring, fact->polynomial), expr_integer(pool, 0));
}

/* From the present point and then from others, on the facts that are not ignored. */
static bool find_solution(Surveyor *surveyor) {
  Descent *descent = &surveyor->descent;
  surveyor->least_misfit = INFINITY;
  for (uint32_t start = 0; start < surveyor->starts; start++) {
    if (start > 0) descent_restart(descent, start);
    if (descend(descent, MOVES) == FIT_CLEAR) return true;
    if (descent->misfit >= surveyor->least_misfit) continue;
    surveyor->least_misfit = descent->misfit;
    memcpy(surveyor->nearest, descent->point, surveyor->variables.count * sizeof(double));
  }
  return false;
}

/* The ignored fact that the present point is farthest from meeting, or the number of facts. */
static size_t most_broken(const Surveyor *surveyor) {
  const Descent *descent = &surveyor->descent;
  const size_t count = surveyor->formulas.count;
  size_t worst = count;
  for (size_t i = 0; i < count; i++)
    if (descent->ignored[i] &&
        (worst == count || descent_misfit_of(descent, i) > descent_misfit_of(descent, worst)))
      worst = i;
  return worst;
}

static bool find_core(Surveyor *surveyor, Survey *survey) {
  const size_t count = surveyor->formulas.count;
  bool *ignored = surveyor->descent.ignored;
  for (size_t i = 0; i < count; i++) ignored[i] = true;
  descent_restart(&surveyor->descent, 4);
  size_t last = count;
  while (find_solution(surveyor)) {
    last = most_broken(surveyor);
    if (last == count) return false;
    ignored[last] = false;
  }
  const size_t size = surveyor->variables.count * sizeof(double);
  memcpy(survey->nearest, surveyor->nearest, size);
  for (size_t i = 0; i < count; i++) {
    if (ignored[i] || i == last) continue;
    ignored[i] = true;
    memcpy(surveyor->descent.point, survey->nearest, size);
    ignored[i] = !find_solution(surveyor);
    if (ignored[i]) memcpy(survey->nearest, surveyor->nearest, size);
  }
  for (size_t i = 0; i < count; i++) survey->core[i] = !ignored[i];
  return true;
}

static fmpq *find_touching(const Surveyor *surveyor, const bool *core, const Search *search) {
  Pool *pool = surveyor->ring.pool;
  const Expr *formula = expr_true(pool);
  for (size_t i = 0; i < surveyor->formulas.count; i++)
    if (core[i])
      formula = expr_make(pool, EXPR_AND, formula,
                          formula_of(surveyor, &surveyor->system->facts.items[i], true));
  Valuation values;
  if (!solution_find(search, pool, formula, EFFORT_QUICK, NULL, &values)) return NULL;
  const slong width = (slong)ring_width(&surveyor->ring);
  fmpq *point = _fmpq_vec_init(width);
  bool rational = true;
  for (size_t i = 0; i < values.count; i++)
    for (size_t j = 0; j < surveyor->variables.count; j++)
      if (surveyor->variables.items[j] == values.items[i].variable)
        rational = rational && fmpq_set_str(point + j, values.items[i].value, 10) == 0;
  if (!rational) _fmpq_vec_clear(point, width);
  return rational ? point : NULL;
}

Survey survey_system(const Constraints *system, Budget *budget) {
  static const double STEPS_FOR_A_START = 4000, TOUCHING_MISFIT = 1e-4, STEPS_TO_TOUCH = 500;
  const Ring *ring = system->ring;
  Pool *pool = ring->pool;
  Survey survey = {.core = allocate(system->facts.count + 1, sizeof(bool)),
                   .nearest = allocate(ring_width(ring), sizeof(double))};
  Surveyor surveyor = {system, *ring, .nearest = allocate(ring_width(ring), sizeof(double)),
                       .starts = (uint32_t)fmin(3 + budget->steps / STEPS_FOR_A_START, 9)};
  for (size_t i = 0; i < ring->count; i++)
    PUSH(surveyor.variables, expr_variable(pool, arena_format(pool_arena(pool), "atom%zu", i)));
  surveyor.ring.atoms = surveyor.variables.items;
  for (size_t i = 0; i < system->facts.count; i++)
    PUSH(surveyor.formulas, formula_of(&surveyor, &system->facts.items[i], false));
  Landscape landscape = landscape_of(pool, &surveyor.variables, &surveyor.formulas);
  surveyor.descent = descent_new(&landscape);

  survey.solvable = !find_core(&surveyor, &survey);
  budget->steps -= landscape.steps + (double)landscape.nodes.count;
  if (!survey.solvable) {
    memcpy(surveyor.descent.point, survey.nearest, ring->count * sizeof(double));
    descend(&surveyor.descent, MOVES);
    if (surveyor.descent.misfit < TOUCHING_MISFIT && budget_spend(budget, STEPS_TO_TOUCH))
      survey.touching = find_touching(&surveyor, survey.core, budget->search);
  }
  descent_free(&surveyor.descent);
  landscape_release(&landscape);
  free(surveyor.nearest);
  free(surveyor.formulas.items);
  free(surveyor.variables.items);
  return survey;
}

void survey_clear(Survey *survey, const Ring *ring) {
  if (survey->touching) _fmpq_vec_clear(survey->touching, (slong)ring_width(ring));
  free(survey->nearest);
  free(survey->core);
}
