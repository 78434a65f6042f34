/* A Kaisar proof as it was written. Everything lives in the pool's arena. */
#ifndef SYNTAX_PROOF_H
#define SYNTAX_PROOF_H

#include "logic/expr.h"
#include "support/source.h"

/* A name that was left out has a NULL text. */
typedef struct {
  const char *text;
  Position position;
} Name;

/* Where a phrase uses a name. `kind` is EXPR_VARIABLE, EXPR_PATTERN_NAME or, for the name of a
   state, EXPR_NOMINAL. */
typedef struct {
  ExprKind kind;
  Name name;
} NameUse;

/* An expression or a pattern, with definitions expanded. One that was left out has a NULL `expr`.
   A name that ends in `_` is a pattern name unless the entry has a variable of that name. Sorts
   are right as far as the text shows them: `_` and `x_` may stand for any sort. */
typedef struct {
  const Expr *expr;
  Position position;
  /* In the order of the text, without variables that a quantifier of the phrase binds. A variable
     that comes from a definition has the place at which the definition is used. */
  VECTOR(NameUse) uses;
} Phrase;

/* An item of `using`, the right side of `note`, or an argument in either. Only the names of the
   facts tell what it is, so it has up to two readings, and always at least one. `(abs(v))` is both
   a phrase and `abs` applied to `v`; a lone name is both a phrase and a head without arguments. */
typedef struct Operand Operand;
typedef VECTOR(Operand) Operands;
struct Operand {
  Position position;
  Phrase phrase;
  Diagnostic fault;       /* why it is no phrase, if `phrase.expr` is NULL */
  Name head;              /* NULL text if it is no application of a name */
  const Operand *applied; /* in `(f a) b`, what stands in the parentheses; else NULL */
  Operands arguments;
};

typedef enum { METHOD_AUTO, METHOD_ID, METHOD_REAL } Method;

/* `using … by …`, of which both parts are optional. */
typedef struct {
  bool has_using;
  Operands using;
  Method method;
  Position position; /* of the method's name, or else of the step */
} Justification;

/* `n: P`, with `=> {…}` in an arm. A program pattern comes without its braces; `{ _ }` is a plain
   wildcard, which `is_program` tells from `_`. */
typedef struct {
  Position position;
  Name name;
  Phrase pattern;
  bool is_program;
  const struct Block *block;
} Arm;

/* Beside each kind: the fields of ProofStep that it uses. Brackets mark what may be left out. */
typedef enum {
  STEP_ASSUME, /* assume [name:] pattern; */
  /* let pattern = value; In `let t(E_) = t(e);` both are nominals of the state t. */
  STEP_LET,
  STEP_HAVE,  /* have [name:] value block, or else justification */
  STEP_NOTE,  /* note name = forward; */
  STEP_SHOW,  /* show pattern justification; An omitted pattern is `_`. */
  STEP_CASE,  /* arms: all the consecutive ones */
  STEP_OR,    /* case a: P or b: Q; two or more arms, without blocks */
  STEP_CASES, /* cases forward; and the arms that follow, of which there is at least one */
  STEP_FOCUS, /* focus pattern; */
  STEP_STATE, /* state name; */
  /* assign variable := pattern; */
  STEP_ASSIGN,
  /* assign variable := * [with value]; */
  STEP_ASSIGN_ANY,
  /* solve [{pattern}] [[name:] variable >= 0], [[domain.name:] domain.pattern]; */
  STEP_SOLVE,
  STEP_SOLVE_FOR, /* solve [{pattern}] for value [block]; */
  /* inv [name:] value [{ [Pre => pre] [Ind => ind] }], or with a justification, which the parser
     turns into the block `show _ justification;` of both branches. */
  STEP_INV,
  STEP_GHOST, /* Ghost variable := value, variable' = rate; */
  STEP_FINALLY,
  STEP_CON,   /* con variable, [name:] value [{ [Pre => pre] [Ind => ind] [Post => post] }] */
  STEP_AFTER, /* after block have [name:] value then rest */
} StepKind;

typedef struct {
  StepKind kind;
  Position position; /* of its keyword */
  Name name;
  Name variable; /* always a name that a variable can have */
  Phrase pattern, value, rate;
  Justification justification;
  const Operand *forward;
  VECTOR(Arm) arms;
  Arm domain;
  const struct Block *block, *rest, *pre, *ind, *post; /* NULL if left out */
} ProofStep;

typedef struct Block {
  Position start, end; /* of its braces, or of `Proof` and `End.` */
  VECTOR(ProofStep) steps;
} Block;

#endif
