/* Finding the paths through a program. */
#ifndef AUTO_PATHS_EXPLORE_H
#define AUTO_PATHS_EXPLORE_H

#include "auto/paths/fix.h"

/* The paths that can end where `target` holds, which is among their conditions. Where the program
   is a loop, those with fewer iterations come first. */
Paths paths_explore(Explorer *explorer, Path start, const Expr *program, const Expr *target);

#endif
