/* Expanding nominals and abbreviations. */
#include "kaisar/expand.h"

#include "kaisar/message.h"
#include "kaisar/trace.h"
#include "syntax/exponent.h"
#include "syntax/suggest.h"

#include <string.h>

typedef struct {
  const Scope *scope;
  const Phrase *phrase;
  const char *any_state;   /* the t of `let t(E_) = …`, or NULL */
  Exprs mobile, stand_ins; /* the variables under t, and the ghosts that keep them from freezing */
  Map done;
  bool failed;
} Expansion;

static const char *sort_name(Sort sort) {
  static const char *const NAMES[] = {"a term", "a formula", "a program", "part of an ODE"};
  return NAMES[sort];
}

/* Where the phrase first uses a name. */
static Position position_of(const Phrase *phrase, ExprKind kind, const char *name) {
  for (size_t i = 0; i < phrase->uses.count; i++) {
    const NameUse *use = &phrase->uses.items[i];
    if (use->kind == kind && strcmp(use->name.text, name) == 0) return use->name.position;
  }
  return phrase->position;
}

bool expand_knows_variable(const Scope *scope, const Expr *name) {
  const Entry *entry = scope->shared->entry;
  return set_has(entry->variables, name->index) || set_has(entry->constants, name->index) ||
         expr_mentions(entry->theorem, name) || set_has(scope->trace.introduced, name->index);
}

/* A pattern may name what a quantifier of the goal binds. */
static bool goal_mentions(const Scope *scope, const Expr *name) {
  return expr_mentions(scope_formula(scope), trace_spelling(&scope->trace, name));
}

static bool check_variable(const Scope *scope, Name name) {
  const Entry *entry = scope->shared->entry;
  const Expr *variable = expr_variable(scope->pool, name.text);
  if (!entry->has_declarations || expand_knows_variable(scope, variable) ||
      goal_mentions(scope, variable))
    return true;
  Suggestion suggestion = {.typed = name.text};
  suggest_offer_entry(&suggestion, scope->pool, entry);
  suggest_offer_variables(&suggestion, scope->pool, scope->trace.introduced);
  return fail_at(scope, name.position, "`%s` is not declared%s", name.text,
                 suggest_ending(scope->arena, &suggestion));
}

static bool check_state(const Scope *scope, Name name) {
  if (scope_state(scope, name.text)) return true;
  Suggestion suggestion = {.typed = name.text};
  for (const NamedState *state = scope->newest_state; state; state = state->earlier)
    suggest_offer(&suggestion, state->name);
  suggest_offer_entry(&suggestion, scope->pool, scope->shared->entry);
  const char *ending = unknown_name_ending(scope, &scope->shared->state_lines, &suggestion);
  if (!*ending && strcmp(name.text, "sqrt") == 0) ending = "; write a root as `x^(1/2)`";
  if (!*ending) ending = arena_format(scope->arena, "; `state %s;` would name one", name.text);
  return fail_at(scope, name.position, "no state or definition is called `%s` here%s", name.text,
                 ending);
}

static bool check_names(const Expansion *expansion) {
  for (size_t i = 0; i < expansion->phrase->uses.count; i++) {
    const NameUse *use = &expansion->phrase->uses.items[i];
    const bool any_state = expansion->any_state && !strcmp(expansion->any_state, use->name.text);
    if (use->kind == EXPR_VARIABLE && !check_variable(expansion->scope, use->name)) return false;
    if (use->kind == EXPR_NOMINAL && !any_state && !check_state(expansion->scope, use->name))
      return false;
  }
  return true;
}

/* A name that is bound outside the nominal and is no variable of the model has no past. */
static bool has_past(const Scope *scope, const Expr *variable) {
  const uint32_t index = trace_name(scope, variable)->index;
  return !trace_is_value(scope, variable) &&
         (set_has(scope->shared->survey.model, index) || set_has(scope->trace.introduced, index));
}

