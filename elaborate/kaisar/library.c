/* The built-in rules, written in prefix form: & | > = ! are the connectives, and 1 and 0 are true
   and false. */
#include "kaisar/library.h"

#include "kaisar/tautology.h"
#include "syntax/print.h"

#include <string.h>

struct BuiltIn {
  const char *name;
  const char *premises[MOST_RULE_PREMISES];
  const char *conclusion;
};

static const BuiltIn RULES[] = {
    {"andI", {"A", "B"}, "&AB"},
    {"andE1", {"&AB"}, "A"},
    {"andE2", {"&AB"}, "B"},
    {"orI1", {"A"}, "|AB"},
    {"orI2", {"B"}, "|AB"},
    {"orE", {"|AB", ">AC", ">BC"}, "C"},
    {"implyE", {">AB", "A"}, "B"},
    {"impE", {">AB", "A"}, "B"},
    {"modusPonens", {">AB", "A"}, "B"},
    {"modusTollens", {">AB", "!B"}, "!A"},
    {"iffI", {">AB", ">BA"}, "=AB"},
    {"iffE1", {"=AB"}, ">AB"},
    {"iffE2", {"=AB"}, ">BA"},
    {"equivI", {">AB", ">BA"}, "=AB"},
    {"equivE1", {"=AB"}, ">AB"},
    {"equivE2", {"=AB"}, ">BA"},
    {"notI", {">A0"}, "!A"},
    {"notE", {"!A", "A"}, "0"},
    {"notNotI", {"A"}, "!!A"},
    {"notNotE", {"!!A"}, "A"},
    {"trueI", {NULL}, "1"},
    {"falseE", {"0"}, "A"},
    {"excludedMiddle", {NULL}, "|A!A"},
};

static const char SYMBOLS[] = "10!&|>=";
static const struct {
  ExprKind kind;
  size_t parts;
} CONNECTIVES[] = {{EXPR_TRUE, 0}, {EXPR_FALSE, 0},   {EXPR_NOT, 1},       {EXPR_AND, 2},
                   {EXPR_OR, 2},   {EXPR_IMPLIES, 2}, {EXPR_EQUIVALENT, 2}};

const BuiltIn *library_find(const char *name) {
  for (size_t i = 0; i < COUNT_OF(RULES); i++)
    if (strcmp(RULES[i].name, name) == 0) return &RULES[i];
  return NULL;
}

void library_offer(Suggestion *suggestion) {
  for (size_t i = 0; i < COUNT_OF(RULES); i++) suggest_offer(suggestion, RULES[i].name);
}

size_t library_premises(const BuiltIn *rule) {
  size_t count = 0;
  while (count < MOST_RULE_PREMISES && rule->premises[count]) count++;
  return count;
}

static bool is_letter(char symbol) {
  return symbol >= 'A' && symbol < 'A' + MOST_RULE_LETTERS;
}

/* The place of the conclusion's letter that no premise has, or MOST_RULE_LETTERS. */
static size_t open_letter(const BuiltIn *rule) {
  for (const char *symbol = rule->conclusion; *symbol; symbol++) {
    bool open = is_letter(*symbol);
    for (size_t i = 0; i < library_premises(rule); i++) open &= !strchr(rule->premises[i], *symbol);
    if (open) return (size_t)(*symbol - 'A');
  }
  return MOST_RULE_LETTERS;
}

bool library_is_open(const BuiltIn *rule) {
  return open_letter(rule) < MOST_RULE_LETTERS;
}

/* Reads one formula of a schema, and moves past it. */
static const Expr *build(Pool *pool, const Instance *instance, const char **schema) {
  const char symbol = *(*schema)++;
  if (is_letter(symbol)) return instance->letters[symbol - 'A'];
  const size_t which = (size_t)(strchr(SYMBOLS, symbol) - SYMBOLS);
  const Expr *parts[2] = {NULL, NULL};
  for (size_t i = 0; i < CONNECTIVES[which].parts; i++) parts[i] = build(pool, instance, schema);
  return expr_make(pool, CONNECTIVES[which].kind, parts[0], parts[1]);
}

