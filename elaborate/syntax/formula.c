/* The grammar of terms and formulas, with KeYmaera X's precedence. Both are on one ladder, so a
   parenthesis needs no looking ahead; their sorts are checked when names are resolved. */
#include "syntax/tree.h"

#include <string.h>

enum { MAX_NUMBER_LENGTH = 100000 };

typedef enum {
  LEVEL_NONE,
  LEVEL_EQUIVALENT,
  LEVEL_IMPLIED,
  LEVEL_IMPLIES,
  LEVEL_OR,
  LEVEL_AND,
  LEVEL_COMPARISON,
  LEVEL_SUM,
  LEVEL_PRODUCT,
  LEVEL_POWER,
} Level;

typedef struct {
  Level level;
  Level right; /* the loosest that its right operand may be */
  ExprKind form;
} Infix;

static const Infix INFIXES[TOKEN_OPEN_STRING + 1] = {
    [TOKEN_EQUIVALENT] = {LEVEL_EQUIVALENT, LEVEL_IMPLIED, EXPR_EQUIVALENT},
    [TOKEN_IMPLIED] = {LEVEL_IMPLIED, LEVEL_IMPLIES, EXPR_IMPLIES},
    [TOKEN_IMPLIES] = {LEVEL_IMPLIES, LEVEL_IMPLIES, EXPR_IMPLIES},
    [TOKEN_OR] = {LEVEL_OR, LEVEL_OR, EXPR_OR},
    [TOKEN_AND] = {LEVEL_AND, LEVEL_AND, EXPR_AND},
    [TOKEN_EQUAL] = {LEVEL_COMPARISON, LEVEL_SUM, EXPR_EQUAL},
    [TOKEN_NOT_EQUAL] = {LEVEL_COMPARISON, LEVEL_SUM, EXPR_NOT_EQUAL},
    [TOKEN_LESS] = {LEVEL_COMPARISON, LEVEL_SUM, EXPR_LESS},
    [TOKEN_LESS_EQUAL] = {LEVEL_COMPARISON, LEVEL_SUM, EXPR_LESS_EQUAL},
    [TOKEN_GREATER] = {LEVEL_COMPARISON, LEVEL_SUM, EXPR_GREATER},
    [TOKEN_GREATER_EQUAL] = {LEVEL_COMPARISON, LEVEL_SUM, EXPR_GREATER_EQUAL},
    [TOKEN_PLUS] = {LEVEL_SUM, LEVEL_PRODUCT, EXPR_ADD},
    [TOKEN_MINUS] = {LEVEL_SUM, LEVEL_PRODUCT, EXPR_SUBTRACT},
    [TOKEN_STAR] = {LEVEL_PRODUCT, LEVEL_POWER, EXPR_MULTIPLY},
    [TOKEN_SLASH] = {LEVEL_PRODUCT, LEVEL_POWER, EXPR_MULTIPLY},
    [TOKEN_CARET] = {LEVEL_POWER, LEVEL_POWER, EXPR_POWER},
};

static const Node *parse_from(Parser *parser, Level loosest);

static const Infix *infix_at(const Parser *parser) {
  const bool stops = parser->stops_at_equal && parser_at(parser, TOKEN_EQUAL);
  return &INFIXES[stops ? TOKEN_END : parser->token.kind];
}

bool continues_expression(TokenKind kind) {
  return INFIXES[kind].level != LEVEL_NONE || kind == TOKEN_PRIME;
}

/* The operand of an operator. */
static const Node *parse_inner(Parser *parser, Level loosest) {
  check_nesting(parser, ++parser->operators, parser->token.position);
  const Node *operand = parse_from(parser, loosest);
  parser->operators--;
  return operand;
}

Nodes parse_arguments(Parser *parser) {
  Nodes arguments = {0};
  const Bracket bracket = bracket_open(parser, TOKEN_OPEN_PAREN);
  if (!parser_at(parser, TOKEN_CLOSE_PAREN)) {
    do {
      const Node *argument = parse_expression(parser);
      ARENA_PUSH(parser->arena, arguments, argument);
    } while (parser_accept(parser, TOKEN_COMMA));
  }
  bracket_close(parser, TOKEN_CLOSE_PAREN, &bracket);
  return arguments;
}

