/* Chains of invariants, and the domain of an ODE. */
#include "kaisar/steps/domain.h"

void chain_add(Scope *scope, const char *name, Label known) {
  const Chain link = {name, known, scope->chain};
  scope->chain = arena_copy(scope->arena, &link, 1, sizeof link);
}

void chain_start_ode(Scope *scope) {
  if (!scope->chain) chain_add(scope, "dom", 0);
}

void chain_name_facts(Scope *scope, const Chain *chain, Label label) {
  if (!chain || !scope->goal) return;
  if (chain->earlier) {
    const Premises parts = derive_at(scope->goal, RULE_AND_LEFT, label);
    scope->goal = parts.first;
    chain_name_facts(scope, chain->earlier, label);
    label = parts.added;
  }
  /* A new label puts the facts in the order of the proof, and lets the report show the name. */
  const Premises own = derive_at(scope->goal, RULE_COPY, label);
  scope->goal = goal_forget(own.first, label);
  scope_name_fact(scope, (Name){.text = chain->name}, own.added);
}

void chain_name_at_start(Scope *scope, const Chain *chain, Label label) {
  if (chain && chain->known) {
    const Premises now =
        derive_at(derive_next(scope->goal, RULE_UNFOLD, label), RULE_AND_LEFT, label);
    scope->goal = goal_forget(now.first, now.added);
  }
  chain_name_facts(scope, chain, label);
}

bool is_ode_box(const Expr *formula) {
  return formula->kind == EXPR_BOX && formula->part[0]->kind == EXPR_ODE;
}

Premises assume_domain(Goal *goal, Label at) {
  if (!goal) return (Premises){0};
  const Premises cut = derive_cut(goal, goal_expr(goal, at)->part[0]->part[1]);
  const Premises inside = derive_at(derive_next(cut.first, RULE_DX, at), RULE_IMPLIES_RIGHT, at);
  const bool closed = derive_id(inside.first, inside.added, cut.added);
  return (Premises){.applied = closed, .first = closed ? cut.second : NULL, .added = cut.added};
}
