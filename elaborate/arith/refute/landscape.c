/* Formulas compiled for evaluation in floating point. */
#include "arith/refute/landscape.h"

#include <math.h>

static const double STEPS_PER_NODE = 0.006;

static size_t add_node(Landscape *landscape, const Expr *term, Node node) {
  PUSH(landscape->nodes, node);
  map_put_number(&landscape->node_of, term->id, landscape->nodes.count);
  return landscape->nodes.count - 1;
}

static size_t compile_term(Landscape *landscape, const Expr *term) {
  const size_t known = map_get_number(&landscape->node_of, term->id);
  if (known) return known - 1;
  Node node = {.kind = term->kind, .exponent = term->index};
  if (term->kind == EXPR_NUMBER) node.value = node.size = strtod(term->name, NULL);
  for (size_t i = 0; i < 2 && term->part[i]; i++)
    node.part[i] = compile_term(landscape, term->part[i]);
  return add_node(landscape, term, node);
}

static Clause compile_comparison(Landscape *landscape, const Expr *comparison, bool negated) {
  static const Need NEEDS[] = {[RELATION_ZERO] = NEED_ZERO,
                               [RELATION_NONNEGATIVE] = NEED_NONNEGATIVE,
                               [RELATION_POSITIVE] = NEED_POSITIVE};
  const Reading reading = comparison_reading(comparison, negated);
  const Expr *term = expr_make(landscape->pool, EXPR_SUBTRACT, reading.plus, reading.minus);
  const Literal literal = {reading.squared ? NEED_NONZERO : NEEDS[reading.relation],
                           compile_term(landscape, term), term};
  PUSH(landscape->literals, literal);
  return (Clause){EXPR_EQUAL, {landscape->literals.count - 1}};
}

static size_t compile_formula(Landscape *landscape, const Expr *formula, bool negated) {
  Pool *pool = landscape->pool;
  const Expr *a = formula->part[0];
  const Expr *b = formula->part[1];
  if (formula->kind == EXPR_NOT) return compile_formula(landscape, a, !negated);
  if (formula->kind == EXPR_EQUIVALENT) {
    const Expr *forwards = expr_make(pool, EXPR_IMPLIES, a, b);
    const Expr *both = expr_make(pool, EXPR_AND, forwards, expr_make(pool, EXPR_IMPLIES, b, a));
    return compile_formula(landscape, both, negated);
  }
  const uint64_t key = 2 * (uint64_t)formula->id + negated;
  const size_t known = map_get_number(&landscape->clause_of, key);
  if (known) return known - 1;

  Clause clause = {(formula->kind == EXPR_TRUE) != negated ? EXPR_TRUE : EXPR_FALSE, {0}};
  if (expr_is_comparison(formula)) {
    clause = compile_comparison(landscape, formula, negated);
  } else if (b) {
    clause.kind = (formula->kind == EXPR_AND) != negated ? EXPR_AND : EXPR_OR;
    clause.part[0] = compile_formula(landscape, a, negated != (formula->kind == EXPR_IMPLIES));
    clause.part[1] = compile_formula(landscape, b, negated);
  }
  PUSH(landscape->clauses, clause);
  map_put_number(&landscape->clause_of, key, landscape->clauses.count);
  return landscape->clauses.count - 1;
}

Landscape landscape_of(Pool *pool, const Exprs *inputs, const Exprs *formulas) {
  Landscape landscape = {.pool = pool, .dimension = inputs->count};
  for (size_t i = 0; i < inputs->count; i++)
    add_node(&landscape, inputs->items[i], (Node){.kind = EXPR_VARIABLE});
  for (size_t i = 0; i < formulas->count; i++) {
    const size_t clause = compile_formula(&landscape, formulas->items[i], false);
    PUSH(landscape.demands, clause);
  }
  return landscape;
}

void landscape_release(Landscape *landscape) {
  free(landscape->nodes.items);
  free(landscape->literals.items);
  free(landscape->clauses.items);
  free(landscape->demands.items);
  map_release(&landscape->node_of);
  map_release(&landscape->clause_of);
}

static double raise_to(double base, uint32_t exponent) {
  double power = 1;
  for (; exponent > 0; exponent /= 2, base *= base)
    if (exponent % 2) power *= base;
  return power;
}

static void set_node(Node *node, double value, double by_first, double by_second) {
  node->value = value;
  node->slope[0] = by_first;
  node->slope[1] = by_second;
}

static void compute(Node *node, double a, double b, double pole) {
  switch (node->kind) {
  case EXPR_NEGATE: set_node(node, -a, -1, 0); break;
  case EXPR_ADD: set_node(node, a + b, 1, 1); break;
  case EXPR_SUBTRACT: set_node(node, a - b, 1, -1); break;
  case EXPR_MULTIPLY: set_node(node, a * b, b, a); break;
  case EXPR_POWER: {
    const double lower = node->exponent ? raise_to(a, node->exponent - 1) : 0;
    set_node(node, node->exponent ? lower * a : 1, node->exponent * lower, 0);
    break;
  }
  case EXPR_INVERSE: set_node(node, a != 0 ? 1 / a : pole, a != 0 ? -1 / (a * a) : 0, 0); break;
  case EXPR_ROOT: {
    const double root = a < 0 ? pole : node->exponent == 2 ? sqrt(a) : pow(a, 1.0 / node->exponent);
    set_node(node, root, a > 0 ? root / (node->exponent * a) : 0, 0);
    break;
  }
  case EXPR_ABS: set_node(node, fabs(a), a < 0 ? -1 : 1, 0); break;
  default: {
    const bool first = (a <= b) == (node->kind == EXPR_MIN);
    set_node(node, first ? a : b, first, !first);
  }
  }
}

void landscape_move(Landscape *landscape, const double *point) {
  Node *nodes = landscape->nodes.items;
  for (size_t i = 0; i < landscape->dimension; i++) {
    nodes[i].value = point[i];
    nodes[i].size = fabs(point[i]);
  }
  for (size_t i = landscape->dimension; i < landscape->nodes.count; i++) {
    Node *node = &nodes[i];
    if (node->kind == EXPR_NUMBER) continue;
    const Node *a = &nodes[node->part[0]];
    const Node *b = &nodes[node->part[1]];
    compute(node, a->value, b->value, landscape->pole);
    const double inherited = fabs(node->slope[0]) * a->size + fabs(node->slope[1]) * b->size;
    node->size = inherited > fabs(node->value) ? inherited : fabs(node->value);
  }
  landscape->steps += STEPS_PER_NODE * (double)(landscape->nodes.count + 20);
}

void landscape_gradient(Landscape *landscape, size_t node, double *gradient) {
  Node *nodes = landscape->nodes.items;
  nodes[node].adjoint = 1;
  for (size_t i = node + 1; i-- > landscape->dimension;) {
    const double adjoint = nodes[i].adjoint;
    if (adjoint == 0) continue;
    for (size_t j = 0; j < 2; j++)
      if (nodes[i].slope[j] != 0) nodes[nodes[i].part[j]].adjoint += adjoint * nodes[i].slope[j];
    nodes[i].adjoint = 0;
  }
  for (size_t i = 0; i < landscape->dimension; i++) {
    gradient[i] = nodes[i].adjoint;
    nodes[i].adjoint = 0;
  }
  landscape->steps += STEPS_PER_NODE / 4 * (double)(node + 20);
}
