/* A theorem's table of expressions. */
#include "certify/table.h"

#include "certify/vocabulary.h"

/* Adds the attributes other than `id` and `of`. Returns the first part that `of` lists. */
static size_t add_attributes(Table *table, Text *attributes, const Expr *expr) {
  switch (expr->kind) {
  case EXPR_NUMBER: text_format(attributes, " value=\"%s\"", expr->name); return 0;
  case EXPR_VARIABLE: text_format(attributes, " name=\"%s\"", expr->name); return 0;
  case EXPR_POWER: text_format(attributes, " exponent=\"%u\"", expr->index); return 0;
  case EXPR_ROOT: text_format(attributes, " degree=\"%u\"", expr->index); return 0;
  case EXPR_FORALL:
  case EXPR_EXISTS:
  case EXPR_ASSIGN:
  case EXPR_ANY: text_format(attributes, " variable=\"%s\"", expr->part[0]->name); return 1;
  case EXPR_ODE:
    text_add(attributes, " variables=\"");
    FOR_EACH (cell, expr->part[0])
      text_format(attributes, "%s%s", cell->part[0]->part[0]->name, cell->part[1] ? " " : "\"");
    text_add(attributes, " rates=\"");
    FOR_EACH (cell, expr->part[0])
      text_format(attributes, "%zu%s", table_row(table, cell->part[0]->part[1]),
                  cell->part[1] ? " " : "\"");
    return 1;
  default: return 0;
  }
}

size_t table_row(Table *table, const Expr *expr) {
  expr = expr->bare;
  const size_t known = map_get_number(&table->row_of, expr->id);
  if (known) return known;
  Text attributes = {0};
  const size_t first = add_attributes(table, &attributes, expr);
  for (size_t i = first; expr->part[i]; i++)
    text_format(&attributes, "%s%zu%s", i == first ? " of=\"" : " ",
                table_row(table, expr->part[i]), expr->part[i + 1] ? "" : "\"");
  map_put_number(&table->row_of, expr->id, ++table->count);
  text_format(&table->rows, "  <%s id=\"%zu\"%s/>\n", row_element(expr->kind), table->count,
              text_string(&attributes));
  text_release(&attributes);
  return table->count;
}

void table_release(Table *table) {
  text_release(&table->rows);
  map_release(&table->row_of);
}
