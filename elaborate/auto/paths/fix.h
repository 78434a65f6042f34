/* Paths without free choices. */
#ifndef AUTO_PATHS_FIX_H
#define AUTO_PATHS_FIX_H

#include "auto/paths/limits.h"

/* The paths that result from fixing each free choice at a bound that the conditions set. */
Paths paths_fixed(Explorer *explorer, Paths paths);

#endif