/* KeYmaera X's p(||) and f(|x|) stand for any formula or term. */
static const Node *parse_schematic(Parser *parser, Name name) {
  while (!parser_at(parser, TOKEN_CLOSE_PAREN) && !parser_at(parser, TOKEN_END))
    parser_advance(parser);
  parser_expect(parser, TOKEN_CLOSE_PAREN);
  return node_leaf(parser, NODE_UNSUPPORTED, name.position,
                   arena_format(parser->arena, "the uninterpreted symbol `%s`", name.text));
}

static const Node *parse_name(Parser *parser) {
  const Name name = parser_name(parser, "a term or formula");
  if (!parser_at(parser, TOKEN_OPEN_PAREN)) return node_word(parser, name);
  if (parser_next_is(parser, TOKEN_OR)) return parse_schematic(parser, name);
  const Nodes arguments = parse_arguments(parser);
  return node_copy(
      parser,
      &(Node){.kind = NODE_CALL, .position = name.position, .text = name.text, .items = arguments});
}

static const Node *parse_leaf(Parser *parser) {
  const Position position = parser->token.position;
  const char *text = parser_text(parser);
  const Token *token = parser_advance(parser);
  if (token->kind == TOKEN_DOT) return node_leaf(parser, NODE_ARGUMENT, position, "");
  if (token->kind == TOKEN_INDEXED)
    return node_leaf(parser, NODE_ARGUMENT, position, strchr(text, '_') + 1);
  if (token->kind == TOKEN_BLANK && token->length > 1)
    return node_leaf(parser, NODE_UNSUPPORTED, position, "an exercise blank");
  if (token->kind == TOKEN_BLANK) return node_operator(parser, EXPR_WILDCARD, position, NULL, NULL);
  if (token->length > MAX_NUMBER_LENGTH)
    parser_fail(parser, position, "this number is longer than the limit of %d characters",
                MAX_NUMBER_LENGTH);
  return node_leaf(parser, NODE_NUMBER, position, text);
}

static const Node *parse_parentheses(Parser *parser) {
  const Bracket bracket = bracket_open(parser, TOKEN_OPEN_PAREN);
  const Node *inside = parse_expression(parser);
  bracket_close(parser, TOKEN_CLOSE_PAREN, &bracket);
  return inside;
}

const Node *parse_primary(Parser *parser) {
  switch (parser->token.kind) {
  case TOKEN_NUMBER:
  case TOKEN_DOT:
  case TOKEN_INDEXED:
  case TOKEN_BLANK: return parse_leaf(parser);
  case TOKEN_OPEN_PAREN: return parse_parentheses(parser);
  case TOKEN_OPEN_BRACE: return parse_braces(parser);
  default: return parse_name(parser);
  }
}

static const Node *parse_primed(Parser *parser, const Node *node) {
  while (parser_accept(parser, TOKEN_PRIME))
    node = node_operator(parser, EXPR_RATE, node->position, node, NULL);
  return node;
}

/* From the first variable on. A name is not a call here: `\forall x (…)`. */
static const Node *parse_quantifier(Parser *parser, ExprKind form, Position position) {
  Nodes variables = {0};
  do {
    const Position place = parser->token.position;
    const Node *variable =
        parser_at(parser, TOKEN_BLANK)
            ? parse_leaf(parser)
            : node_leaf(parser, NODE_NAME, place, parser_name(parser, "a variable").text);
    variable = parse_primed(parser, variable);
    ARENA_PUSH(parser->arena, variables, variable);
  } while (parser_accept(parser, TOKEN_COMMA));
  const Token *last = &parser->previous;
  if (parser_at(parser, TOKEN_DOT) && parser->token.start == last->start + last->length)
    parser_fail(parser, parser->token.position,
                "a quantifier takes no dot; put the formula that it covers in parentheses");
  const Node *node = parse_inner(parser, LEVEL_COMPARISON);
  for (size_t i = variables.count; i-- > 0;)
    node = node_operator(parser, form, i > 0 ? variables.items[i]->position : position,
                         variables.items[i], node);
  return node;
}

