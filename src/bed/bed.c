#include "bed/bed.h"

#include "base/arrays.h"

/* A bed is flat if its depths differ by no more than this share. */
static const PetscReal FLAT = 1e-13;

/* Finds all that follows from the depth. */
static PetscErrorCode Survey(SGNBed bed)
{
  SGNGrid grid = bed->grid;
  PetscReal steepest = 0;

  PetscFunctionBegin;
  PetscCall(SGNRangeOf(grid->comm, grid->points, bed->depth, &bed->depth_min, &bed->depth_max));
  bed->flat = (PetscBool)(!bed->rate && bed->depth_max - bed->depth_min <= FLAT * bed->depth_max);
  for (PetscInt axis = 0; axis < grid->box.dim && !bed->flat; axis++)
    PetscCall(SGNGridDerivative(grid, SGN_EVEN, axis, bed->depth, bed->slope[axis]));
  for (PetscInt i = 0; i < grid->points; i++) steepest = PetscMax(steepest, SGNSlopeSquared(bed, i));
  PetscCall(SGNReduce(grid->comm, MPI_MAX, 1, &steepest));
  bed->slope_max = sqrt(steepest);
  bed->version++;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNBedCreate(SGNGrid grid, const PetscReal depth[], const PetscReal absorber[], SGNBed *result)
{
  SGNBed bed;

  PetscFunctionBegin;
  PetscCall(PetscNew(&bed));
  *result = bed;
  bed->grid = grid;
  PetscCall(SGNArrayDuplicate((size_t)grid->points, depth, &bed->depth));
  bed->unmoved = bed->depth;
  if (absorber) PetscCall(SGNArrayDuplicate((size_t)grid->points, absorber, &bed->absorber));
  for (int axis = 0; axis < 2; axis++) PetscCall(SGNArrayCreate((size_t)grid->points, &bed->slope[axis]));
  PetscCall(Survey(bed));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNBedDestroy(SGNBed *bed)
{
  PetscFunctionBegin;
  if (!*bed) PetscFunctionReturn(PETSC_SUCCESS);
  if ((*bed)->unmoved != (*bed)->depth) SGNArrayDestroy(&(*bed)->unmoved);
  SGNArrayDestroy(&(*bed)->depth);
  SGNArrayDestroy(&(*bed)->rate);
  SGNArrayDestroy(&(*bed)->absorber);
  for (int axis = 0; axis < 2; axis++) SGNArrayDestroy(&(*bed)->slope[axis]);
  PetscCall(PetscFree(*bed));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNBedSetMotion(SGNBed bed, SGNBedMotion motion)
{
  PetscFunctionBegin;
  PetscCheck(!bed->rate, bed->grid->comm, PETSC_ERR_ORDER, "The bed has a motion already");
  bed->motion = motion;
  bed->time = NAN;
  PetscCall(SGNArrayDuplicate((size_t)bed->grid->points, bed->depth, &bed->unmoved));
  PetscCall(SGNArrayCreate((size_t)bed->grid->points, &bed->rate));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNBedSetTime(SGNBed bed, PetscReal time)
{
  PetscFunctionBegin;
  if (!bed->rate || time == bed->time) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(bed->motion.uplift(bed->motion.context, time, bed->depth, bed->rate));
  for (PetscInt i = 0; i < bed->grid->points; i++) {
    bed->depth[i] = bed->unmoved[i] - bed->depth[i];
    bed->rate[i] = -bed->rate[i];
  }
  bed->time = time;
  PetscCall(Survey(bed));
  PetscFunctionReturn(PETSC_SUCCESS);
}
