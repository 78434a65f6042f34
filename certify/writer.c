/* Writing derivations as a certificate. Nothing in it depends on the time or the machine. */
#include "certify/writer.h"

#include "certify/output.h"
#include "certify/table.h"
#include "certify/vocabulary.h"
#include "support/escape.h"

#include <string.h>

#define ZLIB_CONST
#include <zlib.h>

typedef struct {
  const Derivation *derivation;
  Table table;
  Text steps;
  Origin origin; /* of the last position note */
  /* Labels are numbered anew, counting up along each branch, so that they stay small. */
  Map numbers;
  size_t last_number;
} Writer;

static void add_text_attribute(Text *xml, const char *name, const char *value) {
  if (!value) return;
  text_format(xml, " %s=\"", name);
  text_add_escaped(xml, ESCAPE_ATTRIBUTE, value);
  text_add_char(xml, '"');
}

static size_t number_of(const Writer *writer, Label label) {
  return map_get_number(&writer->numbers, label);
}

static void add_label(Writer *writer, const char *name, Label label) {
  if (label) text_format(&writer->steps, " %s=\"%zu\"", name, number_of(writer, label));
}

static void add_row(Writer *writer, const char *name, const Expr *expr) {
  if (expr) text_format(&writer->steps, " %s=\"%zu\"", name, table_row(&writer->table, expr));
}

static void add_variable(Writer *writer, const char *name, const Expr *variable) {
  if (variable) add_text_attribute(&writer->steps, name, variable->name);
}

/* Goes before the i-th item of a list. */
static void begin_item(Writer *writer, const char *name, size_t i) {
  if (i == 0)
    text_format(&writer->steps, " %s=\"", name);
  else
    writer->steps.bytes[writer->steps.length - 1] = ' '; /* in place of the closing quote */
}

static void add_number_item(Writer *writer, const char *name, size_t i, size_t number) {
  begin_item(writer, name, i);
  text_format(&writer->steps, "%zu\"", number);
}

static void add_word_item(Writer *writer, const char *name, size_t i, const char *word) {
  begin_item(writer, name, i);
  text_format(&writer->steps, "%s\"", word);
}

static void add_witness_line(Writer *writer, const Line *line) {
  text_format(&writer->steps, "   <%s", line_element(line->kind));
  add_label(writer, "at", line->at);
  const char *lines = line->kind == LINE_MULTIPLE ? "line" : "lines";
  for (size_t i = 0; i < line->lines.count; i++)
    add_number_item(writer, lines, i, line->lines.items[i]);
  for (size_t i = 0; i < line->terms.count; i++)
    add_number_item(writer, "terms", i, table_row(&writer->table, line->terms.items[i]));
  for (size_t i = 0; i < line->by.count; i++) add_word_item(writer, "by", i, line->by.items[i]);
  text_add(&writer->steps, "/>\n");
}

static void add_step(Writer *writer, const Step *step) {
  text_format(&writer->steps, "  <%s", rule_name(step->rule));
  add_label(writer, "at", step->at);
  add_label(writer, "with", step->with);
  for (size_t i = 0; i < MAX_NEW_LABELS && step->as[i]; i++)
    add_number_item(writer, "as", i, number_of(writer, step->as[i]));
  add_variable(writer, "ghost", step->ghost);
  add_row(writer, "formula", step->formula);
  add_row(writer, "term", step->term);
  add_row(writer, "slope", step->slope);
  add_row(writer, "offset", step->offset);
  add_variable(writer, "time", step->time);
  add_variable(writer, "moment", step->moment);
  size_t i = 0;
  FOR_EACH (cell, step->ghosts) add_word_item(writer, "ghosts", i++, cell->part[0]->name);
  i = 0;
  FOR_EACH (cell, step->solution)
    add_number_item(writer, "solution", i++, table_row(&writer->table, cell->part[0]));
  text_add(&writer->steps, step->witness ? ">\n" : "/>\n");
  if (!step->witness) return;
  for (i = 0; i < step->witness->lines.count; i++)
    add_witness_line(writer, &step->witness->lines.items[i]);
  text_add(&writer->steps, "  </arith>\n");
}

/* `plain` is what the step itself tells about the ghost. The elaborator may know better. */
static void note_ghost(Writer *writer, const Expr *ghost, GhostNote plain) {
  const GhostNote *known = map_get(&writer->derivation->ghost_notes, ghost->id);
  const GhostNote note = known ? *known : plain;
  Text *xml = &writer->steps;
  text_format(xml, "  <note kind=\"ghost\" variable=\"%s\"", ghost->name);
  add_text_attribute(xml, "name", note.name ? note.name : plain.name);
  add_text_attribute(xml, "state", note.state);
  text_format(xml, " line=\"%u\">", writer->origin.line);
  text_add_escaped(xml, ESCAPE_XML, note.text ? note.text : plain.text);
  text_add(xml, "</note>\n");
}

static GhostNote plain_note(const Goal *goal) {
  const Expr *principal = goal_expr(goal, goal->step->at);
  switch (goal->step->rule) {
  case RULE_ASSIGN_EQ:
    return (GhostNote){principal->part[0]->part[0]->name, NULL, "its value before an assignment"};
  case RULE_FORALL_RIGHT:
  case RULE_EXISTS_LEFT:
    return (GhostNote){principal->part[0]->name, NULL, "its value before a new one is chosen"};
  case RULE_CON: return (GhostNote){.text = "a bound on the rounds that a loop has left to run"};
  case RULE_DG: return (GhostNote){.text = "a differential ghost"};
  default: break;
  }
  if (goal->step->term->kind != EXPR_VARIABLE) return (GhostNote){.text = "a name for a term"};
  return (GhostNote){goal->step->term->name, NULL, "its value at this step"};
}

