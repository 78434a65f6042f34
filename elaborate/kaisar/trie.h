/* An immutable map from numbers to pointers. A change costs a logarithm and shares the rest, so
   that every arm and every named state can keep a version of its own. */
#ifndef KAISAR_TRIE_H
#define KAISAR_TRIE_H

#include "support/memory.h"

#include <stdint.h>

/* NULL is the empty map. */
typedef const struct TrieNode *Trie;

/* NULL if the key has no value. */
const void *trie_get(Trie trie, uint32_t key);
Trie trie_put(Arena *arena, Trie trie, uint32_t key, const void *value);
/* Calls `visit` with each value, in an order that follows from the keys alone. */
void trie_visit(Trie trie, void (*visit)(const void *value, void *context), void *context);

#endif
