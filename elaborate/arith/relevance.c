/* Rings of relevance: the conclusion, the formulas that share a variable with it, those that share
   one with these, and so on. A variable can be in thousands of formulas, so each gives only some:
   its newest, which tell of the present, and its oldest, which are the standing assumptions. */
#include "arith/relevance.h"

enum { SHARES = 8 };

typedef struct {
  const Goal *goal;
  size_t most;
  Labels labels;
  Map chosen, reached;
  VECTOR(uint32_t) variables; /* in the order in which they were reached */
} Rings;

static bool has_room(const Rings *rings) {
  return rings->labels.count < rings->most;
}

static void choose(Rings *rings, const Formula *formula) {
  if (!has_room(rings) || map_get_number(&rings->chosen, formula->label)) return;
  map_put_number(&rings->chosen, formula->label, 1);
  PUSH(rings->labels, formula->label);
  if (expr_is_modality(formula->expr) && (formula->expr->traits & (HAS_LOOP | HAS_ODE))) return;
  FOR_EACH_MEMBER (index, formula->expr->free) {
    if (map_get_number(&rings->reached, index)) continue;
    map_put_number(&rings->reached, index, 1);
    PUSH(rings->variables, index);
  }
}

static void choose_newest(Rings *rings, Region region, size_t count) {
  FOR_EACH_FORMULA (formula, &rings->goal->sequent, region) {
    if (count-- == 0 || !has_room(rings)) break;
    choose(rings, formula);
  }
}

static void choose_mentioning(Rings *rings, uint32_t index) {
  Pool *pool = goal_pool(rings->goal);
  const Sequent *sequent = &rings->goal->sequent;
  const Set variable = pool_variable(pool, index)->free;
  Label newer = SEQUENT_END;
  Label older = 0;
  for (size_t i = 0; i < rings->most / SHARES && has_room(rings); i++) {
    const Formula *formula =
        i % 2 ? sequent_after_mentioning(pool, sequent, IN_ALL, older, variable)
              : sequent_before_mentioning(pool, sequent, IN_ALL, newer, variable);
    if (!formula || formula->label <= older || formula->label >= newer) break;
    *(i % 2 ? &older : &newer) = formula->label;
    choose(rings, formula);
  }
}

Labels relevant_labels(const Goal *goal, size_t most) {
  Rings rings = {.goal = goal, .most = most};
  choose_newest(&rings, IN_RIGHT, most / 2);
  if (sequent_count(&goal->sequent, IN_ALL) > most) {
    size_t next = 0;
    for (size_t round = 0; round < 2; round++) {
      /* The newest facts come in early, for they may contradict each other whatever the goal. */
      const size_t end = round == 0 ? rings.variables.count : SIZE_MAX;
      while (next < end && next < rings.variables.count && has_room(&rings))
        choose_mentioning(&rings, rings.variables.items[next++]);
      choose_newest(&rings, IN_FACTS, most / SHARES / 2);
    }
  }
  choose_newest(&rings, IN_ALL, most);
  map_release(&rings.chosen);
  map_release(&rings.reached);
  free(rings.variables.items);
  return rings.labels;
}
