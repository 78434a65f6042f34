/* Looking in floating point for a point that meets a landscape's demands. */
#ifndef ARITH_REFUTE_DESCENT_H
#define ARITH_REFUTE_DESCENT_H

#include "arith/refute/landscape.h"

typedef enum {
  FIT_NONE,
  FIT_NEAR,  /* the demands are met but for rounding errors, which may be all that meets them */
  FIT_CLEAR, /* with so much room that there is surely a real solution close by */
} Fit;

typedef struct {
  Landscape *landscape;
  double *point;
  bool *fixed;   /* by input: not to be moved */
  bool *ignored; /* by demand */
  double misfit; /* after a descent: about the squared distance to where the demands are met */
  struct Workspace *workspace;
} Descent;

Descent descent_new(Landscape *landscape);
void descent_free(Descent *descent);

/* Goes to the start with that number: first the origin and small whole numbers, later random points
   at several scales. */
void descent_restart(Descent *descent, uint32_t number);
/* Moves the point downhill, at most so many times. */
Fit descend(Descent *descent, int moves);

/* These describe the point at which the last descent ended. */
double descent_misfit_of(const Descent *descent, size_t demand);
/* Whether the literal is among those that the point relies on, and is just about zero. */
bool descent_is_tight(const Descent *descent, size_t literal);

#endif
