/* Forward proofs. Whether an argument is a term or a fact follows from what it is applied to. */
#include "kaisar/forward.h"

#include "kaisar/expand.h"
#include "kaisar/implicit.h"
#include "kaisar/library.h"
#include "kaisar/match.h"
#include "kaisar/message.h"
#include "kaisar/restate.h"
#include "kaisar/steps/domain.h"
#include "logic/derived.h"
#include "syntax/resolve.h"

#include <string.h>

typedef struct {
  Scope *scope;
  const Expr *pattern;
  Leniency leniency;
  size_t most;
  Labels found;
} Selecting;

static bool matches(const Selecting *selecting, const Expr *formula) {
  Scope trial = *selecting->scope;
  return selecting->found.count < selecting->most &&
         match_with(&trial, selecting->pattern, formula, selecting->leniency);
}

static bool has_matching_conjunct(const Selecting *selecting, const Expr *formula) {
  for (size_t i = 0; formula->kind == EXPR_AND && i < 2; i++)
    if (matches(selecting, formula->part[i]) || has_matching_conjunct(selecting, formula->part[i]))
      return true;
  return false;
}

/* Takes apart a formula that is no one else's, and forgets what does not match. */
static void select_within(Selecting *selecting, Label label) {
  Scope *scope = selecting->scope;
  const Expr *formula = goal_expr(scope->goal, label);
  if (matches(selecting, formula)) {
    ARENA_PUSH(scope->arena, selecting->found, label);
  } else if (has_matching_conjunct(selecting, formula)) {
    const Premises parts = derive_at(scope->goal, RULE_AND_LEFT, label);
    scope->goal = parts.first;
    select_within(selecting, label);
    select_within(selecting, parts.added);
  } else {
    scope->goal = goal_forget(scope->goal, label);
  }
}

static Label copy_of(Scope *scope, Label label) {
  const Premises copy = derive_at(scope->goal, RULE_COPY, label);
  scope_advance(scope, copy.first);
  return copy.added;
}

Labels forward_select(Scope *scope, const Expr *pattern, size_t most) {
  Selecting selecting = {scope, pattern, MATCH_AS_WRITTEN, most, {0}};
  const Sequent sequent = scope->goal->sequent;
  for (; selecting.found.count == 0 && selecting.leniency <= MATCH_AS_MEANT; selecting.leniency++) {
    FOR_EACH_FORMULA (fact, &sequent, IN_FACTS) {
      if (matches(&selecting, fact->expr))
        ARENA_PUSH(scope->arena, selecting.found, fact->label);
      else if (has_matching_conjunct(&selecting, fact->expr))
        select_within(&selecting, copy_of(scope, fact->label));
    }
  }
  return selecting.found;
}

bool forward_is_proof(const Scope *scope, const Operand *operand) {
  const char *head = operand->head.text;
  if (head && (scope_fact(scope, head) || library_find(head))) return true;
  return !operand->phrase.expr || operand->phrase.expr->kind == EXPR_VARIABLE;
}

static void offer_fact(const void *fact, void *suggestion) {
  suggest_offer(suggestion, ((const Fact *)fact)->name);
}

static bool fail_no_fact(const Scope *scope, Name name) {
  for (const Chain *link = scope->chain; link; link = link->earlier)
    if (link->name && strcmp(link->name, name.text) == 0)
      return fail_at(scope, name.position, "`%s` is not a fact here yet: is `finally` missing?",
                     name.text);
  Suggestion suggestion = {.typed = name.text};
  trie_visit(scope->facts, offer_fact, &suggestion);
  library_offer(&suggestion);
  return fail_at(scope, name.position, "no fact is called `%s` here%s", name.text,
                 unknown_name_ending(scope, &scope->shared->fact_lines, &suggestion));
}

Label forward_named(const Scope *scope, Name name) {
  const Fact *fact = scope_fact(scope, name.text);
  if (!fact) return fail_no_fact(scope, name);
  if (fact->label == 0) return 0;
  if (!goal_expr(scope->goal, fact->label))
    return fail_at(scope, name.position, "`%s` is no longer a fact here", name.text);
  return fact->label;
}

Label forward_at_end(const Scope *scope, Label label) {
  const Fact *fact = trie_get(scope->labels, label);
  return fact && goal_expr(scope->goal, fact->ends[1]) ? fact->ends[1] : label;
}

