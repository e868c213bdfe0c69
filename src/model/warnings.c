#include "model/warnings.h"

#include "base/arrays.h"

/* The tail's share of the waves' amplitude at which the grid is too coarse. */
static const PetscReal UNRESOLVED = 1e-2;
/* The steepest Stokes wave has k H / 2 = 0.44, and the highest solitary wave about 0.8 of the depth. */
static const PetscReal BREAKING_SLOPE = 0.44, BREAKING_HEIGHT = 0.8;

/* Heights and depths are taken from the mean level, which a tide moves. */
static PetscErrorCode WarnOfBreaking(SGNModel model, SGNWarned *warned)
{
  SGNGrid grid = model->grid;
  const PetscReal *zeta = model->zeta, *depth = model->water->bed->depth;
  const PetscInt n = grid->points;
  PetscReal *margin = model->scratch, least, greatest, sum = 0;
  char place[SGN_PLACE_SIZE];

  PetscFunctionBegin;
#pragma omp simd reduction(+ : sum)
  for (PetscInt i = 0; i < n; i++) sum += zeta[i];
  PetscReal level = sum / ((PetscReal)grid->box.n[0] * (PetscReal)grid->box.n[1]);
  PetscCall(SGNReduce(grid->comm, MPI_SUM, 1, &level));
  PetscCall(SGNFlowSlopes(model));
#pragma omp simd
  for (PetscInt i = 0; i < n; i++)
    margin[i] =
        1 - PetscMax(margin[i] / PetscSqr(BREAKING_SLOPE), (zeta[i] - level) / (BREAKING_HEIGHT * (depth[i] + level)));
  PetscCall(SGNRangeOf(grid->comm, n, margin, &least, &greatest));
  if (!(least < 0)) PetscFunctionReturn(PETSC_SUCCESS);
  warned->breaking = PETSC_TRUE;
  PetscCall(SGNGridLocateLeast(grid, margin, &least, place));
  PetscCall(SGNWarn(
      grid->comm,
      "at t = %.6g a wave at %s is steep enough to break (slope above %.6g, or height above %.6g of the depth); "
      "the model has no breaking without -sgn_breaking",
      model->time, place, BREAKING_SLOPE, BREAKING_HEIGHT));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNFlowWarn(SGNModel model, const SGNFlow *flow, SGNWarned *warned)
{
  PetscFunctionBegin;
  if (!warned->unresolved && flow->tail > UNRESOLVED) {
    warned->unresolved = PETSC_TRUE;
    PetscCall(SGNWarn(model->grid->comm,
                      "at t = %.6g the grid no longer resolves the spectrum (its shortest waves hold %.2g%% of the "
                      "amplitude); use a larger -sgn_n",
                      model->time, 100 * flow->tail));
  }
  if (!warned->breaking) PetscCall(WarnOfBreaking(model, warned));
  PetscFunctionReturn(PETSC_SUCCESS);
}
