/* Replacing facts that have one ∀ within another by their likeliest instances, all at once. Tried
   one at a time, the instances would be too many, and a proof may need several of them. */
#ifndef AUTO_GROUND_H
#define AUTO_GROUND_H

#include "logic/derivation.h"

/* The goal that is left, which may be false where the given one is true. NULL if there is no such
   fact. */
Goal *derive_ground_facts(Goal *goal);

#endif
