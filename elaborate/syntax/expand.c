/* Expanding definitions without capture. A binder is first resolved as it stands; if that shows a
   capture, it is resolved again with another variable. */
#include "syntax/resolve.h"

#include <string.h>

typedef struct {
  const Symbol *definition;
  const Expr *arguments;
  bool in_hint, in_proof;
  const Expr *result;
  Set globals;
} Expansion;

/* x_1, x_2 and so on. Unlike expr_fresh it does not depend on what else the pool has seen, so a
   theorem is the same in every file that holds or imports it. */
static const Expr *unused_variable(Resolver *resolver, const char *stem, Set taken) {
  enum { LONGEST_STEM = MAX_NAME_LENGTH - 24 };
  for (size_t number = 1;; number++, resolver->effort++) {
    const char *name = arena_format(resolver->arena, "%.*s_%zu", LONGEST_STEM, stem, number);
    const Expr *variable = expr_variable(resolver->pool, name);
    if (!set_has(taken, variable->index) && !resolver_find(resolver, name)) return variable;
  }
}

static const Expr *resolve_under(Resolver *resolver, Binding *binding, const Node *body) {
  Frame *frame = resolver->frame;
  binding->outer = frame->bindings;
  frame->bindings = binding;
  const Expr *expr = resolve(resolver, body, SORT_FORMULA);
  frame->bindings = binding->outer;
  return expr;
}

/* A quantifier over `_`, `x_` or something that is refused. */
static const Expr *resolve_pattern_quantifier(Resolver *resolver, const Node *node) {
  const Expr *variable = resolve_target(resolver, node->part[0]);
  const Expr *body = resolve(resolver, node->part[1], SORT_FORMULA);
  return expr_make(resolver->pool, node->form, variable, body);
}

static bool binds_plain_name(const Resolver *resolver, const Node *name) {
  if (name->kind != NODE_NAME) return false;
  if (!allows_patterns(resolver) || name->text[strlen(name->text) - 1] != '_') return true;
  const uint32_t index = expr_variable(resolver->pool, name->text)->index;
  return set_has(resolver->entry->variables, index) ||
         set_has(resolver->entry->theorem->mentioned, index);
}

/* Whether to bind another variable. A program might see or change the very one that is bound. */
static bool must_rename(Resolver *resolver, const Binding *binding, const Expr *body,
                        Position position) {
  if (!binding->captures_argument && !binding->captures_global) return false;
  if (!(body->traits & HAS_MODALITY) || set_has(resolver->entry->constants, binding->value->index))
    return true;
  if (binding->captures_global)
    resolver_error(resolver, position,
                   "a definition under this quantifier mentions `%s`, and it is not clear which "
                   "`%s` it means; make that a parameter",
                   binding->name, binding->name);
  else
    resolver->frame->clashes = true;
  return false;
}

const Expr *resolve_quantifier(Resolver *resolver, const Node *node) {
  const Node *name = node->part[0];
  if (!binds_plain_name(resolver, name)) return resolve_pattern_quantifier(resolver, node);
  if (is_reserved(name->text))
    return resolver_error(resolver, name->position, "`%s` cannot be the name of a variable",
                          name->text);
  Map *renamed = &resolver->frame->renamed;
  const uint64_t key = (uint64_t)name->position.line << 32 | name->position.column;
  const Expr *variable = map_get(renamed, key);
  Binding binding = {name->text, variable ? variable : expr_variable(resolver->pool, name->text),
                     .is_quantified = true};
  const size_t uses = resolver->phrase ? resolver->phrase->uses.count : 0;
  const Expr *body = resolve_under(resolver, &binding, node->part[1]);
  if (must_rename(resolver, &binding, body, node->position)) {
    if (resolver->phrase) resolver->phrase->uses.count = uses;
    binding.value = unused_variable(resolver, name->text, body->mentioned);
    map_put(renamed, key, binding.value);
    body = resolve_under(resolver, &binding, node->part[1]);
  }
  return expr_make(resolver->pool, node->form, binding.value, body);
}

static const Expr *resolve_body(Resolver *resolver, Frame *frame) {
  const Symbol *definition = frame->definition;
  Binding *parameters = allocate(definition->parameters.count, sizeof *parameters);
  for (size_t i = 0; i < definition->parameters.count; i++) {
    parameters[i] = (Binding){definition->parameters.items[i].name.text, frame->arguments[i],
                              .outer = i > 0 ? &parameters[i - 1] : NULL};
    frame->bindings = &parameters[i];
  }
  Frame *caller = resolver->frame;
  resolver->frame = frame;
  const Expr *body = resolve(resolver, definition->body, definition->sort);
  resolver->frame = caller;
  frame->bindings = NULL;
  map_release(&frame->renamed);
  frame->renamed = (Map){0};
  free(parameters);
  return body;
}

/* An argument that is the variable of its parameter's name is that variable in the body, so the
   body's programs may change it. */
static bool is_own_variable(const Resolver *resolver, const Parameter *parameter,
                            const Expr *argument) {
  return argument->kind == EXPR_VARIABLE && parameter->name.text &&
         strcmp(argument->name, parameter->name.text) == 0 &&
         !set_has(resolver->entry->constants, argument->index);
}

