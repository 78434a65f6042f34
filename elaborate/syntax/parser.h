/* Stepping through tokens. The first fault sticks, and from then on the input seems to have ended,
   so a rule of the grammar need not check whether the rules that it called succeeded. */
#ifndef SYNTAX_PARSER_H
#define SYNTAX_PARSER_H

#include "syntax/lexer.h"
#include "syntax/proof.h"

/* To try a reading, parse with a copy. */
typedef struct {
  Arena *arena;
  Lexer lexer;
  Token token, previous;
  Diagnostic fault;             /* NULL message so far as all is well */
  unsigned brackets, operators; /* how many are open */
  bool stops_at_equal;          /* on the left of `let`, outside brackets */
} Parser;

Parser parser_start(Arena *arena, const Source *source);
/* Returns the token that it moved past. */
const Token *parser_advance(Parser *parser);
/* The token that comes `distance` places after the current one. */
Token parser_peek(const Parser *parser, unsigned distance);

bool parser_at(const Parser *parser, TokenKind kind);
bool parser_at_word(const Parser *parser, const char *word);
bool parser_next_is(const Parser *parser, TokenKind kind);
bool parser_accept(Parser *parser, TokenKind kind);
bool parser_accept_word(Parser *parser, const char *word);
void parser_expect(Parser *parser, TokenKind kind);
void parser_expect_word(Parser *parser, const char *word);
/* Expects the partner of the bracket at `opened`. */
void parser_close(Parser *parser, TokenKind kind, Position opened);
/* `what` is for the message. After a fault the name is empty. */
Name parser_name(Parser *parser, const char *what);
/* The current token as a string. */
const char *parser_text(const Parser *parser);

/* The `End.` of a block. */
bool parser_at_block_end(const Parser *parser);
void parser_expect_block_end(Parser *parser);

bool parser_failed(const Parser *parser);
void parser_fail(Parser *parser, Position position, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
/* "expected WHAT, found ..." at the current token. */
void parser_expected(Parser *parser, const char *what);
/* The same where one of the words, of which the last is NULL, may have been mistyped. */
void parser_expected_among(Parser *parser, const char *what, const char *const *words);

#endif
