/* Turning a tree into an expression: operators, with their sorts, and the limits. */
#include "syntax/resolve.h"

#include "syntax/print.h"

/* How many nodes an entry may visit beyond one for each byte of its file. */
enum { MAX_EXPANSION = 1000000 };

static const char *const SORT_NAMES[] = {"a term", "a formula", "a program", "a pattern"};

static Sort part_sort(ExprKind form, size_t place) {
  if (form <= EXPR_GREATER_EQUAL) return SORT_TERM;
  if (form <= EXPR_EQUIVALENT || form == EXPR_TEST) return SORT_FORMULA;
  if (form == EXPR_BOX || form == EXPR_DIAMOND) return place == 0 ? SORT_PROGRAM : SORT_FORMULA;
  return SORT_PROGRAM;
}

static const Expr *resolve_hints(Resolver *resolver, const Node *list) {
  if (!list) return NULL;
  const bool was_in_hint = resolver->in_hint;
  resolver->in_hint = true;
  const Expr **hints = arena_allocate(resolver->arena, list->items.count, sizeof *hints);
  for (size_t i = 0; i < list->items.count; i++)
    hints[i] = resolve(resolver, list->items.items[i], SORT_FORMULA);
  resolver->in_hint = was_in_hint;
  return expr_list(resolver->pool, hints, list->items.count);
}

static const Expr *resolve_assignment(Resolver *resolver, const Node *node) {
  const Expr *variable = resolve_target(resolver, node->part[0]);
  const Expr *value = node->part[1] ? resolve(resolver, node->part[1], SORT_TERM) : NULL;
  return expr_make(resolver->pool, node->form, variable, value);
}

/* In a pattern, `_` may stand for equations. */
static const Expr *resolve_equation(Resolver *resolver, const Node *node) {
  if (node->form == EXPR_EQUATION) return resolve_assignment(resolver, node);
  if (node->kind == NODE_NAME && !allows_patterns(resolver) && !resolver_find(resolver, node->text))
    return resolver_unsupported(resolver, node->position, "the uninterpreted ODE `%s`", node->text);
  const Expr *pattern = resolve(resolver, node, SORT_OTHER);
  if (pattern->kind == EXPR_WILDCARD || pattern->kind == EXPR_PATTERN_NAME) return pattern;
  return resolver_error(resolver, node->position, "expected an equation such as `x' = v`");
}

static const Expr *resolve_ode(Resolver *resolver, const Node *node) {
  const Nodes *nodes = &node->part[0]->items;
  const Expr **equations = arena_allocate(resolver->arena, nodes->count, sizeof *equations);
  Set changing = NULL;
  for (size_t i = 0; i < nodes->count; i++) {
    equations[i] = resolve_equation(resolver, nodes->items[i]);
    if (set_meets(changing, equations[i]->may_bind))
      resolver_error(resolver, nodes->items[i]->position, "this ODE has two equations for `%s'`",
                     equations[i]->part[0]->name);
    changing = set_union(resolver->arena, changing, equations[i]->may_bind);
  }
  Expr shape = {.kind = EXPR_ODE, .part = {expr_list(resolver->pool, equations, nodes->count)}};
  shape.part[1] = resolve(resolver, node->part[1], SORT_FORMULA);
  shape.part[HINTS_PART] = resolve_hints(resolver, node->part[HINTS_PART]);
  return expr_intern(resolver->pool, &shape);
}

static const Expr *resolve_rate(Resolver *resolver, const Node *node) {
  const Node *operand = node->part[0];
  if (operand->kind != NODE_NAME)
    return resolver_unsupported(resolver, node->position, "the differential of an expression");
  if (resolver->in_hint) {
    const Expr *variable = resolve(resolver, operand, SORT_TERM);
    if (variable->kind == EXPR_VARIABLE)
      return expr_make(resolver->pool, EXPR_RATE, variable, NULL);
  }
  return resolver_unsupported(resolver, node->position,
                              "the differential symbol `%s'` outside the left side of an ODE",
                              operand->text);
}

