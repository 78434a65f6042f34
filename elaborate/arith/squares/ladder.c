/* The identities to try on a system, from the cheapest up. */
#include "arith/squares/ladder.h"

enum { MAX_RISE = 6 };

static Constraints neighbours_of(const Constraints *system, const Constraints *core) {
  const Ring *ring = system->ring;
  slong *degrees = constraints_degrees(core);
  bool *wanted = allocate(system->facts.count + 1, sizeof *wanted);
  for (size_t i = 0; i < system->facts.count; i++) {
    wanted[i] = true;
    for (slong j = 0; wanted[i] && j < (slong)ring->count; j++)
      wanted[i] = degrees[j] > 0 ||
                  fmpq_mpoly_degree_si(system->facts.items[i].polynomial, j, ring->context) == 0;
  }
  const Constraints neighbours = constraints_copy(system, wanted);
  free(wanted);
  free(degrees);
  return neighbours;
}

static bool same_shape(const Shape *a, const Shape *b) {
  if (a->products.count != b->products.count) return false;
  for (size_t i = 0; i < a->products.count; i++)
    if (a->products.items[i].degree != b->products.items[i].degree) return false;
  return true;
}

static void add_rungs(Ladder *ladder, Part part) {
  const size_t first = ladder->rungs.count;
  for (slong rise = 0; rise <= MAX_RISE; rise++) {
    for (size_t factors = 1; factors <= MAX_FACTORS; factors++) {
      const Rung rung = {part, shape_of(&ladder->parts[part], rise, factors, &ladder->arena),
                         ladder->rungs.count};
      bool is_new = true;
      for (size_t i = first; is_new && i < ladder->rungs.count; i++)
        is_new = !same_shape(&rung.shape, &ladder->rungs.items[i].shape);
      if (is_new) ARENA_PUSH(&ladder->arena, ladder->rungs, rung);
      if (rung.shape.steps > 1e9) return;
    }
  }
}

static int compare_rungs(const void *first, const void *second) {
  const Rung *a = first;
  const Rung *b = second;
  if (a->shape.steps != b->shape.steps) return a->shape.steps < b->shape.steps ? -1 : 1;
  return a->serial < b->serial ? -1 : 1;
}

void ladder_init(Ladder *ladder, const Constraints *system, const Survey *survey) {
  *ladder = (Ladder){.survey = survey};
  Constraints *parts = ladder->parts;
  parts[PART_CORE] = constraints_copy(system, survey->core);
  parts[PART_NEIGHBOURS] = neighbours_of(system, &parts[PART_CORE]);
  parts[PART_ALL] = constraints_copy(system, NULL);
  for (Part part = PART_CORE; part < PART_COUNT; part++)
    if (part == PART_CORE || parts[part].facts.count > parts[part - 1].facts.count)
      add_rungs(ladder, part);
  qsort(ladder->rungs.items, ladder->rungs.count, sizeof *ladder->rungs.items, compare_rungs);
}

void ladder_clear(Ladder *ladder) {
  for (Part part = PART_CORE; part < PART_COUNT; part++) constraints_clear(&ladder->parts[part]);
  arena_release(&ladder->arena);
}

static IdentityResult try_rung(const Ladder *ladder, const Rung *rung, Constraints *part,
                               Budget *budget) {
  IdentityResult result = IDENTITY_UNCLEAR;
  uint64_t tried = 0;
  for (Centre centre = CENTRE_NATURAL; centre <= CENTRE_NEAREST && result == IDENTITY_UNCLEAR;
       centre++) {
    Frame frame;
    frame_init(&frame, part, ladder->survey, centre);
    if (frame.signature != tried) result = identity_find(part, &frame, &rung->shape, budget);
    tried = frame.signature;
    frame_clear(&frame);
  }
  return result;
}

IdentityResult ladder_climb(Ladder *ladder, Constraints *system, double most_steps,
                            Budget *budget) {
  IdentityResult result = IDENTITY_NONE;
  while (result < IDENTITY_TOO_COSTLY && ladder->next < ladder->rungs.count) {
    const Rung *rung = &ladder->rungs.items[ladder->next];
    if (rung->shape.steps > most_steps) break;
    ladder->next++;
    Constraints part = constraints_copy(&ladder->parts[rung->part], NULL);
    const size_t known = part.facts.count;
    result = try_rung(ladder, rung, &part, budget);
    for (const Constraint *fact = part.facts.items + known;
         fact < part.facts.items + part.facts.count; fact++)
      constraints_add(system, fact->polynomial, fact->relation, fact->line);
    system->goal = part.goal;
    constraints_clear(&part);
  }
  return result;
}
