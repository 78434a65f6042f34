/* Finding points at which a formula holds, by Newton steps towards the comparisons that fail. */
#include "auto/ode/zone.h"

#include "auto/ode/claim.h"
#include "auto/ode/tape.h"
#include "support/map.h"

#include <math.h>
#include <string.h>

enum { MAX_ROWS = 48, MAX_NODES = 4000, MAX_NEWTON_STEPS = 40, MAX_IDLE_STEPS = 7 };

/* As shares of a term's spread: what counts as zero, and what as surely not zero. */
static const double ROUNDING = 1e-13;
static const double MARGIN = 1e-7;
static const double LEAST_MARGIN = 1e-11;
static const double FARTHEST = 1e13;

/* &, |, true, false, or a comparison of the cell `a` with `level`. */
typedef struct {
  ExprKind kind;
  size_t a, b;
  double level;
  bool pressed; /* it failed in the last step, so the next should not undo that step */
} Node;

struct Zone {
  Pool *pool;
  Tape *tape;
  size_t width, root;
  VECTOR(Node) nodes;
  uint64_t draws, branches;
  const double *values, *spreads;
  /* The linear system of one step, with rows of length 1. */
  size_t row_count;
  double *rows, wanted[MAX_ROWS];
};

void points_add(Points *points, const double *point) {
  for (size_t i = 0; i < points->width; i++) PUSH(points->numbers, point[i]);
  points->count++;
}

const double *points_at(const Points *points, size_t i) {
  static const double no_numbers = 0;
  return points->width ? points->numbers.items + i * points->width : &no_numbers;
}

static size_t add_node(Zone *zone, Node node) {
  PUSH(zone->nodes, node);
  return zone->nodes.count - 1;
}

static size_t compile(Zone *zone, const Expr *formula) {
  Node node = {.kind = formula->kind};
  if (zone->nodes.count > MAX_NODES) return add_node(zone, (Node){.kind = EXPR_TRUE});
  if (expr_is_comparison(formula)) {
    const Claim claim = claim_of(zone->pool, formula);
    node = (Node){.kind = claim.relation, .a = tape_add(zone->tape, claim.term)};
  } else if (formula->kind == EXPR_AND || formula->kind == EXPR_OR) {
    node.a = compile(zone, formula->part[0]);
    node.b = compile(zone, formula->part[1]);
  } else if (formula->kind != EXPR_FALSE) {
    node.kind = EXPR_TRUE;
  }
  return add_node(zone, node);
}

Zone *zone_new(Pool *pool, const Expr *formula, Set variables) {
  Zone *zone = allocate(1, sizeof *zone);
  zone->pool = pool;
  zone->tape = tape_new(pool, variables);
  zone->width = tape_width(zone->tape);
  zone->root = compile(zone, formula_normal(pool, formula));
  zone->rows = allocate(MAX_ROWS * zone->width + 1, sizeof *zone->rows);
  return zone;
}

void zone_free(Zone *zone) {
  tape_free(zone->tape);
  free(zone->nodes.items);
  free(zone->rows);
  free(zone);
}

static void evaluate(Zone *zone, const double *point) {
  zone->values = tape_run(zone->tape, point);
  zone->spreads = tape_spreads(zone->tape);
}

static double margin_of(const Zone *zone, const Node *node) {
  return MARGIN * zone->spreads[node->a] + LEAST_MARGIN;
}

static bool holds(const Zone *zone, size_t place) {
  const Node *node = &zone->nodes.items[place];
  if (node->kind == EXPR_AND) return holds(zone, node->a) && holds(zone, node->b);
  if (node->kind == EXPR_OR) return holds(zone, node->a) || holds(zone, node->b);
  const double value = zone->values[node->a] - node->level;
  const double rounding = ROUNDING * zone->spreads[node->a];
  switch (node->kind) {
  case EXPR_EQUAL: return fabs(value) <= rounding && isfinite(value);
  case EXPR_NOT_EQUAL: return fabs(value) > margin_of(zone, node);
  case EXPR_GREATER_EQUAL: return value >= -rounding && isfinite(value);
  case EXPR_GREATER: return value > margin_of(zone, node);
  default: return node->kind == EXPR_TRUE;
  }
}

