/* The max norms of the errors against the manufactured solution. */
#include "output/quantity.h"

static PetscBool IsManufactured(SGN sgn)
{
  return (sgn->manufactured);
}

static PetscErrorCode GetError(const SGNSample *sample, int which)
{
  SGN sgn = sample->sgn;
  PetscReal *zeta, *u, error = 0;

  PetscFunctionBegin;
  PetscCall(PetscMalloc2(sgn->grid->points, &zeta, sgn->box.dim * sgn->grid->points, &u));
  SGNManufacturedSolution(sgn->grid, sample->totals.time, NULL, zeta, u);
  PetscCall(SGNGetField(sgn, (SGNField)which, sample->field));
  for (PetscInt i = 0; i < sgn->grid->points; i++)
    error = fmax(error, fabs(sample->values[i] - (which == SGN_FIELD_U ? u : zeta)[i]));
  PetscCall(PetscFree2(zeta, u));
  sample->values[0] = error;
  PetscCall(SGNReduce(sgn->comm, MPI_MAX, 1, sample->values));
  PetscFunctionReturn(PETSC_SUCCESS);
}

const SGNQuantity SGNErrorQuantities[] = {
    {{"error_eta", .kind = SGN_SUMMARY_NUMBER}, GetError, SGN_FIELD_ZETA, .exists = IsManufactured},
    {{"error_u", .kind = SGN_SUMMARY_NUMBER}, GetError, SGN_FIELD_U, .exists = IsManufactured},
    {.variable.name = NULL}};