static const Expr *statement(Pool *pool, const Instance *instance) {
  const BuiltIn *rule = instance->rule;
  const Expr *result = build(pool, instance, &(const char *){rule->conclusion});
  for (size_t i = library_premises(rule); i-- > 0;) {
    const Expr *premise = build(pool, instance, &(const char *){rule->premises[i]});
    result = expr_make(pool, EXPR_IMPLIES, premise, result);
  }
  return result;
}

const char *library_describe(Pool *pool, const BuiltIn *rule) {
  Instance instance = {.rule = rule};
  for (size_t i = 0; i < MOST_RULE_LETTERS; i++)
    instance.letters[i] = expr_variable(pool, (char[]){(char)('A' + i), '\0'});
  return arena_format(pool_arena(pool), "`%s: %s`", rule->name,
                      show_expr(pool, statement(pool, &instance)));
}

/* Unless `exactly`, a letter that is known fits anything: modus ponens will have the last word. */
static bool fit(Instance *instance, const char **schema, const Expr *formula, bool exactly) {
  const char symbol = *(*schema)++;
  if (is_letter(symbol)) {
    const Expr **letter = &instance->letters[symbol - 'A'];
    if (!*letter) *letter = formula;
    return !exactly || (*letter)->bare == formula->bare;
  }
  const size_t which = (size_t)(strchr(SYMBOLS, symbol) - SYMBOLS);
  bool fits = formula->kind == CONNECTIVES[which].kind;
  for (size_t i = 0; fits && i < CONNECTIVES[which].parts; i++)
    fits = fit(instance, schema, formula->part[i], exactly);
  return fits;
}

bool library_fit(Instance *instance, size_t premise, const Expr *formula) {
  return fit(instance, &(const char *){instance->rule->premises[premise]}, formula, false);
}

static bool fit_conclusion(Instance *instance, const Expr *formula, bool exactly) {
  Instance trial = *instance;
  if (!fit(&trial, &(const char *){instance->rule->conclusion}, formula, exactly)) return false;
  *instance = trial;
  return true;
}

static bool fit_within(Instance *instance, const Expr *formula, Map *seen) {
  if (!formula || expr_sort(formula) != SORT_FORMULA || map_get(seen, formula->id)) return false;
  map_put(seen, formula->id, formula);
  return fit_conclusion(instance, formula, true) || fit_within(instance, formula->part[0], seen) ||
         fit_within(instance, formula->part[1], seen);
}

static bool is_complete(const Instance *instance) {
  const BuiltIn *rule = instance->rule;
  for (size_t i = 0; i <= library_premises(rule); i++) {
    const char *symbol = i < library_premises(rule) ? rule->premises[i] : rule->conclusion;
    for (; *symbol; symbol++)
      if (is_letter(*symbol) && !instance->letters[*symbol - 'A']) return false;
  }
  return true;
}

bool library_complete(Instance *instance, const Goal *goal, const Expr *wanted) {
  if (instance->given) instance->letters[open_letter(instance->rule)] = instance->given;
  if (is_complete(instance)) return true;
  Map seen = {0};
  bool found = fit_within(instance, wanted, &seen);
  FOR_EACH_FORMULA (formula, &goal->sequent, IN_RIGHT)
    found = found || fit_within(instance, formula->expr, &seen);
  FOR_EACH_FORMULA (formula, &goal->sequent, IN_FACTS)
    found = found || fit_within(instance, formula->expr, &seen);
  map_release(&seen);
  if (!found && wanted) fit_conclusion(instance, wanted, false);
  return is_complete(instance);
}

Premises library_assume(Goal *goal, const Instance *instance) {
  const Expr *letters[MOST_RULE_LETTERS];
  Exprs atoms = {letters, 0, 0};
  for (size_t i = 0; i < MOST_RULE_LETTERS; i++)
    if (instance->letters[i]) letters[atoms.count++] = instance->letters[i];
  const Premises cut = derive_cut(goal, statement(goal_pool(goal), instance));
  /* One letter may stand for what the rule itself builds from the others. */
  const bool closed = tautology_close(cut.first, &cut.added, 1, atoms) ||
                      tautology_close(cut.first, &cut.added, 1, (Exprs){0});
  return (Premises){.applied = closed, .first = closed ? cut.second : NULL, .added = cut.added};
}
