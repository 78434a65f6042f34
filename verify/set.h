/* Immutable sets of variables, by their indices. NULL is the empty set. */
#ifndef VERIFY_SET_H
#define VERIFY_SET_H

#include "memory.h"

typedef struct Set Set;

const Set *set_of(uint32_t variable);
const Set *set_union(const Set *a, const Set *b);
const Set *set_intersection(const Set *a, const Set *b);
const Set *set_difference(const Set *a, const Set *b);

bool set_has(const Set *set, uint32_t variable);
bool sets_meet(const Set *a, const Set *b);

/* Calls the action with each variable that is in `set` and not in `except`. */
void set_each(const Set *set, const Set *except, void (*action)(uint32_t, void *), void *argument);

void sets_release(void);

#endif
