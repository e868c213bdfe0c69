/* S in finite differences, against the spectral S, on every kind of grid. */
#include "boxes.h"
#include "harness.h"

#include "constraint/pressure/S.h"
#include "constraint/pressure/differences.h"
#include "spectral/pipeline.h"

typedef struct {
  SGNBed bed;
  SGNWater water;
  SGNDifferences differences;
} Sample;

/* Slopes pass 1. The matrix is made for still water, and then has to follow a surface. */
static PetscErrorCode Open(SGNGrid grid, Sample *sample)
{
  PetscReal *depth, *zeta;

  PetscFunctionBegin;
  PetscCall(PetscCalloc2(grid->points, &depth, grid->points, &zeta));
  for (PetscInt i = 0; i < grid->points; i++) depth[i] = 4;
  AddWave(grid, SGN_EVEN, 1, 1, SGN_VALUE, 1.5, depth);
  AddWave(grid, SGN_EVEN, 1, 0, SGN_VALUE, 0.5, zeta);
  PetscCall(SGNBedCreate(grid, depth, NULL, &sample->bed));
  PetscCall(SGNWaterCreate(sample->bed, 1.159, PETSC_FALSE, &sample->water));
  PetscCall(SGNDifferencesCreate(sample->water, NULL, &sample->differences));
  PetscCall(SGNWaterSetSurface(sample->water, zeta));
  PetscCall(SGNDifferencesUpdate(sample->differences));
  PetscCall(PetscFree2(depth, zeta));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Close(Sample *sample)
{
  PetscFunctionBegin;
  PetscCall(SGNDifferencesDestroy(&sample->differences));
  PetscCall(SGNWaterDestroy(&sample->water));
  PetscCall(SGNBedDestroy(&sample->bed));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The greatest difference between the two operators on a smooth p, relative to S p; and the matrix's asymmetry. */
static PetscErrorCode Compare(SGNGrid grid, PetscReal *error, PetscReal *asymmetry)
{
  PetscReal *values, size;
  Vec p, exact, result;
  SGNOperatorS S;
  Sample sample;
  Mat shell;

  PetscFunctionBegin;
  PetscCall(Open(grid, &sample));
  PetscCall(SGNGridCreateFastField(grid, &p));
  PetscCall(SGNOperatorSCreate(sample.water, sample.water->eta, &S));
  PetscCall(SGNMatCreateS(&S, p, &shell));
  PetscCall(MatCreateVecs(shell, &exact, &result));
  PetscCall(VecGetArray(p, &values));
  AddWave(grid, SGN_EVEN, 1, 1, SGN_VALUE, 1, values);
  AddWave(grid, SGN_EVEN, 1, 0, SGN_VALUE, 1, values);
  PetscCall(VecRestoreArray(p, &values));
  PetscCall(MatMult(shell, p, exact));
  PetscCall(VecNorm(exact, NORM_INFINITY, &size));
  PetscCall(MatMult(sample.differences->matrix, p, result));
  PetscCall(VecAXPY(exact, -1, result));
  PetscCall(VecNorm(exact, NORM_INFINITY, error));
  PetscCall(MatMultTranspose(sample.differences->matrix, p, exact));
  PetscCall(VecAXPY(exact, -1, result));
  PetscCall(VecNorm(exact, NORM_INFINITY, asymmetry));
  *error /= size;
  *asymmetry /= size;
  PetscCall(VecDestroy(&p));
  PetscCall(VecDestroy(&exact));
  PetscCall(VecDestroy(&result));
  PetscCall(MatDestroy(&shell));
  PetscCall(SGNOperatorSDestroy(&S));
  PetscCall(Close(&sample));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode CheckOrder(SGNGrid grid)
{
  PetscReal coarse, fine, asymmetry;
  SGNBox box = grid->box;
  SGNGrid finer;

  PetscFunctionBegin;
  for (PetscInt axis = 0; axis < box.dim; axis++) box.n[axis] *= 2;
  PetscCall(SGNGridCreate(grid->comm, &box, &finer));
  PetscCall(Compare(finer, &fine, &asymmetry));
  PetscCall(Compare(grid, &coarse, &asymmetry));
  PetscCall(SGNGridDestroy(&finer));
  ExpectBelow(fine, coarse / 3.5);
  ExpectBelow(fine, 0.01);
  ExpectBelow(asymmetry, 1e-12);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode TheMatrixIsSymmetricAndOfSecondOrder(void)
{
  return ForEachGrid(3, CheckOrder);
}

TEST_MAIN(TEST(TheMatrixIsSymmetricAndOfSecondOrder))
