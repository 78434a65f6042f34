/* Expressions as mathematics in HTML. Brackets follow the levels of the printed form. What a
   stacked fraction or a raised exponent shows by position is also there as text of the class
   "spoken", for screen readers and for copying. */
#include "certify/report/typeset.h"

#include "support/escape.h"

#include <string.h>

/* A term of more levels is set on the line: browsers flatten markup that is nested deeply. */
enum { DEEPEST_STACKED = 40 };

#define KEYWORD(word) "<b>" word "</b>"
#define SPOKEN(text) "<span class=\"spoken\">" text "</span>"

/* Each hole is followed by the least level that its part may have without brackets. */
typedef struct {
  int level;
  const char *pattern;
} Notation;

static const Notation NOTATIONS[] = {
    [EXPR_NUMBER] = {4, ""},
    [EXPR_VARIABLE] = {4, ""},
    [EXPR_NEGATE] = {1, "−$2"},
    [EXPR_ADD] = {1, "$1 + $2"},
    [EXPR_SUBTRACT] = {1, "$1 − $2"},
    [EXPR_MULTIPLY] = {2, "$2·$3"},
    [EXPR_POWER] = {3, "$4"},
    [EXPR_INVERSE] = {3, "$4"},
    [EXPR_ROOT] = {3, "$4"},
    [EXPR_ABS] = {4, "|$0|"},
    [EXPR_MIN] = {4, "min($0, $0)"},
    [EXPR_MAX] = {4, "max($0, $0)"},
    [EXPR_TRUE] = {5, KEYWORD("true")},
    [EXPR_FALSE] = {5, KEYWORD("false")},
    [EXPR_EQUAL] = {4, "$0 = $0"},
    [EXPR_NOT_EQUAL] = {4, "$0 ≠ $0"},
    [EXPR_LESS] = {4, "$0 &lt; $0"},
    [EXPR_LESS_EQUAL] = {4, "$0 ≤ $0"},
    [EXPR_GREATER] = {4, "$0 &gt; $0"},
    [EXPR_GREATER_EQUAL] = {4, "$0 ≥ $0"},
    [EXPR_NOT] = {5, "¬$5"},
    [EXPR_AND] = {3, "$4 " KEYWORD("and") " $3"},
    [EXPR_OR] = {2, "$4 " KEYWORD("or") " $4"},
    [EXPR_IMPLIES] = {1, "$2 " KEYWORD("→") " $2"},
    [EXPR_EQUIVALENT] = {1, "$2 " KEYWORD("↔") " $2"},
    [EXPR_FORALL] = {5, "∀$0 $5"},
    [EXPR_EXISTS] = {5, "∃$0 $5"},
    [EXPR_BOX] = {5, KEYWORD("[") "$0" KEYWORD("]") "$5"},
    [EXPR_DIAMOND] = {5, KEYWORD("⟨") "$0" KEYWORD("⟩") "$5"},
    [EXPR_ASSIGN] = {3, "$0 := $0;"},
    [EXPR_ANY] = {3, "$0 := ∗;"},
    [EXPR_TEST] = {3, "?$4;"},
    [EXPR_SEQUENCE] = {2, "$3 $2"},
    [EXPR_CHOICE] = {1, "$2 " KEYWORD("∪") " $1"},
    [EXPR_REPEAT] = {3, "{$0}*"},
    [EXPR_ODE] = {3, "{$0 " KEYWORD("&amp;") " $3}"},
    [EXPR_EQUATION] = {0, "$0′ = $0"},
    [EXPR_LIST] = {0, "$0, $0"},
};

static const char FRACTION[] =
    "<span class=\"fraction\"><span>$2</span>" SPOKEN("/") "<span>$3</span></span>";
static const char RADICAL[] =
    "<span class=\"radical\"><svg viewBox=\"0 0 10 10\" preserveAspectRatio=\"none\">"
    "<path d=\"M0 6.3 2 5.5 5 10 10 0\"/></svg>" SPOKEN("√") "$4</span>";

