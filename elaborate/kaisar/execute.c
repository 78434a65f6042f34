/* Changing the state. Only the formulas that mention a changing variable are touched, and each of
   them once, so a step costs the same however long the proof has been. */
#include "kaisar/execute.h"

#include "kaisar/trace.h"
#include "logic/derived.h"

/* A substitution copies the rest of the program, so a long one would take quadratic time. */
enum { MOST_DEPTH_TO_SUBSTITUTE = 64 };

bool execute_may_substitute(const Scope *scope, Set variables, uint64_t place) {
  const Survey *survey = &scope->shared->survey;
  if (survey->unfinished || scope_formula(scope)->depth > MOST_DEPTH_TO_SUBSTITUTE) return false;
  FOR_EACH_MEMBER (index, variables)
    if (survey_named_from(survey, trace_name(scope, pool_variable(scope->pool, index)), place))
      return false;
  return true;
}

void execute_replaced(Scope *scope, Set variables) {
  FOR_EACH_MEMBER (index, variables) {
    const Expr *variable = pool_variable(scope->pool, index);
    Slot slot = trace_slot(scope, &scope->trace, variable);
    trace_retire(scope, variable);
    slot.replaced = true;
    trace_set_slot(scope, variable, slot);
  }
}

bool execute_take_over(Scope *scope, Set bound) {
  FOR_EACH_MEMBER (index, bound) {
    const Expr *ghost = pool_variable(scope->pool, index);
    if (!trace_is_value(scope, ghost)) continue;
    const Expr *variable = expr_fresh(scope->pool, ghost->name);
    const Premises twin =
        derive(scope->goal, (Step){.rule = RULE_GHOST, .ghost = variable, .term = ghost});
    const Step swap = {.rule = RULE_SWAP, .at = scope->at, .with = twin.added};
    if (!scope_advance(scope, derive(twin.first, swap).first)) return false;
    trace_spell(scope, trace_name(scope, ghost), variable);
    trace_set_slot(scope, variable, (Slot){.value = ghost, .pin = twin.added});
  }
  return true;
}

Goal *execute_exchange(Goal *goal, Label at, Label equation, const Expr *from, const Expr *to) {
  const Expr *formula = goal_expr(goal, at);
  if (!formula || !goal_expr(goal, equation)) return NULL;
  if (!expr_has_free(formula, to))
    return derive(goal, (Step){.rule = RULE_SWAP, .at = at, .with = equation}).first;
  return derive_rewrite(goal, at, equation, goal_expr(goal, equation)->part[0] != from);
}

/* The formulas that have the variable free, other than its pin and the scope's goal. */
static Labels readers(const Scope *scope, const Goal *goal, const Expr *variable, Label pin) {
  Labels labels = {0};
  for (Label below = SEQUENT_END;;) {
    const Formula *formula =
        sequent_before_mentioning(scope->pool, &goal->sequent, IN_ALL, below, variable->free);
    if (!formula) return labels;
    below = formula->label;
    if (below != pin && below != scope->at && expr_has_free(formula->expr, variable))
      ARENA_PUSH(scope->arena, labels, below);
  }
}

static void exchange_all(Scope *scope, Labels labels, Spared spared, Label pin,
                         const Expr *const from_and_to[2]) {
  for (size_t i = 0; i < labels.count; i++) {
    const Label label = labels.items[i];
    if (label == spared.labels[0] || label == spared.labels[1]) continue;
    Goal *moved = execute_exchange(scope->goal, label, pin, from_and_to[0], from_and_to[1]);
    if (moved) scope->goal = moved;
  }
}

/* Makes the formulas read a slot's ghost in place of the variable that it is pinned to. */
static void move_to_ghost(Scope *scope, const Expr *twin, Slot slot, Spared spared) {
  exchange_all(scope, readers(scope, scope->goal, twin, slot.pin), spared, slot.pin,
               (const Expr *[]){twin, slot.value});
}

