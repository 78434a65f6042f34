/* The nearest name to one that was mistyped, by edit distance. */
#include "syntax/suggest.h"

#include <ctype.h>
#include <string.h>

/* A change of case is half a slip. */
enum { CASE_COST = 1, EDIT_COST = 2, LONGEST = 255 };

static size_t least(size_t a, size_t b) {
  return a < b ? a : b;
}

static size_t change_cost(char a, char b) {
  if (a == b) return 0;
  return tolower((unsigned char)a) == tolower((unsigned char)b) ? CASE_COST : EDIT_COST;
}

/* Insertions, deletions, changes, and exchanges of two neighbours. */
static size_t edit_distance(const char *a, size_t a_length, const char *b, size_t b_length) {
  size_t rows[3][LONGEST + 1];
  for (size_t j = 0; j <= b_length; j++) rows[0][j] = j * EDIT_COST;
  for (size_t i = 1; i <= a_length; i++) {
    size_t *row = rows[i % 3];
    const size_t *last = rows[(i + 2) % 3];
    row[0] = i * EDIT_COST;
    for (size_t j = 1; j <= b_length; j++) {
      row[j] = least(least(last[j], row[j - 1]) + EDIT_COST,
                     last[j - 1] + change_cost(a[i - 1], b[j - 1]));
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
        row[j] = least(row[j], rows[(i + 1) % 3][j - 2] + EDIT_COST);
    }
  }
  return rows[a_length % 3][b_length];
}

void suggest_offer(Suggestion *suggestion, const char *candidate) {
  const size_t typed = strlen(suggestion->typed);
  const size_t offered = strlen(candidate);
  if (typed > LONGEST || offered > LONGEST) return;
  const size_t longer = typed > offered ? typed : offered;
  const size_t allowed = longer == 1 ? CASE_COST : EDIT_COST * ((longer + 2) / 3);
  if ((longer - least(typed, offered)) * EDIT_COST > allowed) return;
  const size_t distance = edit_distance(suggestion->typed, typed, candidate, offered);
  if (distance == 0 || distance > allowed) return;
  if (suggestion->nearest && distance >= suggestion->distance) return;
  suggestion->nearest = candidate;
  suggestion->distance = distance;
}

void suggest_offer_variables(Suggestion *suggestion, const Pool *pool, Set variables) {
  FOR_EACH_MEMBER (member, variables) suggest_offer(suggestion, pool_variable(pool, member)->name);
}

void suggest_offer_entry(Suggestion *suggestion, const Pool *pool, const Entry *entry) {
  suggest_offer_variables(suggestion, pool, entry->variables);
  suggest_offer_variables(suggestion, pool, entry->constants);
  for (size_t i = 0; i < entry->definitions.count; i++)
    suggest_offer(suggestion, entry->definitions.items[i]);
}

const char *suggest_ending(Arena *arena, const Suggestion *suggestion) {
  if (!suggestion->nearest) return "";
  return arena_format(arena, "; did you mean `%s`?", suggestion->nearest);
}
