#include "constraint/medium.h"

#include "base/arrays.h"

/* A bed is flat if its depths differ by no more than this share. */
static const PetscReal FLAT = 1e-13;

PetscErrorCode SGNMediumCreate(SGNGrid grid, const PetscReal depth[], PetscReal dispersion, SGNMedium *result)
{
  const PetscInt n = grid->points;
  SGNMedium medium;

  PetscFunctionBegin;
  PetscCall(PetscNew(&medium));
  medium->grid = grid;
  medium->dispersion = dispersion;
  PetscCall(SGNArrayCreate((size_t)n, &medium->depth));
  PetscCall(SGNArrayCreate((size_t)n, &medium->eta));
  for (int axis = 0; axis < 2; axis++) PetscCall(SGNArrayCreate((size_t)n, &medium->slope[axis]));
  PetscCall(PetscArraycpy(medium->depth, depth, n));
  PetscCall(PetscArraycpy(medium->eta, depth, n));
  PetscCall(SGNMediumChanged(medium));
  medium->depth_min = medium->eta_min;
  medium->depth_max = medium->eta_max;
  medium->flat = medium->depth_max - medium->depth_min <= FLAT * medium->depth_max ? PETSC_TRUE : PETSC_FALSE;
  for (PetscInt axis = 0; axis < grid->box.dim && !medium->flat; axis++)
    PetscCall(SGNGridDerivative(grid, SGN_EVEN, axis, depth, medium->slope[axis]));
  for (PetscInt i = 0; i < n; i++) medium->slope_max = PetscMax(medium->slope_max, SGNSlopeSquared(medium, i));
  PetscCall(SGNReduce(grid->comm, MPI_MAX, 1, &medium->slope_max));
  medium->slope_max = sqrt(medium->slope_max);
  *result = medium;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNMediumDestroy(SGNMedium *medium)
{
  PetscFunctionBegin;
  if (!*medium) PetscFunctionReturn(PETSC_SUCCESS);
  SGNArrayDestroy(&(*medium)->depth);
  SGNArrayDestroy(&(*medium)->eta);
  for (int axis = 0; axis < 2; axis++) SGNArrayDestroy(&(*medium)->slope[axis]);
  PetscCall(PetscFree(*medium));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNMediumChanged(SGNMedium medium)
{
  PetscFunctionBegin;
  PetscCall(SGNRangeOf(medium->grid->comm, medium->grid->points, medium->eta, &medium->eta_min, &medium->eta_max));
  medium->version++;
  PetscFunctionReturn(PETSC_SUCCESS);
}
