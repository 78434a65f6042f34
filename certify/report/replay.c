/* Retracing an accepted proof with the exporter's rules. */
#include "certify/report/replay.h"

#include "certify/report/glossary.h"

Replay replay_start(Pool *pool, const Theorem *theorem) {
  Arena *arena = pool_arena(pool);
  Replay replay = {
      .pool = pool, .theorem = theorem, .derivation = derivation_new(pool, theorem->statement)};
  replay.derivation->retracing = true;
  ARENA_PUSH(arena, replay.open, (OpenGoal){.goal = replay.derivation->root});
  ARENA_PUSH(arena, replay.branches, (Branch){"The theorem", "whole", .first = 1});
  ARENA_PUSH(arena, replay.enclosing, 0);
  return replay;
}

static void end_branches(Replay *replay, size_t from_level) {
  while (replay->enclosing.count > from_level) {
    const size_t branch = replay->enclosing.items[--replay->enclosing.count];
    replay->branches.items[branch].last = replay->steps.count;
  }
}

/* The branch in which the goal's step goes. */
static size_t enter_branch(Replay *replay, const OpenGoal *open) {
  if (!open->parent) return 0;
  Arena *arena = pool_arena(replay->pool);
  const Replayed *parent = &replay->steps.items[open->parent - 1];
  const size_t level = replay->branches.items[parent->branch].level + 1;
  end_branches(replay, level);
  const Gloss *gloss = glossary(parent->goal->step->rule);
  const char *title = gloss->branches[open->place];
  if (!title) return parent->branch;
  ARENA_PUSH(arena, replay->enclosing, replay->branches.count);
  ARENA_PUSH(arena, replay->branches,
             (Branch){title, gloss->family, .first = replay->steps.count + 1, .level = level});
  return replay->branches.count - 1;
}

bool replay_step(Replay *replay) {
  if (replay->steps.count == replay->theorem->steps.count || replay->open.count == 0) return false;
  Arena *arena = pool_arena(replay->pool);
  const OpenGoal open = replay->open.items[--replay->open.count];
  if (!derive(open.goal, replay->theorem->steps.items[replay->steps.count].step).applied)
    return false;
  const Replayed step = {open.goal, open.parent, enter_branch(replay, &open)};
  ARENA_PUSH(arena, replay->steps, step);
  for (size_t place = MAX_PREMISES; place-- > 0;) {
    Goal *premise = open.goal->premises[place];
    if (premise) ARENA_PUSH(arena, replay->open, (OpenGoal){premise, replay->steps.count, place});
  }
  return true;
}

void replay_stop(Replay *replay) {
  end_branches(replay, 0);
}

void replay_release(Replay *replay) {
  derivation_free(replay->derivation);
}
