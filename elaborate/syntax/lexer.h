/* Cutting a source into tokens. Words are not reserved: the parser knows them by their place. */
#ifndef SYNTAX_LEXER_H
#define SYNTAX_LEXER_H

#include "support/source.h"

typedef enum {
  TOKEN_END,
  TOKEN_NAME,
  TOKEN_NUMBER,
  TOKEN_STRING,
  TOKEN_DOT,     /* . */
  TOKEN_INDEXED, /* ._0, an unnamed argument */
  TOKEN_BLANK,   /* one or more underscores */

  TOKEN_PLUS,
  TOKEN_MINUS,
  TOKEN_STAR,
  TOKEN_SLASH,
  TOKEN_CARET,
  TOKEN_PRIME,
  TOKEN_EQUAL,
  TOKEN_NOT_EQUAL,
  TOKEN_LESS,
  TOKEN_LESS_EQUAL,
  TOKEN_GREATER,
  TOKEN_GREATER_EQUAL,
  TOKEN_NOT,
  TOKEN_AND,
  TOKEN_OR,
  TOKEN_IMPLIES,
  TOKEN_IMPLIED,
  TOKEN_EQUIVALENT,
  TOKEN_FORALL,
  TOKEN_EXISTS,
  TOKEN_ASSIGN,
  TOKEN_TEST,
  TOKEN_CHOICE,
  TOKEN_DEMONIC_CHOICE,
  TOKEN_AT,
  TOKEN_DEFINE,
  TOKEN_ARROW,
  TOKEN_COLON,
  TOKEN_SEMICOLON,
  TOKEN_COMMA,
  TOKEN_OPEN_PAREN,
  TOKEN_CLOSE_PAREN,
  TOKEN_OPEN_BRACKET,
  TOKEN_CLOSE_BRACKET,
  TOKEN_OPEN_BRACE,
  TOKEN_CLOSE_BRACE,

  /* No rule of the grammar takes these. */
  TOKEN_STRAY,
  TOKEN_OPEN_COMMENT,
  TOKEN_OPEN_STRING,
} TokenKind;

typedef struct {
  TokenKind kind;
  Position position;
  const char *start;
  size_t length;
} Token;

/* A place in a source. A copy goes on from the same place. */
typedef struct {
  const char *at;
  Position position;
  /* After a fault quotes may be out of step, so then a string ends with its line. */
  bool recovering;
} Lexer;

Lexer lexer_start(const Source *source);
Token lexer_next(Lexer *lexer);
/* Goes past the `End.` of a tactic, whose text is in another language. False if there is none. */
bool lexer_skip_tactic(Lexer *lexer);

bool token_is(const Token *token, const char *word);
/* ArchiveEntry, Lemma, Theorem or Exercise. */
bool token_is_entry_word(const Token *token);
/* The ASCII spelling of an operator or a mark. */
const char *token_spelling(TokenKind kind);
/* What a string stands for, without its quotes and escapes. */
const char *token_string(Arena *arena, const Token *token);

#endif
