/* A step is not needed if the proof of one of its premises reads nothing that the step wrote. That
   proof then works as it stands: it only has formulas beside it that it never looks at. */
#include "logic/prune.h"

#include <string.h>

static Set add_label(Arena *arena, Set labels, Label label) {
  return label ? set_add(arena, labels, label) : labels;
}

/* `used` has, for each premise, the labels that its proof relies on. */
static Set prune_step(Arena *arena, Goal *goal, const Set *used, size_t count) {
  const Step *step = goal->step;
  Set labels = NULL;
  for (size_t i = 0; i < count; i++) {
    if (step->rule != RULE_WEAKEN && !set_meets(used[i], goal->premises[i]->written)) {
      const Goal *premise = goal->premises[i];
      goal->sequent = premise->sequent;
      goal->step = premise->step;
      goal->origin = premise->origin;
      memcpy(goal->premises, premise->premises, sizeof goal->premises);
      return used[i];
    }
    labels = set_union(arena, labels, used[i]);
  }
  for (size_t i = 0; i < MAX_NEW_LABELS; i++) labels = set_remove(arena, labels, step->as[i]);
  labels = add_label(arena, add_label(arena, labels, step->at), step->with);
  for (size_t i = 0; step->witness && i < step->witness->lines.count; i++)
    labels = add_label(arena, labels, step->witness->lines.items[i].at);
  return labels;
}

Set goal_prune(Goal *goal) {
  Goals goals = {0};
  goal_preorder(goal, &goals);
  /* Backwards through the preorder, a goal's first premise is the last to be finished. */
  Set *finished = allocate(goals.count, sizeof *finished);
  size_t height = 0;
  for (size_t i = goals.count; i-- > 0;) {
    Set used[MAX_PREMISES];
    size_t count = 0;
    while (count < MAX_PREMISES && goals.items[i]->premises[count])
      used[count++] = finished[--height];
    finished[height++] = prune_step(pool_arena(goal_pool(goal)), goals.items[i], used, count);
  }
  const Set labels = finished[0];
  free(finished);
  free(goals.items);
  return labels;
}
