/* Terms, formulas and programs (section 3), and their variables (section 4). */
#ifndef VERIFY_EXPRESSION_H
#define VERIFY_EXPRESSION_H

#include "set.h"

// clang-format off
typedef enum {
  NUMBER, VARIABLE, NEGATE, ADD, SUBTRACT, MULTIPLY, POWER, INVERSE, ROOT, ABS, MIN, MAX,
  VERUM, FALSUM, EQUAL, NOT_EQUAL, LESS, LESS_EQUAL, GREATER, GREATER_EQUAL,
  NOT, AND, OR, IMPLIES, EQUIVALENT, FORALL, EXISTS, BOX, DIAMOND,
  ASSIGNMENT, ANY, TEST, SEQUENCE, CHOICE, REPEAT, ODE,
  EQUATION /* x'=θ within an ODE; no row is one */
} Kind;
// clang-format on

typedef enum { TERM = 'T', FORMULA = 'F', PROGRAM = 'P' } Sort;

typedef struct {
  const char *element;
  Sort sort;
  const char *of; /* the sorts of its parts */
} Shape;

extern const Shape SHAPES[EQUATION];

/* The same tree is always the same node, so `==` decides whether two expressions are the same.
   The parts are those of `of`, but an ODE's are its first equation and its domain, and an
   equation's are its right side and the next equation, if any. */
typedef struct Expr {
  Kind kind;
  uint32_t index; /* the exponent, the degree, or the variable that the node itself names */
  struct Expr *a, *b;
  uint32_t id, depth;
  const Set *mentioned, *free, *may, *must;

  /* Only these change once the node is made. */
  uint32_t uses; /* how often it is a part of another node */
  uint32_t walk; /* the last walk that came here, which left its result in `image` */
  struct Expr *image;
  const struct Polynomial *polynomial;

  char spelling[]; /* of a number or a variable */
} Expr;

Expr *make_leaf(Kind kind, const char *spelling, size_t length);
Expr *make_natural(uint32_t value);
Expr *make_indexed(Kind kind, uint32_t index, Expr *a, Expr *b);
Expr *make(Kind kind, Expr *a, Expr *b);

Expr *variable_at(uint32_t index);
bool names_variable(Kind kind);
bool is_opaque(const Expr *e);
bool is_comparison(const Expr *e);
bool mentions(const Expr *e, const Expr *variable);

void expressions_release(void);

#endif
