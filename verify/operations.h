/* Swapping, substitution, derivatives and guards (section 4). */
#ifndef VERIFY_OPERATIONS_H
#define VERIFY_OPERATIONS_H

#include "expression.h"

Expr *swap(Expr *e, Expr *x, Expr *y);

/* e[θ/x]. Rejects unless it is admissible. */
Expr *substitute(Expr *e, Expr *theta, Expr *x);

/* The term with the variable of each equation replaced by its right side, all at once. */
Expr *replace_all(Expr *term, const Expr *equations);

/* Of a term or a formula. Rejects a formula that has none. */
Expr *derivative(Expr *e, const Expr *equations);

typedef enum { DIFFERENTIABLE, CONTINUOUS } Smoothness;

/* ρ guarded for `first` and then `second`, which may be NULL. */
Expr *guard(Expr *rho, Smoothness column, const Set *changing, Expr *first, Expr *second);

/* Whether an opaque term within `term` mentions one of the variables. */
bool opaque_mentions(Expr *term, const Set *variables);

void operations_release(void);

#endif
