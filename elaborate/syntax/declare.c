/* The grammar of declarations, in KeYmaera X's present and older syntax, and tables of them. */
#include "syntax/declare.h"

#include <string.h>

static const struct {
  const char *word;
  Sort sort;
} SORTS[] = {{"Real", SORT_TERM}, {"R", SORT_TERM},     {"Bool", SORT_FORMULA},
             {"B", SORT_FORMULA}, {"HP", SORT_PROGRAM}, {"HG", SORT_PROGRAM}};

bool is_reserved(const char *name) {
  static const char *const WORDS[] = {"abs",  "min",    "max",    "true", "false",   "if",
                                      "else", "forall", "exists", "End",  "Problem", "Theorem"};
  for (size_t i = 0; i < COUNT_OF(WORDS); i++)
    if (strcmp(name, WORDS[i]) == 0) return true;
  return false;
}

/* The key that the name has or would get: names with equal hashes take the keys that follow. */
static uint64_t key_of(const SymbolTable *table, const char *name) {
  for (uint64_t key = hash_string(name);; key++) {
    const Symbol *symbol = map_get(table, key);
    if (!symbol || strcmp(symbol->name.text, name) == 0) return key;
  }
}

const Symbol *symbol_find(const SymbolTable *table, const char *name) {
  return map_get(table, key_of(table, name));
}

const Symbol *symbol_add(SymbolTable *table, const Symbol *symbol) {
  const uint64_t key = key_of(table, symbol->name.text);
  const Symbol *holder = map_get(table, key);
  if (holder && holder->kind != SYMBOL_IMPORTED)
    return symbol->kind == SYMBOL_IMPORTED ? NULL : holder;
  map_put(table, key, symbol);
  return NULL;
}

/* SORT_OTHER if the token names none. */
static Sort sort_at(const Parser *parser) {
  for (size_t i = 0; i < COUNT_OF(SORTS); i++)
    if (parser_at_word(parser, SORTS[i].word)) return SORTS[i].sort;
  return SORT_OTHER;
}

static Sort parse_sort(Parser *parser, const char *what) {
  static const char *const WORDS[] = {"Real", "Bool", "HP", "import", "End", NULL};
  const Sort sort = sort_at(parser);
  if (sort == SORT_OTHER) parser_expected_among(parser, what, WORDS);
  parser_advance(parser);
  return sort;
}

static void parse_terminator(Parser *parser) {
  if (!parser_accept(parser, TOKEN_DOT)) parser_expect(parser, TOKEN_SEMICOLON);
}

static Symbol *add_symbol(Parser *parser, Symbols *symbols, SymbolKind kind, Name name) {
  Symbol *symbol = ARENA_NEW(parser->arena, Symbol);
  *symbol = (Symbol){.kind = kind, .name = name, .sort = SORT_TERM};
  ARENA_PUSH(parser->arena, *symbols, symbol);
  return symbol;
}

static void parse_parameter(Parser *parser, Symbol *symbol) {
  enum { MAX_PARAMETERS = 1000 };
  const Position position = parser->token.position;
  Parameter parameter = {.sort = parse_sort(parser, "`Real` and a parameter's name")};
  if (parser_at(parser, TOKEN_NAME)) parameter.name = parser_name(parser, "a name");
  if (symbol->parameters.count == MAX_PARAMETERS)
    parser_fail(parser, position, "this parameter is beyond the limit of %d", MAX_PARAMETERS);
  for (size_t i = 0; parameter.name.text && i < symbol->parameters.count; i++) {
    const char *earlier = symbol->parameters.items[i].name.text;
    if (earlier && strcmp(earlier, parameter.name.text) == 0)
      parser_fail(parser, parameter.name.position, "`%s` has two parameters called `%s`",
                  symbol->name.text, earlier);
  }
  ARENA_PUSH(parser->arena, symbol->parameters, parameter);
}

static void parse_parameters(Parser *parser, Symbol *symbol) {
  const Position opened = parser->token.position;
  if (!parser_accept(parser, TOKEN_OPEN_PAREN) || parser_accept(parser, TOKEN_CLOSE_PAREN)) return;
  do parse_parameter(parser, symbol);
  while (parser_accept(parser, TOKEN_COMMA));
  parser_close(parser, TOKEN_CLOSE_PAREN, opened);
}

static void parse_body(Parser *parser, Symbol *symbol) {
  static const TokenKind SIGNS[] = {
      [SORT_TERM] = TOKEN_EQUAL, [SORT_FORMULA] = TOKEN_EQUIVALENT, [SORT_PROGRAM] = TOKEN_DEFINE};
  if (parser_at(parser, TOKEN_SEMICOLON) || parser_at(parser, TOKEN_DOT) ||
      parser_at(parser, TOKEN_COMMA) || parser_at(parser, TOKEN_NAME) || parser_failed(parser)) {
    if (symbol->sort == SORT_TERM && symbol->parameters.count == 0) symbol->kind = SYMBOL_CONSTANT;
    return;
  }
  parser_expect(parser, SIGNS[symbol->sort]);
  symbol->kind = SYMBOL_DEFINED;
  symbol->body = symbol->sort == SORT_PROGRAM ? parse_braces(parser) : parse_expression(parser);
}

