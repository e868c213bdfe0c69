#include "water/water.h"

#include "base/arrays.h"

PetscErrorCode SGNWaterCreate(SGNBed bed, PetscReal dispersion, PetscBool masked, SGNWater *water)
{
  PetscFunctionBegin;
  PetscCall(PetscNew(water));
  **water = (struct _n_SGNWater){.grid = bed->grid, .bed = bed, .dispersion = dispersion};
  PetscCall(SGNArrayCreate((size_t)bed->grid->points, &(*water)->eta));
  if (masked) {
    PetscCall(PetscNew(&(*water)->masks));
    SGNMasks *masks = (*water)->masks;
    PetscReal **const fields[] = {&masks->phi, &masks->chi, &masks->slope[0], &masks->slope[1]};
    for (int i = 0; i < 4; i++) PetscCall(SGNArrayCreate((size_t)bed->grid->points, fields[i]));
  }
  PetscCall(SGNWaterSetSurface(*water, NULL));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNWaterDestroy(SGNWater *water)
{
  PetscFunctionBegin;
  if (!*water) PetscFunctionReturn(PETSC_SUCCESS);
  SGNMasks *masks = (*water)->masks;
  if (masks) {
    PetscReal **const fields[] = {&masks->phi, &masks->chi, &masks->slope[0], &masks->slope[1]};
    for (int i = 0; i < 4; i++) SGNArrayDestroy(fields[i]);
  }
  PetscCall(PetscFree((*water)->masks));
  SGNArrayDestroy(&(*water)->eta);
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
  for (PetscInt i = 0; i < n && water->masks; i++) eta[i] = eta[i] < 0 ? 0 : eta[i];
  PetscCall(SGNWaterChanged(water));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNWaterChanged(SGNWater water)
{
  water->version++;
  return SGNRangeOf(water->grid->comm, water->grid->points, water->eta, &water->eta_min, &water->eta_max);
}
