/* Interning expressions, and working out their variables. */
#include "logic/expr.h"

#include "logic/polynomial.h"
#include "support/map.h"

#include <stdio.h>
#include <string.h>

struct Pool {
  Arena arena;
  const Expr **slots; /* a hash table, at most half full */
  size_t capacity;
  Exprs all, variables;
  Map suffixes; /* from the hash of a hint to the last number that expr_fresh gave it */
  struct NormalForms *normal_forms;
};

Pool *pool_new(void) {
  Pool *pool = allocate(1, sizeof *pool);
  pool->capacity = 1024;
  pool->slots = allocate(pool->capacity, sizeof *pool->slots);
  pool->normal_forms = normal_forms_new();
  return pool;
}

void pool_free(Pool *pool) {
  normal_forms_free(pool->normal_forms);
  map_release(&pool->suffixes);
  free(pool->variables.items);
  free(pool->all.items);
  free(pool->slots);
  arena_release(&pool->arena);
  free(pool);
}

Arena *pool_arena(Pool *pool) {
  return &pool->arena;
}

uint32_t pool_size(const Pool *pool) {
  return (uint32_t)pool->all.count;
}

const Expr *pool_expr(const Pool *pool, uint32_t id) {
  return pool->all.items[id - 1];
}

const Expr *pool_variable(const Pool *pool, uint32_t index) {
  return pool->variables.items[index];
}

struct NormalForms *pool_normal_forms(Pool *pool) {
  return pool->normal_forms;
}

/* A variable's index is given to it when it is interned, so it is no part of its shape. */
static uint32_t shape_index(const Expr *shape) {
  return shape->kind == EXPR_VARIABLE ? 0 : shape->index;
}

static bool same_shape(const Expr *a, const Expr *b) {
  return a->kind == b->kind && shape_index(a) == shape_index(b) && a->part[0] == b->part[0] &&
         a->part[1] == b->part[1] && a->part[2] == b->part[2] &&
         (a->name && b->name ? strcmp(a->name, b->name) == 0 : a->name == b->name);
}

static const Expr **find_slot(const Pool *pool, const Expr *shape) {
  uint64_t hash = hash_mix(shape->name ? hash_string(shape->name) : 0, shape->kind);
  hash = hash_mix(hash, shape_index(shape));
  for (size_t i = 0; i < EXPR_PARTS && shape->part[i]; i++)
    hash = hash_mix(hash, shape->part[i]->id);
  size_t at = (size_t)hash & (pool->capacity - 1);
  while (pool->slots[at] && !same_shape(pool->slots[at], shape))
    at = (at + 1) & (pool->capacity - 1);
  return &pool->slots[at];
}

static void grow_table(Pool *pool) {
  free(pool->slots);
  pool->capacity *= 2;
  pool->slots = allocate(pool->capacity, sizeof *pool->slots);
  for (size_t i = 0; i < pool->all.count; i++)
    *find_slot(pool, pool->all.items[i]) = pool->all.items[i];
}

static unsigned own_traits(const Expr *expr) {
  if (expr_is_opaque(expr)) return HAS_OPAQUE;
  if (expr_is_modality(expr)) return HAS_MODALITY;
  if (expr->kind >= EXPR_WILDCARD) return HAS_PATTERN;
  switch (expr->kind) {
  case EXPR_FORALL:
  case EXPR_EXISTS: return HAS_QUANTIFIER;
  case EXPR_REPEAT: return HAS_LOOP;
  case EXPR_ODE: return HAS_ODE;
  case EXPR_NOMINAL:
  case EXPR_RATE: return HAS_NOMINAL;
  default: return 0;
  }
}

/* What holds of most kinds: each analysis is the union over the parts. */
static void inherit(Arena *arena, Expr *expr) {
  expr->traits = own_traits(expr);
  expr->depth = 1;
  for (size_t i = 0; i < EXPR_PARTS; i++) {
    const Expr *part = expr->part[i];
    if (!part) continue;
    if (part->depth >= expr->depth) expr->depth = part->depth + 1;
    expr->free = set_union(arena, expr->free, part->free);
    expr->mentioned = set_union(arena, expr->mentioned, part->mentioned);
    if (i == HINTS_PART) continue;
    expr->traits |= part->traits;
    if (expr_sort(expr) == SORT_FORMULA) continue;
    expr->may_bind = set_union(arena, expr->may_bind, part->may_bind);
    expr->must_bind = set_union(arena, expr->must_bind, part->must_bind);
  }
}

