/* The moves on quantifiers. */
#include "arith/cases/quantifiers.h"

#include "logic/substitute.h"

bool has_nested_quantifiers(const Expr *formula) {
  if (!formula || !(formula->traits & HAS_QUANTIFIER) || (formula->traits & HAS_MODALITY))
    return false;
  if (formula->kind == EXPR_FORALL || formula->kind == EXPR_EXISTS)
    return formula->part[1]->traits & HAS_QUANTIFIER;
  return has_nested_quantifiers(formula->part[0]) || has_nested_quantifiers(formula->part[1]);
}

/* The same new variable each time that it is asked for, so that branches can share their plans. */
static const Expr *new_name(Tableau *tableau, const Expr *owner, const Expr *variable) {
  const Expr *fresh = map_get(&tableau->new_names, owner->id);
  if (!fresh) fresh = expr_fresh(tableau->means.pool, variable->name);
  map_put(&tableau->new_names, owner->id, fresh);
  return fresh;
}

static void rename_variable(Tableau *tableau, Member member, const Expr *formula) {
  const Expr *variable = formula->part[0];
  const Expr *fresh = new_name(tableau, formula, variable);
  const Expr *renamed = expr_swap(tableau->means.pool, formula, variable, fresh);
  const Move move = {RULE_SWAP, member.literal, variable, fresh, NULL};
  const Literal literal = literal_of(renamed, literal_on_right(member.literal));
  tableau_infer(tableau, (Inference){move, {literal}, NULL}, member.from_goal);
}

void open_quantifier(Tableau *tableau, Member member) {
  const Expr *formula = literal_formula(tableau->means.pool, member.literal);
  const Expr *variable = formula->part[0];
  const Expr *owner = map_get(&tableau->name_owners, variable->id);
  if (set_has(tableau->taken_names, variable->index) || (owner && owner != formula)) {
    rename_variable(tableau, member, formula);
    return;
  }
  map_put(&tableau->name_owners, variable->id, formula);
  const bool right = literal_on_right(member.literal);
  const Move move = {.rule = right ? RULE_FORALL_RIGHT : RULE_EXISTS_LEFT, .at = member.literal};
  tableau_infer(tableau, (Inference){move, {literal_of(formula->part[1], right)}, NULL},
                member.from_goal);
}

bool literal_is_universal(const Pool *pool, Literal literal) {
  return literal_formula(pool, literal)->kind ==
         (literal_on_right(literal) ? EXPR_EXISTS : EXPR_FORALL);
}

Literal instance_of(Pool *pool, Literal universal, const Expr *term) {
  const Expr *formula = literal_formula(pool, universal);
  const Expr *instance = expr_substitute(pool, formula->part[1], formula->part[0], term);
  return instance ? literal_of(instance, literal_on_right(universal)) : 0;
}

void instantiate(Tableau *tableau, Member member, const Expr *term) {
  Pool *pool = tableau->means.pool;
  if (!instance_of(pool, member.literal, term)) {
    /* The term would be captured, but a name for it cannot be. */
    const Expr *name = new_name(tableau, term, literal_formula(pool, member.literal)->part[0]);
    const Literal equation = literal_of(expr_make(pool, EXPR_EQUAL, name, term), false);
    tableau_infer(tableau, (Inference){{RULE_GHOST, 0, term, name, NULL}, {equation}, NULL}, false);
    term = name;
  }
  const Rule rule = literal_on_right(member.literal) ? RULE_EXISTS_RIGHT : RULE_FORALL_LEFT;
  const Move move = {.rule = rule, .at = member.literal, .argument = term};
  tableau_infer(tableau, (Inference){move, {instance_of(pool, member.literal, term)}, NULL},
                member.from_goal);
}

static void instantiate_in_guard(Tableau *tableau, Member member, const Expr *guard) {
  const Expr *variable = literal_formula(tableau->means.pool, member.literal)->part[0];
  if (guard->kind == EXPR_AND) {
    instantiate_in_guard(tableau, member, guard->part[1]);
    instantiate_in_guard(tableau, member, guard->part[0]);
  }
  if (guard->kind != EXPR_LESS_EQUAL && guard->kind != EXPR_GREATER_EQUAL &&
      guard->kind != EXPR_EQUAL)
    return;
  for (size_t i = 0; i < 2; i++)
    if (guard->part[i] == variable && !expr_has_free(guard->part[!i], variable))
      instantiate(tableau, member, guard->part[!i]);
}

void instantiate_at_bounds(Tableau *tableau, Member member) {
  const Expr *body = literal_formula(tableau->means.pool, member.literal)->part[1];
  if (literal_on_right(member.literal) || (body->traits & HAS_QUANTIFIER)) return;
  for (; body->kind == EXPR_IMPLIES; body = body->part[1])
    instantiate_in_guard(tableau, member, body->part[0]);
}
