/* Counting the work of a search. */
#include "arith/meter.h"

enum { UNITS_BETWEEN_LOOKS = 100000 };

void meter_spend(Meter *meter, size_t units) {
  meter->spent += (long)units;
  if (meter->spent < meter->next_look) return;
  meter->next_look = meter->spent + UNITS_BETWEEN_LOOKS;
  meter->expired = search_expired(meter->search);
}

bool meter_left(const Meter *meter) {
  return meter->spent < meter->limit && !meter->expired;
}

long meter_narrow(Meter *meter, long units) {
  const long old = meter->limit;
  if (meter->spent + units < old) meter->limit = meter->spent + units;
  return old;
}

long meter_share(Meter *meter, long parts) {
  return meter_narrow(meter, (meter->limit - meter->spent) / parts);
}
