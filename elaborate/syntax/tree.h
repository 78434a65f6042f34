/* Expressions as they are written: with their places, and before names have a meaning. */
#ifndef SYNTAX_TREE_H
#define SYNTAX_TREE_H

#include "syntax/parser.h"

typedef enum {
  NODE_NUMBER,      /* `text` */
  NODE_NAME,        /* `text` */
  NODE_CALL,        /* `text`, and the arguments as `items` */
  NODE_ARGUMENT,    /* an unnamed one; `text` is the digits of ._0, and empty for a lone dot */
  NODE_OPERATOR,    /* `form`, with the parts that the Expr has; EXPR_POWER has its exponent */
  NODE_LIST,        /* `items` */
  NODE_UNSUPPORTED, /* `text` says what it is */
} NodeKind;

typedef struct Node Node;
typedef VECTOR(const Node *) Nodes;
struct Node {
  NodeKind kind;
  ExprKind form;
  Position position; /* of its first token, brackets aside */
  const char *text;
  const Node *part[EXPR_PARTS];
  Nodes items;
  uint32_t depth;
  bool has_braces; /* a program with braces of its own */
};

/* None of these returns NULL. After a fault, what they return has no meaning. */

/* A term, a formula or a program in braces: the grammar does not tell them apart. */
const Node *parse_expression(Parser *parser);
/* Stops before a comparison or connective. */
const Node *parse_term(Parser *parser);
/* A name, a call, a number, `_`, or something in brackets. */
const Node *parse_primary(Parser *parser);
/* The inside of parentheses, from the opening one on: expressions with commas between them. */
Nodes parse_arguments(Parser *parser);
const Node *parse_program(Parser *parser);
/* A program in braces, a loop or an ODE. */
const Node *parse_braces(Parser *parser);

/* Whether the token, after an expression, makes that part of a longer one. */
bool continues_expression(TokenKind kind);

/* For the rules of the grammar. */

const Node *node_leaf(Parser *parser, NodeKind kind, Position position, const char *text);
const Node *node_operator(Parser *parser, ExprKind form, Position position, const Node *first,
                          const Node *second);
/* A name by itself, which may be `true` or `false`. */
const Node *node_word(Parser *parser, Name name);
/* A lasting copy of the shape, with its depth. */
const Node *node_copy(Parser *parser, const Node *shape);
/* The operands, of which there is at least one, joined to the right. */
const Node *node_join(Parser *parser, ExprKind form, const Nodes *operands);

/* What to restore when a bracket closes. */
typedef struct {
  Position position;
  bool stops_at_equal;
} Bracket;

Bracket bracket_open(Parser *parser, TokenKind kind);
void bracket_close(Parser *parser, TokenKind kind, const Bracket *bracket);
/* Fails if `depth` is beyond the limit. */
void check_nesting(Parser *parser, unsigned depth, Position position);

#endif
