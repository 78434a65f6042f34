/* Printing expressions, statements and names. */
#include "print.h"

#include <string.h>

/* A row of the table in section 8. In the pattern, `A:n` and `B:n` are `a` and `b` at level n,
   X is the variable that the node names, and K and N are the numbers. */
typedef struct {
  int level;
  const char *pattern;
  const Expr *a, *b;
  uint32_t k, n;
} Form;

static const struct {
  int level;
  const char *pattern;
} PLAIN[] = {
    [NUMBER] = {4, "S"},
    [VARIABLE] = {4, "S"},
    [ABS] = {4, "abs(A:0)"},
    [MIN] = {4, "min(A:0, B:0)"},
    [MAX] = {4, "max(A:0, B:0)"},
    [POWER] = {3, "A:4^K"},
    [ROOT] = {3, "A:4^(1/K)"},
    [INVERSE] = {3, "A:4^(-1)"},
    [MULTIPLY] = {2, "A:2*B:3"},
    [NEGATE] = {1, "-A:2"},
    [ADD] = {1, "A:1 + B:2"},
    [SUBTRACT] = {1, "A:1 - B:2"},
    [VERUM] = {5, "true"},
    [FALSUM] = {5, "false"},
    [NOT] = {5, "!A:5"},
    [FORALL] = {5, "\\forall X A:5"},
    [EXISTS] = {5, "\\exists X A:5"},
    [BOX] = {5, "[A:0]B:5"},
    [DIAMOND] = {5, "<A:0>B:5"},
    [EQUAL] = {4, "A:0 = B:0"},
    [NOT_EQUAL] = {4, "A:0 != B:0"},
    [LESS] = {4, "A:0 < B:0"},
    [LESS_EQUAL] = {4, "A:0 <= B:0"},
    [GREATER] = {4, "A:0 > B:0"},
    [GREATER_EQUAL] = {4, "A:0 >= B:0"},
    [AND] = {3, "A:4 & B:3"},
    [OR] = {2, "A:4 | B:4"},
    [IMPLIES] = {1, "A:2 -> B:2"},
    [EQUIVALENT] = {1, "A:2 <-> B:2"},
    [ASSIGNMENT] = {3, "X := A:0;"},
    [ANY] = {3, "X := *;"},
    [TEST] = {3, "?A:4;"},
    [REPEAT] = {3, "{A:0}*"},
    [ODE] = {3, "{A:0 & B:3}"},
    [EQUATION] = {0, "X' = A:0"},
    [SEQUENCE] = {2, "A:3 B:2"},
    [CHOICE] = {1, "A:2 ++ B:1"},
};

static bool coprime(uint32_t k, uint32_t n) {
  return n == 0 ? k == 1 : coprime(n, k % n);
}

static bool is_root_for(const Expr *e, uint32_t k) {
  return e->kind == ROOT && coprime(k, e->index);
}

/* The rows that fit only some expressions of their kind come before the plain one. */
static Form form_of(const Expr *e) {
  const Expr *a = e->a, *b = e->b;
  const uint32_t k = e->index;
  if (e->kind == POWER && k >= 2) {
    if (a->kind == INVERSE && is_root_for(a->a, k))
      return (Form){3, "A:4^(-K/N)", a->a->a, NULL, k, a->a->index};
    if (is_root_for(a, k)) return (Form){3, "A:4^(K/N)", a->a, NULL, k, a->index};
    if (a->kind == INVERSE) return (Form){3, "A:4^(-K)", a->a, NULL, k, 0};
  }
  if (e->kind == INVERSE && a->kind == ROOT)
    return (Form){3, "A:4^(-1/N)", a->a, NULL, 0, a->index};
  if (e->kind == MULTIPLY && b->kind == INVERSE) return (Form){2, "A:2/B:3", a, b->a, 0, 0};
  if (e->kind == OR && b->kind == OR) return (Form){2, "A:4 | B:2", a, b, 0, 0};
  if (e->kind == ODE && b->kind == VERUM) return (Form){3, "{A:0}", a, NULL, 0, 0};
  if (e->kind == EQUATION && b) return (Form){0, "X' = A:0, B:0", a, b, 0, 0};
  return (Form){PLAIN[e->kind].level, PLAIN[e->kind].pattern, a, b, k, 0};
}

static void print_at(Text *text, const Expr *e, int level) {
  if (text->count > MAX_STATEMENT_BYTES) return;
  const Form form = form_of(e);
  const char *brackets = form.level >= level ? NULL : SHAPES[e->kind].sort == PROGRAM ? "{}" : "()";
  if (brackets) text_add(text, &brackets[0], 1);
  for (const char *c = form.pattern; *c; c++) {
    if (*c == 'A' || *c == 'B') {
      print_at(text, *c == 'A' ? form.a : form.b, c[2] - '0');
      c += 2;
    } else if (*c == 'S' || *c == 'X') {
      const char *spelling = *c == 'S' ? e->spelling : variable_at(e->index)->spelling;
      text_add(text, spelling, strlen(spelling));
    } else if (*c == 'K' || *c == 'N') {
      text_format(text, "%u", *c == 'K' ? form.k : form.n);
    } else {
      text_add(text, c, 1);
    }
  }
  if (brackets) text_add(text, &brackets[1], 1);
}

