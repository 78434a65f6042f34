/* Damped Gauss-Newton descent on how far the literals are from holding. Of a disjunction, the part
   that is nearest counts. Inequalities aim at a margin, which shrinks when it cannot be had. */
#include "arith/refute/descent.h"

#include "arith/squares/lapack.h"

#include <math.h>
#include <string.h>

static const double FIRST_MARGIN = 0.05, LAST_MARGIN = 1e-9, MARGIN_SHRINKS_BY = 0.01;
static const double ROUNDING = 4e-15; /* relative to a node's size */
static const double FARTHEST = 1e9;

typedef struct Workspace {
  Arena arena;
  double margin, damping;
  double *weights, *gradients; /* by literal */
  bool *chosen, *active;
  double *costs; /* by clause */
  bool *reached;
  double *matrix, *step, *trial;
} Workspace;

Descent descent_new(Landscape *landscape) {
  Workspace *space = allocate(1, sizeof *space);
  Arena *arena = &space->arena;
  const size_t dimension = landscape->dimension + 1;
  const size_t literals = landscape->literals.count + 1;
  space->weights = arena_allocate(arena, literals, sizeof(double));
  space->gradients = arena_allocate(arena, literals * dimension, sizeof(double));
  space->chosen = arena_allocate(arena, literals, sizeof(bool));
  space->active = arena_allocate(arena, literals, sizeof(bool));
  space->costs = arena_allocate(arena, landscape->clauses.count + 1, sizeof(double));
  space->reached = arena_allocate(arena, landscape->clauses.count + 1, sizeof(bool));
  space->matrix = arena_allocate(arena, dimension * dimension, sizeof(double));
  space->step = arena_allocate(arena, dimension, sizeof(double));
  space->trial = arena_allocate(arena, dimension, sizeof(double));
  return (Descent){.landscape = landscape,
                   .point = arena_allocate(arena, dimension, sizeof(double)),
                   .fixed = arena_allocate(arena, dimension, sizeof(bool)),
                   .ignored = arena_allocate(arena, landscape->demands.count + 1, sizeof(bool)),
                   .workspace = space};
}

void descent_free(Descent *descent) {
  arena_release(&descent->workspace->arena);
  free(descent->workspace);
}

void descent_restart(Descent *descent, uint32_t number) {
  static const double SMALL[] = {0, 1, -1, 1, 2, 0, 0.5, -2, 3, 1};
  static const double SCALES[] = {2, 1, 5, 2, 0.3, 30, 1, 1000};
  for (size_t i = 0; i < descent->landscape->dimension; i++) {
    const uint64_t random = hash_mix(hash_mix(number, i + 1), number) >> 11;
    const double uniform = (double)(random % 2000001) / 1e6 - 1;
    double value =
        SCALES[number / 3 % COUNT_OF(SCALES)] * (number % 6 == 5 ? fabs(uniform) : uniform);
    if (number % 3 == 0) value = SMALL[random % COUNT_OF(SMALL)];
    descent->point[i] = number < 2 ? number : value;
    descent->fixed[i] = false;
  }
}

static double dot(const double *a, const double *b, size_t length) {
  double sum = 0;
  for (size_t i = 0; i < length; i++) sum += a[i] * b[i];
  return sum;
}

static const Node *node_of(const Descent *descent, size_t literal) {
  return &descent->landscape->nodes.items[descent->landscape->literals.items[literal].node];
}

static Need need_of(const Descent *descent, size_t literal) {
  return descent->landscape->literals.items[literal].need;
}

static double *gradient_of(const Descent *descent, size_t literal) {
  return descent->workspace->gradients + literal * descent->landscape->dimension;
}

/* What the literal's value is multiplied by so that more is better, in units of distance. */
static double scale_of(const Descent *descent, size_t literal) {
  const bool flipped =
      need_of(descent, literal) == NEED_NONZERO && node_of(descent, literal)->value < 0;
  return flipped ? -descent->workspace->weights[literal] : descent->workspace->weights[literal];
}

/* Negative, or for an equation not zero, if the literal falls short of its aim. */
static double surplus_of(const Descent *descent, size_t literal) {
  const double margin = need_of(descent, literal) >= NEED_POSITIVE ? descent->workspace->margin : 0;
  return scale_of(descent, literal) * node_of(descent, literal)->value - margin;
}

static double literal_cost(const Descent *descent, size_t literal) {
  const double surplus = surplus_of(descent, literal);
  if (!isfinite(surplus)) return INFINITY;
  return surplus < 0 || need_of(descent, literal) == NEED_ZERO ? surplus * surplus : 0;
}

