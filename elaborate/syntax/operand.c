/* Phrases, and the operands of `using` and `note`, which are read both as a phrase and as an
   application of a fact. */
#include "syntax/steps.h"

static Operand parse_nested(Parser *parser, Resolver *resolver, unsigned depth);

Phrase parse_phrase(Parser *parser, Resolver *resolver, Sort sort) {
  const Position position = parser->token.position;
  const Node *node = parse_expression(parser);
  if (parser_failed(parser)) return (Phrase){.position = position};
  return resolve_phrase(resolver, node, position, sort);
}

bool at_method(const Parser *parser) {
  if (!parser_at_word(parser, "by")) return false;
  const Token next = parser_peek(parser, 1);
  return token_is(&next, "R") || token_is(&next, "auto") || token_is(&next, "id") ||
         (next.kind == TOKEN_NAME && parser_peek(parser, 2).kind == TOKEN_SEMICOLON);
}

/* Resolves the node as the operand's phrase. Its faults count only if no other reading fits. */
static void try_phrase(Resolver *resolver, Operand *operand, const Node *node) {
  Entry *entry = resolver->entry;
  Entry trial = *entry;
  trial.state = ENTRY_READY;
  trial.faults = (Diagnostics){0};
  resolver->entry = &trial;
  const Phrase phrase = resolve_phrase(resolver, node, operand->position, SORT_OTHER);
  resolver->entry = entry;
  if (trial.state == ENTRY_READY)
    operand->phrase = phrase;
  else
    operand->fault = trial.faults.items[0];
  if (trial.state != ENTRY_READY && (!operand->head.text || resolver->gave_up))
    entry_fault(resolver->arena, entry, trial.state, operand->fault);
}

static Operand parse_argument(Parser *parser, Resolver *resolver, unsigned depth) {
  Operand argument = {.position = parser->token.position};
  if (parser_at(parser, TOKEN_OPEN_PAREN)) {
    const Bracket bracket = bracket_open(parser, TOKEN_OPEN_PAREN);
    if (depth == MAX_OPERAND_DEPTH)
      parser_fail(parser, bracket.position, "arguments are nested beyond the limit of %d here",
                  MAX_OPERAND_DEPTH);
    else
      argument = parse_nested(parser, resolver, depth + 1);
    bracket_close(parser, TOKEN_CLOSE_PAREN, &bracket);
    return argument;
  }
  /* A parenthesis after a name starts the next argument, and is no call. */
  const bool is_truth = parser_at_word(parser, "true") || parser_at_word(parser, "false");
  const bool is_name = parser_at(parser, TOKEN_NAME);
  if (is_name && is_truth) argument.head = (Name){parser_text(parser), argument.position};
  if (is_name && !is_truth) argument.head = parser_name(parser, "an argument");
  const Node *node = is_name && !is_truth
                         ? node_leaf(parser, NODE_NAME, argument.position, argument.head.text)
                         : parse_primary(parser);
  if (!parser_failed(parser)) try_phrase(resolver, &argument, node);
  return argument;
}

static bool at_argument(const Parser *parser) {
  return (parser_at(parser, TOKEN_NAME) && !at_method(parser) && !parser_at_block_end(parser)) ||
         parser_at(parser, TOKEN_NUMBER) || parser_at(parser, TOKEN_OPEN_PAREN);
}

/* Whether only the punctuation of an application lies ahead, as far as the operand goes. */
static bool looks_applied(const Parser *parser) {
  Parser ahead = *parser;
  if (!parser_at(&ahead, TOKEN_NAME)) return false;
  for (size_t open = 0; open > 0 ? !parser_at(&ahead, TOKEN_END) : at_argument(&ahead);) {
    const TokenKind kind = parser_advance(&ahead)->kind;
    if (kind == TOKEN_OPEN_PAREN) open++;
    if (kind == TOKEN_CLOSE_PAREN) open--;
  }
  const TokenKind next = ahead.token.kind;
  return next < TOKEN_PLUS || next > TOKEN_EQUIVALENT;
}

static void parse_application(Parser *parser, Resolver *resolver, Operand *operand,
                              unsigned depth) {
  operand->head = parser_name(parser, "the name of a fact");
  while (at_argument(parser)) {
    const Operand argument = parse_argument(parser, resolver, depth);
    ARENA_PUSH(parser->arena, operand->arguments, argument);
  }
}

/* Reads the application without holding its faults against the entry, and says if it had none. */
static bool try_application(Parser *parser, Resolver *resolver, Operand *operand, unsigned depth) {
  Entry *entry = resolver->entry;
  Entry trial = *entry;
  trial.state = ENTRY_READY;
  trial.faults = (Diagnostics){0};
  resolver->entry = &trial;
  parse_application(parser, resolver, operand, depth);
  resolver->entry = entry;
  if (resolver->gave_up && trial.faults.count > 0)
    entry_fault(resolver->arena, entry, trial.state, trial.faults.items[0]);
  return !parser_failed(parser) && trial.state == ENTRY_READY;
}

static Operand parse_nested(Parser *parser, Resolver *resolver, unsigned depth) {
  const Operand empty = {.position = parser->token.position};
  Operand operand = empty;
  Parser as_application = *parser;
  const bool applied = looks_applied(parser);
  const Parser start = *parser;
  const Node *node = parse_expression(parser);
  const bool is_whole_phrase = !parser_failed(parser) && !(applied && at_argument(parser));

  if (is_whole_phrase) {
    if (applied && !try_application(&as_application, resolver, &operand, depth)) operand = empty;
    try_phrase(resolver, &operand, node);
  } else if (applied) {
    operand.fault = (Diagnostic){operand.position, "this is not a term, formula or pattern", NULL};
    *parser = start;
    parse_application(parser, resolver, &operand, depth);
  }
  return operand;
}

Operand parse_operand(Parser *parser, Resolver *resolver) {
  /* A forward proof may have parentheses round it. */
  Parser ahead = *parser;
  if (parser_accept(&ahead, TOKEN_OPEN_PAREN)) {
    ahead = *parser;
    parse_expression(&ahead);
    if (parser_failed(&ahead)) return parse_argument(parser, resolver, 0);
  }
  return parse_nested(parser, resolver, 0);
}