static const Expr *value_in_state(Expansion *expansion, const char *name, const Expr *variable) {
  const Scope *scope = expansion->scope;
  const NamedState *state = scope_state(scope, name);
  const Expr *users = trace_name(scope, variable);
  if (set_has(state->unknown, users->index) && !expansion->failed) {
    fail_at(scope, position_of(expansion->phrase, EXPR_NOMINAL, name),
            "`%s(%s)` is not known here: the program of `after` may have changed %s both before "
            "and after the state `%s`",
            name, users->name, users->name, name);
    expansion->failed = true;
  }
  return trace_slot(scope, &state->trace, trace_spelling(&state->trace, users)).value;
}

static const Expr *stand_in(Expansion *expansion, const Expr *variable) {
  for (size_t i = 0; i < expansion->mobile.count; i++)
    if (expansion->mobile.items[i] == variable) return expansion->stand_ins.items[i];
  const Expr *ghost = trace_new_value(expansion->scope, variable);
  ARENA_PUSH(expansion->scope->arena, expansion->mobile, variable);
  ARENA_PUSH(expansion->scope->arena, expansion->stand_ins, ghost);
  return ghost;
}

static const Expr *in_state(Expansion *expansion, const char *state, const Expr *expr) {
  const Scope *scope = expansion->scope;
  const bool any_state = expansion->any_state && strcmp(expansion->any_state, state) == 0;
  const Set variables = expr->free;
  FOR_EACH_MEMBER (index, variables) {
    const Expr *variable = pool_variable(scope->pool, index);
    if (any_state ? trace_is_value(scope, variable) : !has_past(scope, variable)) continue;
    const Expr *ghost =
        any_state ? stand_in(expansion, variable) : value_in_state(expansion, state, variable);
    expr = freeze_variable(scope->pool, expr, variable, ghost);
  }
  return expr;
}

static const Expr *resolve(Expansion *expansion, const Expr *expr) {
  if (!expr || !(expr->traits & (HAS_NOMINAL | HAS_PATTERN))) return expr;
  const Scope *scope = expansion->scope;
  const Expr *result = map_get(&expansion->done, expr->id);
  if (result) return result;
  if (expr->kind == EXPR_PATTERN_NAME) {
    result = trie_get(scope->bindings, expr->id);
    return result ? result : expr;
  }
  Expr shape = *expr;
  for (size_t i = 0; i < HINTS_PART; i++) shape.part[i] = resolve(expansion, expr->part[i]);
  if (expr->kind == EXPR_NOMINAL) result = in_state(expansion, expr->name, shape.part[0]);
  if (expr->kind == EXPR_ANY_POWER) result = raise_to(scope->pool, shape.part[0], shape.part[1]);
  if (!result) result = expr_intern(scope->pool, &shape);
  map_put(&expansion->done, expr->id, result);
  return result;
}

static const Expr *spell(const Scope *scope, const Expr *expr) {
  const Set variables = scope->trace.spellings ? expr->free : NULL;
  FOR_EACH_MEMBER (index, variables) {
    const Expr *variable = pool_variable(scope->pool, index);
    const Expr *spelled = trace_spelling(&scope->trace, trace_name(scope, variable));
    if (spelled != variable && !trace_is_value(scope, variable))
      expr = freeze_variable(scope->pool, expr, variable, spelled);
  }
  return expr;
}

static const Expr *expand(Expansion *expansion) {
  if (!check_names(expansion)) return NULL;
  const Expr *result = resolve(expansion, expansion->phrase->expr);
  map_release(&expansion->done);
  return expansion->failed ? NULL : spell(expansion->scope, result);
}

const Expr *expand_pattern(const Scope *scope, const Phrase *phrase) {
  return expand(&(Expansion){.scope = scope, .phrase = phrase});
}

static bool fail_unbound(const Scope *scope, Name name) {
  Suggestion suggestion = {.typed = name.text};
  for (uint32_t id = 1; id <= scope->shared->users_exprs; id++)
    if (trie_get(scope->bindings, id)) suggest_offer(&suggestion, pool_expr(scope->pool, id)->name);
  return fail_at(scope, name.position, "`%s` has not been bound here%s", name.text,
                 suggest_ending(scope->arena, &suggestion));
}

