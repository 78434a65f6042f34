/* The primitive rules. Only derivation.c may apply them. */
#ifndef LOGIC_RULES_H
#define LOGIC_RULES_H

#include "logic/derivation.h"

/* Computes the premises of a step and chooses its new labels. Returns NULL, or the condition that
   fails. */
const char *rule_apply(const Goal *goal, Step *step, Goal *premises[MAX_PREMISES]);

/* An open goal with the same formulas. */
Goal *rule_premise(const Goal *goal);

/* The fact that `define` gives for an opaque term. */
const Expr *rule_definition(Pool *pool, const Expr *term);

#endif
