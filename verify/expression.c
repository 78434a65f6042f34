/* Making expressions, each once, and finding their variables. */
#include "expression.h"

#include <stdio.h>

const Shape SHAPES[EQUATION] = {
    [NUMBER] = {"number", TERM, ""},
    [VARIABLE] = {"variable", TERM, ""},
    [NEGATE] = {"negate", TERM, "T"},
    [ADD] = {"add", TERM, "TT"},
    [SUBTRACT] = {"subtract", TERM, "TT"},
    [MULTIPLY] = {"multiply", TERM, "TT"},
    [POWER] = {"power", TERM, "T"},
    [INVERSE] = {"inverse", TERM, "T"},
    [ROOT] = {"root", TERM, "T"},
    [ABS] = {"abs", TERM, "T"},
    [MIN] = {"min", TERM, "TT"},
    [MAX] = {"max", TERM, "TT"},
    [VERUM] = {"true", FORMULA, ""},
    [FALSUM] = {"false", FORMULA, ""},
    [EQUAL] = {"equal", FORMULA, "TT"},
    [NOT_EQUAL] = {"not-equal", FORMULA, "TT"},
    [LESS] = {"less", FORMULA, "TT"},
    [LESS_EQUAL] = {"less-equal", FORMULA, "TT"},
    [GREATER] = {"greater", FORMULA, "TT"},
    [GREATER_EQUAL] = {"greater-equal", FORMULA, "TT"},
    [NOT] = {"not", FORMULA, "F"},
    [AND] = {"and", FORMULA, "FF"},
    [OR] = {"or", FORMULA, "FF"},
    [IMPLIES] = {"implies", FORMULA, "FF"},
    [EQUIVALENT] = {"equivalent", FORMULA, "FF"},
    [FORALL] = {"forall", FORMULA, "F"},
    [EXISTS] = {"exists", FORMULA, "F"},
    [BOX] = {"box", FORMULA, "PF"},
    [DIAMOND] = {"diamond", FORMULA, "PF"},
    [ASSIGNMENT] = {"assignment", PROGRAM, "T"},
    [ANY] = {"any", PROGRAM, ""},
    [TEST] = {"test", PROGRAM, "F"},
    [SEQUENCE] = {"sequence", PROGRAM, "PP"},
    [CHOICE] = {"choice", PROGRAM, "PP"},
    [REPEAT] = {"repeat", PROGRAM, "P"},
    [ODE] = {"ode", PROGRAM, "F"},
};

static Table leaves, branches;
static VECTOR(Expr *) variables;
static uint32_t last_id; /* the limit on memory keeps it far from wrapping */

/* The table of FV, MAY and MUST. */
static void find_variables(Expr *e, const Expr *a, const Expr *b) {
  const Set *x = names_variable(e->kind) ? set_of(e->index) : NULL;
  e->mentioned = set_union(set_union(x, a->mentioned), b->mentioned);
  switch (e->kind) {
  case ASSIGNMENT:
  case ANY:
    e->free = a->free;
    e->may = e->must = x;
    break;
  case SEQUENCE:
    e->free = set_union(a->free, set_difference(b->free, a->must));
    e->may = set_union(a->may, b->may);
    e->must = set_union(a->must, b->must);
    break;
  case CHOICE:
    e->free = set_union(a->free, b->free);
    e->may = set_union(a->may, b->may);
    e->must = set_intersection(a->must, b->must);
    break;
  case REPEAT:
    e->free = a->free;
    e->may = a->may;
    break;
  case EQUATION:
    e->free = e->mentioned;
    e->may = set_union(x, b->may);
    break;
  case ODE:
    e->free = set_union(a->free, b->free);
    e->may = e->must = a->may;
    break;
  case FORALL:
  case EXISTS: e->free = set_difference(a->free, x); break;
  case BOX:
  case DIAMOND: e->free = set_union(a->free, set_difference(b->free, a->must)); break;
  default: e->free = set_union(a->free, b->free);
  }
}

Expr *make_leaf(Kind kind, const char *spelling, size_t length) {
  Expr *e = intern(&leaves, offsetof(Expr, spelling), spelling, length);
  if (e->id) return e;
  e->kind = kind;
  e->id = ++last_id;
  e->depth = 1;
  if (kind == VARIABLE) {
    e->index = (uint32_t)variables.count;
    e->mentioned = e->free = set_of(e->index);
    PUSH(variables, e);
  }
  return e;
}

Expr *make_natural(uint32_t value) {
  char spelling[16];
  return make_leaf(NUMBER, spelling, (size_t)snprintf(spelling, sizeof spelling, "%u", value));
}

Expr *make_indexed(Kind kind, uint32_t index, Expr *a, Expr *b) {
  static Expr absent;
  Expr *first = a ? a : &absent, *second = b ? b : &absent;
  const uint32_t key[] = {kind, index, first->id, second->id};
  Expr *e = intern(&branches, offsetof(Expr, spelling), key, sizeof key);
  if (e->id) return e;
  e->kind = kind;
  e->index = index;
  e->a = a;
  e->b = b;
  e->id = ++last_id;
  e->depth = 1 + (first->depth > second->depth ? first->depth : second->depth);
  LIMIT(e->depth, MAX_DEPTH, "on the depth of an expression");
  first->uses++;
  second->uses++;
  find_variables(e, first, second);
  return e;
}

Expr *make(Kind kind, Expr *a, Expr *b) {
  return make_indexed(kind, 0, a, b);
}

Expr *variable_at(uint32_t index) {
  return variables.items[index];
}

bool names_variable(Kind kind) {
  return kind == FORALL || kind == EXISTS || kind == ASSIGNMENT || kind == ANY || kind == EQUATION;
}

bool is_opaque(const Expr *e) {
  return e->kind >= INVERSE && e->kind <= MAX;
}

bool is_comparison(const Expr *e) {
  return e->kind >= EQUAL && e->kind <= GREATER_EQUAL;
}

bool mentions(const Expr *e, const Expr *variable) {
  return set_has(e->mentioned, variable->index);
}

void expressions_release(void) {
  table_release(&leaves);
  table_release(&branches);
  RELEASE(variables);
  last_id = 0;
}
