/* Sets of variables, as bit sets with the empty words left out. */
#include "set.h"

/* Bit i stands for the variable 64*index + i. */
typedef struct {
  uint64_t index, bits;
} Word;

struct Set {
  size_t count;
  Word words[]; /* by rising index; none without a bit */
};

typedef enum { UNION, INTERSECTION, DIFFERENCE } Operation;

static Table sets;
static VECTOR(Word) merged;

static const Set *from_words(const Word *words, size_t count) {
  if (count == 0) return NULL;
  Set *set = intern(&sets, offsetof(Set, words), words, count * sizeof *words);
  set->count = count;
  return set;
}

const Set *set_of(uint32_t variable) {
  return from_words(&(Word){variable / 64, (uint64_t)1 << variable % 64}, 1);
}

static const Set *merge(const Set *a, Operation operation, const Set *b) {
  spend(a->count + b->count);
  RESERVE(merged, a->count + b->count);
  merged.count = 0;
  for (size_t i = 0, j = 0; i < a->count || j < b->count;) {
    const uint64_t in_a = i < a->count ? a->words[i].index : UINT64_MAX;
    const uint64_t in_b = j < b->count ? b->words[j].index : UINT64_MAX;
    const uint64_t x = in_a <= in_b ? a->words[i++].bits : 0;
    const uint64_t y = in_b <= in_a ? b->words[j++].bits : 0;
    const uint64_t bits = operation == UNION ? x | y : operation == INTERSECTION ? x & y : x & ~y;
    if (bits) merged.items[merged.count++] = (Word){in_a < in_b ? in_a : in_b, bits};
  }
  return from_words(merged.items, merged.count);
}

const Set *set_union(const Set *a, const Set *b) {
  if (!a || a == b) return b;
  return b ? merge(a, UNION, b) : a;
}

const Set *set_intersection(const Set *a, const Set *b) {
  return a && b ? merge(a, INTERSECTION, b) : NULL;
}

const Set *set_difference(const Set *a, const Set *b) {
  return a && b ? merge(a, DIFFERENCE, b) : a;
}

static uint64_t bits_at(const Set *set, uint64_t index) {
  spend(1);
  for (size_t low = 0, high = set ? set->count : 0; low < high;) {
    const size_t middle = (low + high) / 2;
    if (set->words[middle].index == index) return set->words[middle].bits;
    if (set->words[middle].index < index)
      low = middle + 1;
    else
      high = middle;
  }
  return 0;
}

bool set_has(const Set *set, uint32_t variable) {
  return bits_at(set, variable / 64) >> variable % 64 & 1;
}

bool sets_meet(const Set *a, const Set *b) {
  if (!a || !b) return false;
  if (a->count > b->count) return sets_meet(b, a);
  for (size_t i = 0; i < a->count; i++)
    if (a->words[i].bits & bits_at(b, a->words[i].index)) return true;
  return false;
}

void set_each(const Set *set, const Set *except, void (*action)(uint32_t, void *), void *argument) {
  if (!set || set == except) return;
  for (const Word *word = set->words; word < set->words + set->count; word++)
    for (uint64_t bits = word->bits & ~bits_at(except, word->index); bits; bits &= bits - 1)
      action((uint32_t)(64 * word->index) + (uint32_t)__builtin_ctzll(bits), argument);
}

void sets_release(void) {
  table_release(&sets);
  RELEASE(merged);
}
