/* A theorem's table of expressions, with a row for just those that are asked for. */
#ifndef CERTIFY_TABLE_H
#define CERTIFY_TABLE_H

#include "logic/expr.h"
#include "support/map.h"
#include "support/text.h"

/* Empty when zeroed. */
typedef struct {
  Text rows;
  size_t count;
  Map row_of; /* by the id of a bare expression */
} Table;

/* The expression's row, which is added after those of its parts if it is new. */
size_t table_row(Table *table, const Expr *expr);
void table_release(Table *table);

#endif