/* Adds up the costs at the landscape's point. */
static double total_cost(const Descent *descent) {
  const Landscape *landscape = descent->landscape;
  double *costs = descent->workspace->costs;
  for (size_t i = 0; i < landscape->clauses.count; i++) {
    const size_t *part = landscape->clauses.items[i].part;
    switch (landscape->clauses.items[i].kind) {
    case EXPR_TRUE: costs[i] = 0; break;
    case EXPR_FALSE: costs[i] = INFINITY; break;
    case EXPR_AND: costs[i] = costs[part[0]] + costs[part[1]]; break;
    case EXPR_OR: costs[i] = fmin(costs[part[0]], costs[part[1]]); break;
    default: costs[i] = literal_cost(descent, part[0]);
    }
  }
  double total = 0;
  for (size_t i = 0; i < landscape->demands.count; i++)
    if (!descent->ignored[i]) total += costs[landscape->demands.items[i]];
  return total;
}

/* Finds the literals that the last total came from, and their gradients. */
static void choose_literals(Descent *descent) {
  Landscape *landscape = descent->landscape;
  Workspace *space = descent->workspace;
  memset(space->reached, 0, landscape->clauses.count * sizeof(bool));
  for (size_t i = 0; i < landscape->demands.count; i++)
    if (!descent->ignored[i]) space->reached[landscape->demands.items[i]] = true;
  for (size_t i = landscape->clauses.count; i-- > 0;) {
    const Clause *clause = &landscape->clauses.items[i];
    const size_t *part = clause->part;
    if (clause->kind == EXPR_EQUAL) space->chosen[part[0]] = space->reached[i];
    if (!space->reached[i]) continue;
    if (clause->kind == EXPR_AND) space->reached[part[0]] = space->reached[part[1]] = true;
    if (clause->kind == EXPR_OR)
      space->reached[part[space->costs[part[1]] < space->costs[part[0]]]] = true;
    if (clause->kind == EXPR_EQUAL)
      landscape_gradient(landscape, landscape->literals.items[part[0]].node,
                         gradient_of(descent, part[0]));
  }
}

static double steepness(const Descent *descent, size_t literal) {
  const double *gradient = gradient_of(descent, literal);
  return sqrt(dot(gradient, gradient, descent->landscape->dimension));
}

static double reach_of(const Descent *descent) {
  return 1 + sqrt(dot(descent->point, descent->point, descent->landscape->dimension));
}

static void choose_weights(Descent *descent) {
  Landscape *landscape = descent->landscape;
  const double reach = reach_of(descent);
  for (size_t i = 0; i < landscape->literals.count; i++) {
    landscape_gradient(landscape, landscape->literals.items[i].node, gradient_of(descent, i));
    const double scale = steepness(descent, i) + 0.1 * node_of(descent, i)->size / reach;
    descent->workspace->weights[i] = scale > 1e-30 && isfinite(scale) ? 1 / scale : 1;
  }
}

/* Distances, to first order. */
typedef struct {
  double room;   /* by which the least safe strict literal holds */
  double excess; /* by which the worst of the others fails, beyond its rounding error */
  double doubt;  /* by which it may fail, with that error */
} Distances;

static bool measure(const Descent *descent, Distances *distances) {
  *distances = (Distances){.room = 1};
  for (size_t i = 0; i < descent->landscape->literals.count; i++) {
    if (!descent->workspace->chosen[i]) continue;
    const Node *node = node_of(descent, i);
    const Need need = need_of(descent, i);
    const double value = need == NEED_ZERO      ? -fabs(node->value)
                         : need == NEED_NONZERO ? fabs(node->value)
                                                : node->value;
    const double error = ROUNDING * node->size;
    const double slope = steepness(descent, i);
    if (need >= NEED_POSITIVE && value <= error) return false;
    if (need >= NEED_POSITIVE) distances->room = fmin(distances->room, value / slope);
    if (value < -error) distances->excess = fmax(distances->excess, -value / slope);
    if (value < error) distances->doubt = fmax(distances->doubt, (error - value) / slope);
  }
  return true;
}

static Fit judge(const Descent *descent) {
  Distances to;
  if (!isfinite(descent->misfit) || !measure(descent, &to)) return FIT_NONE;
  /* Where boundaries touch, a point can fail by far less than it is away from any solution. */
  if (to.doubt <= fmin(1e-13 * reach_of(descent), 0.1 * pow(to.room, 4))) return FIT_CLEAR;
  return to.excess <= fmin(1e-14, 1e-6 * to.room) ? FIT_NEAR : FIT_NONE;
}

