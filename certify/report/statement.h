/* A theorem in words: its assumptions, its model and its guarantee. */
#ifndef CERTIFY_REPORT_STATEMENT_H
#define CERTIFY_REPORT_STATEMENT_H

#include "logic/expr.h"
#include "support/text.h"

/* All of the statement is laid out, so it must be one that is short enough to print. */
void lay_out_statement(Text *html, Pool *pool, const Expr *statement);

#endif
