/* Terms, formulas and programs: immutable, interned in a pool, with their analyses cached. */
#ifndef LOGIC_EXPR_H
#define LOGIC_EXPR_H

#include "support/memory.h"
#include "support/set.h"

#include <flint/fmpq.h>

/* Limits of the certificate format. */
enum { MAX_DEPTH = 10000, MAX_EXPONENT = 10000, MAX_NAME_LENGTH = 255 };

/* Beside each kind: its parts, in order. */
typedef enum {
  EXPR_NUMBER,   /* `name` is its decimal spelling; never negative */
  EXPR_VARIABLE, /* `name`; `index` is its number in sets of variables */
  EXPR_NEGATE,
  EXPR_ADD,
  EXPR_SUBTRACT,
  EXPR_MULTIPLY,
  EXPR_POWER, /* base; `index` is the exponent */
  EXPR_INVERSE,
  EXPR_ROOT, /* radicand; `index` is the degree */
  EXPR_ABS,
  EXPR_MIN,
  EXPR_MAX,

  EXPR_TRUE,
  EXPR_FALSE,
  EXPR_EQUAL,
  EXPR_NOT_EQUAL,
  EXPR_LESS,
  EXPR_LESS_EQUAL,
  EXPR_GREATER,
  EXPR_GREATER_EQUAL,
  EXPR_NOT,
  EXPR_AND,
  EXPR_OR,
  EXPR_IMPLIES,
  EXPR_EQUIVALENT,
  EXPR_FORALL, /* variable, formula */
  EXPR_EXISTS,
  EXPR_BOX, /* program, formula */
  EXPR_DIAMOND,

  EXPR_ASSIGN, /* variable, term */
  EXPR_ANY,    /* variable */
  EXPR_TEST,
  EXPR_SEQUENCE, /* `index` is 1 if the source had braces of its own round it, else 0 */
  EXPR_CHOICE,
  EXPR_REPEAT, /* body, NULL, hints */
  EXPR_ODE,    /* list of equations, domain, hints */

  EXPR_EQUATION, /* variable, right side */
  EXPR_LIST,     /* first, the rest or NULL; the empty list is NULL */

  /* These occur only in the text of proofs and in hints, which are lists of formulas. */
  EXPR_NOMINAL,      /* term or formula; `name` is the state, "old" in a hint */
  EXPR_RATE,         /* variable: x' in the guard of a hint */
  EXPR_WILDCARD,     /* _ */
  EXPR_PATTERN_NAME, /* `name`, with its final underscore */
  EXPR_ANY_POWER,    /* base, pattern for the exponent */
  EXPR_MENTIONS,     /* list of variables */
  EXPR_OMITS,        /* list of variables */
  EXPR_UNION,        /* two patterns */
  EXPR_INTER,        /* two patterns */
  EXPR_EXCEPT,       /* not(P) */
} ExprKind;

typedef enum { SORT_TERM, SORT_FORMULA, SORT_PROGRAM, SORT_OTHER } Sort;

/* What occurs somewhere in an expression, hints aside. */
typedef enum {
  HAS_OPAQUE = 1,
  HAS_QUANTIFIER = 2,
  HAS_MODALITY = 4,
  HAS_LOOP = 8,
  HAS_ODE = 16,
  HAS_NOMINAL = 32, /* or a rate */
  HAS_PATTERN = 64,
} Trait;

enum { EXPR_PARTS = 3, HINTS_PART = 2 };

typedef struct Expr Expr;
struct Expr {
  ExprKind kind;
  uint32_t index;
  const char *name;
  const Expr *part[EXPR_PARTS];

  uint32_t id; /* from 1, in order of creation: the key for maps and for sorting */
  uint32_t depth;
  unsigned traits;
  /* The same without hints and braces, as the verifier sees it. Formulas are the same to the rules
     when these are equal; for an expression without programs it is the expression itself. */
  const Expr *bare;
  /* The variables of hints count as free, so that hints keep their meaning under every rule. */
  Set free, mentioned, may_bind, must_bind;
};

typedef VECTOR(const Expr *) Exprs;

/* Owns expressions, and whatever is put in its arena. */
typedef struct Pool Pool;

Pool *pool_new(void);
void pool_free(Pool *pool);
Arena *pool_arena(Pool *pool);
/* The number of expressions so far, which is the id of the last. */
uint32_t pool_size(const Pool *pool);
const Expr *pool_expr(const Pool *pool, uint32_t id);
/* The variable that a member of a set of variables stands for. */
const Expr *pool_variable(const Pool *pool, uint32_t index);
struct NormalForms *pool_normal_forms(Pool *pool);

/* The expression with the kind, index, name and parts of `shape`. */
const Expr *expr_intern(Pool *pool, const Expr *shape) __attribute__((returns_nonnull));
/* For kinds without an index or name. Parts that the kind does not have are NULL. */
const Expr *expr_make(Pool *pool, ExprKind kind, const Expr *first, const Expr *second);
const Expr *expr_with_part(Pool *pool, const Expr *expr, size_t place, const Expr *part);

const Expr *expr_variable(Pool *pool, const char *name);
/* A variable that the pool has never had, named after the hint: x_1, x_2 and so on. */
const Expr *expr_fresh(Pool *pool, const char *hint);

/* `digits` may have a decimal point, and leading or trailing zeros. */
const Expr *expr_decimal(Pool *pool, const char *digits);
const Expr *expr_integer(Pool *pool, long value);
/* p, -p, p/q or -p/q. */
const Expr *expr_rational(Pool *pool, const fmpq_t value);
void expr_number_value(fmpq_t value, const Expr *number);

const Expr *expr_divide(Pool *pool, const Expr *dividend, const Expr *divisor);
const Expr *expr_power(Pool *pool, const Expr *base, uint32_t exponent);
const Expr *expr_root(Pool *pool, const Expr *radicand, uint32_t degree);
const Expr *expr_true(Pool *pool);
const Expr *expr_false(Pool *pool);

const Expr *expr_list(Pool *pool, const Expr *const *items, size_t count);
const Expr *expr_list_append(Pool *pool, const Expr *list, const Expr *item);
size_t expr_list_length(const Expr *list);

/* Runs `cell` over the cells of a list; the item is cell->part[0]. */
#define FOR_EACH(cell, list) for (const Expr *cell = (list); (cell); (cell) = (cell)->part[1])

/* Adds the operands of a chain of one connective, whatever its grouping, from left to right. */
void expr_flatten(Arena *arena, Exprs *operands, const Expr *expr, ExprKind connective);
/* The operands joined by a connective that groups to the right. There is at least one. */
const Expr *expr_join(Pool *pool, ExprKind connective, const Expr *const *operands, size_t count);

/* A nominal has the sort of what it encloses; patterns, lists and equations have SORT_OTHER. */
Sort expr_sort(const Expr *expr);
bool expr_is_opaque(const Expr *expr);
bool expr_is_comparison(const Expr *expr);
bool expr_is_modality(const Expr *expr);
bool expr_has_free(const Expr *expr, const Expr *variable);
bool expr_mentions(const Expr *expr, const Expr *variable);

#endif
