/* What a name stands for: a bound variable, a declared symbol, a function that is built in, a
   state or a pattern. */
#include "syntax/resolve.h"

#include "syntax/suggest.h"

#include <string.h>

enum { ANY_NUMBER = 0, MAX_SUGGESTIONS = 500 };

/* How an undeclared name has been used. */
typedef enum { USE_CALLED = 1, USE_CHANGED = 2 } Use;

typedef struct {
  const char *name;
  ExprKind kind;
  size_t arity;
} Builtin;

static const Builtin BUILTINS[] = {
    {"abs", EXPR_ABS, 1},
    {"min", EXPR_MIN, 2},
    {"max", EXPR_MAX, 2},
    {"mentions", EXPR_MENTIONS, ANY_NUMBER},
    {"omits", EXPR_OMITS, ANY_NUMBER},
    {"union", EXPR_UNION, ANY_NUMBER},
    {"inter", EXPR_INTER, ANY_NUMBER},
    {"not", EXPR_EXCEPT, 1},
};

static bool is_transcendental(const char *name) {
  static const char *const NAMES[] = {"exp",    "log",  "ln",   "sin",  "cos",    "tan",
                                      "cot",    "sinh", "cosh", "tanh", "arcsin", "arccos",
                                      "arctan", "asin", "acos", "atan", "e",      "pi"};
  for (size_t i = 0; i < COUNT_OF(NAMES); i++)
    if (strcmp(name, NAMES[i]) == 0) return true;
  return false;
}

bool is_builtin(const char *name) {
  for (size_t i = 0; i < COUNT_OF(BUILTINS); i++)
    if (strcmp(name, BUILTINS[i].name) == 0) return true;
  return false;
}

static const Builtin *find_builtin(const Resolver *resolver, const char *name) {
  for (size_t i = 0; i < COUNT_OF(BUILTINS); i++)
    if (strcmp(name, BUILTINS[i].name) == 0)
      return BUILTINS[i].kind <= EXPR_MAX || allows_patterns(resolver) ? &BUILTINS[i] : NULL;
  return NULL;
}

static Binding *find_binding(const Resolver *resolver, const char *name) {
  Binding *binding = resolver->frame->bindings;
  while (binding && !(binding->name && strcmp(binding->name, name) == 0)) binding = binding->outer;
  return binding;
}

/* The value of a parameter must keep its meaning under the quantifiers of the body. */
static const Expr *use_argument(Resolver *resolver, const Expr *value) {
  for (Binding *binding = resolver->frame->bindings; binding; binding = binding->outer)
    if (binding->is_quantified && expr_has_free(value, binding->value))
      binding->captures_argument = true;
  return value;
}

static const Expr *resolve_unnamed_argument(Resolver *resolver, const Node *node) {
  const Symbol *definition = resolver->frame->definition;
  const size_t count = definition ? definition->parameters.count : 0;
  if (count == 0)
    return resolver_error(resolver, node->position,
                          "`.` stands for an argument, and there is none here");
  const size_t place = strtoul(node->text, NULL, 10);
  if (place >= count || (!*node->text && count > 1))
    return resolver_error(resolver, node->position, "the arguments of `%s` are `._0` to `._%zu`",
                          definition->name.text, count - 1);
  return use_argument(resolver, resolver->frame->arguments[place]);
}

static const Expr *wrong_arity(Resolver *resolver, const Node *node, size_t arity) {
  return resolver_error(resolver, node->position, "`%s` takes %zu argument%s, not %zu", node->text,
                        arity, arity == 1 ? "" : "s", node->items.count);
}

static const Expr *resolve_builtin(Resolver *resolver, const Builtin *builtin, const Node *node,
                                   Sort sort) {
  const size_t count = node->items.count;
  if (count == 0 || (builtin->arity != ANY_NUMBER && count != builtin->arity))
    return wrong_arity(resolver, node, builtin->arity == ANY_NUMBER ? 1 : builtin->arity);
  const bool of_variables = builtin->kind == EXPR_MENTIONS || builtin->kind == EXPR_OMITS;
  if (builtin->kind <= EXPR_MAX || of_variables) sort = SORT_TERM;
  const Expr **arguments = arena_allocate(resolver->arena, count, sizeof *arguments);
  for (size_t i = 0; i < count; i++) {
    arguments[i] = resolve(resolver, node->items.items[i], sort);
    const Expr *named = arguments[i];
    while (named->kind == EXPR_NOMINAL) named = named->part[0];
    if (of_variables && named->kind != EXPR_VARIABLE)
      return resolver_error(resolver, node->items.items[i]->position, "`%s` takes variables",
                            builtin->name);
  }
  Pool *pool = resolver->pool;
  if (of_variables) return expr_make(pool, builtin->kind, expr_list(pool, arguments, count), NULL);
  if (builtin->arity == 1) return expr_make(pool, builtin->kind, arguments[0], NULL);
  return expr_join(pool, builtin->kind, arguments, count);
}