void print_expression(Text *text, const Expr *e) {
  print_at(text, e, 0);
}

/* Lines */

enum { COLUMNS = 100, SHORTEST_LINE = 30, DEEPEST_INDENT = 10, RANKS = 6 };

static int depth_change(char c) {
  return (c == '(' || c == '[' || c == '{') - (c == ')' || c == ']' || c == '}');
}

/* A statement neither starts nor ends with a space, and `*` never comes first. */
static int rank(const char *space) {
  const char *next = space + 1;
  if (!strncmp(next, "->", 2) || !strncmp(next, "<->", 3) || !strncmp(next, "++", 2)) return 0;
  if (space[-1] == ';' || space[-1] == '}' || (space[-1] == '*' && space[-2] == '}')) return 1;
  return *next == '|' ? 2 : *next == '&' ? 3 : space[-1] == ',' ? 4 : 5;
}

/* The length of the line that starts at that depth, with room for so many characters. */
static size_t line_length(const char *rest, int depth, size_t room) {
  size_t best = 0;
  int least = INT32_MAX;
  for (size_t i = 0; i <= room; depth += depth_change(rest[i++])) {
    if (!rest[i]) return i;
    if (rest[i] != ' ') continue;
    const int cost = i < SHORTEST_LINE ? INT32_MAX : depth * RANKS + rank(rest + i);
    if (cost > least) continue;
    least = cost;
    best = i;
  }
  return best ? best : strcspn(rest, " ");
}

void print_lines(FILE *out, const char *statement) {
  int depth = 0;
  for (const char *rest = statement; *rest; rest += *rest == ' ') {
    const int indent = 2 + 2 * (depth < DEEPEST_INDENT ? depth : DEEPEST_INDENT);
    const size_t length = line_length(rest, depth, (size_t)(COLUMNS - indent));
    fprintf(out, "%*s%.*s\n", indent, "", (int)length, rest);
    for (size_t i = 0; i < length; i++) depth += depth_change(*rest++);
  }
}

/* Names */

enum { REPLACEMENT = 0xfffd };

/* Takes one character off the bytes; or one byte, if they do not start with a character. */
static uint32_t next_character(const unsigned char **bytes) {
  static const uint32_t LEAST[] = {0, 0x80, 0x800, 0x10000};
  const unsigned char lead = *(*bytes)++, *rest = *bytes;
  if (lead < 0x80) return lead;
  if (lead < 0xc0 || lead >= 0xf8) return REPLACEMENT;
  const int more = lead < 0xe0 ? 1 : lead < 0xf0 ? 2 : 3;
  uint32_t c = lead & (0x3fu >> more);
  for (int i = 0; i < more; i++) {
    if ((rest[i] & 0xc0) != 0x80) return REPLACEMENT;
    c = c << 6 | (rest[i] & 0x3fu);
  }
  if (c < LEAST[more] || c > 0x10ffff || (c >= 0xd800 && c <= 0xdfff)) return REPLACEMENT;
  *bytes += more;
  return c;
}

static bool is_unprintable(uint32_t c) {
  static const uint32_t RANGES[][2] = {{0x0000, 0x001f}, {0x007f, 0x009f}, {0x00ad, 0x00ad},
                                       {0x061c, 0x061c}, {0x200b, 0x200f}, {0x2028, 0x202e},
                                       {0x2060, 0x206f}, {0xfeff, 0xfeff}, {0xe0000, 0xe007f}};
  for (size_t i = 0; i < COUNT(RANGES); i++)
    if (c >= RANGES[i][0] && c <= RANGES[i][1]) return true;
  return false;
}

void print_escaped(Text *text, const char *bytes, Escaping escaping) {
  text_add(text, "", 0);
  for (const unsigned char *rest = (const unsigned char *)bytes; *rest;) {
    const char *start = (const char *)rest;
    const uint32_t c = next_character(&rest);
    const bool closes_comment = escaping == IN_COMMENT && c == '*';
    if (escaping != AS_IS && (c == '"' || c == '\\'))
      text_format(text, "\\%c", (char)c);
    else if (c == REPLACEMENT)
      text_format(text, "\xef\xbf\xbd");
    else if (!is_unprintable(c) && !closes_comment)
      text_add(text, start, (size_t)((const char *)rest - start));
    else if (escaping != IN_JSON)
      text_format(text, "\\u{%x}", c);
    else if (c <= 0xffff)
      text_format(text, "\\u%04x", c);
    else
      text_format(text, "\\u%04x\\u%04x", 0xd7c0 + (c >> 10), 0xdc00 + (c & 0x3ff));
  }
}
