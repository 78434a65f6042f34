/* What every search for a proof is given. */
#include "arith/search.h"

#include "support/clock.h"

bool search_expired(const Search *search) {
  return clock_seconds() >= search->deadline;
}
