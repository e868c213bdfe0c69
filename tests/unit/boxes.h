/* Grids of every kind, and a smooth function that fits each. */
#ifndef SGN_TEST_BOXES_H
#define SGN_TEST_BOXES_H

#include "spectral/grid.h"

/* Calls check on 1D and 2D grids, even, odd and not square, with every combination of walls. */
static inline PetscErrorCode ForEachGrid(PetscInt scale, PetscErrorCode (*check)(SGNGrid))
{
  static const PetscInt sizes[][3] = {{1, 16, 0}, {1, 17, 0}, {2, 16, 16}, {2, 17, 15}, {2, 18, 13}, {2, 13, 20}};

  PetscFunctionBegin;
  for (size_t i = 0; i < sizeof sizes / sizeof *sizes; i++)
    for (PetscInt walls = 0; walls < 2 * sizes[i][0]; walls++) {
      const PetscInt dim = sizes[i][0];
      const SGNBox box = {dim,
                          {scale * sizes[i][1], dim > 1 ? scale * sizes[i][2] : 1},
                          {7, dim > 1 ? 5 : 1},
                          {-2, dim > 1 ? 3 : 0},
                          {walls % 2 ? PETSC_TRUE : PETSC_FALSE, walls / 2 ? PETSC_TRUE : PETSC_FALSE}};
      SGNGrid grid;

      PetscCall(SGNGridCreate(PETSC_COMM_WORLD, &box, &grid));
      PetscCall(check(grid));
      PetscCall(SGNGridDestroy(&grid));
    }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A product of one mode along each axis, with the parity that walls ask for and a phase where there are none; or its
 * derivative along an axis. */
static inline PetscReal Wave(const SGNBox *box, SGNParity parity, const PetscInt mode[2], PetscInt derivative,
                             const PetscReal position[2])
{
  PetscReal value = 1;

  for (PetscInt axis = 0; axis < (box->dim > 1 ? 2 : 1); axis++) {
    const PetscReal k = (box->wall[axis] ? 1 : 2) * PETSC_PI * (PetscReal)mode[axis] / box->length[axis];
    const PetscReal shift = box->wall[axis] ? (parity & SGNOdd(axis) ? PETSC_PI / 2 : 0) : 0.4 + (PetscReal)mode[axis];
    const PetscReal phase = k * (position[axis] - box->origin[axis]) - shift;

    value *= derivative == axis ? -k * sin(phase) : cos(phase);
  }
  return value;
}

/* field += amplitude * Wave */
static inline void AddWave(SGNGrid grid, SGNParity parity, PetscInt mx, PetscInt my, PetscInt derivative,
                           PetscReal amplitude, PetscReal field[])
{
  for (PetscInt i = 0; i < grid->points; i++) {
    PetscReal position[2];

    SGNGridPosition(grid, i, position);
    field[i] += amplitude * Wave(&grid->box, parity, (const PetscInt[]){mx, my}, derivative, position);
  }
}

/* Fills an array with values in [0, 1) that have no pattern. */
static inline void FillNoise(PetscInt count, PetscInt seed, PetscReal values[])
{
  for (PetscInt i = 0; i < count; i++) values[i] = fmod(fabs(1e4 * sin(12.9898 * (i + 1) + 78.233 * seed)), 1);
}

/* The greatest |a - b| on any rank; infinite if a value is not finite. */
static inline PetscReal Distance(PetscInt count, const PetscReal a[], const PetscReal b[])
{
  PetscReal distance = 0;

  for (PetscInt i = 0; i < count; i++) {
    /* NOLINTNEXTLINE(clang-analyzer-core.UndefinedBinaryOperatorResult): it forgets that the count is the grid's */
    const PetscReal gap = fabs(a[i] - b[i]);

    distance = isfinite(gap) ? fmax(distance, gap) : INFINITY;
  }
  return SGNReduce(PETSC_COMM_WORLD, MPI_MAX, 1, &distance) ? INFINITY : distance;
}

#endif
