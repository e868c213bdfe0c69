#include "water/water.h"

#include "base/arrays.h"

PetscErrorCode SGNWaterCreate(SGNBed bed, PetscReal dispersion, SGNWater *water)
{
  PetscFunctionBegin;
  PetscCall(PetscNew(water));
  **water = (struct _n_SGNWater){.grid = bed->grid, .bed = bed, .dispersion = dispersion};
  PetscCall(SGNArrayCreate((size_t)bed->grid->points, &(*water)->eta));
  PetscCall(SGNWaterSetSurface(*water, NULL));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNWaterDestroy(SGNWater *water)
{
  PetscFunctionBegin;
  if (*water) SGNArrayDestroy(&(*water)->eta);
  PetscCall(PetscFree(*water));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNWaterSetSurface(SGNWater water, const PetscReal zeta[])
{
  const PetscInt n = water->grid->points;
  const PetscReal *h = water->bed->depth;
  PetscReal *eta = water->eta;

  PetscFunctionBegin;
#pragma omp simd
  for (PetscInt i = 0; i < n; i++) eta[i] = h[i] + (zeta ? zeta[i] : 0);
  PetscCall(SGNRangeOf(water->grid->comm, n, eta, &water->eta_min, &water->eta_max));
  water->version++;
  PetscFunctionReturn(PETSC_SUCCESS);
}
