/* Stepping through tokens, and saying what was expected where they do not fit. */
#include "syntax/parser.h"

#include "syntax/decode.h"
#include "syntax/suggest.h"

#include <string.h>

/* Habits from other languages, by the text at the token that does not fit, or just before it. */
static const struct {
  const char *text, *advice;
} HABITS[] = {
    {"&&", "write `&` for and"},
    {"||", "write `|` for or"},
    {"==", "write `=` to compare"},
    {"**", "write `^` for a power"},
    {"<>", "write `!=` for not equal"},
    {"=<", "write `<=`"},
    {"=>", "write `->` for implies, and `>=` for at least"},
    {"//", "write a comment as `/* ... */`"},
    {"#", "write a comment as `/* ... */`"},
    {"*/", "comments do not nest"},
    {"²", "write `^2`"},
    {"³", "write `^3`"},
    {"√", "write a root as `x^(1/2)`"},
    {"“", "write a straight quote"},
    {"”", "write a straight quote"},
    {"_", "a name starts with a letter"},
};

Parser parser_start(Arena *arena, const Source *source) {
  Parser parser = {.arena = arena, .lexer = lexer_start(source)};
  parser.token = (Token){TOKEN_END, parser.lexer.position, source->text, 0};
  parser_advance(&parser);
  return parser;
}

const Token *parser_advance(Parser *parser) {
  parser->previous = parser->token;
  if (!parser_failed(parser)) parser->token = lexer_next(&parser->lexer);
  return &parser->previous;
}

Token parser_peek(const Parser *parser, unsigned distance) {
  Lexer lexer = parser->lexer;
  Token token = parser->token;
  while (distance-- > 0 && token.kind != TOKEN_END) token = lexer_next(&lexer);
  return token;
}

bool parser_at(const Parser *parser, TokenKind kind) {
  return parser->token.kind == kind;
}

bool parser_at_word(const Parser *parser, const char *word) {
  return token_is(&parser->token, word);
}

bool parser_next_is(const Parser *parser, TokenKind kind) {
  return parser_peek(parser, 1).kind == kind;
}

bool parser_accept(Parser *parser, TokenKind kind) {
  if (!parser_at(parser, kind)) return false;
  parser_advance(parser);
  return true;
}

bool parser_accept_word(Parser *parser, const char *word) {
  return parser_at_word(parser, word) && parser_accept(parser, TOKEN_NAME);
}

bool parser_failed(const Parser *parser) {
  return parser->fault.message != NULL;
}

void parser_fail(Parser *parser, Position position, const char *format, ...) {
  if (parser_failed(parser)) return;
  va_list arguments;
  va_start(arguments, format);
  parser->fault = (Diagnostic){position, arena_vformat(parser->arena, format, arguments), NULL};
  va_end(arguments);
  parser->token.kind = TOKEN_END;
}

static const char *describe(Arena *arena, const Token *token) {
  enum { LONGEST = 40 };
  if (token->kind == TOKEN_END) return "the end of the file";
  if (token->kind == TOKEN_STRING) return "a string";
  uint32_t first;
  decode_utf8(token->start, token->length, &first);
  if (token->kind == TOKEN_STRAY && (first < ' ' || first > '~'))
    return arena_format(arena, "`%.*s` (U+%04X)", (int)token->length, token->start, first);
  if (token->length > LONGEST) return arena_format(arena, "`%.*s...`", LONGEST, token->start);
  return arena_format(arena, "`%.*s`", (int)token->length, token->start);
}

static const char *advice(const Parser *parser) {
  const Token *token = &parser->token;
  const Token *previous = &parser->previous;
  for (size_t i = 0; i < COUNT_OF(HABITS); i++) {
    const size_t length = strlen(HABITS[i].text);
    const bool split = previous->length == 1 && length == 2 && token->start == previous->start + 1;
    if (token->kind != TOKEN_BLANK &&
        (strncmp(token->start, HABITS[i].text, length) == 0 ||
         (split && strncmp(previous->start, HABITS[i].text, length) == 0)))
      return arena_format(parser->arena, "; %s", HABITS[i].advice);
  }
  const bool adjacent =
      previous->kind == TOKEN_NUMBER && previous->start + previous->length == token->start;
  if (adjacent && token->kind == TOKEN_NAME && strchr("eE", *token->start))
    return "; write a number as `0.001` or `10^(-3)`, and a product with `*`";
  if (adjacent && (token->kind == TOKEN_NAME || token->kind == TOKEN_OPEN_PAREN))
    return "; write a product with `*`";
  return "";
}

