/* Cutting a source into tokens, and skipping white space, comments and tactics. */
#include "syntax/lexer.h"

#include "syntax/decode.h"

#include <string.h>

#define DIGITS "0123456789"

/* The first that fits is taken. The first of each kind is its spelling in messages. */
static const struct {
  const char *text;
  TokenKind kind;
} SYMBOLS[] = {
    {"(", TOKEN_OPEN_PAREN},
    {")", TOKEN_CLOSE_PAREN},
    {"[", TOKEN_OPEN_BRACKET},
    {"]", TOKEN_CLOSE_BRACKET},
    {"{", TOKEN_OPEN_BRACE},
    {"}", TOKEN_CLOSE_BRACE},
    {"++", TOKEN_CHOICE},
    {"+", TOKEN_PLUS},
    {"->", TOKEN_IMPLIES},
    {"-", TOKEN_MINUS},
    {"*", TOKEN_STAR},
    {"/", TOKEN_SLASH},
    {"^", TOKEN_CARET},
    {"'", TOKEN_PRIME},
    {"=>", TOKEN_ARROW},
    {"=", TOKEN_EQUAL},
    {"!=", TOKEN_NOT_EQUAL},
    {"!", TOKEN_NOT},
    {"<->", TOKEN_EQUIVALENT},
    {"<-", TOKEN_IMPLIED},
    {"<=", TOKEN_LESS_EQUAL},
    {"<", TOKEN_LESS},
    {">=", TOKEN_GREATER_EQUAL},
    {">", TOKEN_GREATER},
    {"&", TOKEN_AND},
    {"|", TOKEN_OR},
    {"::=", TOKEN_DEFINE},
    {":=", TOKEN_ASSIGN},
    {":", TOKEN_COLON},
    {";", TOKEN_SEMICOLON},
    {",", TOKEN_COMMA},
    {".", TOKEN_DOT},
    {"?", TOKEN_TEST},
    {"@", TOKEN_AT},
    {"\\forall", TOKEN_FORALL},
    {"\\exists", TOKEN_EXISTS},
    /* As they are pasted from a paper. */
    {"−", TOKEN_MINUS},
    {"–", TOKEN_MINUS},
    {"·", TOKEN_STAR},
    {"⋅", TOKEN_STAR},
    {"×", TOKEN_STAR},
    {"∗", TOKEN_STAR},
    {"′", TOKEN_PRIME},
    {"’", TOKEN_PRIME},
    {"≠", TOKEN_NOT_EQUAL},
    {"≤", TOKEN_LESS_EQUAL},
    {"⩽", TOKEN_LESS_EQUAL},
    {"≥", TOKEN_GREATER_EQUAL},
    {"⩾", TOKEN_GREATER_EQUAL},
    {"¬", TOKEN_NOT},
    {"∧", TOKEN_AND},
    {"∨", TOKEN_OR},
    {"→", TOKEN_IMPLIES},
    {"←", TOKEN_IMPLIED},
    {"↔", TOKEN_EQUIVALENT},
    {"∀", TOKEN_FORALL},
    {"∃", TOKEN_EXISTS},
    {"∪", TOKEN_CHOICE},
    {"∩", TOKEN_DEMONIC_CHOICE},
    {"≔", TOKEN_ASSIGN},
    {"⟨", TOKEN_LESS},
    {"⟩", TOKEN_GREATER},
    {"•", TOKEN_DOT},
};

static const char *const ENTRY_WORDS[] = {"ArchiveEntry", "Lemma", "Theorem", "Exercise"};

static bool is_digit(char character) {
  return character >= '0' && character <= '9';
}

static bool is_letter(char character) {
  return (character >= 'a' && character <= 'z') || (character >= 'A' && character <= 'Z');
}

static size_t word_length(const char *text) {
  size_t length = 0;
  while (is_letter(text[length]) || is_digit(text[length]) || text[length] == '_') length++;
  return length;
}

static bool starts_with(const char *text, const char *prefix) {
  return text[0] == prefix[0] && strncmp(text, prefix, strlen(prefix)) == 0;
}

