/* Ghosts for the values that variables have now. */
#include "auto/history.h"

#include "logic/substitute.h"

History derive_history(Goal *goal, Label at, Set variables, const char *note) {
  Pool *pool = goal_pool(goal);
  Arena *arena = pool_arena(pool);
  History history = {.goal = goal};
  VECTOR(Label) equations = {0};
  FOR_EACH_MEMBER (index, variables) {
    const Expr *variable = pool_variable(pool, index);
    const Expr *ghost = expr_fresh(pool, variable->name);
    derivation_explain_ghost(goal->derivation, ghost, (GhostNote){variable->name, NULL, note});
    const Premises named =
        derive(history.goal, (Step){.rule = RULE_GHOST, .ghost = ghost, .term = variable});
    history.goal = named.first;
    ARENA_PUSH(arena, history.variables, variable);
    ARENA_PUSH(arena, history.ghosts, ghost);
    ARENA_PUSH(arena, equations, named.added);
  }
  FOR_EACH_FORMULA (formula, &goal->sequent, IN_ALL) {
    if (formula->label == at || !set_meets(formula->expr->free, variables)) continue;
    const Premises copy = derive_at(history.goal, RULE_COPY, formula->label);
    history.goal = copy.first;
    for (size_t i = 0; i < equations.count; i++) {
      const Step swap = {.rule = RULE_SWAP, .at = copy.added, .with = equations.items[i]};
      if (expr_has_free(formula->expr, history.variables.items[i]))
        history.goal = derive(history.goal, swap).first;
    }
  }
  return history;
}

const Expr *history_then(const History *history, const Expr *expr) {
  return expr_replace(goal_pool(history->goal), expr, history->variables.items,
                      history->ghosts.items, history->variables.count);
}

Set recalled_variables(Arena *arena, const Expr *hint) {
  if (!hint || !(hint->traits & HAS_NOMINAL)) return NULL;
  if (hint->kind == EXPR_NOMINAL) return hint->free;
  return set_union(arena, recalled_variables(arena, hint->part[0]),
                   recalled_variables(arena, hint->part[1]));
}

const Expr *history_resolve(const History *history, const Expr *hint) {
  if (!hint || !(hint->traits & HAS_NOMINAL)) return hint;
  if (hint->kind == EXPR_NOMINAL)
    return history_then(history, history_resolve(history, hint->part[0]));
  Expr shape = *hint;
  for (size_t i = 0; i < HINTS_PART; i++) shape.part[i] = history_resolve(history, hint->part[i]);
  return expr_intern(goal_pool(history->goal), &shape);
}

Path history_start(const History *history) {
  Path start = {0};
  for (size_t i = 0; i < history->variables.count; i++)
    start = path_with_value(goal_pool(history->goal), start, history->variables.items[i],
                            history->ghosts.items[i]);
  return start;
}
