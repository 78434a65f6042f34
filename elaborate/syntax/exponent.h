/* Powers with a rational exponent. */
#ifndef SYNTAX_EXPONENT_H
#define SYNTAX_EXPONENT_H

#include "logic/expr.h"

/* What `base^exponent` is read as, or NULL unless the exponent works out to a rational number
   within the limit. */
const Expr *raise_to(Pool *pool, const Expr *base, const Expr *exponent);

#endif