bool zone_has(Zone *zone, const double *point) {
  evaluate(zone, point);
  return holds(zone, zone->root);
}

static bool fails(const Zone *zone, size_t place, double error) {
  const Node *node = &zone->nodes.items[place];
  if (node->kind == EXPR_AND) return fails(zone, node->a, error) || fails(zone, node->b, error);
  if (node->kind == EXPR_OR) return fails(zone, node->a, error) && fails(zone, node->b, error);
  const double doubt = error * (zone->spreads[node->a] + error);
  switch (node->kind) {
  case EXPR_EQUAL: return fabs(zone->values[node->a]) > doubt;
  case EXPR_GREATER_EQUAL:
  case EXPR_GREATER: return zone->values[node->a] < -doubt;
  default: return node->kind == EXPR_FALSE;
  }
}

bool zone_lacks(Zone *zone, const double *point, double error) {
  evaluate(zone, point);
  return fails(zone, zone->root, error);
}

static void add_row(Zone *zone, size_t cell, double change) {
  if (zone->row_count == MAX_ROWS) return;
  const double *gradient = tape_gradient(zone->tape, cell);
  double length = 0;
  for (size_t i = 0; i < zone->width; i++) length += gradient[i] * gradient[i];
  length = sqrt(length);
  if (!(length > 0) || !isfinite(length) || !isfinite(change)) return;
  double *row = zone->rows + zone->row_count * zone->width;
  for (size_t i = 0; i < zone->width; i++) row[i] = gradient[i] / length;
  zone->wanted[zone->row_count++] = change / length;
}

/* Adds a row for each comparison that has to change, or to stay as it is. */
static void linearize(Zone *zone, size_t place) {
  Node *node = &zone->nodes.items[place];
  if (node->kind == EXPR_AND) {
    linearize(zone, node->a);
    linearize(zone, node->b);
  } else if (node->kind == EXPR_OR) {
    const bool first = holds(zone, node->a) ||
                       (!holds(zone, node->b) && hash_mix(zone->branches, place) >> 32 & 1);
    linearize(zone, first ? node->a : node->b);
  } else if (node->kind != EXPR_TRUE && node->kind != EXPR_FALSE) {
    const double value = zone->values[node->a] - node->level;
    const bool failing = !holds(zone, place);
    const bool strict = node->kind == EXPR_GREATER || node->kind == EXPR_NOT_EQUAL;
    const double aim = strict ? 3 * margin_of(zone, node) + fabs(value) / 16 : 0;
    if (failing || node->pressed || node->kind == EXPR_EQUAL)
      add_row(zone, node->a, failing ? aim - value : 0);
    node->pressed = failing;
  }
}

/* Solves (rows * rows^T) * weights = wanted in place, slightly damped, as rows may be dependent. */
static void solve_rows(Zone *zone) {
  const size_t count = zone->row_count;
  double *weights = zone->wanted;
  double lower[MAX_ROWS][MAX_ROWS];
  for (size_t i = 0; i < count; i++) {
    for (size_t j = 0; j <= i; j++) {
      double sum = i == j ? 1e-9 : 0;
      for (size_t k = 0; k < zone->width; k++)
        sum += zone->rows[i * zone->width + k] * zone->rows[j * zone->width + k];
      for (size_t k = 0; k < j; k++) sum -= lower[i][k] * lower[j][k];
      lower[i][j] = i == j ? sqrt(fmax(sum, 1e-12)) : sum / lower[j][j];
    }
    for (size_t k = 0; k < i; k++) weights[i] -= lower[i][k] * weights[k];
    weights[i] /= lower[i][i];
  }
  for (size_t i = count; i-- > 0;) {
    for (size_t k = i + 1; k < count; k++) weights[i] -= lower[k][i] * weights[k];
    weights[i] /= lower[i][i];
  }
}

static bool take_step(Zone *zone, double *point) {
  solve_rows(zone);
  for (size_t k = 0; k < zone->width; k++) {
    double change = 0;
    for (size_t i = 0; i < zone->row_count; i++)
      change += zone->wanted[i] * zone->rows[i * zone->width + k];
    /* An equation such as x = 0 holds only exactly. */
    point[k] = fabs(point[k] + change) < 1e-8 * fabs(point[k]) ? 0 : point[k] + change;
    if (!(fabs(point[k]) < FARTHEST)) return false;
  }
  return true;
}