static void fail_expecting(Parser *parser, Position position, const char *what,
                           const char *ending) {
  if (parser_failed(parser)) return;
  const Token *token = &parser->token;
  if (token->kind == TOKEN_OPEN_COMMENT)
    parser_fail(parser, token->position, "this comment has no `*/`");
  else if (token->kind == TOKEN_OPEN_STRING)
    parser_fail(parser, token->position, "this string has no closing quote");
  else
    parser_fail(parser, position, "expected %s, found %s%s", what, describe(parser->arena, token),
                *ending ? ending : advice(parser));
}

static Position after_previous(const Parser *parser) {
  Position position = parser->previous.position;
  for (size_t i = 0; i < parser->previous.length; i++) {
    if (parser->previous.start[i] == '\n') return parser->token.position;
    if ((parser->previous.start[i] & 0xc0) != 0x80) position.column++;
  }
  return position;
}

void parser_expected(Parser *parser, const char *what) {
  const bool at_end = parser_at(parser, TOKEN_END);
  fail_expecting(parser, at_end ? after_previous(parser) : parser->token.position, what, "");
}

void parser_expected_among(Parser *parser, const char *what, const char *const *words) {
  if (parser_at(parser, TOKEN_NAME)) {
    Suggestion suggestion = {.typed = parser_text(parser)};
    for (; *words; words++) suggest_offer(&suggestion, *words);
    fail_expecting(parser, parser->token.position, what,
                   suggest_ending(parser->arena, &suggestion));
  }
  parser_expected(parser, what);
}

void parser_expect(Parser *parser, TokenKind kind) {
  if (parser_accept(parser, kind) || parser_failed(parser)) return;
  const char *what = arena_format(parser->arena, "`%s`", token_spelling(kind));
  /* A mark that is missing at the end of a line is shown there, and not on the next. */
  if (parser->token.position.line > parser->previous.position.line)
    fail_expecting(parser, after_previous(parser), what, "");
  parser_expected(parser, what);
}

void parser_expect_word(Parser *parser, const char *word) {
  if (!parser_accept_word(parser, word) && !parser_failed(parser))
    parser_expected(parser, arena_format(parser->arena, "`%s`", word));
}

void parser_close(Parser *parser, TokenKind kind, Position opened) {
  if (parser_accept(parser, kind) || parser_failed(parser)) return;
  parser_expected(parser, arena_format(parser->arena, "`%s` to close the bracket at %u:%u",
                                       token_spelling(kind), opened.line, opened.column));
}

const char *parser_text(const Parser *parser) {
  return arena_string(parser->arena, parser->token.start, parser->token.length);
}

Name parser_name(Parser *parser, const char *what) {
  const Position position = parser->token.position;
  if (!parser_at(parser, TOKEN_NAME) || parser_at_block_end(parser))
    parser_expected(parser, what);
  else if (parser->token.length > MAX_NAME_LENGTH)
    parser_fail(parser, position, "this name is longer than the limit of %d characters",
                MAX_NAME_LENGTH);
  if (parser_failed(parser)) return (Name){"", position};
  const Name name = {parser_text(parser), position};
  parser_advance(parser);
  return name;
}

bool parser_at_block_end(const Parser *parser) {
  return parser_at_word(parser, "End") && parser_next_is(parser, TOKEN_DOT);
}

void parser_expect_block_end(Parser *parser) {
  if (!parser_accept_word(parser, "End")) parser_expected(parser, "`End.`");
  parser_expect(parser, TOKEN_DOT);
}
