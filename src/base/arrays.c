#include "base/arrays.h"

PetscErrorCode SGNRangeOf(MPI_Comm comm, PetscInt count, const PetscReal values[], PetscReal *least,
                          PetscReal *greatest)
{
  PetscReal low[SGN_LANES], high[SGN_LANES], poison[SGN_LANES] = {0}, all[3] = {-INFINITY, -INFINITY, 0};

  PetscFunctionBegin;
  for (int w = 0; w < SGN_LANES; w++) high[w] = -(low[w] = INFINITY);
  for (PetscInt i = 0; i < count; i += SGN_LANES) {
    const PetscInt lanes = PetscMin(SGN_LANES, count - i);

#pragma omp simd
    for (PetscInt w = 0; w < lanes; w++) {
      const PetscReal value = values[i + w];

      low[w] = value < low[w] ? value : low[w];
      high[w] = value > high[w] ? value : high[w];
      poison[w] += 0 * value;
    }
  }
  for (int w = 0; w < SGN_LANES; w++) {
    all[0] = PetscMax(all[0], -low[w]);
    all[1] = PetscMax(all[1], high[w]);
    if (isnan(poison[w])) all[2] = 1;
  }
  PetscCall(SGNReduce(comm, MPI_MAX, 3, all));
  *least = all[2] > 0 ? NAN : -all[0];
  *greatest = all[2] > 0 ? NAN : all[1];
  PetscFunctionReturn(PETSC_SUCCESS);
}
