/* The max norms of the errors against the manufactured solution. */
#include "output/quantity.h"
#include "terms/manufactured.h"

static PetscBool IsManufactured(const SGNSample *sample)
{
  return (sample->manufactured);
}

static PetscErrorCode GetError(const SGNSample *sample, int which)
{
  PetscReal *zeta, *u, error = 0;

  PetscFunctionBegin;
  PetscCall(PetscMalloc2(sample->grid->points, &zeta, sample->grid->box.dim * sample->grid->points, &u));
  SGNManufacturedSolution(sample->grid, sample->totals.time, NULL, zeta, u);
  PetscCall(SGNSampleGetField(sample, (SGNField)which));
  for (PetscInt i = 0; i < sample->grid->points; i++)
    error = fmax(error, fabs(sample->values[i] - (which == SGN_FIELD_U ? u : zeta)[i]));
  PetscCall(PetscFree2(zeta, u));
  sample->values[0] = error;
  PetscCall(SGNReduce(sample->grid->comm, MPI_MAX, 1, sample->values));
  PetscFunctionReturn(PETSC_SUCCESS);
}

const SGNQuantity SGNErrorQuantities[] = {
    {{"error_eta", .kind = SGN_SUMMARY_NUMBER}, GetError, SGN_FIELD_ZETA, .exists = IsManufactured},
    {{"error_u", .kind = SGN_SUMMARY_NUMBER}, GetError, SGN_FIELD_U, .exists = IsManufactured},
    {.variable.name = NULL}};