/* The ghost for a rule that renames the variable. A pinned one is not fresh, so has a twin. */
static const Expr *ghost_for_renaming(const Scope *scope, const Expr *variable) {
  const Slot slot = trace_slot(scope, &scope->trace, variable);
  trace_retire(scope, variable);
  return slot.pin ? trace_new_value(scope, variable) : slot.value;
}

/* After that rule. Returns the ghost of the variable's new value. */
static Ghost *finish_renaming(Scope *scope, const Expr *variable, const Expr *renamed) {
  const Slot slot = trace_slot(scope, &scope->trace, variable);
  if (slot.pin) {
    move_to_ghost(scope, renamed, slot, (Spared){0});
    scope->goal = goal_forget(scope->goal, slot.pin);
  }
  const Expr *value = trace_new_value(scope, variable);
  trace_set_slot(scope, variable, (Slot){.value = value});
  return trace_ghost(scope, value);
}

bool execute_equation(Scope *scope) {
  const Expr *assignment = scope_formula(scope)->part[0];
  const Expr *variable = assignment->part[0];
  const Expr *term = trace_freeze(scope, assignment->part[1], NULL);
  const Expr *renamed = ghost_for_renaming(scope, variable);
  const Premises assigned = derive_equation(scope->goal, scope->at, renamed);
  if (!scope_advance(scope, assigned.first)) return false;
  Ghost *ghost = finish_renaming(scope, variable, renamed);
  ghost->term = term;
  ghost->equation = assigned.added;
  return true;
}

bool execute_assignment(Scope *scope, uint64_t place) {
  if (!execute_take_over(scope, scope_formula(scope)->part[0]->may_bind)) return false;
  const Set assigned = scope_formula(scope)->part[0]->may_bind;
  Goal *substituted = execute_may_substitute(scope, assigned, place)
                          ? derive_substitution(scope->goal, scope->at)
                          : NULL;
  if (!substituted) return execute_equation(scope);
  scope->goal = substituted;
  execute_replaced(scope, assigned);
  return true;
}

bool execute_in_passing(Scope *scope) {
  if (scope_formula(scope)->depth > MOST_DEPTH_TO_SUBSTITUTE) return false;
  Goal *substituted = derive_substitution(scope->goal, scope->at);
  if (substituted) scope->goal = substituted;
  return substituted != NULL;
}

bool execute_any(Scope *scope) {
  if (!execute_take_over(scope, scope_formula(scope)->part[0]->free)) return false;
  const Expr *variable = scope_formula(scope)->part[0];
  const Expr *renamed = ghost_for_renaming(scope, variable);
  const bool needed = set_has(scope->goal->ever_free, variable->index);
  if (!scope_advance(scope, derive_open(scope->goal, scope->at, needed ? renamed : NULL)))
    return false;
  finish_renaming(scope, variable, renamed);
  return true;
}

bool execute_depart(Scope *scope, Set changing, Spared spared) {
  FOR_EACH_MEMBER (index, changing) {
    const Expr *variable = pool_variable(scope->pool, index);
    trace_retire(scope, variable);
    trace_pin(scope, variable);
    const Slot slot = trace_slot(scope, &scope->trace, variable);
    if (!slot.pin) return false;
    move_to_ghost(scope, variable, slot, spared);
  }
  return true;
}

void execute_return(Scope *scope, Set changing, const Goal *before) {
  FOR_EACH_MEMBER (index, changing) {
    const Expr *variable = pool_variable(scope->pool, index);
    const Slot slot = trace_slot(scope, &scope->trace, variable);
    exchange_all(scope, readers(scope, before, variable, slot.pin), (Spared){0}, slot.pin,
                 (const Expr *[]){slot.value, variable});
  }
}

bool execute_arrive(Scope *scope, Set changing, Goal *premise) {
  if (!scope_advance(scope, premise)) return false;
  FOR_EACH_MEMBER (index, changing) {
    const Expr *variable = pool_variable(scope->pool, index);
    trace_set_slot(scope, variable, (Slot){.value = trace_new_value(scope, variable)});
  }
  return true;
}
