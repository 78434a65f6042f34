/* Failures, told in the user's own words. */
#include "kaisar/message.h"

#include "kaisar/expand.h"
#include "kaisar/steps/domain.h"
#include "kaisar/trace.h"
#include "logic/substitute.h"
#include "syntax/print.h"

#include <string.h>

enum { MOST_FORMULAS_SHOWN = 20, MOST_VALUES_SHOWN = 30 };

/* The name that a variable of a search was made from. */
static const char *stem(const Scope *scope, const Expr *variable) {
  const char *suffix = strrchr(variable->name, '_');
  return suffix ? arena_string(scope->arena, variable->name, (size_t)(suffix - variable->name))
                : variable->name;
}

/* `wanted`, or that with a number if another value goes by it already. */
static const char *caption(const Scope *scope, const Expr *ghost, const char *wanted) {
  Map *captions = &scope->shared->captions;
  const char *text = wanted;
  for (unsigned count = 2;; count++) {
    const uint32_t symbol = scope_symbol(scope, text);
    if (!map_get(captions, symbol)) map_put(captions, symbol, ghost);
    if (map_get(captions, symbol) == ghost) return text;
    text = arena_format(scope->arena, "%s.%u", wanted, count);
  }
}

/* Whether the user's name for a variable of the sequent stands for it here. */
static bool goes_by_name(const Scope *scope, const Expr *variable) {
  return trace_spelling(&scope->trace, trace_name(scope, variable)) == variable &&
         !trace_slot(scope, &scope->trace, variable).replaced;
}

static const char *free_name(const Scope *scope, const Expr *variable) {
  Arena *arena = scope->arena;
  if (trace_is_foreign(scope, variable))
    return caption(scope, variable, arena_format(arena, "%s@auto", stem(scope, variable)));
  const char *name = trace_name(scope, variable)->name;
  if (!trace_is_value(scope, variable) && goes_by_name(scope, variable)) return name;
  const Expr *value = trace_value(scope, variable);
  const NamedState *state = trace_state_of(scope, value);
  if (state) return arena_format(arena, "%s(%s)", state->name, name);
  const Ghost *ghost = trace_ghost(scope, value);
  const bool current = trace_is_current(scope, value) && goes_by_name(scope, ghost->variable);
  if (current && !trace_slot(scope, &scope->trace, ghost->variable).pin) return name;
  if (current) return arena_format(arena, "%s@now", name);
  return caption(scope, value, arena_format(arena, "%s@%u", name, ghost->last_line));
}

/* A bound variable gets primes where its plain name would capture another. */
static const Expr *bound_name(const Scope *scope, const Expr *variable, const Expr *expr) {
  const Expr *name = trace_is_foreign(scope, variable)
                         ? expr_variable(scope->pool, stem(scope, variable))
                         : trace_name(scope, variable);
  while (name != variable && expr_mentions(expr, name))
    name = expr_variable(scope->pool, arena_format(scope->arena, "%s'", name->name));
  return name;
}

/* The new names are put in as variables, which only the printer ever sees. */
const char *describe(const Scope *scope, const Expr *expr) {
  Pool *pool = scope->pool;
  const Expr *original = expr;
  FOR_EACH_MEMBER (index, original->free) {
    const Expr *variable = pool_variable(pool, index);
    const Expr *shown = expr_variable(pool, free_name(scope, variable));
    const Expr *renamed = shown == variable ? expr : rename_free(pool, expr, variable, shown);
    if (renamed) expr = renamed;
  }
  FOR_EACH_MEMBER (index, original->mentioned) {
    const Expr *variable = pool_variable(pool, index);
    if (!expr_mentions(expr, variable)) continue;
    const Expr *name = bound_name(scope, variable, expr);
    expr = expr_replace(pool, expr, &variable, &name, 1);
  }
  return show_expr(pool, expr);
}

const char *unknown_name_ending(const Scope *scope, const Map *lines,
                                const Suggestion *suggestion) {
  const size_t line = map_get_number(lines, scope_symbol(scope, suggestion->typed));
  return line ? arena_format(scope->arena, "; the one from line %zu ended with its block", line)
              : suggest_ending(scope->arena, suggestion);
}

const char *remark_on_strangers(const Scope *scope, const Expr *expr, const char *otherwise) {
  FOR_EACH_MEMBER (index, expr->free) {
    const Expr *variable = pool_variable(scope->pool, index);
    const Expr *name = trace_name(scope, variable);
    if (variable != name || trace_is_foreign(scope, name) || expand_knows_variable(scope, name))
      continue;
    Suggestion suggestion = {.typed = name->name};
    suggest_offer_variables(&suggestion, scope->pool, scope->shared->entry->theorem->mentioned);
    return arena_format(scope->arena, "`%s` is not in the theorem%s\n", name->name,
                        suggestion.nearest ? suggest_ending(scope->arena, &suggestion) : otherwise);
  }
  return NULL;
}

