/* Derivations and their goals. The rules themselves are in rules.c. */
#include "logic/derivation.h"

#include "logic/rules.h"

#include <string.h>

Derivation *derivation_new(Pool *pool, const Expr *theorem) {
  Derivation *derivation = allocate(1, sizeof *derivation);
  Goal *root = ARENA_NEW(pool_arena(pool), Goal);
  *derivation = (Derivation){.pool = pool, .theorem = theorem, .root = root, .last_label = 1};
  *root = (Goal){
      .derivation = derivation, .ever_free = theorem->free, .ever_mentioned = theorem->mentioned};
  sequent_put(pool, &root->sequent, (Formula){1, ROLE_GOAL, theorem});
  return derivation;
}

void derivation_free(Derivation *derivation) {
  map_release(&derivation->fact_names);
  map_release(&derivation->ghost_notes);
  free(derivation);
}

void derivation_name_fact(Derivation *derivation, Label label, const char *name) {
  map_put(&derivation->fact_names, label, name);
}

void derivation_explain_ghost(Derivation *derivation, const Expr *ghost, GhostNote note) {
  map_put(&derivation->ghost_notes, ghost->id,
          arena_copy(pool_arena(derivation->pool), &note, 1, sizeof note));
}

const Expr *goal_spare_ghost(const Goal *goal) {
  const Expr *ghost = expr_fresh(goal_pool(goal), "unused");
  derivation_explain_ghost(goal->derivation, ghost,
                           (GhostNote){.text = "a value that the rule renames and nothing reads"});
  return ghost;
}

static void record(Goal *goal, const Step *step, Goal *const premises[MAX_PREMISES]) {
  goal->step = step;
  goal->origin = goal->derivation->origin;
  memcpy(goal->premises, premises, sizeof goal->premises);
}

Premises derive(Goal *goal, Step step) {
  if (!goal) return (Premises){0};
  Goal *premises[MAX_PREMISES] = {NULL};
  const char *refusal = rule_apply(goal, &step, premises);
  if (refusal) {
    goal->derivation->refusal = refusal;
    return (Premises){0};
  }
  record(goal, arena_copy(pool_arena(goal_pool(goal)), &step, 1, sizeof step), premises);
  return (Premises){true, premises[0], premises[1], premises[2], step.as[0], step.as[1]};
}

Premises derive_at(Goal *goal, Rule rule, Label at) {
  return derive(goal, (Step){.rule = rule, .at = at});
}

Goal *derive_next(Goal *goal, Rule rule, Label at) {
  return derive_at(goal, rule, at).first;
}

Premises derive_cut(Goal *goal, const Expr *formula) {
  return derive(goal, (Step){.rule = RULE_CUT, .formula = formula});
}

bool derive_id(Goal *goal, Label left, Label right) {
  return derive(goal, (Step){.rule = RULE_ID, .at = left, .with = right}).applied;
}

bool derive_arith(Goal *goal, const Witness *witness) {
  return derive(goal, (Step){.rule = RULE_ARITH, .witness = witness_trim(witness)}).applied;
}

static Goal *begin_forgetting(Goal *goal) {
  static const Step forget = {.rule = RULE_FORGET};
  Goal *premises[MAX_PREMISES] = {rule_premise(goal)};
  record(goal, &forget, premises);
  return premises[0];
}

Goal *goal_forget(Goal *goal, Label label) {
  if (!goal) return NULL;
  Goal *premise = begin_forgetting(goal);
  sequent_remove(goal_pool(goal), &premise->sequent, label);
  return premise;
}

static Goal *keep(Goal *goal, const Label *labels, size_t count, bool with_state) {
  if (!goal) return NULL;
  Goal *premise = begin_forgetting(goal);
  premise->sequent.trees[ROLE_FACT] = premise->sequent.trees[ROLE_GOAL] = NULL;
  if (!with_state) premise->sequent.trees[ROLE_STATE] = NULL;
  for (size_t i = 0; i < count; i++) {
    const Formula *formula = sequent_find(&goal->sequent, labels[i]);
    if (formula) sequent_put(goal_pool(goal), &premise->sequent, *formula);
  }
  return premise;
}

Goal *goal_copy(const Goal *goal) {
  return goal ? rule_premise(goal) : NULL;
}

void goal_adopt(Goal *goal, const Goal *copy) {
  record(goal, copy->step, copy->premises);
}

Goal *goal_keep(Goal *goal, const Label *labels, size_t count) {
  return keep(goal, labels, count, true);
}

Goal *goal_keep_only(Goal *goal, const Label *labels, size_t count) {
  return keep(goal, labels, count, false);
}

void goal_reset(Goal *goal) {
  record(goal, NULL, (Goal *[MAX_PREMISES]){NULL});
}

void goal_preorder(Goal *goal, Goals *goals) {
  Goals pending = {0};
  PUSH(pending, goal);
  while (pending.count > 0) {
    goal = pending.items[--pending.count];
    PUSH(*goals, goal);
    for (size_t i = MAX_PREMISES; i-- > 0;)
      if (goal->premises[i]) PUSH(pending, goal->premises[i]);
  }
  free(pending.items);
}

Goal *goal_first_open(Goal *goal) {
  Goals goals = {0};
  goal_preorder(goal, &goals);
  Goal *open = NULL;
  for (size_t i = 0; !open && i < goals.count; i++)
    if (!goals.items[i]->step) open = goals.items[i];
  free(goals.items);
  return open;
}

Pool *goal_pool(const Goal *goal) {
  return goal->derivation->pool;
}

const Expr *goal_expr(const Goal *goal, Label label) {
  const Formula *formula = goal ? sequent_find(&goal->sequent, label) : NULL;
  return formula ? formula->expr : NULL;
}

bool goal_on_right(const Goal *goal, Label label) {
  const Formula *formula = goal ? sequent_find(&goal->sequent, label) : NULL;
  return formula && formula_on_right(formula);
}
