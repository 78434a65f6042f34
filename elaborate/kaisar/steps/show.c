/* Closing a goal: show, using, and the methods id, R and auto. */
#include "kaisar/execute.h"
#include "kaisar/expand.h"
#include "kaisar/forward.h"
#include "kaisar/implicit.h"
#include "kaisar/leaf.h"
#include "kaisar/match.h"
#include "kaisar/message.h"
#include "kaisar/restate.h"
#include "kaisar/steps/steps.h"
#include "support/text.h"

enum { MOST_NAMES_SHOWN = 12 };

static void add_facts(const Scope *scope, Grounds *grounds, const Label *labels, size_t count) {
  for (size_t i = 0; i < count; i++)
    if (labels[i]) ARENA_PUSH(scope->arena, grounds->facts, labels[i]);
}

/* A conjunction that no one fact has may still be had piece by piece. */
static void use_pattern(Scope *scope, Grounds *grounds, const Expr *pattern, Text *remark) {
  const Labels found = forward_select(scope, pattern, SIZE_MAX);
  add_facts(scope, grounds, found.items, found.count);
  if (found.count > 0) return;
  if (pattern->kind != EXPR_AND) {
    text_format(remark, "The pattern `%s` selects no fact.\n", describe(scope, pattern));
    return;
  }
  use_pattern(scope, grounds, pattern->part[0], remark);
  use_pattern(scope, grounds, pattern->part[1], remark);
}

static bool use_item(Scope *scope, Grounds *grounds, const Operand *item, Text *remark) {
  if (!forward_is_proof(scope, item)) {
    const Expr *pattern = expand_pattern(scope, &item->phrase);
    if (pattern) use_pattern(scope, grounds, pattern, remark);
    return pattern != NULL;
  }
  const Label label = forward_prove(scope, item, scope_formula(scope));
  const Fact *fact = trie_get(scope->labels, label);
  add_facts(scope, grounds, &label, 1);
  if (fact) add_facts(scope, grounds, fact->ends, COUNT_OF(fact->ends));
  return label != 0;
}

static bool is_listed(const Grounds *grounds, Label label) {
  for (size_t i = 0; i < grounds->facts.count; i++)
    if (grounds->facts.items[i] == label) return true;
  return false;
}

static void remark_on_unused(const Scope *scope, const Grounds *grounds, Text *remark) {
  size_t count = 0;
  FOR_EACH_FORMULA (formula, &scope->goal->sequent, IN_FACTS) {
    const Fact *fact = trie_get(scope->labels, formula->label);
    if (!fact || !fact->name || formula->expr->kind == EXPR_TRUE ||
        is_listed(grounds, formula->label))
      continue;
    text_add(remark, count++ ? ", " : "`using` leaves out: ");
    text_add(remark, count > MOST_NAMES_SHOWN ? "..." : fact->name);
    if (count > MOST_NAMES_SHOWN) break;
  }
  if (count > 0) text_add_char(remark, '\n');
}

static bool gather_grounds(Scope *scope, Grounds *grounds) {
  const Justification *justification = &scope->step->justification;
  grounds->listed = justification->has_using;
  if (!grounds->listed) return true;
  Text remark = {0};
  bool gathered = true;
  for (size_t i = 0; i < justification->using.count; i++)
    gathered &= use_item(scope, grounds, &justification->using.items[i], &remark);
  remark_on_unused(scope, grounds, &remark);
  grounds->remark = text_finish(&remark, scope->arena);
  return gathered;
}

static bool is_at_hand(const Grounds *grounds, const Formula *fact) {
  return !grounds->listed || fact->role == ROLE_STATE || is_listed(grounds, fact->label);
}

