/* A probe of many points, against the Fourier series summed term by term. */
#include "boxes.h"
#include "harness.h"
#include "spectral/probe.h"

enum { POINTS = 300, MOST_VALUES = 400 };

/* Every mode that the axis holds, the highest too, with an amplitude of the same size. */
static PetscReal Series(const SGNBox *box, PetscInt axis, PetscReal position)
{
  const PetscInt n = box->n[axis];
  const PetscReal angle = (box->wall[axis] ? 1 : 2) * PETSC_PI * (position - box->origin[axis]) / box->length[axis];
  PetscReal sum = 0;

  if (axis >= box->dim) return 1;
  for (PetscInt m = 0; m < (box->wall[axis] ? n : n / 2 + 1); m++)
    sum += cos((PetscReal)(m * m + axis)) * cos((PetscReal)m * angle + (box->wall[axis] || 2 * m == n ? 0 : sqrt(m)));
  return sum;
}

static PetscErrorCode CheckManyPoints(SGNGrid grid)
{
  const SGNBox *box = &grid->box;
  PetscReal field[MOST_VALUES], modes[2 * MOST_VALUES], at[2][POINTS], values[POINTS], position[2];
  SGNProbe probe;

  PetscFunctionBegin;
  for (PetscInt i = 0; i < grid->points; i++) {
    SGNGridPosition(grid, i, position);
    field[i] = Series(box, 0, position[0]) * Series(box, 1, position[1]);
  }
  for (PetscInt axis = 0; axis < 2; axis++) {
    for (PetscInt i = 0; i < POINTS; i++)
      at[axis][i] = box->origin[axis] + box->length[axis] * (PetscReal)(axis ? i * 7 % POINTS : i) / (POINTS - 1);
    at[axis][1] = SGNBoxCoordinate(box, axis, box->n[axis] / 2);
  }
  PetscCall(SGNGridForward(grid, SGN_EVEN, field, modes));
  PetscCall(SGNProbeCreate(grid, POINTS, at[0], at[1], &probe));
  PetscCall(SGNProbeEvaluate(probe, modes, values));
  PetscCall(SGNProbeDestroy(&probe));
  for (PetscInt i = 0; i < POINTS; i++)
    ExpectBelow(fabs(values[i] - Series(box, 0, at[0][i]) * Series(box, 1, at[1][i])), 1e-12);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ManyPointsAreInterpolatedExactly(void)
{
  return ForEachGrid(1, CheckManyPoints);
}

TEST_MAIN(TEST(ManyPointsAreInterpolatedExactly))