/* The damped least-squares step for the active literals. */
static bool solve_step(Descent *descent) {
  Workspace *space = descent->workspace;
  const size_t dimension = descent->landscape->dimension;
  memset(space->matrix, 0, dimension * dimension * sizeof(double));
  memset(space->step, 0, dimension * sizeof(double));
  for (size_t literal = 0; literal < descent->landscape->literals.count; literal++) {
    if (!space->active[literal]) continue;
    const double *gradient = gradient_of(descent, literal);
    const double scale = scale_of(descent, literal);
    for (size_t i = 0; i < dimension; i++) {
      if (gradient[i] == 0 || descent->fixed[i]) continue;
      space->step[i] -= scale * gradient[i] * surplus_of(descent, literal);
      for (size_t j = i; j < dimension; j++)
        if (!descent->fixed[j])
          space->matrix[i * dimension + j] += scale * scale * gradient[i] * gradient[j];
    }
  }
  double largest = 1e-200;
  for (size_t i = 0; i < dimension; i++) largest = fmax(largest, space->matrix[i * dimension + i]);
  for (size_t i = 0; i < dimension; i++)
    space->matrix[i * dimension + i] += space->damping * largest;
  descent->landscape->steps += 0.6 + (double)(dimension * dimension * (dimension + 60)) / 5000;
  return solve_positive_definite(space->matrix, space->step, dimension);
}

/* A literal that holds becomes active only if the step would break it. */
static bool find_step(Descent *descent) {
  enum { ROUNDS = 4 };
  Workspace *space = descent->workspace;
  const Landscape *landscape = descent->landscape;
  for (size_t i = 0; i < landscape->literals.count; i++)
    space->active[i] =
        space->chosen[i] && (need_of(descent, i) == NEED_ZERO || surplus_of(descent, i) < 0);
  bool grown = true;
  for (int round = 0; grown && round < ROUNDS; round++) {
    if (!solve_step(descent)) return false;
    grown = false;
    for (size_t i = 0; i < landscape->literals.count; i++) {
      if (!space->chosen[i] || space->active[i]) continue;
      const double change = dot(gradient_of(descent, i), space->step, landscape->dimension);
      if (surplus_of(descent, i) + scale_of(descent, i) * change < 0)
        grown = space->active[i] = true;
    }
  }
  return true;
}

/* Tries the step and shorter ones, and takes the first that lowers the cost. */
static bool take_step(Descent *descent) {
  enum { TRIES = 5 };
  Workspace *space = descent->workspace;
  const size_t dimension = descent->landscape->dimension;
  double length = 1;
  for (int i = 0; i < TRIES; i++) {
    for (size_t j = 0; j < dimension; j++)
      space->trial[j] = descent->point[j] + length * space->step[j];
    landscape_move(descent->landscape, space->trial);
    if (total_cost(descent) < descent->misfit &&
        dot(space->trial, space->trial, dimension) < FARTHEST * FARTHEST) {
      memcpy(descent->point, space->trial, dimension * sizeof(double));
      space->damping = i == 0 ? fmax(space->damping / 30, 1e-13) : fmin(space->damping * 5, 1);
      return true;
    }
    length /= 4;
  }
  space->damping = fmin(space->damping * 1000, 1);
  landscape_move(descent->landscape, descent->point);
  return false;
}

static Fit survey(Descent *descent) {
  descent->misfit = total_cost(descent);
  choose_literals(descent);
  return judge(descent);
}

Fit descend(Descent *descent, int moves) {
  enum { PATIENCE = 2 };
  Workspace *space = descent->workspace;
  space->margin = FIRST_MARGIN;
  space->damping = 1e-6;
  landscape_move(descent->landscape, descent->point);
  choose_weights(descent);
  Fit fit = survey(descent);
  for (int stalls = 0; fit == FIT_NONE && moves > 0 && isfinite(descent->misfit); moves--) {
    const double before = descent->misfit;
    if (!find_step(descent)) break;
    take_step(descent);
    fit = survey(descent);
    stalls = descent->misfit > 0.9 * before ? stalls + 1 : 0;
    if (fit != FIT_NONE || stalls < PATIENCE) continue;
    /* If the margin cannot account for the misfit, this is a local minimum. */
    const double explained = 4 * space->margin * space->margin;
    if (space->margin < LAST_MARGIN || descent->misfit > explained) break;
    space->margin *= MARGIN_SHRINKS_BY;
    stalls = 0;
    fit = survey(descent);
  }
  return fit;
}

double descent_misfit_of(const Descent *descent, size_t demand) {
  return descent->workspace->costs[descent->landscape->demands.items[demand]];
}

bool descent_is_tight(const Descent *descent, size_t literal) {
  const Node *node = node_of(descent, literal);
  return descent->workspace->chosen[literal] && need_of(descent, literal) < NEED_POSITIVE &&
         fabs(node->value) <= 1e-9 * (node->size + steepness(descent, literal));
}
