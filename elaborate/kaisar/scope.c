/* The tables of a scope. */
#include "kaisar/scope.h"

#include "kaisar/message.h"

uint32_t scope_symbol(const Scope *scope, const char *name) {
  return expr_intern(scope->pool, &(Expr){.kind = EXPR_PATTERN_NAME, .name = name})->id;
}

const Expr *scope_formula(const Scope *scope) {
  return goal_expr(scope->goal, scope->at);
}

bool scope_advance(Scope *scope, Goal *goal) {
  if (!goal) return fail_refused(scope);
  scope->goal = goal;
  return true;
}

Scope scope_branch(const Scope *scope, Goal *goal, Label at) {
  Scope branch = *scope;
  branch.goal = goal;
  branch.at = at;
  branch.chain = NULL;
  branch.focused = false;
  return branch;
}

void scope_enter(Scope *scope, const ProofStep *step) {
  scope->step = step;
  scope->shared->derivation->origin = (Origin){step->position.line, step->position.column};
}

void scope_add_fact(Scope *scope, Fact fact) {
  const Fact *kept = arena_copy(scope->arena, &fact, 1, sizeof fact);
  if (fact.label) scope->labels = trie_put(scope->arena, scope->labels, fact.label, kept);
  if (!fact.name) return;
  const uint32_t symbol = scope_symbol(scope, fact.name);
  scope->facts = trie_put(scope->arena, scope->facts, symbol, kept);
  map_put_number(&scope->shared->fact_lines, symbol, scope->step->position.line);
  if (fact.label) derivation_name_fact(scope->shared->derivation, fact.label, fact.name);
}

void scope_name_fact(Scope *scope, Name name, Label label) {
  if (name.text) scope_add_fact(scope, (Fact){.name = name.text, .label = label});
}

bool scope_lose_fact(Scope *scope, Name name) {
  scope_name_fact(scope, name, 0);
  scope->lacks_fact = true;
  return true;
}

const Fact *scope_fact(const Scope *scope, const char *name) {
  return trie_get(scope->facts, scope_symbol(scope, name));
}

void scope_set_aside(Scope *scope, Label label) {
  const Fact *known = trie_get(scope->labels, label);
  Fact *fact = ARENA_NEW(scope->arena, Fact);
  *fact = known ? *known : (Fact){.label = label};
  fact->aside = true;
  scope->labels = trie_put(scope->arena, scope->labels, label, fact);
}

bool scope_is_aside(const Scope *scope, Label label) {
  const Fact *fact = trie_get(scope->labels, label);
  return fact && fact->aside;
}

void scope_add_state(Scope *scope, NamedState state) {
  state.earlier = scope->newest_state;
  scope->newest_state = arena_copy(scope->arena, &state, 1, sizeof state);
  const uint32_t symbol = scope_symbol(scope, state.name);
  scope->states = trie_put(scope->arena, scope->states, symbol, scope->newest_state);
  map_put_number(&scope->shared->state_lines, symbol, scope->step->position.line);
}

const NamedState *scope_state(const Scope *scope, const char *name) {
  return trie_get(scope->states, scope_symbol(scope, name));
}
