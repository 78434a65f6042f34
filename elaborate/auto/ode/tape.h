/* Terms compiled for evaluation in floating point. This only ever guides a search. */
#ifndef AUTO_ODE_TAPE_H
#define AUTO_ODE_TAPE_H

#include "logic/expr.h"

/* A point is an array with a number for each variable of the tape, in the order of their set. The
   first cells of the tape are those variables. */
typedef struct Tape Tape;

Tape *tape_new(Pool *pool, Set variables);
void tape_free(Tape *tape);
size_t tape_width(const Tape *tape);
/* The cell that will have the term's value: NaN at a pole, or for want of a variable. */
size_t tape_add(Tape *tape, const Expr *term);

/* The values of all cells, valid until the tape next changes or runs. */
const double *tape_run(Tape *tape, const double *point);
/* After a run: how far each cell would move if every number were off by its own size, to first
   order. A value that is tiny beside this may be a rounded zero. */
const double *tape_spreads(Tape *tape);
/* After a run: the cell's partial derivatives, valid until the next call. */
const double *tape_gradient(Tape *tape, size_t cell);

#endif