/* A source is valid UTF-8, so no character runs past its end. */
static size_t character_at(const char *text, uint32_t *character) {
  return decode_utf8(text, SIZE_MAX, character);
}

/* The length of the white space character at the start of the text, or 0. */
static size_t space_length(const char *text) {
  static const uint32_t RANGES[][2] = {
      {' ', ' '},       {'\t', '\r'},     {0x1a, 0x1a},     {0xa0, 0xa0},     {0x2000, 0x200b},
      {0x2028, 0x2029}, {0x202f, 0x202f}, {0x205f, 0x205f}, {0x3000, 0x3000}, {0xfeff, 0xfeff}};
  if (*text > ' ' && *text < 0x7f) return 0;
  uint32_t character;
  const size_t length = character_at(text, &character);
  for (size_t i = 0; i < COUNT_OF(RANGES); i++)
    if (character >= RANGES[i][0] && character <= RANGES[i][1]) return length;
  return 0;
}

static const char *after_spaces(const char *text) {
  for (size_t length; (length = space_length(text)) > 0;) text += length;
  return text;
}

static void move_to(Lexer *lexer, const char *place) {
  for (; lexer->at < place; lexer->at++) {
    if (*lexer->at == '\n') {
      lexer->position.line++;
      lexer->position.column = 1;
    } else if ((*lexer->at & 0xc0) != 0x80) {
      lexer->position.column++;
    }
  }
}

/* Where the next token starts. A comment without an end counts as one. */
static const char *after_comments(const char *text) {
  for (;;) {
    text = after_spaces(text);
    if (!starts_with(text, "/*")) return text;
    const char *end = text + 2;
    while (*end && !starts_with(end, "*/")) end++;
    if (!*end) return text;
    text = end + 2;
  }
}

static bool is_entry_word(const char *text, size_t length) {
  for (size_t i = 0; i < COUNT_OF(ENTRY_WORDS); i++)
    if (strlen(ENTRY_WORDS[i]) == length && starts_with(text, ENTRY_WORDS[i])) return true;
  return false;
}

/* Whether an entry starts on the next line, so that a missing quote cannot swallow it. */
static bool entry_follows(const char *text) {
  if (*text != '\n') return false;
  text += 1 + strspn(text + 1, " \t");
  const size_t length = word_length(text);
  if (!is_entry_word(text, length)) return false;
  text += length;
  return *text == ' ' && text[strspn(text, " ")] == '"';
}

/* With both quotes, or 0 if it has no end. */
static size_t string_length(const char *text, bool one_line) {
  size_t length = 1;
  for (; text[length] != '"'; length++) {
    if (!text[length] || (one_line && text[length] == '\n') || entry_follows(text + length))
      return 0;
    if (text[length] == '\\' && (text[length + 1] == '"' || text[length + 1] == '\\')) length++;
  }
  return length + 1;
}

/* The dot of `2.` belongs to the number unless it may end an old-style declaration. */
static size_t number_length(const char *text) {
  const size_t whole = strspn(text, DIGITS);
  if (text[whole] != '.') return whole;
  const size_t places = strspn(text + whole + 1, DIGITS);
  if (places > 0) return whole + 1 + places;
  const char next = *after_comments(text + whole + 1);
  return next && strchr("+-*/^=!<>&|,;)]}", next) ? whole + 1 : whole;
}

static TokenKind scan_symbol(const char *text, bool after_space, size_t *length) {
  for (size_t i = 0; i < COUNT_OF(SYMBOLS); i++) {
    if (!starts_with(text, SYMBOLS[i].text)) continue;
    /* x<-1 is a comparison. */
    const bool cramped = starts_with(SYMBOLS[i].text, "<-") && SYMBOLS[i].kind == TOKEN_IMPLIED &&
                         !(after_space && space_length(text + 2) > 0);
    if (cramped) continue;
    *length = strlen(SYMBOLS[i].text);
    return SYMBOLS[i].kind;
  }
  uint32_t character;
  *length = character_at(text, &character);
  return TOKEN_STRAY;
}

