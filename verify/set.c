/* Sets of variables, as bit sets with the empty words left out. */
#include "support.h"

/* Bit i stands for the variable 64*index + i. */
typedef struct {
  uint64_t index, bits;
} Word;

struct Set {
  size_t count;
  Word words[]; /* by rising index; none without a bit */
};

static const Set *from_words(const Word *words, size_t count) {
  static Table sets;
  if (count == 0) return NULL;
  Set *set = intern(&for_theorem, &sets, offsetof(Set, words), words, count * sizeof *words);
  set->count = count;
  return set;
}

const Set *set_of(uint32_t variable) {
  Set *set = allocate(&for_theorem, sizeof *set + sizeof(Word));
  set->words[set->count++] = (Word){variable / 64, (uint64_t)1 << variable % 64};
  return set;
}

static const Set *merge(const Set *a, const Set *b, bool subtract) {
  static VECTOR(Word) merged;
  spend(a->count + b->count);
  merged.count = 0;
  for (size_t i = 0, j = 0; i < a->count || j < b->count;) {
    const uint64_t in_a = i < a->count ? a->words[i].index : UINT64_MAX;
    const uint64_t in_b = j < b->count ? b->words[j].index : UINT64_MAX;
    const uint64_t x = in_a <= in_b ? a->words[i++].bits : 0;
    const uint64_t y = in_b <= in_a ? b->words[j++].bits : 0;
    const uint64_t bits = subtract ? x & ~y : x | y;
    if (bits) PUSH(merged, (Word){in_a < in_b ? in_a : in_b, bits});
  }
  return from_words(merged.items, merged.count);
}

const Set *set_union(const Set *a, const Set *b) {
  if (!a || a == b) return b;
  return b ? merge(a, b, false) : a;
}

const Set *set_difference(const Set *a, const Set *b) {
  return a && b ? merge(a, b, true) : a;
}

static uint64_t bits_at(const Set *set, uint64_t index) {
  spend(2);
  if (!set) return 0;
  const Word *word = set->words;
  for (size_t count = set->count; count > 1; count -= count / 2)
    if (word[count / 2].index <= index) word += count / 2;
  return word->index == index ? word->bits : 0;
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

void set_each(const Set *set, const Set *except, void (*action)(uint32_t, uint32_t),
              uint32_t with) {
  if (!set || set == except) return;
  for (const Word *word = set->words; word < set->words + set->count; word++)
    for (uint64_t bits = word->bits & ~bits_at(except, word->index); bits; bits &= bits - 1)
      action((uint32_t)(64 * word->index) + (uint32_t)__builtin_ctzll(bits), with);
}
