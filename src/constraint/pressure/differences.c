#include "constraint/pressure/differences.h"

#include "constraint/pressure/S.h"
#include "spectral/halo.h"

/* A point's share of the form holds the point itself, and its neighbours before and after it along each axis. */
enum { CENTRE, WEST, EAST, SOUTH, NORTH, NODES };

/* The pairs of them that it couples: first those of 1D. Opposite neighbours never meet. */
static const int pairs[][2] = {
    {CENTRE, CENTRE}, {CENTRE, WEST},  {WEST, CENTRE}, {WEST, WEST},    {CENTRE, EAST},  {EAST, CENTRE}, {EAST, EAST},
    {CENTRE, SOUTH},  {SOUTH, CENTRE}, {SOUTH, SOUTH}, {CENTRE, NORTH}, {NORTH, CENTRE}, {NORTH, NORTH}, {WEST, SOUTH},
    {SOUTH, WEST},    {WEST, NORTH},   {NORTH, WEST},  {EAST, SOUTH},   {SOUTH, EAST},   {EAST, NORTH},  {NORTH, EAST}};
enum { PAIRS_1D = 7, PAIRS_2D = sizeof pairs / sizeof *pairs };

static int PairCount(SGNGrid grid)
{
  return grid->box.dim > 1 ? PAIRS_2D : PAIRS_1D;
}

/* Their rows in the matrix. */
static void FindNodes(SGNGrid grid, PetscInt point, PetscInt nodes[NODES])
{
  const SGNBox *box = &grid->box;
  const PetscInt n = box->n[0], column = point % n, row = grid->first_row + point / n;
  PetscBool mirrored;

  nodes[CENTRE] = row * n + column;
  for (PetscInt side = 0; side < 2; side++) {
    nodes[WEST + side] = row * n + SGNImageOf(box, 0, column + 2 * side - 1, &mirrored);
    nodes[SOUTH + side] = SGNImageOf(box, 1, row + 2 * side - 1, &mirrored) * n + column;
  }
}

/* per_cell holds the reciprocals of the spacings. In 1D the second is 0, and the quadrants coincide in pairs. */
static void FindShare(SGNPressureCoefficients at, const PetscReal per_cell[2], PetscReal share[NODES][NODES])
{
  share[CENTRE][CENTRE] = at.per_c;
  for (int quadrant = 0; quadrant < 4; quadrant++) {
    const int east = quadrant % 2, north = quadrant / 2, nodes[] = {CENTRE, WEST + east, SOUTH + north};
    const PetscReal dx = east ? per_cell[0] : -per_cell[0], dy = north ? per_cell[1] : -per_cell[1];
    const PetscReal x[] = {at.bx + dx, -dx, 0}, y[] = {at.by + dy, 0, -dy}; /* each node's weight in b p - D p */

    for (int i = 0; i < 3; i++)
      for (int j = 0; j < 3; j++)
        share[nodes[i]][nodes[j]] +=
            (at.xx * (x[i] * x[j]) + at.xy * (x[i] * y[j] + y[i] * x[j]) + at.yy * (y[i] * y[j])) / 4;
  }
}

PetscErrorCode SGNDifferencesUpdate(SGNDifferences differences)
{
  SGNWater water = differences->water;
  SGNGrid grid = water->grid;
  const SGNDepths depths = SGNDepthsFrom(water, 0);
  const PetscReal per_cell[] = {1 / SGNBoxSpacing(&grid->box, 0),
                                grid->box.dim > 1 ? 1 / SGNBoxSpacing(&grid->box, 1) : 0};
  const int count = PairCount(grid);
  PetscReal *entry = differences->entries;

  PetscFunctionBegin;
  if (differences->water_version == water->version && differences->bed_version == water->bed->version)
    PetscFunctionReturn(PETSC_SUCCESS);
  for (PetscInt point = 0; point < grid->points; point++) {
    PetscReal share[NODES][NODES] = {{0}};

    FindShare(SGNPressureCoefficientsAt(depths, point), per_cell, share);
    for (int i = 0; i < count; i++) *entry++ = share[pairs[i][0]][pairs[i][1]];
  }
  PetscCall(MatSetValuesCOO(differences->matrix, differences->entries, INSERT_VALUES));
  differences->water_version = water->version;
  differences->bed_version = water->bed->version;
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode SetPattern(SGNGrid grid, Mat matrix)
{
  const int count = PairCount(grid);
  const size_t size = (size_t)count * (size_t)grid->points;
  PetscInt *rows, *columns, nodes[NODES];

  PetscFunctionBegin;
  PetscCall(PetscMalloc2(size, &rows, size, &columns));
  for (PetscInt point = 0; point < grid->points; point++) {
    FindNodes(grid, point, nodes);
    for (int i = 0; i < count; i++) {
      rows[(size_t)point * count + i] = nodes[pairs[i][0]];
      columns[(size_t)point * count + i] = nodes[pairs[i][1]];
    }
  }
  PetscCall(MatSetPreallocationCOO(matrix, (PetscCount)size, rows, columns));
  PetscCall(PetscFree2(rows, columns));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNDifferencesCreate(SGNWater water, const char prefix[], SGNDifferences *result)
{
  SGNGrid grid = water->grid;
  SGNDifferences self;

  PetscFunctionBegin;
  PetscCall(PetscNew(&self));
  *result = self;
  self->water = water;
  self->water_version = -1;
  PetscCall(PetscMalloc1((size_t)PairCount(grid) * (size_t)grid->points, &self->entries));
  PetscCall(MatCreate(grid->comm, &self->matrix));
  PetscCall(MatSetOptionsPrefix(self->matrix, prefix));
  PetscCall(PetscObjectSetName((PetscObject)self->matrix, "S in finite differences"));
  PetscCall(MatSetSizes(self->matrix, grid->points, grid->points, PETSC_DETERMINE, PETSC_DETERMINE));
  PetscCall(MatSetType(self->matrix, MATAIJ));
  PetscCall(SetPattern(grid, self->matrix));
  PetscCall(SGNDifferencesUpdate(self));
  PetscCall(MatSetOption(self->matrix, MAT_SPD, PETSC_TRUE));
  PetscCall(MatSetOption(self->matrix, MAT_SPD_ETERNAL, PETSC_TRUE));
  PetscCall(MatSetOption(self->matrix, MAT_SYMMETRY_ETERNAL, PETSC_TRUE));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNDifferencesDestroy(SGNDifferences *differences)
{
  PetscFunctionBegin;
  if (!*differences) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(MatDestroy(&(*differences)->matrix));
  PetscCall(PetscFree((*differences)->entries));
  PetscCall(PetscFree(*differences));
  PetscFunctionReturn(PETSC_SUCCESS);
}
