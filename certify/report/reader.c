/* Reading a certificate's XML as a stream, one theorem at a time. */
#include "certify/report/reader.h"

#include "certify/vocabulary.h"

#include <libxml/xmlreader.h>
#include <string.h>

#define ZLIB_CONST
#include <zlib.h>

enum { LONGEST_NOTE = 200, LONGEST_SOURCE = 400000, MOST_NOTES_OF_A_STEP = 1000 };

struct Reader {
  z_stream input;
  bool compressed;
  xmlTextReaderPtr xml;
  Text producer;

  Pool *pool;
  Arena *arena;
  Exprs rows;
};

typedef VECTOR(const char *) Items;

static int read_bytes(void *context, char *buffer, int room) {
  Reader *reader = context;
  z_stream *input = &reader->input;
  if (!reader->compressed) {
    const uInt length = input->avail_in < (uInt)room ? input->avail_in : (uInt)room;
    memcpy(buffer, input->next_in, length);
    input->next_in += length;
    input->avail_in -= length;
    return (int)length;
  }
  input->next_out = (Bytef *)buffer;
  input->avail_out = (uInt)room;
  inflate(input, Z_NO_FLUSH);
  return room - (int)input->avail_out;
}

Reader *reader_open(const Text *bytes) {
  enum { GZIP_WRAPPER = 16 };
  Reader *reader = allocate(1, sizeof *reader);
  reader->input.next_in = (const Bytef *)bytes->bytes;
  reader->input.avail_in = (uInt)bytes->length;
  reader->compressed = strncmp(text_string(bytes), "\x1f\x8b", 2) == 0;
  if (inflateInit2(&reader->input, MAX_WBITS + GZIP_WRAPPER) != Z_OK) out_of_memory();
  reader->xml =
      xmlReaderForIO(read_bytes, NULL, reader, NULL, "UTF-8",
                     XML_PARSE_NONET | XML_PARSE_HUGE | XML_PARSE_NOERROR | XML_PARSE_NOWARNING);
  if (!reader->xml) out_of_memory();
  return reader;
}

void reader_close(Reader *reader) {
  xmlFreeTextReader(reader->xml);
  inflateEnd(&reader->input);
  text_release(&reader->producer);
  free(reader);
}

const char *reader_producer(const Reader *reader) {
  return reader->producer.bytes;
}

static bool is_at(const Reader *reader, const char *element) {
  return strcmp((const char *)xmlTextReaderConstName(reader->xml), element) == 0;
}

/* Moves to the next child of the element that is open at `depth`, or returns false at its end. */
static bool next_child(Reader *reader, int depth) {
  if (xmlTextReaderDepth(reader->xml) == depth && xmlTextReaderIsEmptyElement(reader->xml) == 1)
    return false;
  while (xmlTextReaderRead(reader->xml) == 1 && xmlTextReaderDepth(reader->xml) > depth) {
    if (xmlTextReaderDepth(reader->xml) == depth + 1 &&
        xmlTextReaderNodeType(reader->xml) == XML_READER_TYPE_ELEMENT)
      return true;
  }
  return false;
}

#define FOR_EACH_CHILD(reader)                                                                     \
  for (const int depth = xmlTextReaderDepth((reader)->xml); next_child(reader, depth);)

/* NULL if the element does not have it. */
static char *attribute(const Reader *reader, const char *name) {
  char *value = (char *)xmlTextReaderGetAttribute(reader->xml, (const xmlChar *)name);
  char *copy = value ? arena_string(reader->arena, value, strlen(value)) : NULL;
  xmlFree(value);
  return copy;
}

static Items list(const Reader *reader, const char *name) {
  Items items = {0};
  for (char *rest = attribute(reader, name); rest;) {
    const char *item = strsep(&rest, " ");
    ARENA_PUSH(reader->arena, items, item);
  }
  return items;
}

static uint32_t natural(const char *digits) {
  enum { MOST_DIGITS = 9 };
  if (!digits || digits[strspn(digits, "0123456789")] || strlen(digits) > MOST_DIGITS) return 0;
  return (uint32_t)strtoul(digits, NULL, 10);
}

