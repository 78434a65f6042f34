/* Making nodes, and keeping their nesting within the limit. */
#include "syntax/tree.h"

#include <string.h>

void check_nesting(Parser *parser, unsigned depth, Position position) {
  /* An exponent such as -2/3 is deeper as a tree than in the Expr, whose depth is what counts. */
  enum { SLACK = 4 };
  if (depth > MAX_DEPTH + SLACK)
    parser_fail(parser, position, "brackets and operators are nested beyond the limit of %d here",
                MAX_DEPTH);
}

static void deepen(Node *node, const Node *part) {
  if (part && part->depth >= node->depth) node->depth = part->depth + 1;
}

const Node *node_copy(Parser *parser, const Node *shape) {
  Node *node = arena_copy(parser->arena, shape, 1, sizeof *shape);
  for (size_t i = 0; i < EXPR_PARTS; i++) deepen(node, node->part[i]);
  for (size_t i = 0; i < node->items.count; i++) deepen(node, node->items.items[i]);
  check_nesting(parser, node->depth, node->position);
  return node;
}

const Node *node_leaf(Parser *parser, NodeKind kind, Position position, const char *text) {
  return node_copy(parser, &(Node){.kind = kind, .position = position, .text = text});
}

const Node *node_operator(Parser *parser, ExprKind form, Position position, const Node *first,
                          const Node *second) {
  return node_copy(parser, &(Node){NODE_OPERATOR, form, position, .part = {first, second}});
}

const Node *node_word(Parser *parser, Name name) {
  const bool is_true = strcmp(name.text, "true") == 0;
  if (is_true || strcmp(name.text, "false") == 0)
    return node_operator(parser, is_true ? EXPR_TRUE : EXPR_FALSE, name.position, NULL, NULL);
  return node_leaf(parser, NODE_NAME, name.position, name.text);
}

const Node *node_join(Parser *parser, ExprKind form, const Nodes *operands) {
  size_t count = operands->count;
  const Node *chain = operands->items[--count];
  while (count > 0) {
    const Node *operand = operands->items[--count];
    chain = node_operator(parser, form, operand->position, operand, chain);
  }
  return chain;
}

Bracket bracket_open(Parser *parser, TokenKind kind) {
  const Bracket bracket = {parser->token.position, parser->stops_at_equal};
  check_nesting(parser, ++parser->brackets, bracket.position);
  parser_expect(parser, kind);
  parser->stops_at_equal = false;
  return bracket;
}

void bracket_close(Parser *parser, TokenKind kind, const Bracket *bracket) {
  parser_close(parser, kind, bracket->position);
  parser->brackets--;
  parser->stops_at_equal = bracket->stops_at_equal;
}
