/* The grammar of proofs: blocks, and one function for each kind of step. */
#include "syntax/steps.h"

#include <string.h>

typedef struct {
  Parser *parser;
  Resolver *resolver;
  unsigned depth;
  bool fault_explained; /* the fault is between steps, so the form of none would help */
} Reader;

static const Block *parse_block(Reader *reader);

static Phrase phrase(Reader *reader, Sort sort) {
  return parse_phrase(reader->parser, reader->resolver, sort);
}

static void end_step(Reader *reader) {
  parser_expect(reader->parser, TOKEN_SEMICOLON);
}

/* `n:`, if it is there. */
static Name parse_label(Parser *parser) {
  if (!parser_at(parser, TOKEN_NAME) || !parser_next_is(parser, TOKEN_COLON))
    return (Name){NULL, parser->token.position};
  const Name name = parser_name(parser, "a name");
  parser_advance(parser);
  return name;
}

static Name parse_variable(Reader *reader) {
  const Name name = parser_name(reader->parser, "a variable");
  const Symbol *symbol = resolver_find(reader->resolver, name.text);
  if (is_reserved(name.text))
    resolver_error(reader->resolver, name.position, "`%s` cannot be the name of a variable",
                   name.text);
  else if (symbol && symbol->kind != SYMBOL_VARIABLE && symbol->kind != SYMBOL_CONSTANT)
    resolver_error(reader->resolver, name.position, "`%s` is a definition, and not a variable",
                   name.text);
  return name;
}

static Method parse_method(Parser *parser) {
  static const char *const METHODS[] = {"auto", "id", "R", NULL};
  for (Method method = METHOD_AUTO; method <= METHOD_REAL; method++)
    if (parser_accept_word(parser, METHODS[method])) return method;
  parser_expected_among(parser, "a method: `auto`, `R` or `id`", METHODS);
  return METHOD_AUTO;
}

/* With the semicolon that ends the step. */
static Justification parse_justification(Reader *reader, Position step) {
  Parser *parser = reader->parser;
  Justification justification = {.position = step};
  justification.has_using = parser_accept_word(parser, "using");
  if (justification.has_using && !at_method(parser) && !parser_at(parser, TOKEN_SEMICOLON)) {
    do {
      const Operand operand = parse_operand(parser, reader->resolver);
      ARENA_PUSH(parser->arena, justification.using, operand);
    } while (parser_accept(parser, TOKEN_COMMA));
  }
  if (parser_accept_word(parser, "by")) {
    justification.position = parser->token.position;
    justification.method = parse_method(parser);
    if (parser_at_word(parser, "using"))
      parser_fail(parser, parser->token.position, "`using` goes before `by`");
  }
  end_step(reader);
  return justification;
}

static Phrase wildcard(Reader *reader, Position position) {
  return (Phrase){.expr = expr_make(reader->resolver->pool, EXPR_WILDCARD, NULL, NULL),
                  .position = position};
}

static const Operand *parse_forward(Reader *reader) {
  const Operand operand = parse_operand(reader->parser, reader->resolver);
  end_step(reader);
  return arena_copy(reader->parser->arena, &operand, 1, sizeof operand);
}

static void parse_assume(Reader *reader, ProofStep *step) {
  step->name = parse_label(reader->parser);
  step->pattern = phrase(reader, SORT_FORMULA);
  end_step(reader);
}

static void parse_let(Reader *reader, ProofStep *step) {
  Parser *parser = reader->parser;
  parser->stops_at_equal = true;
  step->pattern = phrase(reader, SORT_OTHER);
  parser->stops_at_equal = false;
  parser_expect(parser, TOKEN_EQUAL);
  step->value = phrase(reader, step->pattern.expr ? expr_sort(step->pattern.expr) : SORT_OTHER);
  end_step(reader);
}

static void parse_have(Reader *reader, ProofStep *step) {
  step->name = parse_label(reader->parser);
  step->value = phrase(reader, SORT_FORMULA);
  step->justification.position = step->position;
  if (parser_at(reader->parser, TOKEN_OPEN_BRACE))
    step->block = parse_block(reader);
  else
    step->justification = parse_justification(reader, step->position);
}

static void parse_note(Reader *reader, ProofStep *step) {
  step->name = parser_name(reader->parser, "a name for the fact");
  parser_expect(reader->parser, TOKEN_EQUAL);
  step->forward = parse_forward(reader);
}

static void parse_show(Reader *reader, ProofStep *step) {
  Parser *parser = reader->parser;
  const bool at_using =
      parser_at_word(parser, "using") && !continues_expression(parser_peek(parser, 1).kind);
  const bool omitted = at_using || at_method(parser) || parser_at(parser, TOKEN_SEMICOLON);
  step->pattern = omitted ? wildcard(reader, step->position) : phrase(reader, SORT_FORMULA);
  step->justification = parse_justification(reader, step->position);
}