static const Expr *resolve_parts(Resolver *resolver, const Node *node) {
  Expr shape = {.kind = node->form, .index = node->form == EXPR_SEQUENCE && node->has_braces};
  for (size_t i = 0; i < HINTS_PART && node->part[i]; i++)
    shape.part[i] = resolve(resolver, node->part[i], part_sort(node->form, i));
  shape.part[HINTS_PART] = resolve_hints(resolver, node->part[HINTS_PART]);
  const Expr *expr = expr_intern(resolver->pool, &shape);
  if (expr_is_modality(expr) && set_meets(expr->part[0]->may_bind, resolver->frame->captives))
    resolver->frame->clashes = true;
  return expr;
}

static const Expr *resolve_operator(Resolver *resolver, const Node *node) {
  switch (node->form) {
  case EXPR_POWER: return resolve_power(resolver, node);
  case EXPR_FORALL:
  case EXPR_EXISTS: return resolve_quantifier(resolver, node);
  case EXPR_ASSIGN:
  case EXPR_ANY: return resolve_assignment(resolver, node);
  case EXPR_ODE: return resolve_ode(resolver, node);
  case EXPR_RATE: return resolve_rate(resolver, node);
  case EXPR_WILDCARD:
    if (allows_patterns(resolver)) return stand_in(resolver);
    return resolver_error(resolver, node->position, "`_` is a pattern, and only a proof has those");
  default: return resolve_parts(resolver, node);
  }
}

static const Expr *resolve_node(Resolver *resolver, const Node *node, Sort sort) {
  switch (node->kind) {
  case NODE_NUMBER: return expr_decimal(resolver->pool, node->text);
  case NODE_OPERATOR: return resolve_operator(resolver, node);
  case NODE_UNSUPPORTED: return resolver_unsupported(resolver, node->position, "%s", node->text);
  default: return resolve_name(resolver, node, sort);
  }
}

const Expr *resolve(Resolver *resolver, const Node *node, Sort sort) {
  static const char NESTING[] = "operators and definitions are nested here";
  if (resolver->gave_up) return stand_in(resolver);
  const size_t length = node->position.source->length;
  if (++resolver->effort >
      MAX_EXPANSION + (length < MAX_STATEMENT_BYTES ? length : MAX_STATEMENT_BYTES))
    return resolver_give_up(resolver, node->position,
                            "with definitions expanded, the number of symbols goes", MAX_EXPANSION);
  if (resolver->depth > MAX_DEPTH + MAX_DEFINITION_DEPTH)
    return resolver_give_up(resolver, node->position, NESTING, MAX_DEPTH);
  resolver->depth++;
  const Expr *expr = resolve_node(resolver, node, sort);
  resolver->depth--;
  if (expr->depth > MAX_DEPTH)
    return resolver_give_up(resolver, node->position, NESTING, MAX_DEPTH);
  const Sort found = expr_sort(expr);
  if (sort == SORT_OTHER || found == SORT_OTHER || found == sort) return expr;
  return resolver_error(resolver, node->position, "expected %s, found %s", SORT_NAMES[sort],
                        SORT_NAMES[found]);
}

static const Expr *resolve_outermost(Resolver *resolver, const Node *node, Sort sort) {
  Frame frame = {0};
  resolver->frame = &frame;
  const Expr *expr = resolve(resolver, node, sort);
  resolver->frame = NULL;
  map_release(&frame.renamed);
  return expr;
}

static void check_printable(Resolver *resolver, const Expr *theorem) {
  Text text = {0};
  if (!print_expr(&text, theorem, MAX_STATEMENT_BYTES))
    resolver_error(resolver, resolver->entry->position,
                   "with its definitions expanded, this is longer than the limit of %d characters",
                   MAX_STATEMENT_BYTES);
  text_release(&text);
}

const Expr *resolve_theorem(Resolver *resolver, const Node *node) {
  Entry *entry = resolver->entry;
  const Expr *theorem = resolve_outermost(resolver, node, SORT_FORMULA);
  if (entry->state == ENTRY_READY) check_printable(resolver, theorem);
  if (!entry->has_declarations)
    entry->variables = set_difference(resolver->arena, theorem->mentioned, entry->constants);
  return theorem;
}

Phrase resolve_phrase(Resolver *resolver, const Node *node, Position position, Sort sort) {
  Phrase phrase = {.position = position};
  Node unbraced = *node;
  unbraced.has_braces = false;
  resolver->phrase = &phrase;
  phrase.expr = resolve_outermost(resolver, &unbraced, sort);
  resolver->phrase = NULL;
  return phrase;
}
