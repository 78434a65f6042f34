/* Printing an expression on one line, with the fewest brackets that the printed form allows. */
#include "syntax/print.h"

#include <flint/ulong_extras.h>

enum { LEVEL_POWER = 3, LEVEL_TOP = 5 };

typedef struct {
  Text *text;
  size_t end; /* the length at which to give up */
} Printer;

/* In `layout`, "%pl" is part p in brackets if its level is below l; "$" is the name. */
typedef struct {
  unsigned level;
  const char *layout;
} Form;

static const Form FORMS[] = {
    [EXPR_NUMBER] = {4, "$"},
    [EXPR_VARIABLE] = {4, "$"},
    [EXPR_NEGATE] = {1, "-%02"},
    [EXPR_ADD] = {1, "%01 + %12"},
    [EXPR_SUBTRACT] = {1, "%01 - %12"},
    [EXPR_MULTIPLY] = {2, "%02*%13"},
    [EXPR_POWER] = {LEVEL_POWER, NULL},
    [EXPR_INVERSE] = {LEVEL_POWER, NULL},
    [EXPR_ROOT] = {LEVEL_POWER, NULL},
    [EXPR_ABS] = {4, "abs(%00)"},
    [EXPR_MIN] = {4, "min(%00, %10)"},
    [EXPR_MAX] = {4, "max(%00, %10)"},
    [EXPR_TRUE] = {5, "true"},
    [EXPR_FALSE] = {5, "false"},
    [EXPR_EQUAL] = {4, "%00 = %10"},
    [EXPR_NOT_EQUAL] = {4, "%00 != %10"},
    [EXPR_LESS] = {4, "%00 < %10"},
    [EXPR_LESS_EQUAL] = {4, "%00 <= %10"},
    [EXPR_GREATER] = {4, "%00 > %10"},
    [EXPR_GREATER_EQUAL] = {4, "%00 >= %10"},
    [EXPR_NOT] = {5, "!%05"},
    [EXPR_AND] = {3, "%04 & %13"},
    [EXPR_OR] = {2, "%04 | %14"},
    [EXPR_IMPLIES] = {1, "%02 -> %12"},
    [EXPR_EQUIVALENT] = {1, "%02 <-> %12"},
    [EXPR_FORALL] = {5, "\\forall %00 %15"},
    [EXPR_EXISTS] = {5, "\\exists %00 %15"},
    [EXPR_BOX] = {5, "[%00]%15"},
    [EXPR_DIAMOND] = {5, "<%00>%15"},
    [EXPR_ASSIGN] = {3, "%00 := %10;"},
    [EXPR_ANY] = {3, "%00 := *;"},
    [EXPR_TEST] = {3, "?%04;"},
    [EXPR_SEQUENCE] = {2, "%03 %12"},
    [EXPR_CHOICE] = {1, "%02 ++ %11"},
    [EXPR_REPEAT] = {3, "{%00}*"},
    [EXPR_ODE] = {3, "{%00 & %13}"},
    [EXPR_EQUATION] = {LEVEL_TOP, "%00' = %10"},
    [EXPR_LIST] = {LEVEL_TOP, "%00, %10"},
    [EXPR_NOMINAL] = {LEVEL_TOP, "$(%00)"},
    [EXPR_RATE] = {LEVEL_TOP, "%00'"},
    [EXPR_WILDCARD] = {LEVEL_TOP, "_"},
    [EXPR_PATTERN_NAME] = {LEVEL_TOP, "$"},
    [EXPR_ANY_POWER] = {LEVEL_POWER, "%04^%14"},
    [EXPR_MENTIONS] = {LEVEL_TOP, "mentions(%00)"},
    [EXPR_OMITS] = {LEVEL_TOP, "omits(%00)"},
    [EXPR_UNION] = {LEVEL_TOP, "union(%00, %10)"},
    [EXPR_INTER] = {LEVEL_TOP, "inter(%00, %10)"},
    [EXPR_EXCEPT] = {LEVEL_TOP, "not(%00)"},
};

static void print_at(Printer *printer, const Expr *expr, unsigned level);

/* Powers, inverses and roots, as far as one exponent can say them all. */
static void print_power(Printer *printer, const Expr *expr) {
  const bool is_power = expr->kind == EXPR_POWER;
  const uint32_t numerator = is_power ? expr->index : 1;
  const bool merges = !is_power || numerator >= 2;
  const Expr *base = is_power ? expr->part[0] : expr;
  const bool negative = merges && base->kind == EXPR_INVERSE;
  if (negative) base = base->part[0];
  const bool fractional = merges && base->kind == EXPR_ROOT && n_gcd(numerator, base->index) == 1;
  print_at(printer, fractional ? base->part[0] : base, LEVEL_POWER + 1);
  if (fractional)
    text_format(printer->text, "^(%s%u/%u)", negative ? "-" : "", numerator, base->index);
  else
    text_format(printer->text, negative ? "^(-%u)" : "^%u", numerator);
}

static void print_layout(Printer *printer, const Expr *expr) {
  const Expr *parts[] = {expr->part[0], expr->part[1]};
  const char *layout = FORMS[expr->kind].layout;
  if (expr->kind == EXPR_MULTIPLY && parts[1]->kind == EXPR_INVERSE) {
    layout = "%02/%13";
    parts[1] = parts[1]->part[0];
  }
  if (expr->kind == EXPR_OR && parts[1]->kind == EXPR_OR) layout = "%04 | %12";
  if (expr->kind == EXPR_ODE && parts[1]->kind == EXPR_TRUE) layout = "{%00}";
  if (expr->kind == EXPR_LIST && !parts[1]) layout = "%00";
  for (; *layout; layout++) {
    if (*layout == '%') {
      print_at(printer, parts[layout[1] - '0'], (unsigned)(layout[2] - '0'));
      layout += 2;
    } else if (*layout == '$') {
      text_add(printer->text, expr->name);
    } else {
      text_add_char(printer->text, *layout);
    }
  }
}

static void print_at(Printer *printer, const Expr *expr, unsigned level) {
  if (!expr || printer->text->length > printer->end) return;
  const bool bracketed = FORMS[expr->kind].level < level;
  const char *brackets = expr_sort(expr) == SORT_PROGRAM ? "{}" : "()";
  if (bracketed) text_add_char(printer->text, brackets[0]);
  if (FORMS[expr->kind].layout)
    print_layout(printer, expr);
  else
    print_power(printer, expr);
  if (bracketed) text_add_char(printer->text, brackets[1]);
}

bool print_expr(Text *text, const Expr *expr, size_t limit) {
  Printer printer = {text, limit > SIZE_MAX - text->length ? SIZE_MAX : text->length + limit};
  print_at(&printer, expr, 0);
  if (text->length <= printer.end) return true;
  text->length = printer.end;
  text_add(text, "...");
  return false;
}

const char *show_expr(Pool *pool, const Expr *expr) {
  enum { MESSAGE_LIMIT = 4000 };
  Text text = {0};
  print_expr(&text, expr, MESSAGE_LIMIT);
  return text_finish(&text, pool_arena(pool));
}
