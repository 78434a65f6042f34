/* Forward proofs, and selecting facts by pattern. */
#ifndef KAISAR_FORWARD_H
#define KAISAR_FORWARD_H

#include "kaisar/scope.h"

/* Whether the operand starts with a name that can only be meant as a fact or a rule. */
bool forward_is_proof(const Scope *scope, const Operand *operand);

/* The label of the fact or goal of that name. 0 after a failure. */
Label forward_named(const Scope *scope, Name name);

/* Puts what the operand proves on the left of the scope's goal, and returns its label. A pattern
   stands for the newest fact that it matches. `wanted`, unless NULL, is what the result is needed
   for, which settles what the operand leaves open. Returns 0 after a failure. */
Label forward_prove(Scope *scope, const Operand *operand, const Expr *wanted);

/* For the domain fact of `solve`, its instance in the end state. Any other fact is its own. */
Label forward_at_end(const Scope *scope, Label label);

/* The facts, and conjuncts of facts, that match a pattern, newest first and at most `most`. */
Labels forward_select(Scope *scope, const Expr *pattern, size_t most);

#endif
