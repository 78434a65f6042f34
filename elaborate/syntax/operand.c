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

/* The entry's faults are put aside while a reading is tried. */
typedef struct {
  EntryState state;
  Diagnostics faults;
} Trial;

static Trial trial_begin(Entry *entry) {
  const Trial before = {entry->state, entry->faults};
  entry->state = ENTRY_READY;
  entry->faults = (Diagnostics){0};
  return before;
}

/* Returns what the reading found. That is held against the entry only if it is a limit. */
static Trial trial_end(Resolver *resolver, Trial before) {
  Entry *entry = resolver->entry;
  const Trial found = {entry->state, entry->faults};
  entry->state = before.state;
  entry->faults = before.faults;
  if (resolver->gave_up && found.faults.count > 0)
    entry_fault(resolver->arena, entry, found.state, found.faults.items[found.faults.count - 1]);
  return found;
}

/* A fault of the phrase counts only if the operand has no other reading. */
static void try_phrase(Resolver *resolver, Operand *operand, const Node *node) {
  const Trial before = trial_begin(resolver->entry);
  const Phrase phrase = resolve_phrase(resolver, node, operand->position, SORT_OTHER);
  const Trial found = trial_end(resolver, before);
  if (found.state == ENTRY_READY) {
    operand->phrase = phrase;
    return;
  }
  operand->fault = found.faults.items[0];
  if (operand->head.text) return;
  if (node->kind == NODE_CALL && !is_builtin(node->text) && !resolver_find(resolver, node->text))
    operand->fault.detail = "A fact takes its arguments without commas: `andI a b`.";
  entry_fault(resolver->arena, resolver->entry, found.state, operand->fault);
}

static Operand parse_parenthesized(Parser *parser, Resolver *resolver, unsigned depth) {
  const Bracket bracket = bracket_open(parser, TOKEN_OPEN_PAREN);
  if (depth == MAX_OPERAND_DEPTH) {
    static const char WHAT[] = "arguments are nested here";
    resolver_give_up(resolver, bracket.position, WHAT, MAX_OPERAND_DEPTH);
    parser_fail(parser, bracket.position, "%s beyond the limit of %d", WHAT, MAX_OPERAND_DEPTH);
  }
  const Operand inside = parse_nested(parser, resolver, depth + 1);
  bracket_close(parser, TOKEN_CLOSE_PAREN, &bracket);
  return inside;
}

/* A parenthesis after a name starts the next argument here, and is no call. */
static Operand parse_argument(Parser *parser, Resolver *resolver, unsigned depth) {
  if (parser_at(parser, TOKEN_OPEN_PAREN)) return parse_parenthesized(parser, resolver, depth);
  Operand argument = {.position = parser->token.position};
  const Node *node;
  if (parser_at(parser, TOKEN_NAME)) {
    argument.head = parser_name(parser, "an argument");
    node = node_word(parser, argument.head);
  } else {
    node = parse_primary(parser);
  }
  if (!parser_failed(parser)) try_phrase(resolver, &argument, node);
  return argument;
}

static bool at_argument(const Parser *parser) {
  return (parser_at(parser, TOKEN_NAME) && !at_method(parser) && !parser_at_block_end(parser)) ||
         parser_at(parser, TOKEN_NUMBER) || parser_at(parser, TOKEN_OPEN_PAREN);
}

/* Whether the operand is only names, numbers and things in parentheses, one after another. */
static bool is_juxtaposition(const Parser *parser) {
  Parser ahead = *parser;
  for (size_t open = 0; open > 0 || at_argument(&ahead);) {
    if (parser_at(&ahead, TOKEN_END) || parser_at_block_end(&ahead)) break;
    const TokenKind kind = parser_advance(&ahead)->kind;
    if (kind == TOKEN_OPEN_PAREN) open++;
    if (kind == TOKEN_CLOSE_PAREN) open--;
  }
  return !continues_expression(ahead.token.kind);
}

static Operand parse_application(Parser *parser, Resolver *resolver, unsigned depth) {
  Operand operand = {.position = parser->token.position};
  operand.fault = (Diagnostic){operand.position, "this is not a term, formula or pattern", NULL};
  if (parser_at(parser, TOKEN_OPEN_PAREN)) {
    const Operand inside = parse_parenthesized(parser, resolver, depth);
    if (!at_argument(parser)) return inside;
    operand.applied = arena_copy(parser->arena, &inside, 1, sizeof inside);
  } else {
    operand.head = parser_name(parser, "the name of a fact");
  }
  while (at_argument(parser)) {
    const Operand argument = parse_argument(parser, resolver, depth);
    ARENA_PUSH(parser->arena, operand.arguments, argument);
  }
  return operand;
}

static Operand parse_nested(Parser *parser, Resolver *resolver, unsigned depth) {
  const bool juxtaposed = is_juxtaposition(parser);
  if (juxtaposed && parser_at(parser, TOKEN_OPEN_PAREN))
    return parse_application(parser, resolver, depth);
  const bool applied = juxtaposed && parser_at(parser, TOKEN_NAME);
  Parser start = *parser;
  Operand operand = {.position = parser->token.position};
  const Node *node = parse_expression(parser);
  if (applied && (parser_failed(parser) || at_argument(parser))) {
    *parser = start;
    return parse_application(parser, resolver, depth);
  }
  if (applied) {
    const Trial before = trial_begin(resolver->entry);
    const Operand application = parse_application(&start, resolver, depth);
    if (trial_end(resolver, before).state == ENTRY_READY && !parser_failed(&start))
      operand = application;
  }
  if (!parser_failed(parser)) try_phrase(resolver, &operand, node);
  return operand;
}

Operand parse_operand(Parser *parser, Resolver *resolver) {
  return parse_nested(parser, resolver, 0);
}
