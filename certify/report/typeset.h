/* Expressions as mathematics in HTML. */
#ifndef CERTIFY_REPORT_TYPESET_H
#define CERTIFY_REPORT_TYPESET_H

#include "logic/expr.h"
#include "support/text.h"

enum { FORM_PARTS = 2 };
#define FORM_HOLE "$"

/* The markup of an expression's head, with a hole for each of `parts` in turn and with the
   brackets that they need. The page's script fills the holes in the same way as typeset. */
typedef struct {
  Text markup;
  const Expr *parts[FORM_PARTS];
} Form;

/* The caller releases the markup. */
Form typeset_form(const Expr *expr);

/* Adds the whole expression or, if its markup is longer than `limit`, only words that say so. */
void typeset(Text *html, const Expr *expr, size_t limit);

/* Adds a user's text, with its invisible and bidirectional characters spelled out. */
void typeset_text(Text *html, const char *text);

#endif
