/* Printing expressions, in the printed form of schema/certificate.md. */
#ifndef SYNTAX_PRINT_H
#define SYNTAX_PRINT_H

#include "logic/sequent.h"
#include "support/text.h"

enum { MAX_STATEMENT_BYTES = 4000000 };

/* On one line, without hints; patterns and nominals too. Stops with "..." and returns false once
   it has added more than `limit` bytes, as a shared expression can be too large to print. */
bool print_expr(Text *text, const Expr *expr, size_t limit);
/* The same for a message, with a limit to suit. The string lives in the pool's arena. */
const char *show_expr(Pool *pool, const Expr *expr);

/* A theorem as the verifier prints it. Returns false if it is beyond the limit for that. */
bool print_theorem(Text *text, const char *name, const Expr *statement);

#endif
