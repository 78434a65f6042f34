/* The steps that name things: assume, let, have, note, focus and state. */
#include "kaisar/expand.h"
#include "kaisar/forward.h"
#include "kaisar/implicit.h"
#include "kaisar/match.h"
#include "kaisar/message.h"
#include "kaisar/steps/domain.h"
#include "kaisar/steps/steps.h"
#include "logic/derived.h"

/* !A is A -> false. Another goal, if there is one, is more use than `false`. */
static Label assume_negated(Scope *scope) {
  const Label fact = scope->at;
  Goal *goal = derive_negation(scope->goal, fact);
  const Formula *other = sequent_before(&goal->sequent, IN_RIGHT, SEQUENT_END);
  if (other) {
    scope->at = other->label;
  } else {
    const Premises cut = derive_cut(goal, expr_false(scope->pool));
    derive_at(cut.second, RULE_FALSE_LEFT, cut.added);
    goal = cut.first;
    scope->at = cut.added;
  }
  scope->goal = goal;
  return fact;
}

static Label assume_premise(Scope *scope) {
  const Premises assumed = derive_at(scope->goal, RULE_IMPLIES_RIGHT, scope->at);
  scope->goal = assumed.first;
  return assumed.added;
}

/* Takes implicit steps up to an implication or, if there is none, the last negation. */
static bool reach_premise(Scope *scope) {
  Scope trial = *scope;
  Scope negation = {0};
  while (scope_formula(&trial)->kind != EXPR_IMPLIES) {
    if (scope_formula(&trial)->kind == EXPR_NOT) negation = trial;
    if (implicit_step(&trial)) continue;
    if (!negation.goal)
      return implicit_fail(scope, scope_formula(&trial), "a goal `A -> B` or `[?A]B`");
    trial = negation;
    break;
  }
  *scope = trial;
  return true;
}

bool step_assume(Scope *scope) {
  const ProofStep *step = scope->step;
  if (!reach_premise(scope)) return false;
  const Expr *formula = scope_formula(scope);
  const Expr *premise = formula->part[0];
  const Expr *pattern = expand_pattern(scope, &step->pattern);
  if (pattern && !match_pattern(scope, pattern, premise))
    fail_with_goal(scope, step->pattern.position, match_explain(scope, pattern, premise),
                   "the pattern `%s` does not match the assumption `%s`", describe(scope, pattern),
                   describe(scope, premise));
  else if (pattern) {
    const Label fact = formula->kind == EXPR_NOT ? assume_negated(scope) : assume_premise(scope);
    scope_name_fact(scope, step->name, fact);
    if (!scope->first_assumption) scope->first_assumption = fact;
    return true;
  }
  return false;
}

bool step_let(Scope *scope) {
  const ProofStep *step = scope->step;
  const Expr *left = step->pattern.expr;
  if (left->kind == EXPR_NOMINAL && left->part[0]->kind == EXPR_PATTERN_NAME) {
    const Expr *value = expand_functional(scope, &step->value, left->name);
    if (value) match_bind(scope, left->part[0], value);
    return value != NULL;
  }
  const Expr *pattern = expand_pattern(scope, &step->pattern);
  const Expr *value = expand_value(scope, &step->value);
  if (!pattern || !value) return false;
  if (match_pattern(scope, pattern, value)) return true;
  if (left->kind == EXPR_PATTERN_NAME)
    return fail_at(scope, step->pattern.position, "`%s` already stands for `%s`", left->name,
                   describe(scope, pattern));
  return fail_with_goal(scope, step->pattern.position, match_explain(scope, pattern, value),
                        "the pattern `%s` does not match `%s`", describe(scope, pattern),
                        describe(scope, value));
}

/* Between invariants the state is the one at the start, where those so far hold. */
static void lend_invariants(Scope *lemma, const Scope *scope) {
  Label label = scope->chain->known;
  if (!label) {
    const Premises inside = assume_domain(lemma->goal, scope->at);
    lemma->goal = inside.first;
    label = inside.added;
  }
  chain_name_at_start(lemma, scope->chain, label);
}

bool step_have(Scope *scope) {
  const ProofStep *step = scope->step;
  const Expr *formula = expand_for_sequent(scope, &step->value, SORT_FORMULA, NULL);
  if (!formula) return scope_lose_fact(scope, step->name);
  const Sequent before = scope->goal->sequent;
  const Premises cut = derive_cut(scope->goal, formula);
  if (!scope_advance(scope, cut.second)) return false;
  Scope lemma = scope_branch(scope, cut.first, cut.added);
  if (scope->chain) lend_invariants(&lemma, scope);
  /* A lemma must hold of itself, and not because a goal of the proof does. */
  FOR_EACH_FORMULA (goal, &before, IN_RIGHT) lemma.goal = goal_forget(lemma.goal, goal->label);
  const char *claim = quoted_name(scope, step->name, "the lemma");
  if (step->block)
    prove_by_block(&lemma, step->block, claim);
  else
    justify(&lemma, claim);
  scope_name_fact(scope, step->name, cut.added);
  return true;
}

bool step_note(Scope *scope) {
  Scope trial = *scope;
  Label fact = forward_prove(&trial, scope->step->forward, NULL);
  if (!fact) return scope_lose_fact(scope, scope->step->name);
  if (goal_expr(scope->goal, fact)) {
    const Premises copy = derive_at(trial.goal, RULE_COPY, fact);
    trial.goal = copy.first;
    fact = copy.added;
  }
  *scope = trial;
  scope_name_fact(scope, scope->step->name, fact);
  return true;
}

static bool focus_on(Scope *scope, Label label) {
  if (!scope->focused) scope->at_focus = scope->newest_state;
  scope->focused = true;
  if (goal_on_right(scope->goal, label)) {
    scope->at = label;
    return true;
  }
  const Expr *negated = expr_make(scope->pool, EXPR_NOT, goal_expr(scope->goal, label), NULL);
  const Premises cut = derive_cut(scope->goal, negated);
  const bool closed = derive_id(derive_negation(cut.second, cut.added), label, cut.added);
  scope->at = cut.added;
  return scope_advance(scope, closed ? goal_forget(cut.first, label) : NULL);
}

static Label matching_goal(Scope *scope, const Expr *pattern, Leniency leniency) {
  if (match_with(scope, pattern, scope_formula(scope), leniency)) return scope->at;
  FOR_EACH_FORMULA (goal, &scope->goal->sequent, IN_RIGHT)
    if (match_with(scope, pattern, goal->expr, leniency)) return goal->label;
  return 0;
}

bool step_focus(Scope *scope) {
  const Phrase *phrase = &scope->step->pattern;
  if (phrase->expr->kind == EXPR_VARIABLE) {
    const Label named = forward_named(scope, (Name){phrase->expr->name, phrase->position});
    return named && focus_on(scope, named);
  }
  const Expr *pattern = expand_pattern(scope, phrase);
  if (!pattern) return false;
  Label label = matching_goal(scope, pattern, MATCH_AS_WRITTEN);
  if (!label) {
    const Labels facts = forward_select(scope, pattern, 1);
    label = facts.count ? facts.items[0] : matching_goal(scope, pattern, MATCH_AS_MEANT);
    if (facts.count) match_pattern(scope, pattern, goal_expr(scope->goal, label));
  }
  if (label) return focus_on(scope, label);
  return fail_with_goal(scope, phrase->position, NULL, "no goal or fact matches `%s`",
                        describe(scope, pattern));
}

bool step_state(Scope *scope) {
  scope_add_state(scope, (NamedState){scope->step->name.text, scope->trace, scope_formula(scope),
                                      .unknown = NULL});
  return true;
}
