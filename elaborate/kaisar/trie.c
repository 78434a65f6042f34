/* A key's digits, lowest first, are the path to its node. */
#include "kaisar/trie.h"

enum { BASE = 4 };

struct TrieNode {
  const void *value;
  Trie child[BASE];
};

const void *trie_get(Trie trie, uint32_t key) {
  for (; trie && key > 0; key /= BASE) trie = trie->child[key % BASE];
  return trie ? trie->value : NULL;
}

Trie trie_put(Arena *arena, Trie trie, uint32_t key, const void *value) {
  struct TrieNode *node = ARENA_NEW(arena, struct TrieNode);
  if (trie) *node = *trie;
  if (key == 0)
    node->value = value;
  else
    node->child[key % BASE] = trie_put(arena, node->child[key % BASE], key / BASE, value);
  return node;
}

void trie_visit(Trie trie, void (*visit)(const void *value, void *context), void *context) {
  if (!trie) return;
  if (trie->value) visit(trie->value, context);
  for (size_t i = 0; i < BASE; i++) trie_visit(trie->child[i], visit, context);
}
