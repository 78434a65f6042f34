/* The grammar of hybrid programs, with their annotations. */
#include "syntax/tree.h"

#include <string.h>

static const char GAME[] = "a game operator";

static const Node *list_of(Parser *parser, Position position, Nodes items) {
  return node_copy(parser, &(Node){.kind = NODE_LIST, .position = position, .items = items});
}

static const Node *with_braces(Parser *parser, const Node *program) {
  Node shape = *program;
  shape.has_braces = true;
  return node_copy(parser, &shape);
}

/* A loop or an ODE, with the formulas of any `@invariant(…)` that follows. */
static const Node *parse_annotations(Parser *parser, const Node *program) {
  static const char *const KINDS[] = {"invariant", "variant", NULL};
  Nodes hints = {0};
  while (parser_accept(parser, TOKEN_AT)) {
    const bool is_invariant = parser_accept_word(parser, "invariant");
    if (!is_invariant && !parser_accept_word(parser, "variant"))
      parser_expected_among(parser, "`invariant`", KINDS);
    const Nodes formulas = parse_arguments(parser);
    for (size_t i = 0; is_invariant && i < formulas.count; i++)
      ARENA_PUSH(parser->arena, hints, formulas.items[i]);
  }
  if (hints.count == 0) return program;
  Node shape = *program;
  shape.part[HINTS_PART] = list_of(parser, program->position, hints);
  return node_copy(parser, &shape);
}

static bool at_word_or_blank(const Parser *parser) {
  return parser_at(parser, TOKEN_NAME) || parser_at(parser, TOKEN_BLANK);
}

/* Just inside a brace. A name or `_` may stand for equations: `{_ & x > 0}`. */
static bool at_equations(const Parser *parser) {
  if (!at_word_or_blank(parser)) return false;
  const TokenKind next = parser_peek(parser, 1).kind;
  return next == TOKEN_COMMA || next == TOKEN_AND ||
         (next == TOKEN_PRIME && parser_peek(parser, 2).kind != TOKEN_ASSIGN);
}

static const Node *parse_equation(Parser *parser) {
  if (!at_word_or_blank(parser)) parser_expected(parser, "an equation such as `x' = v`");
  const Node *variable = parse_primary(parser);
  if (!parser_at(parser, TOKEN_PRIME) && !parser_at(parser, TOKEN_EQUAL)) return variable;
  parser_expect(parser, TOKEN_PRIME);
  parser_expect(parser, TOKEN_EQUAL);
  return node_operator(parser, EXPR_EQUATION, variable->position, variable, parse_term(parser));
}

static const Node *parse_ode(Parser *parser, Position position) {
  Nodes equations = {0};
  do {
    const Node *equation = parse_equation(parser);
    ARENA_PUSH(parser->arena, equations, equation);
  } while (parser_accept(parser, TOKEN_COMMA));
  const Node *domain = parser_accept(parser, TOKEN_AND)
                           ? parse_expression(parser)
                           : node_operator(parser, EXPR_TRUE, position, NULL, NULL);
  return node_operator(parser, EXPR_ODE, position, list_of(parser, position, equations), domain);
}

/* `*` or `^*`, and the `^@`, `^d` and `^×` of games. */
static const Node *parse_suffix(Parser *parser, const Node *program, Position start) {
  const Position position = parser->token.position;
  const bool raised = parser_accept(parser, TOKEN_CARET);
  const bool is_cross = strncmp(parser->token.start, "×", strlen("×")) == 0;
  const bool is_repetition = parser_accept(parser, TOKEN_STAR);
  if (is_repetition && !is_cross)
    return parse_annotations(parser, node_operator(parser, EXPR_REPEAT, start, program, NULL));
  if (raised && !is_repetition && !parser_accept_word(parser, "d")) parser_expect(parser, TOKEN_AT);
  return parse_annotations(parser, node_leaf(parser, NODE_UNSUPPORTED, position, GAME));
}

const Node *parse_braces(Parser *parser) {
  const Bracket bracket = bracket_open(parser, TOKEN_OPEN_BRACE);
  const Node *program =
      at_equations(parser) ? parse_ode(parser, bracket.position) : parse_program(parser);
  bracket_close(parser, TOKEN_CLOSE_BRACE, &bracket);
  if (parser_at(parser, TOKEN_AT)) {
    const bool takes_hints = program->form == EXPR_ODE || program->form == EXPR_REPEAT;
    if (program->part[HINTS_PART] || (!takes_hints && program->kind != NODE_UNSUPPORTED))
      parser_fail(parser, parser->token.position,
                  "an annotation belongs right after an ODE, or after the `*` of a loop");
    program = parse_annotations(parser, program);
  }
  const Node *inside = program;
  while (parser_at(parser, TOKEN_STAR) || parser_at(parser, TOKEN_CARET))
    program = parse_suffix(parser, program, bracket.position);
  return program == inside ? with_braces(parser, program) : program;
}

