/* The propositional rules that forward proofs have built in. */
#ifndef KAISAR_LIBRARY_H
#define KAISAR_LIBRARY_H

#include "logic/derivation.h"
#include "syntax/suggest.h"

enum { MOST_RULE_PREMISES = 3, MOST_RULE_LETTERS = 3 };

typedef struct BuiltIn BuiltIn;

/* NULL if there is no rule of that name. */
const BuiltIn *library_find(const char *name);
void library_offer(Suggestion *suggestion);
size_t library_premises(const BuiltIn *rule);
/* Whether the conclusion has a formula that no premise has, as with orI1. */
bool library_is_open(const BuiltIn *rule);
/* The name with the rule's statement, for a message. */
const char *library_describe(Pool *pool, const BuiltIn *rule);

/* A rule with formulas for its letters A, B and C, as far as they are known. */
typedef struct {
  const BuiltIn *rule;
  const Expr *letters[MOST_RULE_LETTERS];
  const Expr *given; /* NULL, or the formula for a letter that no premise has */
} Instance;

/* Learns letters from the formula for a premise. False if it has another shape. */
bool library_fit(Instance *instance, size_t premise, const Expr *formula);
/* Finds the remaining letters in `wanted`, which may be NULL, or else in a part of the goal that
   has the conclusion's shape. False if there is none. */
bool library_complete(Instance *instance, const Goal *goal, const Expr *wanted);
/* The goal with the instance, as an implication, on the left at the label `added`. */
Premises library_assume(Goal *goal, const Instance *instance);

#endif
