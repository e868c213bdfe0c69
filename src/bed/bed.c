#include "bed/bed.h"

#include "base/arrays.h"
#include "spectral/pipeline.h"

/* A bed is flat if its depths differ by no more than this share. */
static const PetscReal FLAT = 1e-13;

typedef struct {
  SGNBed bed;
  PetscReal *steepest; /* squared */
} Slopes;

static void SlopeKernel(const void *context, const SGNBlock *block)
{
  const Slopes *slopes = context;
  const PetscInt count = block->count;
  const PetscReal *x = block->in[0], *y = block->in[1];
  PetscReal *to_x = slopes->bed->slope[0] + block->first, *to_y = slopes->bed->slope[1] + block->first;
  PetscReal steepest = *slopes->steepest;

#pragma omp simd reduction(max : steepest)
  for (PetscInt i = 0; i < count; i++) {
    to_x[i] = x[i];
    to_y[i] = y[i];
    steepest = PetscMax(steepest, x[i] * x[i] + y[i] * y[i]);
  }
  *slopes->steepest = steepest;
}

/* Finds all that follows from the depth. */
static PetscErrorCode Survey(SGNBed bed)
{
  SGNGrid grid = bed->grid;
  PetscReal steepest = 0;

  PetscFunctionBegin;
  PetscCall(SGNRangeOf(grid->comm, grid->points, bed->depth, &bed->depth_min, &bed->depth_max));
  bed->flat = (PetscBool)(!bed->rate && bed->depth_max - bed->depth_min <= FLAT * bed->depth_max);
  if (!bed->flat)
    PetscCall(SGNGridFlux(grid, (SGNFlux){SGN_FLUX_GRADIENT, .p = bed->depth}, SlopeKernel, &(Slopes){bed, &steepest}));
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
  SGNArrayDestroy(&(*bed)->inflow);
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
  PetscCall(SGNArrayCreate((size_t)bed->grid->points, &bed->inflow));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNBedSetTime(SGNBed bed, PetscReal time)
{
  PetscBool changed;

  PetscFunctionBegin;
  if (!bed->rate || time == bed->time) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(bed->motion.follow(bed->motion.context, time, bed, &changed));
  bed->time = time;
  if (changed) PetscCall(Survey(bed));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNBedRoomGained(SGNBed bed, PetscBool has_land, PetscReal *volume)
{
  const PetscReal least = has_land ? 0 : -INFINITY;

  *volume = 0;
  if (!bed->rate) return PETSC_SUCCESS;
  for (PetscInt i = 0; i < bed->grid->points; i++)
    *volume += bed->grid->cell * (PetscMax(bed->depth[i], least) - PetscMax(bed->unmoved[i], least));
  return SGNReduce(bed->grid->comm, MPI_SUM, 1, volume);
}
