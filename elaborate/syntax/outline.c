/* The grammar of archives. After a fault, reading goes on at the next entry. */
#include "syntax/outline.h"

#include <string.h>

/* Recovering reads some text twice, so without a bound a file of faults would take for ever. */
enum { MAX_RECOVERIES = 200 };

typedef void ParseBlock(Parser *parser, Item *entry);

static ParseBlock parse_remark, parse_definition_block, parse_variable_block, parse_problem,
    skip_tactic, skip_proof;

static const struct {
  const char *word;
  ParseBlock *parse;
} BLOCKS[] = {
    {"Definitions", parse_definition_block},
    {"Functions", parse_definition_block},
    {"ProgramVariables", parse_variable_block},
    {"Variables", parse_variable_block},
    {"Problem", parse_problem},
    {"Proof", skip_proof},
    {"Tactic", skip_tactic},
    {"Description", parse_remark},
    {"Title", parse_remark},
    {"Link", parse_remark},
    {"Author", parse_remark},
    {"See", parse_remark},
    {"Illustration", parse_remark},
    {"Citation", parse_remark},
};

static ParseBlock *block_at(const Parser *parser) {
  for (size_t i = 0; i < COUNT_OF(BLOCKS); i++)
    if (parser_at_word(parser, BLOCKS[i].word)) return BLOCKS[i].parse;
  return NULL;
}

static bool at_named(const Parser *parser, const char *word) {
  return parser_at_word(parser, word) && parser_next_is(parser, TOKEN_STRING);
}

/* Whether something starts here that cannot be inside an entry. */
static bool at_item(const Parser *parser) {
  if (parser_at_word(parser, "SharedDefinitions") || at_named(parser, "Import")) return true;
  if (!token_is_entry_word(&parser->token)) return at_named(parser, "Proof");
  const bool labelled = parser_peek(parser, 2).kind == TOKEN_COLON;
  const TokenKind name = parser_peek(parser, labelled ? 3 : 1).kind;
  return name == TOKEN_STRING || name == TOKEN_OPEN_STRING ||
         (parser_at_word(parser, "ArchiveEntry") && parser->token.position.column == 1);
}

/* Goes past a block's keyword, and the dot that the older syntax has after it. */
static void open_block(Parser *parser) {
  parser_advance(parser);
  parser_accept(parser, TOKEN_DOT);
}

static void parse_remark(Parser *parser, Item *entry) {
  (void)entry;
  parser_advance(parser);
  if (!parser_accept(parser, TOKEN_STRING)) parser_expected(parser, "a text in quotes");
  if (!parser_accept(parser, TOKEN_DOT)) parser_accept(parser, TOKEN_SEMICOLON);
}

static void parse_definition_block(Parser *parser, Item *entry) {
  open_block(parser);
  parse_definitions(parser, &entry->symbols);
}

static void parse_variable_block(Parser *parser, Item *entry) {
  open_block(parser);
  parse_variables(parser, &entry->symbols);
}

static void parse_problem(Parser *parser, Item *entry) {
  if (entry->problem) parser_fail(parser, parser->token.position, "this is a second `Problem`");
  open_block(parser);
  entry->problem_start = parser->token.position;
  entry->problem = parse_expression(parser);
  if (!parser_at_word(parser, "End")) parser_expected(parser, "an operator or `End.`");
  parser_expect_block_end(parser);
}

static void skip_tactic(Parser *parser, Item *entry) {
  (void)entry;
  if (!lexer_skip_tactic(&parser->lexer))
    parser_fail(parser, parser->token.position,
                "this tactic has no `End.`, or a quote or comment in it is not closed");
  parser_advance(parser);
}

static void skip_proof(Parser *parser, Item *item) {
  if (item->proof) parser_fail(parser, parser->token.position, "this is a second `Proof`");
  item->proof = arena_copy(parser->arena, parser, 1, sizeof *parser);
  do parser_advance(parser);
  while (!parser_at_block_end(parser) && !at_item(parser) && !parser_at(parser, TOKEN_END) &&
         !parser_at(parser, TOKEN_OPEN_COMMENT));
  parser_expect_block_end(parser);
}

static Name parse_quoted(Parser *parser, const char *what) {
  const Token token = parser->token;
  if (!parser_accept(parser, TOKEN_STRING))
    parser_expected(parser, what);
  else if (memchr(token.start, '\n', token.length))
    parser_fail(parser, token.position, "this string has no closing quote on its line");
  return (Name){parser_failed(parser) ? NULL : token_string(parser->arena, &token), token.position};
}

static void expected_block(Parser *parser) {
  const char *words[COUNT_OF(BLOCKS) + 2] = {"End"};
  for (size_t i = 0; i < COUNT_OF(BLOCKS); i++) words[i + 1] = BLOCKS[i].word;
  parser_expected_among(parser,
                        at_item(parser) || parser_at(parser, TOKEN_END)
                            ? "the entry's `End.`"
                            : "a block such as `Problem`, or the entry's `End.`",
                        words);
}

