/* States that a system reaches, by Runge-Kutta steps from random starts. */
#include "auto/ode/simulation.h"

#include "auto/ode/claim.h"
#include "auto/ode/tape.h"

#include <math.h>
#include <string.h>

enum { STARTS = 48, RUNS = 20, STEPS = 240, STEPS_PER_STATE = 3, TRIES = 12, SCRATCH_POINTS = 7 };

/* As shares of the size of a state. */
static const double STEP_ERROR = 1e-7;
static const double RUN_ERROR = 3e-5;
static const double TRUSTED = 1e-4;
static const double ESCAPE = 1e4;

typedef struct {
  Tape *tape;
  size_t width, count;
  size_t *slots, *rates; /* cells of the tape, for each equation */
  Zone *domain;
  double *scratch;
} Integrator;

static void advance(const Integrator *integrator, const double *from, double time, double *to) {
  static const double REACH[] = {0.5, 0.5, 1, 0};
  static const double WEIGHT[] = {1.0 / 6, 1.0 / 3, 1.0 / 3, 1.0 / 6};
  const size_t size = integrator->width * sizeof *from;
  double *probe = memcpy(integrator->scratch, from, size);
  memcpy(to, from, size);
  for (size_t stage = 0; stage < COUNT_OF(WEIGHT); stage++) {
    const double *values = tape_run(integrator->tape, probe);
    for (size_t i = 0; i < integrator->count; i++) {
      const size_t slot = integrator->slots[i];
      const double change = time * values[integrator->rates[i]];
      to[slot] += WEIGHT[stage] * change;
      probe[slot] = from[slot] + REACH[stage] * change;
    }
  }
}

static double size_of(const Integrator *integrator, const double *point) {
  double size = 0;
  for (size_t i = 0; i < integrator->count; i++) size += fabs(point[integrator->slots[i]]);
  return size;
}

/* The greatest difference in a variable, as a share of its size. One that is passing through 0 has
 * the size of its last step, from `before`. */
static double discrepancy(const Integrator *integrator, const double *before, const double *a,
                          const double *b) {
  const double floor = 1e-4 * size_of(integrator, a) + 1e-12;
  double worst = 0;
  for (size_t i = 0; i < integrator->count; i++) {
    const size_t slot = integrator->slots[i];
    const double share =
        fabs(a[slot] - b[slot]) / (fabs(a[slot]) + 4 * fabs(a[slot] - before[slot]) + floor);
    if (!(share <= worst)) worst = isnan(share) ? INFINITY : share;
  }
  return worst;
}

/* A shadow takes steps of twice the length. Once it strays, the run is no longer to be trusted. */
static void run(const Integrator *integrator, const double *start, Points *states) {
  const size_t width = integrator->width;
  const size_t size = width * sizeof *start;
  double *state = memcpy(integrator->scratch + width, start, size);
  double *shadow = memcpy(state + width, start, size);
  double *coarse = shadow + width, *middle = coarse + width, *fine = middle + width;
  const double farthest = ESCAPE * (1 + size_of(integrator, start));
  double time = 1e-3, longest = 1e6;
  for (size_t step = 0; step < STEPS && time > 1e-12; step++) {
    advance(integrator, state, time, coarse);
    advance(integrator, state, time / 2, middle);
    advance(integrator, middle, time / 2, fine);
    const double error = discrepancy(integrator, state, fine, coarse);
    const bool inside = !zone_lacks(integrator->domain, middle, 1e-6) &&
                        !zone_lacks(integrator->domain, fine, 1e-6);
    if (error > STEP_ERROR || !inside) {
      time /= 3;
      if (error <= STEP_ERROR) longest = time;
      continue;
    }
    advance(integrator, shadow, time, coarse);
    if (discrepancy(integrator, state, fine, coarse) > RUN_ERROR) return;
    memcpy(state, fine, size);
    memcpy(shadow, coarse, size);
    if (step % STEPS_PER_STATE == 0 || time == longest) points_add(states, state);
    if (size_of(integrator, state) > farthest) return;
    if (error < STEP_ERROR / 10) time = fmin(1.4 * time, longest);
  }
}

static void run_all(Simulation *simulation, const System *system) {
  Pool *pool = system->pool;
  const size_t count = system->variables.count;
  Integrator integrator = {.tape = tape_new(pool, system->mentioned), .count = count};
  integrator.width = tape_width(integrator.tape);
  integrator.slots = allocate(2 * count + 1, sizeof *integrator.slots);
  integrator.rates = integrator.slots + count;
  integrator.scratch = allocate(SCRATCH_POINTS * integrator.width + 1, sizeof(double));
  integrator.domain = zone_new(pool, formula_conjunction(pool, system->lasting), system->mentioned);
  for (size_t i = 0; i < count; i++) {
    integrator.slots[i] = tape_add(integrator.tape, system->variables.items[i]);
    integrator.rates[i] = tape_add(integrator.tape, system->rates.items[i]);
  }
  const Points *starts = &simulation->starts;
  for (size_t i = 0; i < starts->count && i < RUNS; i++)
    run(&integrator, points_at(starts, i), &simulation->states);
  zone_free(integrator.domain);
  free(integrator.scratch);
  free(integrator.slots);
  tape_free(integrator.tape);
}

static bool is_new(const Points *points, const double *point) {
  for (size_t i = 0; i < points->count; i++) {
    const double *other = points_at(points, i);
    size_t same = 0;
    while (same < points->width && fabs(other[same] - point[same]) <= 1e-9 * fabs(point[same]))
      same++;
    if (same == points->width) return false;
  }
  return true;
}

Simulation simulate(const System *system) {
  Pool *pool = system->pool;
  const size_t width = set_count(system->mentioned);
  Zone *initial = zone_new(pool, formula_conjunction(pool, system->initial), system->mentioned);
  Simulation simulation = {pool, system->mentioned, initial, {.width = width}, {.width = width}};
  double *point = allocate(width + 1, sizeof *point);
  for (size_t i = 0; i < STARTS; i++) {
    if (!zone_sample(initial, TRIES, point) || !is_new(&simulation.starts, point)) continue;
    points_add(&simulation.starts, point);
    points_add(&simulation.states, point);
  }
  free(point);
  run_all(&simulation, system);
  return simulation;
}

void simulation_release(Simulation *simulation) {
  zone_free(simulation->initial);
  free(simulation->starts.numbers.items);
  free(simulation->states.numbers.items);
}

const double *simulation_violation(const Simulation *simulation, const Expr *formula) {
  Zone *zone = zone_new(simulation->pool, formula, simulation->variables);
  const double *found = NULL;
  for (size_t i = 0; !found && i < simulation->states.count; i++) {
    const double *state = points_at(&simulation->states, i);
    if (zone_lacks(zone, state, i < simulation->starts.count ? 1e-9 : TRUSTED)) found = state;
  }
  zone_free(zone);
  return found;
}

Range simulation_range(const Simulation *simulation, const Points *points, const Expr *term) {
  Tape *tape = tape_new(simulation->pool, simulation->variables);
  const size_t cell = tape_add(tape, term);
  Range range = {INFINITY, -INFINITY};
  for (size_t i = 0; i < points->count; i++) {
    const double value = tape_run(tape, points_at(points, i))[cell];
    range = (Range){fmin(range.low, value), fmax(range.high, value)};
  }
  tape_free(tape);
  return range;
}