static void add_part(Form *form, const Expr *part, int least_level, bool set_apart) {
  form->parts[form->parts[0] ? 1 : 0] = part;
  if (NOTATIONS[part->kind].level >= least_level)
    text_add(&form->markup, FORM_HOLE);
  else if (set_apart)
    text_add(&form->markup, SPOKEN("(") FORM_HOLE SPOKEN(")"));
  else
    text_add(&form->markup,
             expr_sort(part) == SORT_PROGRAM ? "{" FORM_HOLE "}" : "(" FORM_HOLE ")");
}

static Form follow(const char *pattern, const Expr *first, const Expr *second) {
  const bool set_apart = pattern == FRACTION || pattern == RADICAL;
  Form form = {0};
  for (const char *at = pattern; *at; at++) {
    const Expr *part = form.parts[0] ? second : first;
    if (*at == FORM_HOLE[0] && part)
      add_part(&form, part, *++at - '0', set_apart);
    else
      text_add_char(&form.markup, *at);
  }
  return form;
}

/* x_1 has a subscript. */
static void add_variable(Text *markup, const char *name) {
  const char *underscore = strrchr(name, '_');
  const char *digits = underscore ? underscore + 1 : "";
  if (digits[0] && !digits[strspn(digits, "0123456789")])
    text_format(markup, "<var>%.*s<sub>" SPOKEN("_") "%s</sub></var>", (int)(underscore - name),
                name, digits);
  else
    text_format(markup, "<var>%s</var>", name);
}

static void add_exponent(Text *markup, const Expr *term) {
  if (term->kind == EXPR_POWER)
    text_format(markup, "<sup>" SPOKEN("^") "%u</sup>", term->index);
  else if (term->kind == EXPR_ROOT)
    text_format(markup, "<sup>" SPOKEN("^(") "1/%u" SPOKEN(")") "</sup>", term->index);
  else if (term->kind == EXPR_INVERSE)
    text_add(markup, "<sup>" SPOKEN("^(") "−1" SPOKEN(")") "</sup>");
}

Form typeset_form(const Expr *expr) {
  const Expr *first = expr->part[0];
  const Expr *second = expr->part[1];
  const bool stacked = expr->depth <= DEEPEST_STACKED;
  if (expr->kind == EXPR_MULTIPLY && second->kind == EXPR_INVERSE)
    return follow(stacked ? FRACTION : "$2/$3", first, second->part[0]);
  if (expr->kind == EXPR_ROOT && expr->index == 2 && stacked) return follow(RADICAL, first, NULL);
  if (expr->kind == EXPR_OR && second->kind == EXPR_OR)
    return follow("$4 " KEYWORD("or") " $2", first, second);
  if (expr->kind == EXPR_ODE && second->kind == EXPR_TRUE) return follow("{$0}", first, NULL);
  if (expr->kind == EXPR_LIST && !second) return follow("$0", first, NULL);

  Form form = follow(NOTATIONS[expr->kind].pattern, first, second);
  if (expr->kind == EXPR_NUMBER) text_add(&form.markup, expr->name);
  if (expr->kind == EXPR_VARIABLE) add_variable(&form.markup, expr->name);
  add_exponent(&form.markup, expr);
  return form;
}

/* Returns false once the text is longer than `end`. */
static bool expand(Text *html, const Expr *expr, size_t end) {
  Form form = typeset_form(expr);
  const char *rest = text_string(&form.markup);
  bool fits = true;
  for (size_t i = 0; fits && i < FORM_PARTS && form.parts[i]; i++) {
    const size_t length = strcspn(rest, FORM_HOLE);
    text_add_bytes(html, rest, length);
    fits = expand(html, form.parts[i], end);
    rest += length + 1;
  }
  text_add(html, rest);
  text_release(&form.markup);
  return fits && html->length <= end;
}

void typeset(Text *html, const Expr *expr, size_t limit) {
  Text markup = {0};
  if (expand(&markup, expr, limit))
    text_format(html, "<span class=\"math\">%s</span>", text_string(&markup));
  else
    text_add(html, "<span class=\"omitted\">too long to show</span>");
  text_release(&markup);
}

void typeset_text(Text *html, const char *text) {
  Text visible = {0};
  text_add_escaped(&visible, ESCAPE_LINE, text);
  text_add_escaped(html, ESCAPE_ATTRIBUTE, text_string(&visible));
  text_release(&visible);
}