/* Braces, or a combination of patterns that starts with them: `union({a}, {b})`. */
static bool at_program_pattern(const Parser *parser) {
  Parser ahead = *parser;
  while (parser_accept_word(&ahead, "union") || parser_accept_word(&ahead, "inter") ||
         parser_accept_word(&ahead, "not"))
    if (!parser_accept(&ahead, TOKEN_OPEN_PAREN)) return false;
  return parser_at(&ahead, TOKEN_OPEN_BRACE);
}

static Arm parse_arm_head(Reader *reader, Position position) {
  Arm arm = {.position = position, .name = parse_label(reader->parser)};
  arm.is_program = at_program_pattern(reader->parser);
  arm.pattern = phrase(reader, arm.is_program ? SORT_PROGRAM : SORT_FORMULA);
  return arm;
}

static void finish_arm(Reader *reader, ProofStep *step, Arm arm) {
  parser_expect(reader->parser, TOKEN_ARROW);
  arm.block = parse_block(reader);
  ARENA_PUSH(reader->parser->arena, step->arms, arm);
}

static void parse_arms(Reader *reader, ProofStep *step) {
  while (parser_at_word(reader->parser, "case"))
    finish_arm(reader, step, parse_arm_head(reader, parser_advance(reader->parser)->position));
}

static void parse_case(Reader *reader, ProofStep *step) {
  Parser *parser = reader->parser;
  const Arm first = parse_arm_head(reader, step->position);
  if (!parser_at_word(parser, "or")) {
    finish_arm(reader, step, first);
    parse_arms(reader, step);
    return;
  }
  step->kind = STEP_OR;
  ARENA_PUSH(parser->arena, step->arms, first);
  while (parser_accept_word(parser, "or")) {
    const Arm arm = parse_arm_head(reader, parser->token.position);
    ARENA_PUSH(parser->arena, step->arms, arm);
  }
  end_step(reader);
}

static void parse_cases(Reader *reader, ProofStep *step) {
  step->forward = parse_forward(reader);
  if (!parser_at_word(reader->parser, "case"))
    parser_expected(reader->parser, "a `case` for each side of the fact");
  parse_arms(reader, step);
}

/* A lone name may be that of a goal or a fact. */
static void parse_focus(Reader *reader, ProofStep *step) {
  const bool lone = parser_next_is(reader->parser, TOKEN_SEMICOLON);
  step->pattern = phrase(reader, lone ? SORT_OTHER : SORT_FORMULA);
  end_step(reader);
}

static void parse_state(Reader *reader, ProofStep *step) {
  step->name = parser_name(reader->parser, "a name for the state");
  if (is_builtin(step->name.text) || is_reserved(step->name.text))
    resolver_error(reader->resolver, step->name.position, "`%s` cannot be the name of a state",
                   step->name.text);
  Symbol *state = ARENA_NEW(reader->parser->arena, Symbol);
  state->name = step->name;
  symbol_add(&reader->resolver->states, state);
  end_step(reader);
}

static void parse_assign(Reader *reader, ProofStep *step) {
  Parser *parser = reader->parser;
  step->variable = parse_variable(reader);
  parser_expect(parser, TOKEN_ASSIGN);
  if (parser_accept(parser, TOKEN_STAR)) {
    step->kind = STEP_ASSIGN_ANY;
    if (parser_accept_word(parser, "with")) step->value = phrase(reader, SORT_TERM);
  } else {
    step->pattern = phrase(reader, SORT_TERM);
  }
  end_step(reader);
}

/* What is called `time` is the duration. Another `t >= 0` that stands alone is the domain if it is
   called `dom`, or is about a variable of the theorem. */
static bool at_duration(const Reader *reader) {
  Parser ahead = *reader->parser;
  const char *label = parse_label(&ahead).text;
  const char *name = parser_text(&ahead);
  if (label && strcmp(label, "time") == 0) return true;
  const bool called_dom = label && strcmp(label, "dom") == 0;
  if (parser_at(&ahead, TOKEN_BLANK) && parser_next_is(&ahead, TOKEN_COMMA)) return !called_dom;
  if (!parser_accept(&ahead, TOKEN_NAME) || !parser_accept(&ahead, TOKEN_GREATER_EQUAL) ||
      strcmp(parser_text(&ahead), "0") != 0)
    return false;
  parser_advance(&ahead);
  if (!parser_at(&ahead, TOKEN_SEMICOLON)) return parser_at(&ahead, TOKEN_COMMA);
  if (called_dom) return false;
  const Resolver *resolver = reader->resolver;
  return !expr_mentions(resolver->entry->theorem, expr_variable(resolver->pool, name));
}

