/* The nearest name to one that was mistyped. */
#ifndef SYNTAX_SUGGEST_H
#define SYNTAX_SUGGEST_H

#include "syntax/archive.h"

/* Start with (Suggestion){.typed = name}, offer each candidate, and read `nearest`: the first of
   the closest candidates, or NULL if none is close enough to be a slip. */
typedef struct {
  const char *typed, *nearest;
  size_t distance;
} Suggestion;

void suggest_offer(Suggestion *suggestion, const char *candidate);
void suggest_offer_variables(Suggestion *suggestion, const Pool *pool, Set variables);
/* The entry's variables, constants and definitions. */
void suggest_offer_entry(Suggestion *suggestion, const Pool *pool, const Entry *entry);

/* "; did you mean `name`?" to end a message with, or "" if there is no nearest name. */
const char *suggest_ending(Arena *arena, const Suggestion *suggestion);

#endif
