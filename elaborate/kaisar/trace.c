/* Keeping track of which ghost stands for which value. */
#include "kaisar/trace.h"

#include "kaisar/message.h"
#include "logic/substitute.h"

Ghost *trace_ghost(const Scope *scope, const Expr *variable) {
  return (Ghost *)map_get(&scope->shared->ghosts, variable->id);
}

static void add_ghost(const Scope *scope, const Expr *variable, Ghost ghost) {
  map_put(&scope->shared->ghosts, variable->id, arena_copy(scope->arena, &ghost, 1, sizeof ghost));
}

bool trace_is_value(const Scope *scope, const Expr *variable) {
  const Ghost *ghost = trace_ghost(scope, variable);
  return ghost && ghost->variable;
}

bool trace_is_foreign(const Scope *scope, const Expr *variable) {
  return variable->id > scope->shared->users_exprs && !trace_ghost(scope, variable);
}

const Expr *trace_name(const Scope *scope, const Expr *variable) {
  const Ghost *ghost = trace_ghost(scope, variable);
  return ghost ? ghost->name : variable;
}

const Expr *trace_spelling(const Trace *trace, const Expr *name) {
  const Expr *variable = trie_get(trace->spellings, name->index);
  return variable ? variable : name;
}

const Expr *trace_new_value(const Scope *scope, const Expr *variable) {
  const Expr *name = trace_name(scope, variable);
  const Expr *value = expr_fresh(scope->pool, name->name);
  add_ghost(scope, value, (Ghost){.name = name, .variable = variable});
  return value;
}

Slot trace_slot(const Scope *scope, const Trace *trace, const Expr *variable) {
  const Slot *slot = trie_get(trace->slots, variable->index);
  if (slot) return *slot;
  Map *first_values = &scope->shared->first_values;
  if (!map_get(first_values, variable->id))
    map_put(first_values, variable->id, trace_new_value(scope, variable));
  return (Slot){.value = map_get(first_values, variable->id)};
}

const Expr *trace_value(const Scope *scope, const Expr *variable) {
  return trace_is_value(scope, variable) ? variable
                                         : trace_slot(scope, &scope->trace, variable).value;
}

bool trace_is_current(const Scope *scope, const Expr *ghost) {
  return trace_is_value(scope, ghost) &&
         trace_value(scope, trace_ghost(scope, ghost)->variable) == ghost;
}

static bool has_value(const Scope *scope, const NamedState *state, const Expr *ghost) {
  const Expr *name = trace_name(scope, ghost);
  const Slot slot = trace_slot(scope, &state->trace, trace_spelling(&state->trace, name));
  return slot.value == ghost && !slot.replaced && !set_has(state->unknown, name->index);
}

const NamedState *trace_state_of(const Scope *scope, const Expr *ghost) {
  for (const NamedState *state = scope->newest_state; state; state = state->earlier)
    if (has_value(scope, state, ghost) && scope_state(scope, state->name) == state) return state;
  return NULL;
}

void trace_set_slot(Scope *scope, const Expr *variable, Slot slot) {
  Trace *trace = &scope->trace;
  trace->slots = trie_put(scope->arena, trace->slots, variable->index,
                          arena_copy(scope->arena, &slot, 1, sizeof slot));
  trace->introduced = set_add(scope->arena, trace->introduced, trace_name(scope, variable)->index);
}

void trace_retire(const Scope *scope, const Expr *variable) {
  const Slot slot = trace_slot(scope, &scope->trace, variable);
  if (slot.replaced) return;
  Ghost *ghost = trace_ghost(scope, slot.value);
  ghost->last_line = scope->step->position.line;
  /* A value that is current now and was so in any named state was so in the newest. */
  const NamedState *state = scope->newest_state;
  const bool named = state && has_value(scope, state, slot.value);
  const GhostNote note = {ghost->name->name, named ? state->name : NULL,
                          named ? "its value in that state" : "its value before this step"};
  derivation_explain_ghost(scope->shared->derivation, slot.value, note);
}

void trace_spell(Scope *scope, const Expr *name, const Expr *variable) {
  Trace *trace = &scope->trace;
  trace->introduced = set_add(scope->arena, trace->introduced, name->index);
  if (trace_spelling(trace, name) == variable) return;
  trace_retire(scope, trace_spelling(trace, name));
  if (variable != name) add_ghost(scope, variable, (Ghost){.name = name});
  trace->spellings = trie_put(scope->arena, trace->spellings, name->index, variable);
}

const Expr *trace_introduce(Scope *scope, Name name, const char *role) {
  const Expr *variable = expr_variable(scope->pool, name.text);
  if (set_has(scope->shared->survey.model, variable->index) ||
      (expr_mentions(scope->shared->entry->theorem, variable) &&
       expr_has_free(scope_formula(scope), variable))) {
    fail_at(scope, name.position, "%s must be a new variable, and `%s` is in use", role, name.text);
    return NULL;
  }
  const bool fresh = !set_has(scope->goal->ever_mentioned, variable->index) &&
                     !set_has(scope->trace.introduced, variable->index);
  const Expr *spelled = fresh ? variable : expr_fresh(scope->pool, name.text);
  trace_spell(scope, variable, spelled);
  /* In the states named so far, the name did not have the value that it gets here. */
  trace_retire(scope, spelled);
  trace_set_slot(scope, spelled, (Slot){.value = trace_new_value(scope, spelled)});
  derivation_explain_ghost(scope->shared->derivation, spelled, (GhostNote){name.text, NULL, role});
  return spelled;
}

const Expr *rename_free(Pool *pool, const Expr *expr, const Expr *from, const Expr *to) {
  const Expr *result = expr_substitute(pool, expr, from, to);
  return result || expr_mentions(expr, to) ? result : expr_swap(pool, expr, from, to);
}

const Expr *freeze_variable(Pool *pool, const Expr *expr, const Expr *variable, const Expr *ghost) {
  const Expr *result = rename_free(pool, expr, variable, ghost);
  if (result) return result;
  if (expr_sort(expr) != SORT_FORMULA) return expr;
  return expr_make(pool, EXPR_BOX, expr_make(pool, EXPR_ASSIGN, variable, ghost), expr);
}

const Expr *trace_freeze(const Scope *scope, const Expr *expr, Set except) {
  const Set variables = set_difference(scope->arena, expr->free, except);
  FOR_EACH_MEMBER (index, variables) {
    const Expr *variable = pool_variable(scope->pool, index);
    if (!trace_is_value(scope, variable))
      expr = freeze_variable(scope->pool, expr, variable, trace_value(scope, variable));
  }
  return expr;
}

const Expr *trace_thaw(Scope *scope, const Expr *expr, Set changing) {
  const Set variables = expr->free;
  FOR_EACH_MEMBER (index, variables) {
    const Expr *ghost = pool_variable(scope->pool, index);
    if (!trace_is_current(scope, ghost)) continue;
    const Expr *variable = trace_ghost(scope, ghost)->variable;
    const Expr *thawed =
        set_has(changing, variable->index) ? NULL : rename_free(scope->pool, expr, ghost, variable);
    if (thawed)
      expr = thawed;
    else
      trace_pin(scope, variable);
  }
  return expr;
}

void trace_pin(Scope *scope, const Expr *variable) {
  Slot slot = trace_slot(scope, &scope->trace, variable);
  if (slot.pin) return;
  const Premises pinned =
      derive(scope->goal, (Step){.rule = RULE_GHOST, .ghost = slot.value, .term = variable});
  if (!scope_advance(scope, pinned.first)) return;
  slot.pin = pinned.added;
  trace_set_slot(scope, variable, slot);
}