/* After a comma the sort may be given again: `Real x, Real y`. */
static Sort parse_next_sort(Parser *parser, Sort last) {
  const bool given = sort_at(parser) != SORT_OTHER && parser_next_is(parser, TOKEN_NAME);
  return given ? parse_sort(parser, "a sort") : last;
}

/* `Real exp<< formula >>(Real x)` is how KeYmaera X exports an implicit definition. */
static bool skip_interpretation(Parser *parser) {
  if (!parser_at(parser, TOKEN_LESS) || !parser_next_is(parser, TOKEN_LESS)) return false;
  while (!parser_at(parser, TOKEN_END) && !parser_at_block_end(parser) &&
         !(parser_at(parser, TOKEN_GREATER) && parser_next_is(parser, TOKEN_GREATER)))
    parser_advance(parser);
  parser_expect(parser, TOKEN_GREATER);
  parser_expect(parser, TOKEN_GREATER);
  return true;
}

static void parse_symbol(Parser *parser, Symbols *symbols, Sort sort) {
  Symbol *symbol = add_symbol(parser, symbols, SYMBOL_UNINTERPRETED, parser_name(parser, "a name"));
  symbol->sort = sort;
  if (skip_interpretation(parser)) symbol->kind = SYMBOL_IMPLICIT;
  if (sort != SORT_PROGRAM) parse_parameters(parser, symbol);
  if (symbol->kind != SYMBOL_IMPLICIT) parse_body(parser, symbol);
}

static void parse_definition(Parser *parser, Symbols *symbols) {
  Sort sort = parse_sort(parser, "`Real`, `Bool`, `HP` or `End.`");
  parse_symbol(parser, symbols, sort);
  while (parser_accept(parser, TOKEN_COMMA)) {
    sort = parse_next_sort(parser, sort);
    parse_symbol(parser, symbols, sort);
  }
  if (parser->previous.kind != TOKEN_CLOSE_BRACE || !parser_at(parser, TOKEN_NAME))
    parse_terminator(parser);
}

/* `implicit Real exp(Real t) = {{exp := 1; t := 0;}; {exp' = exp, t' = 1}};` */
static void parse_implicit(Parser *parser, Symbols *symbols) {
  const Sort sort = parse_sort(parser, "`Real`");
  do {
    parse_next_sort(parser, sort);
    const Name name = parser_name(parser, "a name");
    parse_parameters(parser, add_symbol(parser, symbols, SYMBOL_IMPLICIT, name));
  } while (parser_accept(parser, TOKEN_COMMA));
  parser_accept(parser, TOKEN_PRIME);
  parser_expect(parser, TOKEN_EQUAL);
  parse_braces(parser);
  parse_terminator(parser);
}

/* `import kyx.math.abs;`, with `{min, max}` or `*` for several. */
static void parse_import(Parser *parser, Symbols *symbols) {
  parser_expect_word(parser, "kyx");
  parser_expect(parser, TOKEN_DOT);
  parser_expect_word(parser, "math");
  parser_expect(parser, TOKEN_DOT);
  const Position position = parser->token.position;
  if (parser_accept(parser, TOKEN_STAR) || parser_accept(parser, TOKEN_BLANK)) {
    /* The functions are known without being imported. */
    add_symbol(parser, symbols, SYMBOL_IMPORTED, (Name){"e", position});
    add_symbol(parser, symbols, SYMBOL_IMPORTED, (Name){"pi", position});
  } else {
    const bool several = parser_accept(parser, TOKEN_OPEN_BRACE);
    do add_symbol(parser, symbols, SYMBOL_IMPORTED, parser_name(parser, "a function's name"));
    while (several && parser_accept(parser, TOKEN_COMMA));
    if (several) parser_close(parser, TOKEN_CLOSE_BRACE, position);
  }
  parse_terminator(parser);
}

static bool block_goes_on(const Parser *parser) {
  return !parser_failed(parser) && !parser_at_word(parser, "End");
}

void parse_definitions(Parser *parser, Symbols *symbols) {
  while (block_goes_on(parser)) {
    if (parser_accept_word(parser, "import"))
      parse_import(parser, symbols);
    else if (parser_accept_word(parser, "implicit"))
      parse_implicit(parser, symbols);
    else
      parse_definition(parser, symbols);
  }
  parser_expect_block_end(parser);
}

void parse_variables(Parser *parser, Symbols *symbols) {
  while (block_goes_on(parser)) {
    const Position position = parser->token.position;
    Sort sort = parse_sort(parser, "`Real` or `End.`");
    do {
      sort = parse_next_sort(parser, sort);
      if (sort != SORT_TERM) parser_fail(parser, position, "a program variable must be `Real`");
      add_symbol(parser, symbols, SYMBOL_VARIABLE, parser_name(parser, "a variable's name"));
    } while (parser_accept(parser, TOKEN_COMMA));
    if (parser_at(parser, TOKEN_OPEN_PAREN) || parser_at(parser, TOKEN_EQUAL))
      parser_fail(parser, parser->token.position,
                  "a variable has no parameters or value; put this under `Definitions`");
    parse_terminator(parser);
  }
  parser_expect_block_end(parser);
}
