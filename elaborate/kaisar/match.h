/* Matching patterns, as expand_pattern gives them, against expressions of the sequent. */
#ifndef KAISAR_MATCH_H
#define KAISAR_MATCH_H

#include "kaisar/scope.h"

typedef enum {
  MATCH_AS_WRITTEN, /* but for grouping, and the names of bound variables */
  /* Also as the implicit steps would leave the expression, with assigned variables read as the
     terms that they were given, and with an ODE's equations in any order. */
  MATCH_AS_MEANT,
  MATCH_AS_POLYNOMIALS, /* and also with terms multiplied out */
} Leniency;

/* If it matches, binds the pattern's new names in the scope. */
bool match_with(Scope *scope, const Expr *pattern, const Expr *subject, Leniency leniency);
/* As written if possible, and else as meant. */
bool match_pattern(Scope *scope, const Expr *pattern, const Expr *subject);
/* A line that says where the two part, or NULL if they have nothing in common. */
const char *match_explain(const Scope *scope, const Expr *pattern, const Expr *subject);

/* Binds a pattern name to a frozen expression. Variables left in it are read where it is used. */
void match_bind(Scope *scope, const Expr *name, const Expr *value);

#endif
