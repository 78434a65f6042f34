/* Immutable sets of small numbers: variables, labels. */
#ifndef SUPPORT_SET_H
#define SUPPORT_SET_H

#include "support/memory.h"

#include <stdint.h>

/* NULL is the empty set, and no other set is empty. A result may share memory with an argument. */
typedef const struct SetBlocks *Set;

#define SET_END UINT32_MAX

Set set_add(Arena *arena, Set set, uint32_t member);
Set set_remove(Arena *arena, Set set, uint32_t member);
Set set_union(Arena *arena, Set a, Set b);
Set set_intersection(Arena *arena, Set a, Set b);
Set set_difference(Arena *arena, Set a, Set b);

bool set_has(Set set, uint32_t member);
bool set_meets(Set a, Set b);
bool set_includes(Set whole, Set part);
size_t set_count(Set set);
/* The least member that is at least `from`, or SET_END. */
uint32_t set_next(Set set, uint32_t from);

#define FOR_EACH_MEMBER(member, set)                                                               \
  for (uint32_t member = set_next(set, 0); (member) != SET_END;                                    \
       (member) = set_next(set, (member) + 1))

#endif
