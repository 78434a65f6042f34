/* Printing expressions, statements and names. */
#include "verifier.h"

#include <libxml/xmlstring.h>

/* A row of the table in section 8, for one expression. The pattern is like those of SHAPES, and N
   is a second number. */
typedef struct {
  int level;
  const char *pattern;
  const Expr *a, *b;
  uint32_t k, n;
} Form;

static Text line;

static bool coprime(uint32_t k, uint32_t n) {
  return n == 0 ? k == 1 : coprime(n, k % n);
}

static bool is_root_for(const Expr *e, uint32_t k) {
  return e->kind == ROOT && coprime(k, e->index);
}

/* The rows that fit only some expressions of their kind come before that of SHAPES. */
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
  return (Form){SHAPES[e->kind].level, SHAPES[e->kind].pattern, a, b, k, 0};
}

static void print_at(const Expr *e, int level) {
  if (line.count > MAX_STATEMENT_BYTES) return;
  const Form form = form_of(e);
  const char *brackets = form.level >= level ? NULL : SHAPES[e->kind].sort == PROGRAM ? "{}" : "()";
  if (brackets) text_add(&line, &brackets[0], 1);
  for (const char *c = form.pattern; *c; c++) {
    if (*c == 'A' || *c == 'B') {
      print_at(*c == 'A' ? form.a : form.b, c[2] - '0');
      c += 2;
    } else if (*c == 'S' || *c == 'X') {
      const char *spelling = *c == 'S' ? e->spelling : variable_at(e->index)->spelling;
      text_add(&line, spelling, strlen(spelling));
    } else if (*c == 'K' || *c == 'N') {
      text_format(&line, "%u", *c == 'K' ? form.k : form.n);
    } else {
      text_add(&line, c, 1);
    }
  }
  if (brackets) text_add(&line, &brackets[1], 1);
}

const Text *printed(const Expr *e) {
  line.count = 0;
  print_at(e, 0);
  return &line;
}

/* Lines */

enum { COLUMNS = 100, SHORTEST_LINE = 4, DEEPEST_INDENT = 10, RANKS = 6 };

static int depth_change(char c) {
  return (c == '(' || c == '[' || c == '{') - (c == ')' || c == ']' || c == '}');
}

/* A statement neither starts nor ends with a space, and `*` never comes first. */
static int rank(const char *space) {
  const char *next = space + 1;
  if (!strncmp(next, "->", 2) || !strncmp(next, "<->", 3) || !strncmp(next, "++", 2)) return 0;
  if (strchr(";}]", space[-1]) || (space[-1] == '*' && space[-2] == '}')) return 1;
  return *next == '|' ? 2 : *next == '&' ? 3 : space[-1] == ',' ? 4 : 5;
}

/* The length of the line that starts at that depth, with room for so many characters. */
static size_t line_length(const char *rest, int first_depth, size_t room) {
  size_t best = 0;
  int least = INT32_MAX, depth = first_depth;
  for (size_t i = 0; i <= room; depth += depth_change(rest[i++])) {
    if (!rest[i]) return i;
    if (rest[i] != ' ' && (i == 0 || rest[i - 1] != ']')) continue;
    if (depth < first_depth) return i;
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
    if (depth < 0) depth = 0; /* a claim may be any text */
    const int indent = 2 + 2 * (depth < DEEPEST_INDENT ? depth : DEEPEST_INDENT);
    const size_t length = line_length(rest, depth, (size_t)(COLUMNS - indent));
    fprintf(out, "%*s%.*s\n", indent, "", (int)length, rest);
    for (size_t i = 0; i < length; i++) depth += depth_change(*rest++);
  }
}

/* Names */

/* Takes one character off the bytes; or one byte, and gives -1, if they do not start with one. */
static int next_character(const char **bytes) {
  static const int LEAST[] = {0, 0, 0x80, 0x800, 0x10000};
  int length = 4; /* it stops at the zero byte, which continues no character */
  const int c = xmlGetUTF8Char((const xmlChar *)*bytes, &length);
  const bool sound =
      (**bytes & 0xc0) != 0x80 && c >= LEAST[length] && c <= 0x10ffff && (c < 0xd800 || c > 0xdfff);
  *bytes += sound ? length : 1;
  return sound ? c : -1;
}

static bool is_unprintable(int c) {
  static const int RANGES[][2] = {{0x0000, 0x001f}, {0x007f, 0x009f}, {0x00ad, 0x00ad},
                                  {0x061c, 0x061c}, {0x200b, 0x200f}, {0x2028, 0x202e},
                                  {0x2060, 0x206f}, {0xfeff, 0xfeff}, {0xe0000, 0xe007f}};
  for (size_t i = 0; i < COUNT(RANGES); i++)
    if (c >= RANGES[i][0] && c <= RANGES[i][1]) return true;
  return false;
}

const char *escaped(const char *bytes, Escaping escaping) {
  static Text text;
  text.count = 0;
  text_add(&text, "", 0);
  while (*bytes) {
    const char *start = bytes;
    const int c = next_character(&bytes);
    if (c < 0)
      text_format(&text, "\xef\xbf\xbd"); /* U+FFFD */
    else if (escaping != AS_IS && (c == '"' || c == '\\'))
      text_format(&text, "\\%c", c);
    else if (!is_unprintable(c) && !(escaping == IN_COMMENT && c == '*'))
      text_add(&text, start, (size_t)(bytes - start));
    else if (escaping != IN_JSON)
      text_format(&text, "\\u{%x}", c);
    else if (c <= 0xffff)
      text_format(&text, "\\u%04x", c);
    else
      text_format(&text, "\\u%04x\\u%04x", 0xd7c0 + (c >> 10), 0xdc00 + (c & 0x3ff));
  }
  return text.items;
}