static bool check_no_pattern(const Scope *scope, const Phrase *phrase, const Expr *expr) {
  if (!(expr->traits & HAS_PATTERN)) return true;
  for (size_t i = 0; i < phrase->uses.count; i++) {
    const NameUse *use = &phrase->uses.items[i];
    if (use->kind == EXPR_PATTERN_NAME &&
        !trie_get(scope->bindings, scope_symbol(scope, use->name.text)))
      return fail_unbound(scope, use->name);
  }
  return fail_at(scope, phrase->position, "a pattern cannot stand here: write `%s` out in full",
                 describe(scope, expr));
}

/* The sort that a part of an expression must have. */
static Sort sort_of_part(const Expr *expr, size_t place) {
  switch (expr->kind) {
  case EXPR_FORALL:
  case EXPR_EXISTS: return place == 0 ? SORT_TERM : SORT_FORMULA;
  case EXPR_BOX:
  case EXPR_DIAMOND: return place == 0 ? SORT_PROGRAM : SORT_FORMULA;
  case EXPR_ODE: return place == 0 ? SORT_OTHER : SORT_FORMULA;
  case EXPR_TEST: return SORT_FORMULA;
  case EXPR_ASSIGN:
  case EXPR_ANY:
  case EXPR_EQUATION: return SORT_TERM;
  default: return expr_is_comparison(expr) ? SORT_TERM : expr_sort(expr);
  }
}

static bool binds_first_part(const Expr *expr) {
  return expr->kind == EXPR_FORALL || expr->kind == EXPR_EXISTS || expr->kind == EXPR_ASSIGN ||
         expr->kind == EXPR_ANY || expr->kind == EXPR_EQUATION;
}

/* The parser cannot know what a pattern name will stand for. */
static bool check_sorts(const Scope *scope, const Phrase *phrase, const Expr *expr, Map *seen) {
  if (map_get(seen, expr->id)) return true;
  map_put(seen, expr->id, expr);
  if (binds_first_part(expr) && expr->part[0]->kind != EXPR_VARIABLE)
    return fail_at(scope, phrase->position, "`%s` stands where a variable is needed",
                   describe(scope, expr->part[0]));
  for (size_t i = 0; i < HINTS_PART && expr->part[i]; i++) {
    const Expr *part = expr->part[i];
    if (expr_sort(part) != sort_of_part(expr, i))
      return fail_at(scope, phrase->position, "`%s` is %s, and stands where %s is needed",
                     describe(scope, part), sort_name(expr_sort(part)),
                     sort_name(sort_of_part(expr, i)));
    if (!check_sorts(scope, phrase, part, seen)) return false;
  }
  return true;
}

static const Expr *expand_fully(Expansion *expansion) {
  const Scope *scope = expansion->scope;
  const Phrase *phrase = expansion->phrase;
  const Expr *expr = expand(expansion);
  if (!expr || !check_no_pattern(scope, phrase, expr)) return NULL;
  Map seen = {0};
  const bool sorted =
      !(phrase->expr->traits & HAS_PATTERN) || check_sorts(scope, phrase, expr, &seen);
  map_release(&seen);
  return sorted ? expr : NULL;
}

const Expr *expand_value(const Scope *scope, const Phrase *phrase) {
  return expand_fully(&(Expansion){.scope = scope, .phrase = phrase});
}

const Expr *expand_for_sequent(Scope *scope, const Phrase *phrase, Sort sort, Set changing) {
  const Expr *expr = expand_value(scope, phrase);
  if (!expr) return NULL;
  if (expr_sort(expr) == sort) return trace_thaw(scope, expr, changing);
  fail_at(scope, phrase->position, "`%s` is %s, and stands where %s is needed",
          describe(scope, expr), sort_name(expr_sort(expr)), sort_name(sort));
  return NULL;
}

const Expr *expand_functional(const Scope *scope, const Phrase *phrase, const char *state) {
  Expansion expansion = {.scope = scope, .phrase = phrase, .any_state = state};
  const Expr *expr = expand_fully(&expansion);
  if (!expr) return NULL;
  expr = trace_freeze(scope, expr, NULL);
  for (size_t i = 0; i < expansion.mobile.count; i++)
    expr =
        freeze_variable(scope->pool, expr, expansion.stand_ins.items[i], expansion.mobile.items[i]);
  return expr;
}