/* `t >= 0`, where `_` may stand for t or for the whole. */
static void parse_duration(Reader *reader, ProofStep *step) {
  Parser *parser = reader->parser;
  step->name = parse_label(parser);
  if (!parser_accept(parser, TOKEN_BLANK))
    step->variable = parse_variable(reader);
  else if (!parser_at(parser, TOKEN_GREATER_EQUAL))
    return;
  parser_expect(parser, TOKEN_GREATER_EQUAL);
  if (strcmp(parser_text(parser), "0") != 0) parser_expected(parser, "`0`");
  parser_advance(parser);
}

static void parse_solve_for(Reader *reader, ProofStep *step) {
  step->kind = STEP_SOLVE_FOR;
  step->value = phrase(reader, SORT_TERM);
  if (parser_at(reader->parser, TOKEN_OPEN_BRACE))
    step->block = parse_block(reader);
  else
    end_step(reader);
}

static void parse_solve(Reader *reader, ProofStep *step) {
  Parser *parser = reader->parser;
  if (parser_at(parser, TOKEN_OPEN_BRACE)) step->pattern = phrase(reader, SORT_PROGRAM);
  if (parser_accept_word(parser, "for")) {
    parse_solve_for(reader, step);
    return;
  }
  bool has_domain = !parser_at(parser, TOKEN_SEMICOLON);
  if (at_duration(reader)) {
    parse_duration(reader, step);
    has_domain = parser_accept(parser, TOKEN_COMMA);
  }
  if (has_domain) step->domain = parse_arm_head(reader, parser->token.position);
  if (parser_at(parser, TOKEN_COMMA))
    parser_fail(parser, step->domain.position,
                "`solve` takes the duration and then the domain: `solve time: t >= 0, dom: _;`");
  end_step(reader);
}

/* `{ Pre => {…} Ind => {…} }`, and `Post` too for `con`. */
static void parse_branches(Reader *reader, ProofStep *step) {
  Parser *parser = reader->parser;
  const bool has_post = step->kind == STEP_CON;
  const char *const words[] = {"Pre", "Ind", has_post ? "Post" : NULL, NULL};
  const Block **const blocks[] = {&step->pre, &step->ind, &step->post};
  parser_expect(parser, TOKEN_OPEN_BRACE);
  while (!parser_failed(parser) && !parser_accept(parser, TOKEN_CLOSE_BRACE)) {
    size_t i = 0;
    while (words[i] && !parser_at_word(parser, words[i])) i++;
    if (!words[i]) {
      parser_expected_among(
          parser, has_post ? "`Pre`, `Ind`, `Post` or `}`" : "`Pre`, `Ind` or `}`", words);
      return;
    }
    if (*blocks[i]) parser_fail(parser, parser->token.position, "this is a second `%s`", words[i]);
    parser_advance(parser);
    parser_expect(parser, TOKEN_ARROW);
    *blocks[i] = parse_block(reader);
    parser_accept(parser, TOKEN_COMMA);
  }
  parser_accept(parser, TOKEN_SEMICOLON);
}

static void parse_inv(Reader *reader, ProofStep *step) {
  Parser *parser = reader->parser;
  step->name = parse_label(parser);
  step->value = phrase(reader, SORT_FORMULA);
  if (parser_at(parser, TOKEN_OPEN_BRACE)) {
    parse_branches(reader, step);
  } else if (!parser_accept(parser, TOKEN_SEMICOLON)) {
    ProofStep show = {STEP_SHOW, step->position, .pattern = wildcard(reader, step->position)};
    show.justification = parse_justification(reader, step->position);
    Block *block = ARENA_NEW(parser->arena, Block);
    block->start = block->end = step->position;
    ARENA_PUSH(parser->arena, block->steps, show);
    step->pre = step->ind = block;
  }
}

static void parse_ghost(Reader *reader, ProofStep *step) {
  Parser *parser = reader->parser;
  step->variable = parse_variable(reader);
  parser_expect(parser, TOKEN_ASSIGN);
  step->value = phrase(reader, SORT_TERM);
  parser_expect(parser, TOKEN_COMMA);
  parser_expect_word(parser, step->variable.text);
  parser_expect(parser, TOKEN_PRIME);
  parser_expect(parser, TOKEN_EQUAL);
  step->rate = phrase(reader, SORT_TERM);
  end_step(reader);
}

static void parse_finally(Reader *reader, ProofStep *step) {
  (void)step;
  parser_accept(reader->parser, TOKEN_SEMICOLON);
}

static void parse_con(Reader *reader, ProofStep *step) {
  step->variable = parse_variable(reader);
  parser_expect(reader->parser, TOKEN_COMMA);
  step->name = parse_label(reader->parser);
  step->value = phrase(reader, SORT_FORMULA);
  if (!parser_accept(reader->parser, TOKEN_SEMICOLON)) parse_branches(reader, step);
}

