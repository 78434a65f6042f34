/* A worker's job: from one entry to its outcome. */
#ifndef CERTIFY_PROVE_H
#define CERTIFY_PROVE_H

#include "arith/search.h"
#include "certify/outcome.h"

/* The entry is ready. The outcome lives in the pool's arena. */
Outcome prove_entry(const Search *search, Pool *pool, const Entry *entry, const Options *options);

#endif