/* `Lemma label: "name".` */
static void parse_header(Parser *parser, Item *entry) {
  parser_advance(parser);
  if (parser_at(parser, TOKEN_NAME) && parser_next_is(parser, TOKEN_COLON)) {
    parser_advance(parser);
    parser_advance(parser);
  }
  entry->name = parse_quoted(parser, "the entry's name in quotes");
  if (!parser_accept(parser, TOKEN_DOT)) parser_accept(parser, TOKEN_SEMICOLON);
}

static void parse_entry(Parser *parser, Item *entry) {
  const bool has_header = token_is_entry_word(&parser->token);
  if (has_header) parse_header(parser, entry);
  for (ParseBlock *parse; (parse = block_at(parser));) {
    if (entry->proof && at_item(parser)) break;
    parse(parser, entry);
  }
  if (parser_accept_word(parser, "End")) {
    if (parser_next_is(parser, TOKEN_DOT)) parser_accept(parser, TOKEN_NAME);
    parser_expect(parser, TOKEN_DOT);
  } else if (has_header || !(at_item(parser) || parser_at(parser, TOKEN_END))) {
    expected_block(parser);
  }
  if (!entry->problem) parser_fail(parser, entry->start, "this entry has no `Problem`");
}

static void parse_separate_proof(Parser *parser, Item *item) {
  Parser ahead = *parser;
  parser_advance(&ahead);
  item->kind = ITEM_PROOF;
  item->name = parse_quoted(&ahead, "the name of the entry to prove, in quotes");
  if (parser_failed(&ahead))
    *parser = ahead;
  else
    skip_proof(parser, item);
}

static void parse_import(Parser *parser, Item *item) {
  parser_advance(parser);
  item->kind = ITEM_IMPORT;
  item->name = parse_quoted(parser, "a file's name in quotes");
  if (!parser_accept(parser, TOKEN_DOT)) parser_accept(parser, TOKEN_SEMICOLON);
}

/* Returns false if no item starts here. An entry without a header can only come first. */
static bool parse_item(Parser *parser, Item *item, bool is_first) {
  static const char *const WORDS[] = {"ArchiveEntry", "Theorem", "Lemma",   "SharedDefinitions",
                                      "Import",       "Proof",   "Problem", NULL};
  if (parser_at_word(parser, "Import"))
    parse_import(parser, item);
  else if (parser_at_word(parser, "Proof"))
    parse_separate_proof(parser, item);
  else if (token_is_entry_word(&parser->token) || (is_first && block_at(parser)))
    parse_entry(parser, item);
  else {
    parser_expected_among(parser, "`ArchiveEntry`", WORDS);
    return false;
  }
  return true;
}

/* Starts again from where the faulty item began, since it may have run on into the next. */
static void recover(Parser *parser, const Parser *start) {
  *parser = *start;
  parser->lexer.recovering = true;
  bool tactics_end = true;
  do {
    if (tactics_end && parser_at_word(parser, "Tactic"))
      tactics_end = lexer_skip_tactic(&parser->lexer);
    parser_advance(parser);
  } while (!parser_at(parser, TOKEN_END) && !at_item(parser));
  parser->lexer.recovering = false;
}

static void parse_shared(Parser *parser, Shared *shared) {
  const size_t count = shared->symbols.count;
  open_block(parser);
  parse_definitions(parser, &shared->symbols);
  if (!parser_failed(parser)) return;
  shared->symbols.count = count;
  if (!shared->fault.message) shared->fault = parser->fault;
}

/* Adds the next item, or shared definitions, or a fault. Returns false if it had to recover. */
static bool parse_next(Parser *parser, Outline *outline, Shared *shared) {
  const Parser start = *parser;
  Item item = {.start = start.token.position, .text = start.token.start, .shared = *shared};
  bool is_item = false;
  if (parser_at_word(parser, "SharedDefinitions"))
    parse_shared(parser, shared);
  else
    is_item = parse_item(parser, &item, outline->items.count + outline->faults.count == 0);
  item.fault = parser->fault;
  if (parser_failed(parser)) recover(parser, &start);
  item.length = (size_t)(parser->previous.start + parser->previous.length - item.text);
  if (is_item && (item.kind == ITEM_ENTRY || item.name.text))
    ARENA_PUSH(parser->arena, outline->items, item);
  else if (item.fault.message)
    ARENA_PUSH(parser->arena, outline->faults, item.fault);
  return !item.fault.message;
}

Outline outline_parse(Arena *arena, const Source *source) {
  Outline outline = {0};
  Shared shared = {0};
  Parser parser = parser_start(arena, source);
  for (unsigned recoveries = 0; !parser_at(&parser, TOKEN_END);) {
    if (recoveries == MAX_RECOVERIES) {
      parser_fail(&parser, parser.token.position,
                  "after %d syntax errors, the rest of the file is not read", MAX_RECOVERIES);
      ARENA_PUSH(arena, outline.faults, parser.fault);
    } else if (!parse_next(&parser, &outline, &shared)) {
      recoveries++;
    }
  }
  return outline;
}