static const Expr *resolve_nominal(Resolver *resolver, const Node *node, Sort sort) {
  if (!resolver->in_hint) note_use(resolver, EXPR_NOMINAL, node->text, node->position);
  const Expr *inside = resolve(resolver, node->items.items[0], sort);
  if (expr_sort(inside) == SORT_PROGRAM)
    return resolver_error(resolver, node->position, "a program has no value in a state");
  return expr_intern(resolver->pool,
                     &(Expr){.kind = EXPR_NOMINAL, .name = node->text, .part = {inside}});
}

static const Expr *uninterpreted(Resolver *resolver, const Node *node, Sort sort) {
  static const char *const KINDS[] = {"function", "predicate", "program", "symbol"};
  if (sort == SORT_TERM && is_transcendental(node->text))
    return resolver_unsupported(resolver, node->position, "the transcendental %s `%s`",
                                node->items.count > 0 ? "function" : "constant", node->text);
  return resolver_unsupported(resolver, node->position, "the uninterpreted %s `%s`", KINDS[sort],
                              node->text);
}

static const Expr *undeclared(Resolver *resolver, const Node *node) {
  Suggestion suggestion = {.typed = node->text};
  for (const Binding *binding = resolver->frame->bindings; binding; binding = binding->outer)
    if (binding->name) suggest_offer(&suggestion, binding->name);
  if (resolver->reports < MAX_SUGGESTIONS)
    suggest_offer_entry(&suggestion, resolver->pool, resolver->entry);
  for (size_t i = 0; node->items.count > 0 && BUILTINS[i].kind <= EXPR_MAX; i++)
    suggest_offer(&suggestion, BUILTINS[i].name);
  const char *ending = suggest_ending(resolver->arena, &suggestion);
  if (strcmp(node->text, "sqrt") == 0) ending = "; write a root as `x^(1/2)`";
  if (strcmp(node->text, "old") == 0) ending = "; `old(x)` belongs in an `@invariant`";
  return resolver_error(resolver, node->position, "`%s` is not declared%s", node->text, ending);
}

/* KeYmaera X would take `A()` and an `A` that changes for two things. */
static void note_role(Resolver *resolver, Use use, const Expr *variable, Position position) {
  const size_t uses = map_get_number(&resolver->roles, variable->id) | use;
  map_put_number(&resolver->roles, variable->id, uses);
  if (uses == (USE_CALLED | USE_CHANGED))
    resolver_error(resolver, position, "`%s()` is a constant, and `%s` is also assigned to",
                   variable->name, variable->name);
}

static const Expr *resolve_global(Resolver *resolver, const Node *node) {
  if (is_reserved(node->text))
    return resolver_error(resolver, node->position, "`%s` cannot be the name of a variable",
                          node->text);
  const Expr *variable = expr_variable(resolver->pool, node->text);
  note_globals(resolver, variable->free);
  note_use(resolver, EXPR_VARIABLE, variable->name, node->position);
  return variable;
}

static bool is_pattern_name(const Resolver *resolver, const Node *node) {
  return allows_patterns(resolver) && node->kind == NODE_NAME &&
         node->text[strlen(node->text) - 1] == '_' &&
         !set_has(resolver->entry->variables, expr_variable(resolver->pool, node->text)->index);
}

static const Expr *resolve_undeclared(Resolver *resolver, const Node *node, Sort sort) {
  if (is_pattern_name(resolver, node)) {
    note_use(resolver, EXPR_PATTERN_NAME, node->text, node->position);
    return expr_intern(resolver->pool, &(Expr){.kind = EXPR_PATTERN_NAME, .name = node->text});
  }
  const bool is_term = node->items.count == 0 && (sort == SORT_TERM || sort == SORT_OTHER);
  const bool may_be_undeclared = !resolver->entry->has_declarations;
  if (is_term && (may_be_undeclared || resolver->phrase)) {
    const Expr *variable = resolve_global(resolver, node);
    if (node->kind == NODE_CALL && variable->kind == EXPR_VARIABLE && !resolver->phrase)
      note_role(resolver, USE_CALLED, variable, node->position);
    return variable;
  }
  if (node->kind == NODE_CALL && is_transcendental(node->text))
    return uninterpreted(resolver, node, SORT_TERM);
  /* In `x & y > 0` a comparison is missing, more likely than x is a predicate. */
  if (may_be_undeclared && node->kind == NODE_NAME && sort == SORT_FORMULA)
    return resolve_global(resolver, node);
  const bool is_advised = strcmp(node->text, "sqrt") == 0 || strcmp(node->text, "old") == 0;
  if (may_be_undeclared && !resolver->phrase && !is_advised)
    return uninterpreted(resolver, node, sort);
  return undeclared(resolver, node);
}

/* A shared definition means the shared symbols, so it cannot be used where one is hidden. */
static void check_not_hidden(Resolver *resolver, const Symbol *symbol, const Node *node) {
  const Symbol *user = resolver->frame->definition;
  if (!user || symbol_find(&resolver->shared, user->name.text) != user) return;
  const Symbol *shared = symbol_find(&resolver->shared, node->text);
  if (!shared || shared == symbol || shared->kind == SYMBOL_IMPORTED ||
      (shared->kind == SYMBOL_CONSTANT && symbol->kind == SYMBOL_CONSTANT))
    return;
  resolver_error(resolver, node->position,
                 "`%s` is shared, and the entry declares it again, at %u:%u", node->text,
                 symbol->name.position.line, symbol->name.position.column);
}

