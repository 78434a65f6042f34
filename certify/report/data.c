/* The steps of a proof as JSON. Expressions stay shared, and a goal is given by how it differs
   from the one before, so the data grows as the certificate does. assets/script.js names the
   members of each array where it reads them. */
#include "certify/report/data.h"

#include "certify/report/glossary.h"
#include "certify/report/identity.h"
#include "certify/report/typeset.h"
#include "certify/vocabulary.h"
#include "support/escape.h"

#include <string.h>

enum { MOST_MONOMIALS_SHOWN = 40, MOST_LINES_SHOWN = 2000, MOST_VARIABLES_SHOWN = 300 };

/* Each Text is the members of a JSON array. */
typedef struct {
  Replay *replay;
  Text forms, expressions, steps;
  VECTOR(const char *) markups;
  Map form_of_hash, number_of_id;
  size_t expression_count, room;
} Data;

static bool has_room(const Data *data) {
  return data->forms.length + data->expressions.length + data->steps.length < data->room;
}

/* Goes before each member of an array. */
static Text *next(Text *json) {
  if (json->length > 0 && json->bytes[json->length - 1] != '[') text_add_char(json, ',');
  return json;
}

static void add_string(Text *json, const char *string) {
  Text escaped = {0};
  text_add_escaped(&escaped, ESCAPE_JSON, string);
  text_add_char(next(json), '"');
  for (const char *at = text_string(&escaped); *at; at++) {
    if (*at == '<')
      text_add(json, "\\u003c");
    else
      text_add_char(json, *at);
  }
  text_add_char(json, '"');
  text_release(&escaped);
}

static size_t form_number(Data *data, const char *markup) {
  const uint64_t hash = hash_string(markup);
  const size_t known = map_get_number(&data->form_of_hash, hash);
  if (known && strcmp(data->markups.items[known - 1], markup) == 0) return known - 1;
  Arena *arena = pool_arena(data->replay->pool);
  ARENA_PUSH(arena, data->markups, arena_string(arena, markup, strlen(markup)));
  map_put_number(&data->form_of_hash, hash, data->markups.count);
  add_string(&data->forms, markup);
  return data->markups.count - 1;
}

/* From 1. It is 0 for no expression, and for one that there is no room for. */
static size_t expression_number(Data *data, const Expr *expr) {
  if (!expr) return 0;
  const size_t known = map_get_number(&data->number_of_id, expr->id);
  if (known || !has_room(data)) return known;
  Form form = typeset_form(expr);
  size_t parts[FORM_PARTS];
  for (size_t i = 0; i < FORM_PARTS; i++) parts[i] = expression_number(data, form.parts[i]);
  const bool fits = has_room(data);
  if (fits) {
    text_format(next(&data->expressions), "[%zu", form_number(data, text_string(&form.markup)));
    for (size_t i = 0; i < FORM_PARTS && parts[i]; i++)
      text_format(&data->expressions, ",%zu", parts[i]);
    text_add_char(&data->expressions, ']');
    map_put_number(&data->number_of_id, expr->id, ++data->expression_count);
  }
  text_release(&form.markup);
  return fits ? data->expression_count : 0;
}

static void add_expression(Data *data, const Expr *expr) {
  const size_t number = expression_number(data, expr);
  text_format(next(&data->steps), "%zu", number);
}

/* With the name that a note before the step `cause` gives it, if one does. */
static void add_formula(Data *data, const Formula *formula, const NotedStep *cause) {
  text_format(next(&data->steps), "[%u,%d", formula->label, formula_on_right(formula));
  add_expression(data, formula->expr);
  for (size_t i = 0; cause && i < cause->facts.count; i++) {
    if (cause->facts.items[i].label != formula->label) continue;
    Text name = {0};
    typeset_text(&name, cause->facts.items[i].name);
    add_string(&data->steps, text_string(&name));
    text_release(&name);
    break;
  }
  text_add_char(&data->steps, ']');
}

static void add_changes(Data *data, const Replayed *step) {
  const Sequent *after = &step->goal->sequent;
  if (!step->parent) {
    add_formula(data, sequent_find(after, 1), NULL);
    return;
  }
  const Sequent *before = &data->replay->steps.items[step->parent - 1].goal->sequent;
  const NotedStep *cause = &data->replay->theorem->steps.items[step->parent - 1];
  size_t lost = sequent_count(before, IN_ALL) - sequent_count(after, IN_ALL);
  FOR_EACH_MEMBER (label, step->goal->written) {
    add_formula(data, sequent_find(after, label), cause);
    lost += !sequent_find(before, label);
  }
  if (cause->step.rule == RULE_WEAKEN) {
    text_format(next(&data->steps), "[%u]", cause->step.at);
    return;
  }
  FOR_EACH_FORMULA (formula, before, IN_ALL) {
    if (lost == 0) break;
    if (sequent_find(after, formula->label)) continue;
    text_format(next(&data->steps), "[%u]", formula->label);
    lost--;
  }
}

