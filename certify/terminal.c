/* Talking to a person: complaints, diagnostics, colour and progress. */
#include "certify/terminal.h"

#include "support/escape.h"

#include <string.h>
#include <unistd.h>

/* Of a longer source line, only this many characters round the caret are shown. */
enum { WIDEST_EXCERPT = 120 };

static bool is_screen(FILE *stream) {
  const char *kind = getenv("TERM");
  return isatty(fileno(stream)) && !(kind && strcmp(kind, "dumb") == 0);
}

void text_add_coloured(Text *text, FILE *stream, Colour colour, const char *word) {
  const char *unwanted = getenv("NO_COLOR");
  if (is_screen(stream) && !(unwanted && unwanted[0]))
    text_format(text, "\033[1;%dm%s\033[0m", colour, word);
  else
    text_add(text, word);
}

void text_send(Text *text, FILE *stream) {
  fwrite(text_string(text), 1, text->length, stream);
  fflush(stream);
  text_release(text);
}

void complain(const char *format, ...) {
  Arena arena = {0};
  va_list arguments;
  va_start(arguments, format);
  const char *message = arena_vformat(&arena, format, arguments);
  va_end(arguments);
  Text text = {0};
  text_add(&text, "kaisar: ");
  text_add_escaped(&text, ESCAPE_LINES, message);
  text_add_char(&text, '\n');
  text_send(&text, stderr);
  arena_release(&arena);
}

static const char *start_of_line(const Source *source, uint32_t line) {
  const char *start = source->text;
  for (; start && line > 1; line--) {
    start = strchr(start, '\n');
    if (start) start++;
  }
  return start;
}

static bool starts_character(char byte) {
  return ((unsigned char)byte & 0xc0) != 0x80;
}

/* Moves on by some characters, but not past the line's end. */
static const char *advance(const char *at, size_t characters) {
  for (; characters > 0 && *at && *at != '\n'; characters--) {
    do at++;
    while (!starts_character(*at));
  }
  return at;
}

/* Returns how many columns it takes up. A tab takes one, as it does in a position. */
static size_t add_source(Text *text, const char *from, const char *to) {
  Text piece = {0};
  for (; from < to; from++) text_add_bytes(&piece, *from == '\t' ? " " : from, 1);
  const size_t start = text->length;
  text_add_escaped(text, ESCAPE_LINE, text_string(&piece));
  text_release(&piece);
  size_t width = 0;
  for (size_t i = start; i < text->length; i++) width += starts_character(text->bytes[i]);
  return width;
}

static void add_excerpt(Text *text, Position position) {
  const char *line = start_of_line(position.source, position.line);
  if (!line || position.column == 0) return;
  const size_t before = position.column - 1;
  const size_t hidden = before > WIDEST_EXCERPT * 3 / 4 ? before - WIDEST_EXCERPT / 2 : 0;
  const char *from = advance(line, hidden);
  const char *caret = advance(from, before - hidden);
  const char *to = advance(from, WIDEST_EXCERPT);
  const size_t start = text->length;
  text_format(text, "%5u ", position.line);
  const int margin = (int)(text->length - start);
  text_add(text, hidden ? "| ..." : "| ");
  const size_t indent = add_source(text, from, caret) + (hidden ? strlen("...") : 0);
  add_source(text, caret, to);
  text_format(text, "%s\n%*s| %*s", *to && *to != '\n' ? "..." : "", margin, "", (int)indent, "");
  text_add_coloured(text, stderr, COLOUR_GREEN, "^");
  text_add_char(text, '\n');
}

static void add_detail(Text *text, const char *detail) {
  Text escaped = {0};
  text_add_escaped(&escaped, ESCAPE_LINES, detail);
  for (const char *line = text_string(&escaped); *line;) {
    const size_t length = strcspn(line, "\n");
    text_format(text, "  %.*s\n", (int)length, line);
    line += length + (line[length] == '\n');
  }
  text_release(&escaped);
}

void show_diagnostic(Severity severity, const Diagnostic *diagnostic) {
  const Position position = diagnostic->position;
  Text text = {0};
  text_add_escaped(&text, ESCAPE_LINE, position.source ? position.source->path : "kaisar");
  if (position.line > 0) text_format(&text, ":%u:%u", position.line, position.column);
  text_add(&text, ": ");
  if (severity == SEVERITY_ERROR)
    text_add_coloured(&text, stderr, COLOUR_RED, "error: ");
  else
    text_add_coloured(&text, stderr, COLOUR_YELLOW, "warning: ");
  text_add_escaped(&text, ESCAPE_LINE, diagnostic->message);
  text_add_char(&text, '\n');
  if (position.source && position.line > 0) add_excerpt(&text, position);
  if (diagnostic->detail) add_detail(&text, diagnostic->detail);
  text_send(&text, stderr);
}

void show_progress(const char *line) {
  if (!is_screen(stderr)) return;
  /* With wrapping off, a long line stays on the one row that the next call erases. */
  Text text = {0};
  text_add(&text, "\r\033[K\033[?7l");
  text_add_escaped(&text, ESCAPE_LINE, line);
  text_add(&text, "\033[?7h");
  text_send(&text, stderr);
}