static void add_formula(Text *text, const Scope *scope, const Formula *formula) {
  const Fact *fact = trie_get(scope->labels, formula->label);
  text_add(text, "  ");
  if (fact && fact->name && formula->label != scope->at) text_format(text, "%s: ", fact->name);
  text_format(text, "%s\n", describe(scope, formula->expr));
}

/* `true`, a formula that only the elaborator has a use for, or a pin. */
static bool says_nothing(const Scope *scope, const Formula *formula) {
  const Expr *expr = formula->expr;
  const Fact *fact = trie_get(scope->labels, formula->label);
  if (expr->kind == EXPR_TRUE || (fact && fact->aside && !fact->name)) return true;
  return formula->role == ROLE_STATE && expr->part[0]->kind == EXPR_VARIABLE &&
         expr->part[1]->kind == EXPR_VARIABLE &&
         trace_value(scope, expr->part[0]) == trace_value(scope, expr->part[1]);
}

/* The newest formulas of a region, oldest first. */
static void add_region(Text *text, const Scope *scope, const Goal *goal, Region region,
                       const char *heading) {
  const Formula *newest[MOST_FORMULAS_SHOWN];
  size_t count = 0;
  size_t hidden = 0;
  FOR_EACH_FORMULA (formula, &goal->sequent, region) {
    if (formula->label == scope->at || says_nothing(scope, formula)) continue;
    if (count < MOST_FORMULAS_SHOWN)
      newest[count++] = formula;
    else
      hidden++;
  }
  if (count > 0) text_format(text, "%s\n", heading);
  if (hidden > 0) text_format(text, "  (%zu earlier)\n", hidden);
  while (count > 0) add_formula(text, scope, newest[--count]);
}

/* Those of a loop. An ODE has its invariants in its domain. */
static void add_invariants(Text *text, const Scope *scope, const Chain *chain, const Expr *all) {
  if (chain->earlier)
    add_invariants(text, scope, chain->earlier, all->part[0]);
  else
    text_add(text, "invariants:\n");
  text_format(text, "  %s%s%s\n", chain->name ? chain->name : "", chain->name ? ": " : "",
              describe(scope, chain->earlier ? all->part[1] : all));
}

static void add_goal(Text *text, const Scope *scope, const Goal *goal) {
  const Formula *formula = sequent_find(&goal->sequent, scope->at);
  if (formula) {
    text_add(text, "goal:\n");
    add_formula(text, scope, formula);
  }
  add_region(text, scope, goal, IN_RIGHT, "or else:");
  add_region(text, scope, goal, IN_FACTS, "facts:");
  const Expr *kept = scope->chain ? goal_expr(goal, scope->chain->known) : NULL;
  if (kept) add_invariants(text, scope, scope->chain, kept->part[1]);
  add_region(text, scope, goal, IN_STATE, "state:");
}

/* By the characters that may follow the @ of a caption. */
static const struct {
  const char *starts, *text;
} LEGENDS[] = {
    {"123456789", "x@N is the value that x had until line N. To use it, name a `state` there.\n"},
    {"n", "x@now is the value that x has before the goal's program runs.\n"},
    {"a",
     "x@auto is a value that x had while `auto` ran the program. From `stuck at` on, a plain x "
     "is the newest.\n"},
};

static bool has_caption(const char *text, const char *starts) {
  for (const char *at = strchr(text, '@'); at; at = strchr(at + 1, '@'))
    if (strspn(at + 1, starts) > 0) return true;
  return false;
}

static bool add_failure(const Scope *scope, Failure failure, Text *detail) {
  for (size_t i = 0; i < COUNT_OF(LEGENDS); i++)
    if (has_caption(text_string(detail), LEGENDS[i].starts) ||
        has_caption(failure.diagnostic.message, LEGENDS[i].starts))
      text_add(detail, LEGENDS[i].text);
  failure.diagnostic.detail = detail->length ? text_finish(detail, scope->arena) : NULL;
  text_release(detail);
  ARENA_PUSH(scope->arena, scope->shared->failures, failure);
  return false;
}

bool fail_at(const Scope *scope, Position position, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  const char *message = arena_vformat(scope->arena, format, arguments);
  va_end(arguments);
  return add_failure(scope, (Failure){.diagnostic = {position, message, NULL}}, &(Text){0});
}

