/* Sets as sorted arrays of 64-bit words, without the words that are zero. */
#include "support/set.h"

enum { WORD_BITS = 64 };

typedef struct {
  uint64_t bits;
  uint32_t number;
} Word;

struct SetBlocks {
  size_t count;
  const Word *words;
};

/* Which members survive a merge: those only in the first set, only in the second, in both. */
typedef struct {
  bool first, second, both;
} Keep;

static uint64_t merge_bits(uint64_t a, uint64_t b, Keep keep) {
  return (keep.first ? a & ~b : 0) | (keep.second ? b & ~a : 0) | (keep.both ? a & b : 0);
}

typedef struct {
  size_t count;
  bool is_first, is_second;
} Merged;

/* Measures the result, and writes its words too if there is somewhere to put them. */
static Merged merge_into(Word *words, Set a, Set b, Keep keep) {
  Merged merged = {0, true, true};
  for (size_t i = 0, j = 0; i < a->count || j < b->count;) {
    const uint32_t in_a = i < a->count ? a->words[i].number : SET_END;
    const uint32_t in_b = j < b->count ? b->words[j].number : SET_END;
    const uint64_t a_bits = in_a <= in_b ? a->words[i++].bits : 0;
    const uint64_t b_bits = in_b <= in_a ? b->words[j++].bits : 0;
    const uint64_t bits = merge_bits(a_bits, b_bits, keep);
    merged.is_first &= bits == a_bits;
    merged.is_second &= bits == b_bits;
    if (bits && words) words[merged.count] = (Word){bits, in_a < in_b ? in_a : in_b};
    if (bits) merged.count++;
  }
  return merged;
}

static Set merge(Arena *arena, Set a, Set b, Keep keep) {
  if (!a) return keep.second ? b : NULL;
  if (!b) return keep.first ? a : NULL;
  if (a == b) return keep.both ? a : NULL;
  const Merged merged = merge_into(NULL, a, b, keep);
  if (merged.count == 0) return NULL;
  if (merged.is_first) return a;
  if (merged.is_second) return b;
  Word *words = arena_allocate(arena, merged.count, sizeof *words);
  merge_into(words, a, b, keep);
  struct SetBlocks *set = ARENA_NEW(arena, struct SetBlocks);
  *set = (struct SetBlocks){merged.count, words};
  return set;
}

Set set_union(Arena *arena, Set a, Set b) {
  return merge(arena, a, b, (Keep){.first = true, .second = true, .both = true});
}

Set set_intersection(Arena *arena, Set a, Set b) {
  return merge(arena, a, b, (Keep){.both = true});
}

Set set_difference(Arena *arena, Set a, Set b) {
  return merge(arena, a, b, (Keep){.first = true});
}

static Set singleton(Arena *arena, uint32_t member) {
  const Word word = {UINT64_C(1) << member % WORD_BITS, member / WORD_BITS};
  const struct SetBlocks set = {1, arena_copy(arena, &word, 1, sizeof word)};
  return arena_copy(arena, &set, 1, sizeof set);
}

Set set_add(Arena *arena, Set set, uint32_t member) {
  return set_has(set, member) ? set : set_union(arena, set, singleton(arena, member));
}

Set set_remove(Arena *arena, Set set, uint32_t member) {
  return set_has(set, member) ? set_difference(arena, set, singleton(arena, member)) : set;
}

/* The place of the first word whose number is at least the given one. */
static size_t locate(Set set, uint32_t number) {
  size_t low = 0;
  for (size_t high = set->count; low < high;) {
    const size_t middle = (low + high) / 2;
    if (set->words[middle].number < number)
      low = middle + 1;
    else
      high = middle;
  }
  return low;
}

static uint64_t bits_at(Set set, uint32_t number) {
  if (!set) return 0;
  const size_t at = locate(set, number);
  return at < set->count && set->words[at].number == number ? set->words[at].bits : 0;
}

bool set_has(Set set, uint32_t member) {
  return (bits_at(set, member / WORD_BITS) >> member % WORD_BITS & 1) != 0;
}

bool set_meets(Set a, Set b) {
  if (!a || !b) return false;
  if (a->count > b->count) return set_meets(b, a);
  for (size_t i = 0; i < a->count; i++)
    if (a->words[i].bits & bits_at(b, a->words[i].number)) return true;
  return false;
}

bool set_includes(Set whole, Set part) {
  for (size_t i = 0; part && i < part->count; i++)
    if (part->words[i].bits & ~bits_at(whole, part->words[i].number)) return false;
  return true;
}

size_t set_count(Set set) {
  size_t count = 0;
  for (size_t i = 0; set && i < set->count; i++)
    count += (size_t)__builtin_popcountll(set->words[i].bits);
  return count;
}

uint32_t set_next(Set set, uint32_t from) {
  if (!set) return SET_END;
  for (size_t at = locate(set, from / WORD_BITS); at < set->count; at++) {
    Word word = set->words[at];
    if (word.number == from / WORD_BITS) word.bits &= UINT64_MAX << from % WORD_BITS;
    if (word.bits) return word.number * WORD_BITS + (uint32_t)__builtin_ctzll(word.bits);
  }
  return SET_END;
}
