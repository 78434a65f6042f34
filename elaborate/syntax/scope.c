/* The resolver's state: an entry's declarations, and its faults. */
#include "syntax/resolve.h"

#include <string.h>

enum { MAX_FAULTS = 20 };

void entry_fault(Arena *arena, Entry *entry, EntryState state, Diagnostic fault) {
  if (state < entry->state) return;
  if (state > entry->state) entry->faults = (Diagnostics){0};
  entry->state = state;
  for (size_t i = 0; i < entry->faults.count; i++)
    if (strcmp(entry->faults.items[i].message, fault.message) == 0) return;
  if (entry->faults.count < MAX_FAULTS) ARENA_PUSH(arena, entry->faults, fault);
}

const Expr *stand_in(Resolver *resolver) {
  return expr_make(resolver->pool, EXPR_WILDCARD, NULL, NULL);
}

static const Expr *report(Resolver *resolver, EntryState state, Diagnostic fault) {
  const Frame *frame = resolver->frame;
  if (frame && frame->definition)
    fault.detail = arena_format(resolver->arena, "This is in `%s`, which is used at %u:%u.",
                                frame->definition->name.text, frame->call.line, frame->call.column);
  resolver->reports++;
  if (!resolver->gave_up) entry_fault(resolver->arena, resolver->entry, state, fault);
  return stand_in(resolver);
}

const Expr *resolver_error(Resolver *resolver, Position position, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  const char *message = arena_vformat(resolver->arena, format, arguments);
  va_end(arguments);
  return report(resolver, ENTRY_ERROR, (Diagnostic){position, message, NULL});
}

const Expr *resolver_unsupported(Resolver *resolver, Position position, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  const char *what = arena_vformat(resolver->arena, format, arguments);
  va_end(arguments);
  const char *message = arena_format(resolver->arena, "%s is not supported", what);
  return report(resolver, ENTRY_UNSUPPORTED, (Diagnostic){position, message, NULL});
}

/* A limit is reported where the entry's own text leads to it. */
const Expr *resolver_give_up(Resolver *resolver, Position position, const char *what, int limit) {
  for (const Frame *frame = resolver->frame; frame && frame->definition; frame = frame->caller)
    position = frame->call;
  const char *message = arena_format(resolver->arena, "%s beyond the limit of %d", what, limit);
  if (!resolver->gave_up)
    entry_fault(resolver->arena, resolver->entry, ENTRY_ERROR,
                (Diagnostic){position, message, NULL});
  resolver->gave_up = true;
  return stand_in(resolver);
}

const Symbol *resolver_find(const Resolver *resolver, const char *name) {
  const Symbol *own = symbol_find(&resolver->own, name);
  if (own && own->kind != SYMBOL_IMPORTED) return own;
  const Symbol *shared = symbol_find(&resolver->shared, name);
  return shared ? shared : own;
}

/* Joining halves keeps the work on a long list of names from being quadratic. */
static Set set_of_kind(Resolver *resolver, const Symbol *const *symbols, size_t count,
                       SymbolKind kind) {
  if (count > 1) {
    const Set first = set_of_kind(resolver, symbols, count / 2, kind);
    return set_union(resolver->arena, first,
                     set_of_kind(resolver, symbols + count / 2, count - count / 2, kind));
  }
  if (count == 0 || symbols[0]->kind != kind) return NULL;
  const char *name = symbols[0]->name.text;
  const bool is_hidden = resolver_find(resolver, name) != symbols[0];
  return is_hidden || is_reserved(name) ? NULL : expr_variable(resolver->pool, name)->free;
}

static void declare(Resolver *resolver, SymbolTable *table, const Symbols *symbols) {
  Arena *arena = resolver->arena;
  Entry *entry = resolver->entry;
  for (size_t i = 0; i < symbols->count; i++) {
    const Symbol *symbol = symbols->items[i];
    const Symbol *earlier = symbol_add(table, symbol);
    if (earlier)
      resolver_error(resolver, symbol->name.position, "`%s` is already declared, at %u:%u",
                     symbol->name.text, earlier->name.position.line, earlier->name.position.column);
    if (symbol->body && resolver_find(resolver, symbol->name.text) == symbol)
      ARENA_PUSH(arena, entry->definitions, symbol->name.text);
  }
  entry->constants =
      set_union(arena, entry->constants,
                set_of_kind(resolver, symbols->items, symbols->count, SYMBOL_CONSTANT));
  entry->variables =
      set_union(arena, entry->variables,
                set_of_kind(resolver, symbols->items, symbols->count, SYMBOL_VARIABLE));
}

Resolver resolver_start(Pool *pool, Entry *entry, const Symbols *own, const Symbols *shared) {
  Resolver resolver = {.pool = pool, .arena = pool_arena(pool), .entry = entry};
  declare(&resolver, &resolver.own, own);
  declare(&resolver, &resolver.shared, shared);
  for (size_t i = 0; i < own->count; i++)
    if (own->items[i]->kind != SYMBOL_IMPORTED) entry->has_declarations = true;
  return resolver;
}

void resolver_extend(Resolver *resolver, const Symbols *shared) {
  Symbols added = {0};
  for (size_t i = 0; i < shared->count; i++) {
    const char *name = shared->items[i]->name.text;
    const bool taken =
        resolver_find(resolver, name) ||
        set_has(resolver->entry->variables, expr_variable(resolver->pool, name)->index);
    if (!taken) ARENA_PUSH(resolver->arena, added, shared->items[i]);
  }
  declare(resolver, &resolver->shared, &added);
}

void resolver_release(Resolver *resolver) {
  map_release(&resolver->own);
  map_release(&resolver->shared);
  map_release(&resolver->states);
  map_release(&resolver->roles);
  map_release(&resolver->expansions);
}

bool allows_patterns(const Resolver *resolver) {
  return resolver->phrase && !resolver->frame->definition;
}

void note_use(Resolver *resolver, ExprKind kind, const char *name, Position position) {
  if (allows_patterns(resolver))
    ARENA_PUSH(resolver->arena, resolver->phrase->uses, (NameUse){kind, {name, position}});
}

void note_globals(Resolver *resolver, Set variables) {
  Frame *frame = resolver->frame;
  if (frame->definition) frame->globals = set_union(resolver->arena, frame->globals, variables);
  for (Binding *binding = frame->bindings; binding; binding = binding->outer)
    if (binding->is_quantified && set_has(variables, binding->value->index))
      binding->captures_global = true;
}
