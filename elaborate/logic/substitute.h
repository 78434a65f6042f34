/* Swapping, admissible substitution, and plain replacement. All work on the shared form. */
#ifndef LOGIC_SUBSTITUTE_H
#define LOGIC_SUBSTITUTE_H

#include "logic/expr.h"

/* Exchanges two variables wherever they are mentioned. */
const Expr *expr_swap(Pool *pool, const Expr *expr, const Expr *x, const Expr *y);

/* `expr` with `term` for each free `variable`, or NULL if that is not admissible. */
const Expr *expr_substitute(Pool *pool, const Expr *expr, const Expr *variable, const Expr *term);

/* Puts to[i] for every occurrence of from[i], all at once and outermost first. It pays no heed to
   binders: it is meant for terms and for formulas without quantifiers and programs. */
const Expr *expr_replace(Pool *pool, const Expr *expr, const Expr *const *from,
                         const Expr *const *to, size_t count);

#endif