static void parse_after(Reader *reader, ProofStep *step) {
  step->block = parse_block(reader);
  parser_expect_word(reader->parser, "have");
  step->name = parse_label(reader->parser);
  step->value = phrase(reader, SORT_FORMULA);
  parser_expect_word(reader->parser, "then");
  step->rest = parse_block(reader);
}

static const struct {
  const char *word;
  StepKind kind;
  void (*parse)(Reader *reader, ProofStep *step);
  const char *example; /* for a syntax error in the step */
} STEPS[] = {
    {"assume", STEP_ASSUME, parse_assume, "`assume name: x > _;`"},
    {"let", STEP_LET, parse_let, "`let name_ = x + 1;`"},
    {"have", STEP_HAVE, parse_have,
     "`have name: x > 0 using a, b by R;` or `have name: x > 0 {...}`"},
    {"note", STEP_NOTE, parse_note, "`note name = lemma (x + 1) fact;`"},
    {"show", STEP_SHOW, parse_show, "`show _ using a, b by R;`"},
    {"case", STEP_CASE, parse_case,
     "`case x > 0 => {...}`, `case { x := _; } => {...}` or `case a: x > 0 or b: _;`"},
    {"cases", STEP_CASES, parse_cases, "`cases fact; case a: x > 0 => {...} case b: _ => {...}`"},
    {"focus", STEP_FOCUS, parse_focus, "`focus x > _;`"},
    {"state", STEP_STATE, parse_state, "`state name;`"},
    {"assign", STEP_ASSIGN, parse_assign, "`assign x := _;` or `assign x := * with 1;`"},
    {"solve", STEP_SOLVE, parse_solve, "`solve time: t >= 0, dom: _;` or `solve for 1;`"},
    {"inv", STEP_INV, parse_inv, "`inv name: x > 0;` or `inv name: x > 0 { Ind => {...} }`"},
    {"Ghost", STEP_GHOST, parse_ghost, "`Ghost y := 1, y' = y/2;`"},
    {"finally", STEP_FINALLY, parse_finally, "`finally show _;`"},
    {"con", STEP_CON, parse_con, "`con n, name: x + n >= 0 { Pre => {...} }`"},
    {"after", STEP_AFTER, parse_after, "`after {...} have name: x > 0 then {...}`"},
};

static void expected_step(Parser *parser) {
  const char *words[COUNT_OF(STEPS) + 1] = {0};
  for (size_t i = 0; i < COUNT_OF(STEPS); i++) words[i] = STEPS[i].word;
  parser_expected_among(parser, "a proof step", words);
}

static void parse_steps(Reader *reader, Block *block) {
  Parser *parser = reader->parser;
  while (!parser_at(parser, TOKEN_CLOSE_BRACE) && !parser_at(parser, TOKEN_END) &&
         !parser_at_word(parser, "End")) {
    size_t i = 0;
    while (i < COUNT_OF(STEPS) && !parser_at_word(parser, STEPS[i].word)) i++;
    if (i == COUNT_OF(STEPS)) {
      expected_step(parser);
      reader->fault_explained = true;
      break;
    }
    ProofStep step = {.kind = STEPS[i].kind, .position = parser_advance(parser)->position};
    STEPS[i].parse(reader, &step);
    if (parser_failed(parser) && !parser->fault.detail && !reader->fault_explained)
      parser->fault.detail =
          arena_format(parser->arena, "This step is written like %s\n", STEPS[i].example);
    ARENA_PUSH(parser->arena, block->steps, step);
  }
  block->end = parser->token.position;
}

static const Block *parse_block(Reader *reader) {
  Parser *parser = reader->parser;
  Block *block = ARENA_NEW(parser->arena, Block);
  block->start = parser->token.position;
  if (++reader->depth > MAX_BLOCK_DEPTH)
    parser_fail(parser, block->start, "blocks are nested beyond the limit of %d here",
                MAX_BLOCK_DEPTH);
  parser_expect(parser, TOKEN_OPEN_BRACE);
  parse_steps(reader, block);
  reader->fault_explained |= !parser_failed(parser) && !parser_at(parser, TOKEN_CLOSE_BRACE);
  parser_close(parser, TOKEN_CLOSE_BRACE, block->start);
  parser_accept(parser, TOKEN_SEMICOLON);
  reader->depth--;
  return block;
}

const Block *parse_proof(Parser parser, Resolver *resolver) {
  Block *block = ARENA_NEW(parser.arena, Block);
  block->start = parser_advance(&parser)->position;
  parser_accept(&parser, TOKEN_STRING);
  parser_accept(&parser, TOKEN_DOT);
  parse_steps(&(Reader){&parser, resolver, 0, false}, block);
  parser_expect_block_end(&parser);
  if (parser_failed(&parser)) entry_fault(parser.arena, resolver->entry, ENTRY_ERROR, parser.fault);
  return block;
}