static const Expr *row(const Reader *reader, const char *id) {
  const uint32_t number = natural(id);
  return number > 0 && number <= reader->rows.count ? reader->rows.items[number - 1] : NULL;
}

static const Expr *variable(const Reader *reader, const char *name) {
  return name ? expr_variable(reader->pool, name) : NULL;
}

typedef const Expr *Meaning(const Reader *reader, const char *word);

static Exprs expressions(const Reader *reader, const char *name, Meaning *meaning) {
  const Items words = list(reader, name);
  Exprs exprs = {0};
  for (size_t i = 0; i < words.count; i++)
    ARENA_PUSH(reader->arena, exprs, meaning(reader, words.items[i]));
  return exprs;
}

static const Expr *expression_list(const Reader *reader, const char *name, Meaning *meaning) {
  const Exprs exprs = expressions(reader, name, meaning);
  return expr_list(reader->pool, exprs.items, exprs.count);
}

static const Expr *read_equations(const Reader *reader) {
  const Exprs variables = expressions(reader, "variables", variable);
  const Exprs rates = expressions(reader, "rates", row);
  for (size_t i = 0; i < variables.count && i < rates.count; i++)
    rates.items[i] = expr_make(reader->pool, EXPR_EQUATION, variables.items[i], rates.items[i]);
  return expr_list(reader->pool, rates.items, rates.count);
}

static const Expr *read_row(const Reader *reader) {
  Expr shape = {.kind = EXPR_NUMBER};
  while (shape.kind < LAST_ROW_KIND && !is_at(reader, row_element(shape.kind))) shape.kind++;
  shape.name = attribute(reader, shape.kind == EXPR_NUMBER ? "value" : "name");
  shape.index = natural(attribute(reader, shape.kind == EXPR_ROOT ? "degree" : "exponent"));
  shape.part[0] = shape.kind == EXPR_ODE ? read_equations(reader)
                                         : variable(reader, attribute(reader, "variable"));
  const size_t first = shape.part[0] ? 1 : 0;
  const Exprs of = expressions(reader, "of", row);
  for (size_t i = 0; i < of.count && first + i < HINTS_PART; i++)
    shape.part[first + i] = of.items[i];
  return expr_intern(reader->pool, &shape);
}

static Line read_line(const Reader *reader) {
  Line line = {.kind = LINE_FACT, .at = natural(attribute(reader, "at"))};
  while (line.kind < LINE_MULTIPLE && !is_at(reader, line_element(line.kind))) line.kind++;
  const Items lines = list(reader, line.kind == LINE_MULTIPLE ? "line" : "lines");
  for (size_t i = 0; i < lines.count; i++)
    ARENA_PUSH(reader->arena, line.lines, natural(lines.items[i]));
  line.terms = expressions(reader, "terms", row);
  const Items by = list(reader, "by");
  for (size_t i = 0; i < by.count; i++) ARENA_PUSH(reader->arena, line.by, by.items[i]);
  return line;
}

static const Witness *read_witness(Reader *reader) {
  Witness *witness = witness_new(reader->pool);
  FOR_EACH_CHILD(reader) ARENA_PUSH(reader->arena, witness->lines, read_line(reader));
  return witness;
}

static Step read_step(Reader *reader) {
  Step step = {.at = natural(attribute(reader, "at")),
               .with = natural(attribute(reader, "with")),
               .formula = row(reader, attribute(reader, "formula")),
               .term = row(reader, attribute(reader, "term")),
               .slope = row(reader, attribute(reader, "slope")),
               .offset = row(reader, attribute(reader, "offset"))};
  while (step.rule < RULE_ARITH && !is_at(reader, rule_name(step.rule))) step.rule++;
  const Items labels = list(reader, "as");
  for (size_t i = 0; i < labels.count && i < MAX_NEW_LABELS; i++)
    step.as[i] = natural(labels.items[i]);
  step.ghost = variable(reader, attribute(reader, "ghost"));
  step.time = variable(reader, attribute(reader, "time"));
  step.moment = variable(reader, attribute(reader, "moment"));
  step.ghosts = expression_list(reader, "ghosts", variable);
  step.solution = expression_list(reader, "solution", row);
  if (step.rule == RULE_ARITH) step.witness = read_witness(reader);
  return step;
}

