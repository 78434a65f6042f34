/* The table of ghost variables. Its rows come from the steps, so a note can neither add a ghost nor
   hide one; it only fills the last column. */
#include "certify/report/ghosts.h"

#include "certify/report/typeset.h"

#include <string.h>

enum { MOST_GHOSTS_SHOWN = 300, LONGEST_MARKUP = 4000 };

typedef struct {
  const Replay *replay;
  Text rows;
  size_t step; /* from 0 */
  size_t count;
} Table;

static void add_phrase(Text *html, const char *before, const char *text, const char *after) {
  if (!text[0]) return;
  text_add(html, before);
  typeset_text(html, text);
  text_add(html, after);
}

static void add_note(Text *html, const Notes *notes, const Expr *ghost) {
  for (size_t i = 0; i < notes->count; i++) {
    const Note *note = &notes->items[i];
    if (strcmp(note->variable, ghost->name) != 0) continue;
    add_phrase(html, "<code>", note->name, note->state[0] ? "</code> " : "</code>: ");
    add_phrase(html, "in the state <code>", note->state, "</code>: ");
    add_phrase(html, "", note->text, "");
    if (note->line) text_format(html, " (line %u)", note->line);
    return;
  }
}

static void add_row(Table *table, const Expr *ghost, const char *words, const Expr *expr) {
  if (++table->count > MOST_GHOSTS_SHOWN) return;
  Text *html = &table->rows;
  text_add(html, "<tr><th scope=\"row\">");
  typeset(html, ghost, LONGEST_MARKUP);
  text_format(html, "</th><td data-step=\"%zu\">%zu</td><td>%s ", table->step + 1, table->step + 1,
              words);
  if (expr) typeset(html, expr, LONGEST_MARKUP);
  text_add(html, "</td><td class=\"note\">");
  add_note(html, &table->replay->theorem->steps.items[table->step].ghosts, ghost);
  text_add(html, "</td></tr>\n");
}

static void add_solution(Table *table, const Step *step, const Expr *equations) {
  add_row(table, step->time, "how long the evolution lasts", NULL);
  add_row(table, step->moment, "any time from 0 to", step->time);
  FOR_EACH (cell, step->ghosts) {
    add_row(table, cell->part[0], "the solution for", equations->part[0]->part[0]);
    equations = equations->part[1];
  }
}

/* The equation that a dG step has put last. */
static const Expr *added_equation(const Goal *goal) {
  const Expr *box = goal_expr(goal->premises[0], goal->step->at)->part[1];
  const Expr *cell = box->part[0]->part[0];
  while (cell->part[1]) cell = cell->part[1];
  return cell->part[0];
}

static void add_step(Table *table, const Goal *goal) {
  const Step *step = goal->step;
  const Expr *ghost = step->ghost;
  const Expr *principal = goal_expr(goal, step->at);
  if (step->rule == RULE_SOLVE) add_solution(table, step, principal->part[0]->part[0]);
  if (!ghost) return;
  switch (step->rule) {
  case RULE_GHOST: add_row(table, ghost, "the value at this step of", step->term); break;
  case RULE_ASSIGN_EQ:
    add_row(table, ghost, "the old value of", principal->part[0]->part[0]);
    break;
  case RULE_CON: add_row(table, ghost, "the falling measure in", step->formula); break;
  case RULE_DG: add_row(table, ghost, "evolves with", added_equation(goal)); break;
  default: add_row(table, ghost, "the old value of", principal->part[0]);
  }
}

void add_ghosts(Text *html, const Replay *replay) {
  Table table = {.replay = replay};
  for (; table.step < replay->steps.count; table.step++)
    add_step(&table, replay->steps.items[table.step].goal);
  if (table.count == 0)
    text_add(html, "<p>The steps shown have none.</p>");
  else
    text_format(html,
                "<div class=\"ghosts\" tabindex=\"0\"><table><thead><tr><th>Ghost</th><th>Step</th>"
                "<th>What the checked step makes it</th><th class=\"note\">Annotation, not checked"
                "</th></tr></thead><tbody>\n%s</tbody></table></div>",
                text_string(&table.rows));
  if (table.count > MOST_GHOSTS_SHOWN)
    text_format(html, "<p class=\"omitted\">%zu more are not listed.</p>",
                table.count - MOST_GHOSTS_SHOWN);
  text_release(&table.rows);
}
