/* Printing a theorem as an archive entry, with its statement broken into lines. */
#include "syntax/print.h"

#include "support/escape.h"

#include <string.h>

enum { WIDTH = 100, SHORTEST_LINE = 4, DEEPEST_INDENT = 10 };

/* A gap at which a line may end, by its distance from the line's start. */
typedef struct {
  size_t at, depth;
  unsigned rank;
} Break;

static bool starts_with(const char *text, const char *prefix) {
  return strncmp(text, prefix, strlen(prefix)) == 0;
}

/* A statement does not start with a space or with `*`, so looking back is safe. */
static unsigned rank_of(const char *space) {
  const char *next = space + 1;
  if (starts_with(next, "->") || starts_with(next, "<->") || starts_with(next, "++")) return 0;
  if (strchr(";}]", space[-1]) || (space[-1] == '*' && space[-2] == '}')) return 1;
  if (*next == '|') return 2;
  if (*next == '&') return 3;
  return space[-1] == ',' ? 4 : 5;
}

static bool is_better(const Break *next, const Break *best) {
  if (best->at < SHORTEST_LINE) return true;
  return next->depth != best->depth ? next->depth < best->depth : next->rank <= best->rank;
}

/* For a line with room for so many characters. The end of the statement counts as a break. */
static Break choose_break(const char *rest, size_t first_depth, size_t room) {
  Break best = {0};
  size_t depth = first_depth;
  for (size_t at = 0; at <= room || best.at == 0; at++) {
    if (!rest[at]) return (Break){.at = at};
    if (rest[at] == ' ' || (at > 0 && at <= room && rest[at - 1] == ']')) {
      const Break next = {at, depth, rank_of(rest + at)};
      if (depth < first_depth) return next;
      if (is_better(&next, &best)) best = next;
    }
    if (strchr("([{", rest[at])) depth++;
    if (strchr(")]}", rest[at])) depth--;
  }
  return best;
}

static void add_lines(Text *text, const char *rest) {
  for (size_t depth = 0; *rest;) {
    const size_t indent = 2 + 2 * (depth < DEEPEST_INDENT ? depth : DEEPEST_INDENT);
    const Break end = choose_break(rest, depth, WIDTH - indent);
    text_format(text, "%*s%.*s\n", (int)indent, "", (int)end.at, rest);
    rest += end.at + (rest[end.at] == ' ');
    depth = end.depth;
  }
}

static void add_name(Text *text, const char *name) {
  Text quoted = {0};
  for (; *name; name++) {
    if (*name == '"' || *name == '\\') text_add_char(&quoted, '\\');
    text_add_char(&quoted, *name);
  }
  text_add_escaped(text, ESCAPE_LINE, text_string(&quoted));
  text_release(&quoted);
}

bool print_theorem(Text *text, const char *name, const Expr *statement) {
  Text line = {0};
  const bool fits = print_expr(&line, statement, MAX_STATEMENT_BYTES);
  if (fits) {
    text_add(text, "Theorem \"");
    add_name(text, name);
    text_add(text, "\"\nProblem\n");
    add_lines(text, text_string(&line));
    text_add(text, "End.\nEnd.\n");
  }
  text_release(&line);
  return fits;
}