bool fail_with_goal(const Scope *scope, Position position, const char *explanation,
                    const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  const char *message = arena_vformat(scope->arena, format, arguments);
  va_end(arguments);
  Text detail = {0};
  if (explanation) text_add(&detail, explanation);
  add_goal(&detail, scope, scope->goal);
  return add_failure(scope, (Failure){.diagnostic = {position, message, NULL}}, &detail);
}

bool fail_refused(const Scope *scope) {
  const char *refusal = scope->shared->derivation->refusal;
  return fail_at(scope, scope->step->position, "this step cannot be carried out: %s",
                 refusal ? refusal : "no rule applies");
}

bool fail_out_of_time(const Scope *scope) {
  if (scope->shared->out_of_time) return false;
  scope->shared->out_of_time = true;
  const char *message = "the time ran out: this step and those after it were not checked";
  Text detail = {0};
  text_add(&detail, "A longer --timeout may help.\n");
  const Failure failure = {{scope->step->position, message, NULL}, VERDICT_TIMEOUT, NULL};
  return add_failure(scope, failure, &detail);
}

static Set free_variables(Arena *arena, const Goal *goal) {
  Set variables = NULL;
  FOR_EACH_FORMULA (formula, &goal->sequent, IN_ALL)
    variables = set_union(arena, variables, formula->expr->free);
  return variables;
}

static void add_counterexample(Text *text, const Scope *scope, const Attempt *attempt, Set shown) {
  size_t count = 0;
  for (size_t i = 0; i < attempt->counterexample.count; i++) {
    const Value *value = &attempt->counterexample.items[i];
    if (!set_has(shown, value->variable->index)) continue;
    if (count == MOST_VALUES_SHOWN) {
      text_add(text, ", ...");
      break;
    }
    text_format(text, "%s%s = %s",
                count++ ? ", " : "counterexample: ", describe(scope, value->variable),
                value->value);
  }
  if (count > 0) text_add_char(text, '\n');
}

/* Once a search has run programs, its counterexample is to the goal that it got to. */
static Set add_dead_end(Text *text, const Scope *scope, const Miss *miss) {
  const Goal *stuck = miss->attempt.stuck;
  const Expr *formula = goal_expr(miss->given, scope->at);
  if (!stuck || !formula || !(formula->traits & HAS_MODALITY))
    return free_variables(scope->arena, miss->given);
  const char *heading = "stuck at:\n";
  FOR_EACH_FORMULA (goal, &stuck->sequent, IN_RIGHT) {
    if (goal->expr == formula) continue;
    text_format(text, "%s  %s\n", heading, describe(scope, goal->expr));
    heading = "";
  }
  return free_variables(scope->arena, stuck);
}

static const char *verdict_phrase(const Scope *scope, const Miss *miss) {
  const Expr *formula = goal_expr(miss->given, scope->at);
  const bool ran_programs = formula && (formula->traits & HAS_MODALITY);
  switch (miss->attempt.verdict) {
  case VERDICT_FALSE: return ran_programs ? "was not proved" : "does not follow from the facts";
  case VERDICT_TIMEOUT: return "was not proved in the time that it could be given";
  case VERDICT_CRASHED: return "was not proved, as a solver failed or ran out of memory";
  default: return ran_programs ? "was not proved" : "was neither proved nor refuted";
  }
}

static const char *advice_for(const Attempt *attempt) {
  if (attempt->advice) return attempt->advice;
  if (attempt->verdict == VERDICT_TIMEOUT) return "A longer --timeout may help.";
  if (attempt->verdict != VERDICT_UNKNOWN) return NULL;
  return "The search ran out of effort. Name the facts that matter with `using`, or take smaller "
         "steps with `have`.";
}

bool fail_search(const Scope *scope, const Miss *miss) {
  const Attempt *attempt = &miss->attempt;
  Text message = {0};
  text_format(&message, "%s %s", miss->claim, verdict_phrase(scope, miss));
  if (attempt->reason) text_format(&message, ": %s", attempt->reason);

  Text detail = {0};
  add_goal(&detail, scope, miss->given);
  const Set shown = add_dead_end(&detail, scope, miss);
  if (attempt->verdict == VERDICT_FALSE) add_counterexample(&detail, scope, attempt, shown);
  const char *stranger = remark_on_strangers(scope, scope_formula(scope), ".");
  if (stranger) text_add(&detail, stranger);
  if (miss->remark) text_add(&detail, miss->remark);
  if (advice_for(attempt)) text_format(&detail, "%s\n", advice_for(attempt));
  const Failure failure = {{scope->step->position, text_finish(&message, scope->arena), NULL},
                           attempt->verdict,
                           attempt->stuck ? attempt->stuck : miss->given};
  return add_failure(scope, failure, &detail);
}