static const Expr *resolve_symbol(Resolver *resolver, const Symbol *symbol, const Node *node) {
  check_not_hidden(resolver, symbol, node);
  if (symbol->kind == SYMBOL_IMPLICIT)
    return resolver_unsupported(resolver, node->position, "the implicitly defined function `%s`",
                                node->text);
  if (symbol->kind == SYMBOL_IMPORTED || symbol->kind == SYMBOL_UNINTERPRETED)
    return uninterpreted(resolver, node, symbol->sort);
  if (symbol->kind == SYMBOL_VARIABLE && node->kind == NODE_CALL)
    return resolver_error(resolver, node->position, "`%s` is a variable, and not a function",
                          node->text);
  if (node->items.count != symbol->parameters.count)
    return wrong_arity(resolver, node, symbol->parameters.count);
  if (symbol->kind == SYMBOL_DEFINED) return expand_definition(resolver, symbol, node);
  return resolve_global(resolver, node);
}

/* States have a name space of their own, so `s(x)` is a nominal unless s is a function. */
static bool is_nominal(Resolver *resolver, const Symbol *symbol, const Node *node) {
  if (node->items.count != 1) return false;
  const bool is_function =
      symbol && (symbol->parameters.count > 0 || symbol->kind == SYMBOL_IMPORTED);
  if (resolver->in_hint && strcmp(node->text, "old") == 0) return !symbol || !symbol->body;
  if (!allows_patterns(resolver)) return false;
  if (!symbol_find(&resolver->states, node->text)) return !is_function;
  if (symbol && symbol->body && symbol->parameters.count == 1)
    resolver_error(resolver, node->position,
                   "`%s` is both a state and a definition; give the state another name",
                   node->text);
  return true;
}

const Expr *resolve_name(Resolver *resolver, const Node *node, Sort sort) {
  if (node->kind == NODE_ARGUMENT) return resolve_unnamed_argument(resolver, node);
  const Binding *binding = node->kind == NODE_NAME ? find_binding(resolver, node->text) : NULL;
  if (binding && binding->is_quantified) return binding->value;
  if (binding) return use_argument(resolver, binding->value);
  const Symbol *symbol = resolver_find(resolver, node->text);
  const Builtin *builtin = node->kind == NODE_CALL ? find_builtin(resolver, node->text) : NULL;
  if (builtin && !(symbol && symbol->body)) return resolve_builtin(resolver, builtin, node, sort);
  if (is_nominal(resolver, symbol, node)) return resolve_nominal(resolver, node, sort);
  return symbol ? resolve_symbol(resolver, symbol, node) : resolve_undeclared(resolver, node, sort);
}

static const Expr *resolve_bound_target(Resolver *resolver, const Binding *binding,
                                        const Node *node) {
  const Expr *value = binding->value;
  if (binding->is_quantified) return value;
  if (expr_sort(value) != SORT_TERM && value->kind != EXPR_WILDCARD)
    return resolver_error(resolver, node->position, "`%s` is not a variable", node->text);
  if (value->kind == EXPR_VARIABLE && !set_has(resolver->frame->captives, value->index) &&
      !set_has(resolver->entry->constants, value->index))
    return use_argument(resolver, value);
  /* The body is expanded again, with a variable of its own for the parameter. */
  resolver->frame->clashes = true;
  return stand_in(resolver);
}

const Expr *resolve_target(Resolver *resolver, const Node *node) {
  if (node->form == EXPR_RATE || node->form == EXPR_WILDCARD || node->kind == NODE_UNSUPPORTED) {
    const bool was_in_hint = resolver->in_hint;
    resolver->in_hint = false;
    const Expr *target = resolve(resolver, node, SORT_TERM);
    resolver->in_hint = was_in_hint;
    return target;
  }
  if (node->kind != NODE_NAME && node->kind != NODE_CALL)
    return resolver_error(resolver, node->position, "only a variable can be assigned to");
  const Binding *binding = node->kind == NODE_NAME ? find_binding(resolver, node->text) : NULL;
  if (binding) return resolve_bound_target(resolver, binding, node);
  const Symbol *symbol = resolver_find(resolver, node->text);
  if (node->kind == NODE_CALL || (symbol && symbol->kind != SYMBOL_VARIABLE))
    return resolver_error(resolver, node->position,
                          "`%s` is a %s and cannot change; declare it under `ProgramVariables`",
                          node->text, symbol && symbol->body ? "definition" : "constant");
  const Expr *variable = resolve(resolver, node, SORT_TERM);
  if (!symbol && variable->kind == EXPR_VARIABLE && !resolver->phrase)
    note_role(resolver, USE_CHANGED, variable, node->position);
  return variable;
}