static const Node *parse_modality(Parser *parser) {
  const bool is_box = parser_at(parser, TOKEN_OPEN_BRACKET);
  const Bracket bracket = bracket_open(parser, parser->token.kind);
  const Node *program = parse_program(parser);
  bracket_close(parser, is_box ? TOKEN_CLOSE_BRACKET : TOKEN_GREATER, &bracket);
  const Node *after = parse_inner(parser, LEVEL_COMPARISON);
  return node_operator(parser, is_box ? EXPR_BOX : EXPR_DIAMOND, bracket.position, program, after);
}

static const Node *parse_prefixed(Parser *parser, Level loosest) {
  const Position position = parser->token.position;
  if (parser_accept(parser, TOKEN_MINUS)) {
    /* -a*b is -(a*b), but a^-b*c is (a^-b)*c. */
    const Level operand = loosest == LEVEL_POWER ? LEVEL_POWER : LEVEL_PRODUCT;
    return node_operator(parser, EXPR_NEGATE, position, parse_inner(parser, operand), NULL);
  }
  if (parser_accept(parser, TOKEN_NOT))
    return node_operator(parser, EXPR_NOT, position, parse_inner(parser, LEVEL_COMPARISON), NULL);
  if (parser_accept(parser, TOKEN_FORALL)) return parse_quantifier(parser, EXPR_FORALL, position);
  if (parser_accept(parser, TOKEN_EXISTS)) return parse_quantifier(parser, EXPR_EXISTS, position);
  if (parser_at(parser, TOKEN_OPEN_BRACKET) || parser_at(parser, TOKEN_LESS))
    return parse_modality(parser);
  return parse_primed(parser, parse_primary(parser));
}

/* Refuses the operator ahead if, after this one, readers would group it in different ways. */
static void check_grouping(Parser *parser, Level level, bool divides_by_minus) {
  if (infix_at(parser)->level != level) return;
  const Position position = parser->token.position;
  if (level == LEVEL_COMPARISON)
    parser_fail(parser, position, "comparisons do not chain; write `a < b & b < c`");
  if (level == LEVEL_EQUIVALENT)
    parser_fail(parser, position, "a chain of `<->` is ambiguous; add parentheses");
  const char *sign = token_spelling(parser->token.kind);
  if (divides_by_minus)
    parser_fail(parser, position, "`a/-b%sc` is ambiguous; write `a/(-b)%sc` or `a/(-b%sc)`", sign,
                sign, sign);
}

static const Node *parse_infix(Parser *parser, const Node *left) {
  const Infix *infix = infix_at(parser);
  const TokenKind sign = parser_advance(parser)->kind;
  const bool divides_by_minus = sign == TOKEN_SLASH && parser_at(parser, TOKEN_MINUS);
  const Node *right = parse_inner(parser, infix->right);
  check_grouping(parser, infix->level, divides_by_minus);
  if (sign == TOKEN_IMPLIED) return node_operator(parser, infix->form, left->position, right, left);
  if (sign == TOKEN_SLASH)
    right = node_operator(parser, EXPR_INVERSE, right->position, right, NULL);
  return node_operator(parser, infix->form, left->position, left, right);
}

static const Node *parse_from(Parser *parser, Level loosest) {
  const Node *node = parse_prefixed(parser, loosest);
  while (infix_at(parser)->level >= loosest) node = parse_infix(parser, node);
  return node;
}

const Node *parse_expression(Parser *parser) {
  return parse_from(parser, LEVEL_EQUIVALENT);
}

const Node *parse_term(Parser *parser) {
  return parse_from(parser, LEVEL_SUM);
}