static bool close_as_fact(const Scope *scope, const Grounds *grounds) {
  const Expr *formula = scope_formula(scope);
  const Sequent *sequent = &scope->goal->sequent;
  if (formula->kind == EXPR_TRUE) return derive_at(scope->goal, RULE_TRUE_RIGHT, scope->at).applied;
  FOR_EACH_FORMULA (fact, sequent, IN_LEFT)
    if (fact->expr->bare == formula->bare && is_at_hand(grounds, fact))
      return derive_id(scope->goal, fact->label, scope->at);
  FOR_EACH_FORMULA (fact, sequent, IN_LEFT)
    if (is_at_hand(grounds, fact) && restates(scope, formula, fact->expr) &&
        restate(scope, fact->label))
      return true;
  return false;
}

static void prove_by_id(const Scope *scope, const Grounds *grounds, const char *claim) {
  Scope trial = *scope;
  do {
    if (close_as_fact(&trial, grounds)) return;
  } while (implicit_step(&trial));
  if (scope->lacks_fact && !grounds->listed) return;
  const char *advice = arena_format(scope->arena, "%s`id` does no arithmetic: `by R` does.\n",
                                    grounds->remark ? grounds->remark : "");
  fail_with_goal(scope, scope->step->position, advice, "%s is not one of the facts%s", claim,
                 grounds->listed ? " that `using` lists" : "");
}

/* Whether implicit steps can run all of an expression's programs. */
static bool is_straight(const Expr *expr, Map *seen) {
  if (!expr || map_get(seen, expr->id)) return true;
  if (expr_sort(expr) != SORT_PROGRAM && !(expr->traits & HAS_MODALITY)) return true;
  map_put(seen, expr->id, expr);
  return expr->kind != EXPR_CHOICE && !(expr->traits & (HAS_LOOP | HAS_ODE)) &&
         is_straight(expr->part[0], seen) && is_straight(expr->part[1], seen);
}

static void prove_by_search(Scope *scope, const Grounds *grounds, const char *claim) {
  Map seen = {0};
  const bool straight = is_straight(scope_formula(scope), &seen);
  map_release(&seen);
  /* What is run here, and not by the search, can be told in the user's words. */
  for (bool running = straight; running && (scope_formula(scope)->traits & HAS_MODALITY);)
    running = execute_in_passing(scope) || implicit_step(scope);
  const bool has_programs = scope_formula(scope)->traits & HAS_MODALITY;
  const bool arithmetic =
      scope->step->justification.method == METHOD_REAL && !(straight && has_programs);
  leaf_prove(scope, grounds, arithmetic ? PROVER_ARITHMETIC : PROVER_AUTO, claim);
}

void justify(Scope *scope, const char *claim) {
  Grounds grounds = {0};
  if (!gather_grounds(scope, &grounds)) return;
  if (scope->step->justification.method == METHOD_ID)
    prove_by_id(scope, &grounds, claim);
  else
    prove_by_search(scope, &grounds, claim);
}

/* Makes a goal that matches the current one, after as few implicit steps as can be. */
static bool find_goal(Scope *scope, const Expr *pattern, Leniency leniency) {
  Scope trial = *scope;
  bool found = match_with(&trial, pattern, scope_formula(&trial), leniency);
  while (!found && implicit_step(&trial))
    found = match_with(&trial, pattern, scope_formula(&trial), leniency);
  FOR_EACH_FORMULA (other, &scope->goal->sequent, IN_RIGHT) {
    if (found) break;
    trial = scope_branch(scope, scope->goal, other->label);
    found = match_with(&trial, pattern, other->expr, leniency);
  }
  if (found) *scope = trial;
  return found;
}

bool step_show(Scope *scope) {
  const Phrase *phrase = &scope->step->pattern;
  const Expr *pattern = expand_pattern(scope, phrase);
  if (!pattern) return false;
  const Leniency most = scope->of_derivative ? MATCH_AS_POLYNOMIALS : MATCH_AS_MEANT;
  if (!find_goal(scope, pattern, MATCH_AS_WRITTEN) && !find_goal(scope, pattern, most))
    return fail_with_goal(scope, phrase->position,
                          match_explain(scope, pattern, scope_formula(scope)),
                          "the pattern `%s` does not match the goal", describe(scope, pattern));
  justify(scope, "the goal");
  scope->goal = NULL;
  return true;
}