static void note_ghosts(Writer *writer, const Goal *goal) {
  const Step *step = goal->step;
  if (step->ghost) note_ghost(writer, step->ghost, plain_note(goal));
  if (step->rule != RULE_SOLVE) return;
  note_ghost(writer, step->time, (GhostNote){.text = "how long an ODE runs"});
  note_ghost(writer, step->moment, (GhostNote){.text = "any time while that ODE runs"});
  const Expr *equations = goal_expr(goal, step->at)->part[0]->part[0];
  FOR_EACH (cell, step->ghosts) {
    const char *name = equations->part[0]->part[0]->name;
    note_ghost(writer, cell->part[0], (GhostNote){name, NULL, "its value along the solution"});
    equations = equations->part[1];
  }
}

static void introduce_label(Writer *writer, Label label) {
  if (number_of(writer, label)) return;
  map_put_number(&writer->numbers, label, ++writer->last_number);
  const char *name = map_get(&writer->derivation->fact_names, label);
  if (!name) return;
  text_format(&writer->steps, "  <note kind=\"fact\" label=\"%zu\"", writer->last_number);
  add_text_attribute(&writer->steps, "name", name);
  text_add(&writer->steps, "/>\n");
}

static void add_goal(Writer *writer, const Goal *goal) {
  const Origin origin = goal->origin;
  if (origin.line &&
      (origin.line != writer->origin.line || origin.column != writer->origin.column)) {
    text_format(&writer->steps, "  <note kind=\"position\" line=\"%u\" column=\"%u\"/>\n",
                origin.line, origin.column);
    writer->origin = origin;
  }
  for (size_t i = 0; i < MAX_NEW_LABELS && goal->step->as[i]; i++)
    introduce_label(writer, goal->step->as[i]);
  if (writer->origin.line) note_ghosts(writer, goal);
  add_step(writer, goal->step);
}

static size_t add_proof(Writer *writer) {
  typedef struct {
    const Goal *goal;
    size_t last_number;
  } Pending;
  VECTOR(Pending) stack = {0};
  map_put_number(&writer->numbers, 1, 1);
  PUSH(stack, (Pending){writer->derivation->root, 1});
  size_t steps = 0;
  for (; stack.count > 0; steps++) {
    const Pending next = stack.items[--stack.count];
    writer->last_number = next.last_number;
    add_goal(writer, next.goal);
    for (size_t i = MAX_PREMISES; i-- > 0;)
      if (next.goal->premises[i])
        PUSH(stack, (Pending){next.goal->premises[i], writer->last_number});
  }
  free(stack.items);
  return steps;
}

static void note_source(Text *xml, const Entry *entry) {
  if (!entry->excerpt) return;
  text_add(xml, " <note kind=\"source\"");
  add_text_attribute(xml, "name", path_base(entry->excerpt_start.source->path));
  text_format(xml, " line=\"%u\">", entry->excerpt_start.line);
  text_add_escaped(xml, ESCAPE_XML, entry->excerpt);
  text_add(xml, "</note>\n");
}

size_t write_theorem(Text *xml, const Entry *entry, const Derivation *derivation) {
  Writer writer = {.derivation = derivation};
  const size_t theorem = table_row(&writer.table, derivation->theorem);
  const size_t steps = add_proof(&writer);

  text_add(xml, "<theorem");
  add_text_attribute(xml, "name", entry->name);
  text_add(xml, ">\n");
  note_source(xml, entry);
  text_add(xml, " <expressions>\n");
  text_add(xml, text_string(&writer.table.rows));
  text_format(xml, " </expressions>\n <proof formula=\"%zu\">\n", theorem);
  text_add(xml, text_string(&writer.steps));
  text_add(xml, " </proof>\n</theorem>\n");
  table_release(&writer.table);
  text_release(&writer.steps);
  map_release(&writer.numbers);
  return steps;
}

static void deflate_into(Text *bytes, z_stream *stream, const char *xml, int flush) {
  stream->next_in = (const Bytef *)xml;
  stream->avail_in = (uInt)strlen(xml);
  do {
    Bytef buffer[16384];
    stream->next_out = buffer;
    stream->avail_out = sizeof buffer;
    deflate(stream, flush);
    text_add_bytes(bytes, buffer, sizeof buffer - stream->avail_out);
  } while (stream->avail_out == 0);
}

Text write_certificate(const char *const *theorems, size_t count) {
  enum { GZIP_WRAPPER = 16, MEMORY_LEVEL = 8 };
  z_stream stream = {0};
  if (deflateInit2(&stream, Z_DEFAULT_COMPRESSION, Z_DEFLATED, MAX_WBITS + GZIP_WRAPPER,
                   MEMORY_LEVEL, Z_DEFAULT_STRATEGY) != Z_OK)
    out_of_memory();
  Text bytes = {0};
  deflate_into(&bytes, &stream,
               "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<certificate version=\"1\">\n"
               "<note kind=\"producer\" name=\"kaisar\">" KAISAR_VERSION "</note>\n",
               Z_NO_FLUSH);
  for (size_t i = 0; i < count; i++) deflate_into(&bytes, &stream, theorems[i], Z_NO_FLUSH);
  deflate_into(&bytes, &stream, "</certificate>\n", Z_FINISH);
  deflateEnd(&stream);
  return bytes;
}
