/* Choosing the formulas of a large goal that are likely to matter, without looking at the rest. */
#ifndef ARITH_RELEVANCE_H
#define ARITH_RELEVANCE_H

#include "logic/derivation.h"

typedef VECTOR(Label) Labels;

/* At most `most` labels, the nearest to the conclusion first. Release them with free(). */
Labels relevant_labels(const Goal *goal, size_t most);

#endif
