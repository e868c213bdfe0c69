/* A sudden uplift at t = 0 that a library's user gives as grid values. */
#include "motion/frames.h"

/* Of the whole field, so that the number of ranks does not matter. */
static PetscErrorCode Checksum(SGNPart part, const PetscReal field[])
{
  SGNGrid grid = part->scene->grid;
  const size_t count = SGNIsRoot(grid->comm) ? (size_t)grid->box.n[0] * grid->box.n[1] : 0;
  PetscReal *whole;

  PetscFunctionBegin;
  PetscCall(PetscMalloc1(count, &whole));
  PetscCall(SGNGridGather(grid, field, whole));
  SGNPartChecksum(part, count, whole);
  PetscCall(PetscFree(whole));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNPartFromField(SGNPart part, Vec uplift)
{
  const PetscReal *values;
  PetscReal size;

  PetscFunctionBegin;
  PetscCall(SGNFramesCreate(part, "the field uplift", 2, (PetscReal[]){0, 0}));
  PetscCall(VecGetArrayRead(uplift, &values));
  PetscCall(PetscArraycpy(SGNFramesField(part, 1), values, part->scene->grid->points));
  PetscCall(VecRestoreArrayRead(uplift, &values));
  PetscCall(Checksum(part, SGNFramesField(part, 1)));
  (void)snprintf(part->text, sizeof part->text, "given as a field");
  PetscCall(SGNFramesFinish(part, PETSC_TRUE, &size));
  PetscFunctionReturn(PETSC_SUCCESS);
}
