/* The logic: sections 3 to 7 of the specification. All that is made here lasts for one theorem. */
#ifndef VERIFY_LOGIC_H
#define VERIFY_LOGIC_H

#include "support.h"

/* ---- expression.c: terms, formulas and programs (section 3), and their variables ---- */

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

/* For each kind, its row in the table of section 3 and its last row in that of section 8. */
extern const struct Shape {
  const char *element, *of;
  Sort sort;
  int level;
  const char *pattern;
} SHAPES[];

/* The same tree is always the same node, so `==` decides whether two expressions are the same.
   The parts are those of `of`, but an ODE's are its first equation and its domain, and an
   equation's are its right side and the next equation, if any. */
typedef struct Expr {
  Kind kind;
  uint32_t index; /* the exponent, the degree, or the variable that the node itself names */
  struct Expr *a, *b;
  const Set *mentioned, *free, *may, *must;
  uint32_t id;
  uint16_t depth;

  /* Only these change once the node is made. */
  uint16_t uses; /* as a part of other nodes; only a hint, so it may wrap */
  uint64_t walk; /* the last walk that came here, which left its result in `image` */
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

_Static_assert(offsetof(Expr, spelling) == sizeof(Expr),
               "to assign a node must spare its spelling");

/* ---- operations.c: section 4 ---- */

typedef enum { DIFFERENTIABLE, CONTINUOUS } Smoothness;

Expr *swap(Expr *e, Expr *x, Expr *y);
Expr *substitute(Expr *e, Expr *theta, Expr *x);  /* rejects unless e[θ/x] is admissible */
Expr *derivative(Expr *e, const Expr *equations); /* rejects a formula that has none */

/* The term with the variable of each equation replaced by its right side, all at once. */
Expr *replace_all(Expr *term, const Expr *equations);

/* ρ guarded for `first` and then `second`, which may be NULL. */
Expr *guard(Expr *rho, Smoothness column, const Set *changing, Expr *first, Expr *second);

/* Whether an opaque term within `term` mentions one of the variables. */
bool opaque_mentions(Expr *term, const Set *variables);

/* ---- polynomial.c: immutable polynomials with rational coefficients over atoms (section 4) ----
 */

typedef struct Polynomial Polynomial;

void polynomials_initialize(void); /* once, before any other use of them */
void totals_release(void);         /* what GMP holds for the last sum */
const Polynomial *polynomial_of(Expr *term);

/* The constant, in `for_witness`, whose spelling has its `/` at `bar`, or none if that is `end`.
   Rejects one that is not in lowest terms. */
const Polynomial *polynomial_rational(const char *start, const char *bar, const char *end);

/* All arithmetic is sums of products: begin one, add to it, and end it. Sums may nest. */
size_t sum_begin(void);
void sum_add(const Polynomial *p, const Polynomial *q);
const Polynomial *sum_end(Region *region, size_t begun);
const Polynomial *polynomial_product(Region *region, const Polynomial *p, const Polynomial *q);
const Polynomial *polynomial_difference(Expr *a, Expr *b); /* in `for_witness` */

typedef enum { NEGATIVE = -1, ZERO, POSITIVE, NOT_CONSTANT } Sign;

Sign constant_sign(const Polynomial *p);

/* ---- goal.c: the current goal, and the stack of those that wait (section 5) ---- */

typedef uint32_t Label;
typedef enum { LEFT = 1, RIGHT = 2, EITHER = LEFT | RIGHT } Side;

typedef struct {
  Label label; /* 0 for no member at all */
  Side side;
  Expr *formula; /* NULL if the goal does not have the label */
} Member;

typedef struct {
  const Set *forgotten; /* first it loses each formula that has one of these free */
  Member listed[3];     /* then these are put in */
} Premise;

size_t goals_left(void);
void goal_pop(void); /* makes the top of the stack the current goal */

Member goal_at(Label label);
Label goal_label_bound(void); /* all its labels are less than this */
bool is_fresh(const Expr *variable);
bool is_free_in_goal(const Expr *variable);

/* Swaps x and the fresh y in every formula but one, for the premises that follow. */
void goal_swap(Expr *x, Expr *y, Label except);

/* Pushes the step's next premise, which is the current goal with changes, below its others. */
void goal_push(Premise premise);

/* ---- attribute.c: the attributes of the element being read, by the types of section 2 ---- */

/* A value, or what is left of a list. */
typedef struct {
  const char *attribute, *text;
  size_t length;
} Value;

/* Takes the attributes as libxml2 gives them. `attributes_end` rejects any that was not read. */
void attributes_begin(const unsigned char **given, size_t count);
void attributes_end(void);
bool has_attribute(const char *name);
Value attribute(const char *name);

/* A list has one item more than it has spaces. `next_item` takes the first off it. */
size_t count_items(Value list);
Value next_item(Value *list);

uint32_t as_natural(Value value);
Label as_label(Value value);
Member as_member(Value value); /* of the current goal */
Expr *as_row(Value value, Sort sort);
Expr *as_name(Value value);
const Polynomial *as_rational(Value value);

/* Reads the element as the next row of the table (section 3). */
void read_row(const char *element);

/* ---- rules.c (section 6) and witness.c (section 7) ---- */

typedef struct {
  const char *step;
  void (*apply)(void); /* reads the attributes, checks the current goal, and pushes the premises */
} Rule;

const Rule *rule_named(const char *step); /* NULL if there is none */

void witness_begin(void);
void witness_line(const char *element);
void witness_end(void); /* rejects unless the lines refute the goal */

#endif
