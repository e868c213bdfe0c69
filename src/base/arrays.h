/* A rank's arrays: their storage, and vectorised loops over them. */
#ifndef SGN_ARRAYS_H
#define SGN_ARRAYS_H

#include "base/base.h"

/* Zeros that start on a page. Pages that are never used take no memory. */
PetscErrorCode SGNArrayCreate(size_t count, PetscReal **array);
PetscErrorCode SGNArrayDuplicate(size_t count, const PetscReal values[], PetscReal **array);
void SGNArrayDestroy(PetscReal **array);

/* Sets sum to a combination of at least one array, or adds that to it. */
void SGNArrayCombine(PetscInt count, PetscInt terms, const PetscReal weights[], const PetscReal *const arrays[],
                     PetscBool add, PetscReal sum[]);

void SGNReverse(PetscInt count, PetscReal values[]);

/* The number of ascending values that are at or below a position. */
PetscInt SGNCountUpTo(PetscInt count, const PetscReal values[], PetscReal position);

/* Independent partial results, enough to hide the latency of the widest vector unit. */
enum { SGN_LANES = 32 };

static inline PetscReal SGNDot(PetscInt count, const PetscReal a[], const PetscReal b[])
{
  PetscReal lanes[SGN_LANES] = {0}, sum = 0;
  PetscInt i = 0;

  for (; i + SGN_LANES <= count; i += SGN_LANES)
#pragma omp simd
    for (int w = 0; w < SGN_LANES; w++) lanes[w] += a[i + w] * b[i + w];
  for (; i < count; i++) sum += a[i] * b[i];
  for (int w = 0; w < 16; w++) lanes[w] += lanes[w + 16];
  for (int w = 0; w < 8; w++) lanes[w] += lanes[w + 8];
  for (int w = 0; w < 4; w++) lanes[w] += lanes[w + 4];
  return sum + (lanes[0] + lanes[2]) + (lanes[1] + lanes[3]);
}

/* Collective. The least and the greatest value on any rank; both are NaN if a value is not finite. */
PetscErrorCode SGNRangeOf(MPI_Comm comm, PetscInt count, const PetscReal values[], PetscReal *least,
                          PetscReal *greatest);

#endif
