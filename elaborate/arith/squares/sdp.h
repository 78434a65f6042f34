/* The one semidefinite program that we solve, through CSDP: among the block-diagonal matrices that
   meet some homogeneous equations and whose eigenvalues average 1, find that whose least eigenvalue
   is greatest. Unlike a bare question of feasibility, this always has interior points. */
#ifndef ARITH_SQUARES_SDP_H
#define ARITH_SQUARES_SDP_H

#include "arith/squares/rows.h"

/* Where a column of the equations is in the matrices; row <= column. */
typedef struct {
  size_t block, row, column;
} Place;

typedef struct {
  const size_t *sizes; /* of each block, perhaps 0 */
  size_t blocks;
  const Place *places;    /* by column of the equations, in order of their blocks */
  const Row *const *rows; /* independent */
  size_t row_count;
} Sdp;

typedef enum { SDP_SOLVED, SDP_INFEASIBLE, SDP_TOO_COSTLY } SdpStatus;

typedef struct {
  double **matrices; /* in the arena */
  double margin;     /* their least eigenvalue */
  double error;      /* how far that may be from the greatest, or the equations from holding */
} SdpSolution;

/* Stops early once the margin is clearly positive, or clearly negative, which is infeasible. */
SdpStatus sdp_solve(const Sdp *sdp, Arena *arena, Budget *budget, SdpSolution *solution);

#endif
