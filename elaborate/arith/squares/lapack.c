/* Calls to LAPACK, which has no C header of its own. The lengths of strings come last. */
#include "arith/squares/lapack.h"

#include "support/memory.h"

#include <math.h>

void dpotf2_(const char *triangle, const int *size, double *matrix, const int *stride, int *status,
             size_t triangle_length);
void dpotrs_(const char *triangle, const int *size, const int *columns, const double *matrix,
             const int *stride, double *vector, const int *vector_stride, int *status,
             size_t triangle_length);
void dsyev_(const char *job, const char *triangle, const int *size, double *matrix,
            const int *stride, double *eigenvalues, double *work, const int *work_size, int *status,
            size_t job_length, size_t triangle_length);

/* LAPACK may stop the process, or never return, on anything else. */
static bool is_finite(const double *matrix, size_t size) {
  for (size_t i = 0; i < size * size; i++)
    if (!isfinite(matrix[i])) return false;
  return true;
}

bool factor_positive_definite(double *matrix, size_t size) {
  if (size == 0 || !is_finite(matrix, size)) return false;
  const int order = (int)size;
  int status;
  dpotf2_("L", &order, matrix, &order, &status, 1);
  return status == 0;
}

bool solve_positive_definite(double *matrix, double *vector, size_t size) {
  if (!factor_positive_definite(matrix, size)) return false;
  const int order = (int)size;
  int status;
  dpotrs_("L", &order, &(int){1}, matrix, &order, vector, &order, &status, 1);
  return status == 0;
}

bool diagonalise(double *matrix, double *eigenvalues, size_t size) {
  if (size == 0 || !is_finite(matrix, size)) return false;
  const int order = (int)size;
  const int work_size = 8 * order;
  double *work = allocate((size_t)work_size, sizeof *work);
  int status;
  dsyev_("V", "L", &order, matrix, &order, eigenvalues, work, &work_size, &status, 1, 1);
  free(work);
  return status == 0;
}