static TokenKind scan(const Lexer *lexer, bool after_space, size_t *length) {
  const char *text = lexer->at;
  if (!*text) return TOKEN_END;
  if (is_letter(*text) || *text == '_') {
    *length = word_length(text);
    return *text != '_' ? TOKEN_NAME : strspn(text, "_") == *length ? TOKEN_BLANK : TOKEN_STRAY;
  }
  if (is_digit(*text) || (*text == '.' && is_digit(text[1]))) {
    *length = number_length(text);
    return TOKEN_NUMBER;
  }
  const size_t dot = *text == '.' ? 1 : starts_with(text, "•") ? strlen("•") : 0;
  if (dot > 0 && text[dot] == '_' && is_digit(text[dot + 1])) {
    *length = dot + 1 + strspn(text + dot + 1, DIGITS);
    return TOKEN_INDEXED;
  }
  if (starts_with(text, "/*")) {
    *length = strlen(text);
    return TOKEN_OPEN_COMMENT;
  }
  if (*text != '"') return scan_symbol(text, after_space, length);
  *length = string_length(text, lexer->recovering);
  if (*length > 0) return TOKEN_STRING;
  *length = 1;
  return TOKEN_OPEN_STRING;
}

Lexer lexer_start(const Source *source) {
  return (Lexer){source->text, {source, 1, 1}, false};
}

Token lexer_next(Lexer *lexer) {
  const char *last_end = lexer->at;
  move_to(lexer, after_comments(lexer->at));
  Token token = {TOKEN_END, lexer->position, lexer->at, 0};
  token.kind = scan(lexer, token.start > last_end, &token.length);
  move_to(lexer, token.start + token.length);
  return token;
}

/* The length of the next string, quotation, word or byte of a tactic, or 0 if it has no end. */
static size_t tactic_piece_length(const char *text) {
  if (!*text || starts_with(text, "/*")) return 0;
  if (*text == '"') return string_length(text, false);
  if (*text == '`') {
    size_t length = 1;
    for (; text[length] != '`'; length++)
      if (!text[length] || entry_follows(text + length)) return 0;
    return length + 1;
  }
  uint32_t character;
  const size_t word = word_length(text);
  if (is_entry_word(text, word) && *after_spaces(text + word) == '"') return 0;
  return word > 0 ? word : character_at(text, &character);
}

bool lexer_skip_tactic(Lexer *lexer) {
  for (const char *text = after_comments(lexer->at);;) {
    const size_t length = tactic_piece_length(text);
    if (length == 0) return false;
    const char *next = after_comments(text + length);
    if (length == strlen("End") && starts_with(text, "End") && *next == '.') {
      move_to(lexer, next + 1);
      return true;
    }
    text = next;
  }
}

bool token_is(const Token *token, const char *word) {
  return token->kind == TOKEN_NAME && starts_with(token->start, word) &&
         token->length == strlen(word);
}

bool token_is_entry_word(const Token *token) {
  return token->kind == TOKEN_NAME && is_entry_word(token->start, token->length);
}

const char *token_spelling(TokenKind kind) {
  for (size_t i = 0; i < COUNT_OF(SYMBOLS); i++)
    if (SYMBOLS[i].kind == kind) return SYMBOLS[i].text;
  return "";
}

/* Adds the character of a `\u{h}`, and returns the escape's length, or 0 if there is none. */
static size_t add_code_point(Text *string, const char *text) {
  if (!starts_with(text, "\\u{")) return 0;
  const size_t digits = strspn(text + 3, DIGITS "abcdefABCDEF");
  if (digits == 0 || digits > 6 || text[3 + digits] != '}') return 0;
  const uint32_t character = (uint32_t)strtoul(text + 3, NULL, 16);
  if (character == 0 || !is_scalar_value(character)) return 0;
  encode_utf8(string, character);
  return digits + 4;
}

const char *token_string(Arena *arena, const Token *token) {
  Text string = {0};
  const char *end = token->start + token->length - 1;
  for (const char *text = token->start + 1; text < end;) {
    const size_t escape = add_code_point(&string, text);
    text += escape;
    if (escape > 0) continue;
    if (text[0] == '\\' && (text[1] == '"' || text[1] == '\\')) text++;
    text_add_char(&string, *text++);
  }
  return text_finish(&string, arena);
}
