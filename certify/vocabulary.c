/* The names of the certificate's elements. */
#include "certify/vocabulary.h"

const char *row_element(ExprKind kind) {
  static const char *const NAMES[] = {
      [EXPR_NUMBER] = "number",
      [EXPR_VARIABLE] = "variable",
      [EXPR_NEGATE] = "negate",
      [EXPR_ADD] = "add",
      [EXPR_SUBTRACT] = "subtract",
      [EXPR_MULTIPLY] = "multiply",
      [EXPR_POWER] = "power",
      [EXPR_INVERSE] = "inverse",
      [EXPR_ROOT] = "root",
      [EXPR_ABS] = "abs",
      [EXPR_MIN] = "min",
      [EXPR_MAX] = "max",
      [EXPR_TRUE] = "true",
      [EXPR_FALSE] = "false",
      [EXPR_EQUAL] = "equal",
      [EXPR_NOT_EQUAL] = "not-equal",
      [EXPR_LESS] = "less",
      [EXPR_LESS_EQUAL] = "less-equal",
      [EXPR_GREATER] = "greater",
      [EXPR_GREATER_EQUAL] = "greater-equal",
      [EXPR_NOT] = "not",
      [EXPR_AND] = "and",
      [EXPR_OR] = "or",
      [EXPR_IMPLIES] = "implies",
      [EXPR_EQUIVALENT] = "equivalent",
      [EXPR_FORALL] = "forall",
      [EXPR_EXISTS] = "exists",
      [EXPR_BOX] = "box",
      [EXPR_DIAMOND] = "diamond",
      [EXPR_ASSIGN] = "assignment",
      [EXPR_ANY] = "any",
      [EXPR_TEST] = "test",
      [EXPR_SEQUENCE] = "sequence",
      [EXPR_CHOICE] = "choice",
      [EXPR_REPEAT] = "repeat",
      [EXPR_ODE] = "ode",
  };
  return NAMES[kind];
}

const char *line_element(LineKind kind) {
  static const char *const NAMES[] = {[LINE_FACT] = "fact",
                                      [LINE_SQUARE] = "square",
                                      [LINE_PRODUCT] = "product",
                                      [LINE_SUM] = "sum",
                                      [LINE_MULTIPLE] = "multiple"};
  return NAMES[kind];
}