/* `\forall p_1 (p_1 = argument -> body)` keeps an argument's value from the body's programs. */
static const Expr *resolve_with_copies(Resolver *resolver, Frame *frame, Set taken) {
  Pool *pool = resolver->pool;
  const Symbol *definition = frame->definition;
  const size_t count = definition->parameters.count;
  const Expr *const *arguments = frame->arguments;
  const Expr **copies = arena_copy(resolver->arena, arguments, count, sizeof *copies);
  frame->captives = NULL;
  for (size_t i = 0; i < count; i++) {
    const Parameter *parameter = &definition->parameters.items[i];
    if (parameter->sort != SORT_TERM) {
      frame->captives = set_union(resolver->arena, frame->captives, arguments[i]->free);
    } else if (!is_own_variable(resolver, parameter, arguments[i])) {
      copies[i] =
          unused_variable(resolver, parameter->name.text ? parameter->name.text : "x", taken);
      taken = set_add(resolver->arena, taken, copies[i]->index);
    }
  }
  frame->arguments = copies;
  frame->clashes = false;
  const Expr *body = resolve_body(resolver, frame);
  if (frame->clashes)
    return resolver_error(resolver, frame->call, "a program in `%s` would change its argument",
                          definition->name.text);
  for (size_t i = count; i-- > 0;) {
    if (copies[i] == arguments[i]) continue;
    const Expr *equation = expr_make(pool, EXPR_EQUAL, copies[i], arguments[i]);
    body = expr_make(pool, EXPR_FORALL, copies[i], expr_make(pool, EXPR_IMPLIES, equation, body));
  }
  return body;
}

static void expand(Resolver *resolver, Expansion *expansion, const Expr *const *arguments,
                   Position call) {
  const Symbol *definition = expansion->definition;
  Frame frame = {definition, arguments, .call = call, .caller = resolver->frame};
  for (size_t i = 0; i < definition->parameters.count; i++)
    if (!is_own_variable(resolver, &definition->parameters.items[i], arguments[i]))
      frame.captives = set_union(resolver->arena, frame.captives, arguments[i]->free);
  const Expr *body = resolve_body(resolver, &frame);
  if (frame.clashes && expansion->arguments)
    body = resolve_with_copies(
        resolver, &frame,
        set_union(resolver->arena, body->mentioned, expansion->arguments->mentioned));
  expansion->result = body;
  expansion->globals = frame.globals;
}

static bool is_same_use(const Expansion *a, const Expansion *b) {
  return a->definition == b->definition && a->arguments == b->arguments &&
         a->in_hint == b->in_hint && a->in_proof == b->in_proof;
}

/* Each use is expanded once, so definitions that double cost no more than their text. */
static Expansion expand_once(Resolver *resolver, const Symbol *definition,
                             const Expr *const *arguments, Position call) {
  Expansion use = {definition, expr_list(resolver->pool, arguments, definition->parameters.count),
                   resolver->in_hint, .in_proof = resolver->phrase != NULL};
  const uint64_t key = hash_mix(hash_mix(hash_string(definition->name.text), use.in_hint),
                                use.arguments ? use.arguments->id : 0);
  const Expansion *known = map_get(&resolver->expansions, key);
  if (known && is_same_use(known, &use)) return *known;
  const size_t reports = resolver->reports;
  expand(resolver, &use, arguments, call);
  /* The faults of an operand of a proof may be set aside, and must then be found again. */
  if (!use.in_proof || resolver->reports == reports)
    map_put(&resolver->expansions, key, arena_copy(resolver->arena, &use, 1, sizeof use));
  return use;
}

static const Expr *refuse_recursion(Resolver *resolver, const Symbol *definition, const Node *use) {
  const Symbol *last = resolver->frame->definition;
  const char *way =
      last == definition ? "" : arena_format(resolver->arena, ", by way of `%s`", last->name.text);
  resolver_error(resolver, use->position, "the definition of `%s` is recursive%s", use->text, way);
  resolver->gave_up = true;
  return stand_in(resolver);
}

const Expr *expand_definition(Resolver *resolver, const Symbol *definition, const Node *use) {
  const Expr **arguments = arena_allocate(resolver->arena, use->items.count, sizeof *arguments);
  for (size_t i = 0; i < use->items.count; i++)
    arguments[i] = resolve(resolver, use->items.items[i], definition->parameters.items[i].sort);
  size_t depth = 0;
  for (const Frame *frame = resolver->frame; frame; frame = frame->caller, depth++)
    if (frame->definition == definition) return refuse_recursion(resolver, definition, use);
  if (depth > MAX_DEFINITION_DEPTH)
    return resolver_give_up(resolver, use->position, "definitions are nested here",
                            MAX_DEFINITION_DEPTH);
  const Expansion expansion = expand_once(resolver, definition, arguments, use->position);

  /* A program works on the state at hand, so only its constants are beyond a quantifier's reach. */
  Set globals = expansion.globals;
  if (definition->sort == SORT_PROGRAM)
    globals = set_intersection(resolver->arena, globals, resolver->entry->constants);
  note_globals(resolver, globals);
  if (allows_patterns(resolver))
    FOR_EACH_MEMBER (member, expansion.globals)
      note_use(resolver, EXPR_VARIABLE, pool_variable(resolver->pool, member)->name, use->position);
  return expansion.result;
}