bool zone_enter(Zone *zone, double *point) {
  zone->branches = hash_mix(++zone->draws, 0);
  for (size_t i = 0; i < zone->nodes.count; i++) zone->nodes.items[i].pressed = false;
  double nearest = INFINITY;
  for (size_t step = 0, idle = 0; step < MAX_NEWTON_STEPS && idle < MAX_IDLE_STEPS; step++) {
    if (zone_has(zone, point)) return true;
    zone->row_count = 0;
    linearize(zone, zone->root);
    double distance = 0;
    for (size_t i = 0; i < zone->row_count; i++) distance += fabs(zone->wanted[i]);
    if (distance == 0 || !take_step(zone, point)) return false;
    idle = distance < 0.97 * nearest ? 0 : idle + 1;
    nearest = fmin(nearest, distance);
  }
  return false;
}

/* Between -1 and 1. */
static double draw(Zone *zone) {
  return (double)(hash_mix(hash_mix(++zone->draws, 1), 2) >> 11) * 0x1p-52 - 1;
}

bool zone_sample(Zone *zone, size_t tries, double *point) {
  static const double SIZES[] = {2, 0.7, 5, 1.5, 20, 0.2, 3, 200};
  for (size_t try = 0; try < tries; try++) {
    const double size = SIZES[(size_t)((draw(zone) + 1) * 4) % COUNT_OF(SIZES)];
    const bool uneven = try % 3 == 2;
    for (size_t i = 0; i < zone->width; i++)
      point[i] = size * draw(zone) * (uneven ? exp2(4 * draw(zone)) : 1);
    if (zone_enter(zone, point)) return true;
  }
  return false;
}

/* Asks for ever lower values, with a stride that grows on success and shrinks on failure. The
   node `bound` says that the negated term is at least its level. */
static double descend(Zone *zone, size_t bound, const double *start, double stride) {
  enum { MAX_STRIDES = 70 };
  const size_t size = zone->width * sizeof *start;
  double *best = allocate(2 * zone->width + 1, sizeof *best);
  double *trial = best + zone->width;
  Node *node = &zone->nodes.items[bound];
  memcpy(best, start, size);
  double height = tape_run(zone->tape, best)[node->a];
  const double finest = 1e-10 * (stride + fabs(height));
  const double widest = 1e5 * (stride + fabs(height));
  bool failed = false;
  for (size_t i = 0; i < MAX_STRIDES && stride > finest && stride < widest; i++) {
    memcpy(trial, best, size);
    node->level = height + stride;
    if (zone_enter(zone, trial)) {
      memcpy(best, trial, size);
      height = zone->values[node->a];
      stride *= failed ? 1 : 4;
      failed = false;
    } else {
      stride /= 4;
      failed = true;
    }
  }
  free(best);
  return stride < widest ? -height : -INFINITY;
}

double zone_least(Zone *zone, const Expr *term, const Points *starts) {
  enum { DESCENTS = 2 };
  const size_t cell = tape_add(zone->tape, term_negated(zone->pool, term));
  const size_t whole = zone->root;
  const size_t bound = add_node(zone, (Node){.kind = EXPR_GREATER_EQUAL, .a = cell});
  zone->root = add_node(zone, (Node){.kind = EXPR_AND, .a = whole, .b = bound});
  double least = starts->count ? INFINITY : -INFINITY;
  for (size_t share = 0; share < DESCENTS && share < starts->count && least > -INFINITY; share++) {
    size_t best = share;
    double low = INFINITY, high = -INFINITY;
    for (size_t i = share; i < starts->count; i += DESCENTS) {
      const double value = -tape_run(zone->tape, points_at(starts, i))[cell];
      if (value < low) best = i;
      low = fmin(low, value);
      high = fmax(high, value);
    }
    const double stride = (high - low) / 8 + 1e-3 * fabs(low) + 1e-6;
    least = fmin(least, descend(zone, bound, points_at(starts, best), stride));
  }
  zone->root = whole;
  zone->nodes.count = bound;
  return least;
}