static Label matching_fact(Scope *scope, const Operand *operand, const Expr *wanted) {
  if (!operand->phrase.expr)
    return fail_at(scope, operand->fault.position, "%s", operand->fault.message);
  const Expr *pattern = expand_pattern(scope, &operand->phrase);
  if (!pattern) return 0;
  Labels found = {0};
  if (wanted) found = forward_select(scope, expr_make(scope->pool, EXPR_INTER, pattern, wanted), 1);
  if (found.count == 0) found = forward_select(scope, pattern, 1);
  if (found.count > 0) return found.items[0];
  return fail_with_goal(scope, operand->position, NULL, "no fact matches `%s`",
                        describe(scope, pattern));
}

static bool instantiate(Scope *scope, Label at, const Operand *argument) {
  const Expr *formula = goal_expr(scope->goal, at);
  const Expr *written = argument->phrase.expr;
  const bool is_fact =
      argument->head.text && scope_fact(scope, argument->head.text) &&
      (!written || (written->kind == EXPR_VARIABLE && !expand_knows_variable(scope, written)));
  if (is_fact)
    return fail_at(scope, argument->position, "`%s` is a fact, but `%s` needs a term first",
                   argument->head.text, describe(scope, formula));
  if (!written) return fail_at(scope, argument->fault.position, "%s", argument->fault.message);
  const Expr *term = expand_for_sequent(scope, &argument->phrase, SORT_TERM, NULL);
  return term && scope_advance(scope, instantiate_with(scope->goal, at, term));
}

/* Modus ponens. The argument's proof is `proved` if that is not 0. */
static bool discharge(Scope *scope, Label at, const Operand *argument, Label proved) {
  const Expr *premise = goal_expr(scope->goal, at)->part[0];
  const Premises uses = derive_at(scope->goal, RULE_IMPLIES_LEFT, at);
  Scope branch = scope_branch(scope, uses.first, at);
  Label fact = proved ? proved : forward_prove(&branch, argument, premise);
  if (!fact) return false;
  if (premise->kind != EXPR_FORALL) fact = forward_at_end(&branch, fact);
  const Expr *given = goal_expr(branch.goal, fact);
  if (restates(&branch, premise, given) && restate(&branch, fact))
    return scope_advance(scope, uses.second);
  return fail_at(scope, argument->position, "this proves `%s`, but the premise is `%s`",
                 describe(scope, given), describe(scope, premise));
}

/* The goal after one implicit step on the fact, or NULL. */
static Goal *unfold_fact(const Scope *scope, Label at) {
  const Expr *formula = goal_expr(scope->goal, at);
  if (formula->kind == EXPR_NOT) return implicit_push_in_fact(scope->goal, at);
  if (formula->kind != EXPR_BOX || formula->part[0]->kind == EXPR_CHOICE ||
      formula->part[0]->kind == EXPR_REPEAT)
    return NULL;
  Goal *unfolded = derive_next(scope->goal, RULE_UNFOLD, at);
  return unfolded ? unfolded : derive_substitution(scope->goal, at);
}

static bool apply(Scope *scope, Label at, const Operand *argument) {
  for (Goal *unfolded; (unfolded = unfold_fact(scope, at));) scope->goal = unfolded;
  const Expr *formula = goal_expr(scope->goal, at);
  if (formula->kind == EXPR_FORALL) return instantiate(scope, at, argument);
  if (formula->kind == EXPR_IMPLIES) return discharge(scope, at, argument, 0);
  const bool listing = scope->step->justification.has_using && forward_is_proof(scope, argument);
  return fail_at(scope, argument->position,
                 "one argument too many: `%s` has no leading `\\forall` and no premise%s",
                 describe(scope, formula), listing ? "; `using` needs commas between facts" : "");
}

static Label apply_all(Scope *scope, Label at, const Operands *arguments, size_t from) {
  for (size_t i = from; at && i < arguments->count; i++)
    if (!apply(scope, at, &arguments->items[i])) return 0;
  return at;
}

/* The place of the argument that gives a rule the formula that its premises leave open: the last
   that is no proof, if there is one to spare. Else the number of arguments. */
static size_t formula_argument(const Scope *scope, const BuiltIn *rule, const Operands *arguments) {
  if (!library_is_open(rule) || arguments->count <= library_premises(rule)) return arguments->count;
  for (size_t i = library_premises(rule) + 1; i-- > 0;)
    if (!forward_is_proof(scope, &arguments->items[i])) return i;
  return arguments->count;
}