static void add_witness_line(Data *data, const Line *line, const Expr *operand, Finding finding) {
  Text *json = &data->steps;
  text_format(next(json), "[\"%s\",%d,%u", line_element(line->kind), finding.relation, line->at);
  add_expression(data, finding.term);
  add_expression(data, operand);
  text_add(json, ",[");
  for (size_t i = 0; i < line->lines.count; i++)
    text_format(next(json), "%u", line->lines.items[i]);
  text_add(json, "],[");
  for (size_t i = 0; line->kind == LINE_SUM && i < line->by.count; i++)
    add_string(json, line->by.items[i]);
  text_add(json, "]]");
}

/* Multiplying out takes memory that grows with the cube of the number of variables. */
static bool is_worth_showing(const Witness *witness, const Sequent *sequent) {
  if (witness->lines.count > MOST_LINES_SHOWN) return false;
  Arena *arena = pool_arena(witness->pool);
  Set variables = NULL;
  for (size_t i = 0; i < witness->lines.count; i++) {
    const Line *line = &witness->lines.items[i];
    if (line->kind == LINE_FACT)
      variables = set_union(arena, variables, sequent_find(sequent, line->at)->expr->free);
    for (size_t j = 0; j < line->terms.count; j++)
      variables = set_union(arena, variables, line->terms.items[j]->free);
  }
  return set_count(variables) <= MOST_VARIABLES_SHOWN;
}

/* Adds the identity and the lines, or nothing if the witness is too large for them. */
static void add_witness(Data *data, const Witness *witness, const Sequent *sequent) {
  const size_t count = witness->lines.count;
  Finding *findings = allocate(count, sizeof *findings);
  const size_t start = data->steps.length;
  if (is_worth_showing(witness, sequent) &&
      !witness_explain(witness, sequent, findings, MOST_MONOMIALS_SHOWN)) {
    const IdentityLine *lines = identity_lines(witness, sequent);
    add_expression(data, lines[count - 1].whole);
    text_add(&data->steps, ",[");
    for (size_t i = 0; i < count && has_room(data); i++)
      add_witness_line(data, &witness->lines.items[i], lines[i].operand, findings[i]);
    text_add_char(&data->steps, ']');
  }
  if (!has_room(data)) data->steps.bytes[data->steps.length = start] = '\0';
  free(findings);
}

/* What best tells a step from its neighbours. */
static const Expr *subject_of(const Goal *goal) {
  const Step *step = goal->step;
  if (step->formula || step->term) return step->formula ? step->formula : step->term;
  if (step->rule == RULE_DG) return step->ghost;
  const Expr *principal = goal_expr(goal, step->at);
  const bool about_first_part = step->rule == RULE_ASSIGN || step->rule == RULE_ASSIGN_EQ ||
                                step->rule == RULE_IMPLIES_RIGHT ||
                                step->rule == RULE_FORALL_RIGHT || step->rule == RULE_EXISTS_LEFT;
  if (about_first_part) return principal->part[0];
  return step->rule == RULE_DI ? principal->part[1] : principal;
}

static void add_step(Data *data, const Replayed *replayed, uint32_t line) {
  const Step *step = replayed->goal->step;
  text_format(next(&data->steps), "\n[%d,%zu,%zu,%u,%u,%u", step->rule, replayed->parent,
              replayed->branch, line, step->at, step->with);
  add_expression(data, subject_of(replayed->goal));
  text_add(&data->steps, ",[");
  add_changes(data, replayed);
  text_add_char(&data->steps, ']');
  if (step->witness) add_witness(data, step->witness, &replayed->goal->sequent);
  text_add_char(&data->steps, ']');
}

static void add_branches(Text *json, const Replay *replay) {
  for (size_t i = 0; i < replay->branches.count; i++) {
    const Branch *branch = &replay->branches.items[i];
    text_format(next(json), "[%zu,%zu,%zu", branch->first, branch->last, branch->level);
    add_string(json, branch->title);
    add_string(json, branch->family);
    text_add_char(json, ']');
  }
}

void add_proof_data(Text *html, Replay *replay, size_t room) {
  Data data = {.replay = replay, .room = room};
  for (size_t i = 0; has_room(&data) && replay_step(replay); i++)
    add_step(&data, &replay->steps.items[i], replay->theorem->steps.items[i].line);
  replay_stop(replay);
  text_format(html,
              "{\"stepCount\":%zu,\n\"forms\":[%s],\n\"expressions\":[%s],\n\"steps\":[%s],\n",
              replay->theorem->step_count, text_string(&data.forms), text_string(&data.expressions),
              text_string(&data.steps));
  text_add(html, "\"branches\":[");
  add_branches(html, replay);
  text_add(html, "]}");
  text_release(&data.forms);
  text_release(&data.expressions);
  text_release(&data.steps);
  map_release(&data.form_of_hash);
  map_release(&data.number_of_id);
}

void add_glossary_data(Text *html) {
  text_add_char(html, '[');
  for (Rule rule = RULE_ID; rule <= RULE_ARITH; rule++) {
    text_add(next(html), "\n[");
    add_string(html, rule_name(rule));
    add_string(html, glossary(rule)->title);
    add_string(html, glossary(rule)->meaning);
    text_add_char(html, ']');
  }
  text_add_char(html, ']');
}
