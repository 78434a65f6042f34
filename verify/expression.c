/* Making expressions, each once, and finding their variables. */
#include "logic.h"

/* In a pattern, `A:n` and `B:n` are the parts at level n, S is the spelling, X is the variable that
   the node names, and K is its exponent or degree. */
const struct Shape SHAPES[] = {
    [NUMBER] = {"number", "", TERM, 4, "S"},
    [VARIABLE] = {"variable", "", TERM, 4, "S"},
    [NEGATE] = {"negate", "T", TERM, 1, "-A:2"},
    [ADD] = {"add", "TT", TERM, 1, "A:1 + B:2"},
    [SUBTRACT] = {"subtract", "TT", TERM, 1, "A:1 - B:2"},
    [MULTIPLY] = {"multiply", "TT", TERM, 2, "A:2*B:3"},
    [POWER] = {"power", "T", TERM, 3, "A:4^K"},
    [INVERSE] = {"inverse", "T", TERM, 3, "A:4^(-1)"},
    [ROOT] = {"root", "T", TERM, 3, "A:4^(1/K)"},
    [ABS] = {"abs", "T", TERM, 4, "abs(A:0)"},
    [MIN] = {"min", "TT", TERM, 4, "min(A:0, B:0)"},
    [MAX] = {"max", "TT", TERM, 4, "max(A:0, B:0)"},
    [VERUM] = {"true", "", FORMULA, 5, "true"},
    [FALSUM] = {"false", "", FORMULA, 5, "false"},
    [EQUAL] = {"equal", "TT", FORMULA, 4, "A:0 = B:0"},
    [NOT_EQUAL] = {"not-equal", "TT", FORMULA, 4, "A:0 != B:0"},
    [LESS] = {"less", "TT", FORMULA, 4, "A:0 < B:0"},
    [LESS_EQUAL] = {"less-equal", "TT", FORMULA, 4, "A:0 <= B:0"},
    [GREATER] = {"greater", "TT", FORMULA, 4, "A:0 > B:0"},
    [GREATER_EQUAL] = {"greater-equal", "TT", FORMULA, 4, "A:0 >= B:0"},
    [NOT] = {"not", "F", FORMULA, 5, "!A:5"},
    [AND] = {"and", "FF", FORMULA, 3, "A:4 & B:3"},
    [OR] = {"or", "FF", FORMULA, 2, "A:4 | B:4"},
    [IMPLIES] = {"implies", "FF", FORMULA, 1, "A:2 -> B:2"},
    [EQUIVALENT] = {"equivalent", "FF", FORMULA, 1, "A:2 <-> B:2"},
    [FORALL] = {"forall", "F", FORMULA, 5, "\\forall X A:5"},
    [EXISTS] = {"exists", "F", FORMULA, 5, "\\exists X A:5"},
    [BOX] = {"box", "PF", FORMULA, 5, "[A:0]B:5"},
    [DIAMOND] = {"diamond", "PF", FORMULA, 5, "<A:0>B:5"},
    [ASSIGNMENT] = {"assignment", "T", PROGRAM, 3, "X := A:0;"},
    [ANY] = {"any", "", PROGRAM, 3, "X := *;"},
    [TEST] = {"test", "F", PROGRAM, 3, "?A:4;"},
    [SEQUENCE] = {"sequence", "PP", PROGRAM, 2, "A:3 B:2"},
    [CHOICE] = {"choice", "PP", PROGRAM, 1, "A:2 ++ B:1"},
    [REPEAT] = {"repeat", "P", PROGRAM, 3, "{A:0}*"},
    [ODE] = {"ode", "F", PROGRAM, 3, "{A:0 & B:3}"},
    [EQUATION] = {NULL, NULL, PROGRAM, 0, "X' = A:0"},
};

static Table leaves, branches;
static VECTOR(Expr *) variables;

/* The table of FV, MAY and MUST. A part that is absent has no variables. */
static void find_variables(Expr *e, const Expr *a, const Expr *b) {
  const Set *x = names_variable(e->kind) ? variable_at(e->index)->free : NULL;
  e->mentioned = set_union(set_union(x, a->mentioned), b->mentioned);
  switch (e->kind) {
  case FORALL:
  case EXISTS: e->free = set_difference(a->free, x); break;
  case SEQUENCE:
  case BOX:
  case DIAMOND: e->free = set_union(a->free, set_difference(b->free, a->must)); break;
  case EQUATION: e->free = e->mentioned; break;
  default: e->free = set_union(a->free, b->free);
  }
  if (SHAPES[e->kind].sort != PROGRAM) return;
  e->may = set_union(set_union(x, a->may), b->may);
  if (e->kind == CHOICE)
    e->must = set_difference(a->must, set_difference(a->must, b->must)); /* the intersection */
  else if (e->kind != REPEAT)
    e->must = set_union(set_union(x, a->must), b->must);
}

/* No number is spelt like a variable. */
Expr *make_leaf(Kind kind, const char *spelling, size_t length) {
  Expr *e = intern(&for_theorem, &leaves, offsetof(Expr, spelling), spelling, length);
  if (e->id) return e;
  *e = (Expr){.kind = kind, .id = (uint32_t)(leaves.count + branches.count), .depth = 1};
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

/* The limit on memory keeps the ids far from wrapping. */
Expr *make_indexed(Kind kind, uint32_t index, Expr *a, Expr *b) {
  static Expr absent;
  Expr *first = a ? a : &absent, *second = b ? b : &absent;
  const uint32_t key[] = {kind, index, first->id, second->id};
  Expr *e = intern(&for_theorem, &branches, offsetof(Expr, spelling), key, sizeof key);
  if (e->id) return e;
  *e = (Expr){kind, index, a, b, .id = (uint32_t)(leaves.count + branches.count)};
  e->depth = (uint16_t)(1 + (first->depth > second->depth ? first->depth : second->depth));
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