/* `if (F) {a} else {b}` is `?F; a ++ ?!F; b`. */
static const Node *parse_conditional(Parser *parser) {
  const Position position = parser_advance(parser)->position;
  check_nesting(parser, ++parser->operators, position);
  if (!parser_at(parser, TOKEN_OPEN_PAREN)) parser_expect(parser, TOKEN_OPEN_PAREN);
  const Node *condition = parse_expression(parser);
  const Node *negation = node_operator(parser, EXPR_NOT, condition->position, condition, NULL);
  const Node *yes = node_operator(parser, EXPR_TEST, position, condition, NULL);
  const Node *no = node_operator(parser, EXPR_TEST, position, negation, NULL);
  yes = node_operator(parser, EXPR_SEQUENCE, position, yes, parse_braces(parser));
  parser_accept(parser, TOKEN_SEMICOLON);
  if (parser_accept_word(parser, "else")) {
    const Node *branch =
        parser_at_word(parser, "if") ? parse_conditional(parser) : parse_braces(parser);
    no = node_operator(parser, EXPR_SEQUENCE, position, no, branch);
  }
  parser->operators--;
  return node_operator(parser, EXPR_CHOICE, position, yes, no);
}

static bool at_demonic_choice(const Parser *parser) {
  return parser_at(parser, TOKEN_DEMONIC_CHOICE) ||
         (parser_at(parser, TOKEN_MINUS) && parser->token.start[1] == '-');
}

static bool at_sequence_end(const Parser *parser) {
  return parser_at(parser, TOKEN_CLOSE_BRACE) || parser_at(parser, TOKEN_CLOSE_BRACKET) ||
         parser_at(parser, TOKEN_GREATER) || parser_at(parser, TOKEN_CHOICE) ||
         at_demonic_choice(parser);
}

static bool at_statement(const Parser *parser) {
  return (at_word_or_blank(parser) && !parser_at_word(parser, "End")) ||
         parser_at(parser, TOKEN_TEST) || parser_at(parser, TOKEN_OPEN_BRACE);
}

/* The last statement of a sequence may go without its semicolon. */
static const Node *terminated(Parser *parser, const Node *statement) {
  if (!at_sequence_end(parser) && !parser_at(parser, TOKEN_CARET))
    parser_expect(parser, TOKEN_SEMICOLON);
  return statement;
}

static const Node *parse_assignment(Parser *parser, const Node *variable) {
  const Position position = variable->position;
  if (parser_accept(parser, TOKEN_PRIME)) {
    if (parser_at(parser, TOKEN_EQUAL))
      parser_fail(parser, position, "an ODE needs braces of its own: `{x' = v}`");
    variable = node_operator(parser, EXPR_RATE, position, variable, NULL);
  }
  if (parser_at(parser, TOKEN_EQUAL))
    parser_fail(parser, parser->token.position, "write `:=` to assign, and `?x = 1;` to test");
  parser_expect(parser, TOKEN_ASSIGN);
  if (parser_accept(parser, TOKEN_STAR))
    return node_operator(parser, EXPR_ANY, position, variable, NULL);
  return node_operator(parser, EXPR_ASSIGN, position, variable, parse_term(parser));
}

/* An assignment, the name of a program, or a pattern. */
static const Node *parse_named(Parser *parser) {
  if (parser_at_word(parser, "else"))
    parser_fail(parser, parser->token.position, "this `else` follows no `if`");
  const Node *name = parse_primary(parser);
  if (parser_at(parser, TOKEN_PRIME) || parser_at(parser, TOKEN_ASSIGN) ||
      parser_at(parser, TOKEN_EQUAL))
    return terminated(parser, parse_assignment(parser, name));
  if (parser_failed(parser)) return name;
  const bool is_pattern =
      name->kind != NODE_NAME || parser->previous.start[parser->previous.length - 1] == '_';
  return is_pattern ? name : terminated(parser, name);
}

static const Node *parse_statement(Parser *parser) {
  const Position position = parser->token.position;
  if (!at_statement(parser)) parser_expected(parser, "a program");
  if (parser_at_word(parser, "if")) return parse_conditional(parser);
  if (parser_at(parser, TOKEN_OPEN_BRACE)) return parse_braces(parser);
  if (!parser_accept(parser, TOKEN_TEST)) return parse_named(parser);
  const Node *test = node_operator(parser, EXPR_TEST, position, parse_expression(parser), NULL);
  return terminated(parser, test);
}

static const Node *parse_sequence(Parser *parser) {
  Nodes statements = {0};
  do {
    const Node *statement = parse_statement(parser);
    if (parser_at(parser, TOKEN_CARET))
      statement = parse_suffix(parser, statement, statement->position);
    parser_accept(parser, TOKEN_SEMICOLON);
    ARENA_PUSH(parser->arena, statements, statement);
  } while (at_statement(parser));
  return node_join(parser, EXPR_SEQUENCE, &statements);
}

const Node *parse_program(Parser *parser) {
  Nodes branches = {0};
  for (;;) {
    const Node *branch = parse_sequence(parser);
    ARENA_PUSH(parser->arena, branches, branch);
    if (at_demonic_choice(parser)) {
      const Node *game = node_leaf(parser, NODE_UNSUPPORTED, parser->token.position, GAME);
      ARENA_PUSH(parser->arena, branches, game);
      if (parser_advance(parser)->kind == TOKEN_MINUS) parser_advance(parser);
    } else if (!parser_accept(parser, TOKEN_CHOICE)) {
      return node_join(parser, EXPR_CHOICE, &branches);
    }
  }
}
