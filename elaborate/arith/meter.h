/* Counting the work of a search, so that its result does not depend on the clock. */
#ifndef ARITH_METER_H
#define ARITH_METER_H

#include "arith/search.h"

/* A unit is about one operation on small rationals: a twentieth of a microsecond. */
typedef struct {
  const Search *search;
  long spent, limit;
  long next_look; /* when to look at the clock again */
  bool expired;
} Meter;

void meter_spend(Meter *meter, size_t units);
bool meter_left(const Meter *meter);

/* Lowers the limit to at most `units` from now, and returns the old limit, to be put back. */
long meter_narrow(Meter *meter, long units);
/* The same, to one of `parts` equal shares of what is left. */
long meter_share(Meter *meter, long parts);

#endif