static void analyse(Arena *arena, Expr *expr) {
  inherit(arena, expr);
  const Expr *first = expr->part[0];
  const Expr *second = expr->part[1];
  if (expr->kind == EXPR_VARIABLE) expr->free = expr->mentioned = set_add(arena, NULL, expr->index);
  if (!first) return;
  const Set second_free = second ? second->free : NULL;
  switch (expr->kind) {
  case EXPR_FORALL:
  case EXPR_EXISTS: expr->free = set_difference(arena, second_free, first->free); break;
  case EXPR_BOX:
  case EXPR_DIAMOND:
  case EXPR_SEQUENCE:
    expr->free =
        set_union(arena, first->free, set_difference(arena, second_free, first->must_bind));
    break;
  case EXPR_ASSIGN:
  case EXPR_ANY:
    expr->free = second_free;
    expr->may_bind = expr->must_bind = first->free;
    break;
  case EXPR_EQUATION: expr->may_bind = expr->must_bind = first->free; break;
  case EXPR_CHOICE:
    expr->must_bind = set_intersection(arena, first->must_bind, second ? second->must_bind : NULL);
    break;
  case EXPR_REPEAT: expr->must_bind = NULL; break;
  default: break;
  }
}

static const Expr *strip(Pool *pool, const Expr *expr) {
  Expr shape = *expr;
  if (shape.kind == EXPR_SEQUENCE) shape.index = 0;
  shape.part[HINTS_PART] = NULL;
  for (size_t i = 0; i < HINTS_PART; i++)
    if (shape.part[i]) shape.part[i] = shape.part[i]->bare;
  return same_shape(&shape, expr) ? expr : expr_intern(pool, &shape);
}

const Expr *expr_intern(Pool *pool, const Expr *shape) {
  if (2 * pool->all.count >= pool->capacity) grow_table(pool);
  const Expr **slot = find_slot(pool, shape);
  if (*slot) return *slot;

  Expr *expr = ARENA_NEW(&pool->arena, Expr);
  expr->kind = shape->kind;
  expr->index = shape->index;
  if (shape->name) expr->name = arena_string(&pool->arena, shape->name, strlen(shape->name));
  memcpy(expr->part, shape->part, sizeof expr->part);
  if (expr->kind == EXPR_VARIABLE) {
    expr->index = (uint32_t)pool->variables.count;
    PUSH(pool->variables, expr);
  }
  PUSH(pool->all, expr);
  expr->id = pool_size(pool);
  *slot = expr;
  analyse(&pool->arena, expr);
  expr->bare = strip(pool, expr);
  return expr;
}

const Expr *expr_make(Pool *pool, ExprKind kind, const Expr *first, const Expr *second) {
  return expr_intern(pool, &(Expr){.kind = kind, .part = {first, second}});
}

const Expr *expr_with_part(Pool *pool, const Expr *expr, size_t place, const Expr *part) {
  Expr shape = *expr;
  shape.part[place] = part;
  return expr_intern(pool, &shape);
}

const Expr *expr_variable(Pool *pool, const char *name) {
  return expr_intern(pool, &(Expr){.kind = EXPR_VARIABLE, .name = name});
}

/* The hint without a numeric suffix, so that the ghost of x_1 is x_2 and not x_1_1. */
static size_t stem_length(const char *hint) {
  const char *underscore = strrchr(hint, '_');
  const bool numbered = underscore && underscore != hint &&
                        strspn(underscore + 1, "0123456789") == strlen(underscore + 1);
  return numbered ? (size_t)(underscore - hint) : strlen(hint);
}

const Expr *expr_fresh(Pool *pool, const char *hint) {
  enum { SUFFIX_ROOM = 24 };
  char name[MAX_NAME_LENGTH + 1];
  size_t stem = stem_length(hint);
  if (stem > MAX_NAME_LENGTH - SUFFIX_ROOM) stem = MAX_NAME_LENGTH - SUFFIX_ROOM;
  snprintf(name, stem + 1, "%s", hint);
  const uint64_t key = hash_string(name);
  size_t suffix = map_get_number(&pool->suffixes, key);
  do snprintf(name + stem, SUFFIX_ROOM, "_%zu", ++suffix);
  while (*find_slot(pool, &(Expr){.kind = EXPR_VARIABLE, .name = name}));
  map_put_number(&pool->suffixes, key, suffix);
  return expr_variable(pool, name);
}

Sort expr_sort(const Expr *expr) {
  if (expr->kind <= EXPR_MAX || expr->kind == EXPR_RATE || expr->kind == EXPR_ANY_POWER)
    return SORT_TERM;
  if (expr->kind <= EXPR_DIAMOND) return SORT_FORMULA;
  if (expr->kind <= EXPR_ODE) return SORT_PROGRAM;
  return expr->kind == EXPR_NOMINAL && expr->part[0] ? expr_sort(expr->part[0]) : SORT_OTHER;
}

bool expr_is_opaque(const Expr *expr) {
  return expr->kind >= EXPR_INVERSE && expr->kind <= EXPR_MAX;
}

bool expr_is_comparison(const Expr *expr) {
  return expr->kind >= EXPR_EQUAL && expr->kind <= EXPR_GREATER_EQUAL;
}

bool expr_is_modality(const Expr *expr) {
  return expr->kind == EXPR_BOX || expr->kind == EXPR_DIAMOND;
}

bool expr_has_free(const Expr *expr, const Expr *variable) {
  return set_has(expr->free, variable->index);
}

bool expr_mentions(const Expr *expr, const Expr *variable) {
  return set_has(expr->mentioned, variable->index);
}
