/* The names of the certificate's elements. Those of steps are rule_name(). */
#ifndef CERTIFY_VOCABULARY_H
#define CERTIFY_VOCABULARY_H

#include "logic/witness.h"

/* The kinds up to this one are the rows of the table. */
#define LAST_ROW_KIND EXPR_ODE

const char *row_element(ExprKind kind);
const char *line_element(LineKind kind);

#endif