/* The arguments that prove a rule's premises. */
typedef struct {
  const Operand *operands[MOST_RULE_PREMISES];
  Label labels[MOST_RULE_PREMISES];
  size_t count;
  size_t consumed; /* with the formula argument */
} Proofs;

static bool take_arguments(Scope *scope, Instance *instance, const Operands *arguments,
                           Proofs *proofs) {
  const size_t formula_at = formula_argument(scope, instance->rule, arguments);
  const size_t needed = library_premises(instance->rule) + (formula_at < arguments->count);
  for (; proofs->consumed < needed && proofs->consumed < arguments->count; proofs->consumed++) {
    const Operand *argument = &arguments->items[proofs->consumed];
    if (proofs->consumed == formula_at) {
      instance->given = expand_for_sequent(scope, &argument->phrase, SORT_FORMULA, NULL);
      if (!instance->given) return false;
      continue;
    }
    const Label label = forward_at_end(scope, forward_prove(scope, argument, NULL));
    if (!label) return false;
    const Expr *formula = goal_expr(scope->goal, label);
    if (!library_fit(instance, proofs->count, formula))
      return fail_at(scope, argument->position, "this proves `%s`, which does not fit %s",
                     describe(scope, formula), library_describe(scope->pool, instance->rule));
    proofs->operands[proofs->count] = argument;
    proofs->labels[proofs->count++] = label;
  }
  return true;
}

static Label apply_rule(Scope *scope, const Operand *operand, const Expr *wanted) {
  const Label last_before = scope->shared->derivation->last_label;
  Instance instance = {.rule = library_find(operand->head.text)};
  Proofs proofs = {0};
  if (!take_arguments(scope, &instance, &operand->arguments, &proofs)) return 0;
  if (!library_complete(&instance, scope->goal, wanted))
    return fail_at(scope, operand->position, "%s needs one more argument here: %s",
                   library_describe(scope->pool, instance.rule),
                   proofs.count < library_premises(instance.rule) ? "a fact"
                                                                  : "a formula in parentheses");
  const Premises known = library_assume(scope->goal, &instance);
  if (!scope_advance(scope, known.first)) return 0;
  for (size_t i = 0; i < proofs.count; i++)
    if (!discharge(scope, known.added, proofs.operands[i], proofs.labels[i])) return 0;
  for (size_t i = 0; i < proofs.count; i++)
    if (proofs.labels[i] > last_before) scope->goal = goal_forget(scope->goal, proofs.labels[i]);
  return apply_all(scope, known.added, &operand->arguments, proofs.consumed);
}

/* `(f a) b` is `f a b`, which matters to a rule: it must see all its premises. */
static Label apply_parenthesized(Scope *scope, const Operand *operand, const Expr *wanted) {
  const Operand *inside = operand->applied;
  if (!forward_is_proof(scope, inside)) {
    const Label fact = matching_fact(scope, inside, NULL);
    return fact ? apply_all(scope, copy_of(scope, fact), &operand->arguments, 0) : 0;
  }
  Operand joined = {inside->position, .fault = operand->fault, .head = inside->head,
                    .applied = inside->applied};
  const Operands *lists[] = {&inside->arguments, &operand->arguments};
  for (size_t i = 0; i < COUNT_OF(lists); i++)
    for (size_t j = 0; j < lists[i]->count; j++)
      ARENA_PUSH(scope->arena, joined.arguments, lists[i]->items[j]);
  return forward_prove(scope, &joined, wanted);
}

Label forward_prove(Scope *scope, const Operand *operand, const Expr *wanted) {
  if (operand->applied) return apply_parenthesized(scope, operand, wanted);
  const char *head = operand->head.text;
  if (!head || !forward_is_proof(scope, operand) ||
      (is_builtin(head) && !operand->phrase.expr && !scope_fact(scope, head)))
    return matching_fact(scope, operand, wanted);
  if (!scope_fact(scope, head) && library_find(head)) return apply_rule(scope, operand, wanted);
  const Label fact = forward_named(scope, operand->head);
  if (goal_on_right(scope->goal, fact))
    return fail_at(scope, operand->position, "`%s` is a goal, not a fact", head);
  if (!fact || operand->arguments.count == 0) return fact;
  return apply_all(scope, copy_of(scope, fact), &operand->arguments, 0);
}