static const char *abridged(const Reader *reader, const char *text, size_t longest) {
  if (!text) return "";
  if (strnlen(text, longest + 1) <= longest) return arena_format(reader->arena, "%s", text);
  while (((unsigned char)text[longest] & 0xc0) == 0x80) longest--;
  return arena_format(reader->arena, "%.*s… (cut short)", (int)longest, text);
}

static bool is_note_of_kind(const Reader *reader, const char *kind) {
  const char *given = is_at(reader, "note") ? attribute(reader, "kind") : NULL;
  return given && strcmp(given, kind) == 0;
}

static Note read_note(const Reader *reader, size_t longest_text) {
  char *text = (char *)xmlTextReaderReadString(reader->xml);
  const Note note = {.name = abridged(reader, attribute(reader, "name"), LONGEST_NOTE),
                     .variable = abridged(reader, attribute(reader, "variable"), MAX_NAME_LENGTH),
                     .state = abridged(reader, attribute(reader, "state"), LONGEST_NOTE),
                     .text = abridged(reader, text, longest_text),
                     .line = natural(attribute(reader, "line")),
                     .label = natural(attribute(reader, "label"))};
  xmlFree(text);
  return note;
}

static void read_step_note(const Reader *reader, NotedStep *next) {
  if (is_note_of_kind(reader, "position"))
    next->line = natural(attribute(reader, "line"));
  else if (is_note_of_kind(reader, "fact") && next->facts.count < MOST_NOTES_OF_A_STEP)
    ARENA_PUSH(reader->arena, next->facts, read_note(reader, 0));
  else if (is_note_of_kind(reader, "ghost") && next->ghosts.count < MOST_NOTES_OF_A_STEP)
    ARENA_PUSH(reader->arena, next->ghosts, read_note(reader, LONGEST_NOTE));
}

static void read_proof(Reader *reader, size_t most_steps, Theorem *theorem) {
  theorem->statement = row(reader, attribute(reader, "formula"));
  NotedStep next = {0};
  FOR_EACH_CHILD(reader) {
    const bool kept = theorem->steps.count < most_steps;
    if (is_at(reader, "note")) {
      if (kept) read_step_note(reader, &next);
      continue;
    }
    theorem->step_count++;
    if (!kept) continue;
    next.step = read_step(reader);
    ARENA_PUSH(reader->arena, theorem->steps, next);
    next = (NotedStep){.line = next.line};
  }
}

static void read_rows(Reader *reader) {
  reader->rows = (Exprs){0};
  FOR_EACH_CHILD(reader) {
    const Expr *expr = read_row(reader);
    ARENA_PUSH(reader->arena, reader->rows, expr);
  }
}

static bool find_theorem(Reader *reader) {
  while (xmlTextReaderRead(reader->xml) == 1) {
    if (xmlTextReaderNodeType(reader->xml) != XML_READER_TYPE_ELEMENT) continue;
    if (is_at(reader, "theorem")) return true;
    if (reader->producer.bytes || !is_note_of_kind(reader, "producer")) continue;
    const Note note = read_note(reader, LONGEST_NOTE);
    text_format(&reader->producer, "%s %s", note.name, note.text);
  }
  return false;
}

bool reader_next(Reader *reader, Pool *pool, size_t most_steps, Theorem *theorem) {
  reader->pool = pool;
  reader->arena = pool_arena(pool);
  if (!find_theorem(reader)) return false;
  *theorem = (Theorem){.name = attribute(reader, "name")};
  FOR_EACH_CHILD(reader) {
    if (is_at(reader, "expressions"))
      read_rows(reader);
    else if (is_at(reader, "proof"))
      read_proof(reader, most_steps, theorem);
    else if (!theorem->source.text && is_note_of_kind(reader, "source"))
      theorem->source = read_note(reader, LONGEST_SOURCE);
  }
  return theorem->statement != NULL;
}
