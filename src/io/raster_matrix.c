/* FUNWAVE's depth file: a bare matrix, positive down, whose first row is the southern one. It holds no positions. */
#include "io/raster_format.h"

/* In a list of points the first two columns are coordinates. Neighbouring columns of a matrix rise and fall together.
 */
static PetscBool AreIndependent(PetscInt rows, PetscInt pitch, const PetscReal values[])
{
  PetscReal apart = 0, moved[2] = {0, 0};

  for (const PetscReal *row = values + pitch; row < values + rows * pitch; row += pitch) {
    const PetscReal step[2] = {row[0] - row[-pitch], row[1] - row[1 - pitch]};

    apart += fabs(step[0] - step[1]);
    for (int a = 0; a < 2; a++) moved[a] += fabs(step[a]);
  }
  return moved[0] > 0 && moved[1] > 0 && apart > 0.5 * (moved[0] + moved[1]) ? PETSC_TRUE : PETSC_FALSE;
}

/* Points fill a grid; or, if they are scattered, their two coordinates have no value in common. */
static PetscErrorCode RefusePoints(const SGNRaster *raster)
{
  const PetscInt columns = raster->lattice.n[0], rows = raster->lattice.n[1];
  PetscReal *sorted, range[2][2], nodes = 1;

  PetscFunctionBegin;
  if (rows < 6 || !AreIndependent(rows, columns, raster->values)) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(PetscMalloc1(rows, &sorted));
  for (int a = 0; a < 2; a++) {
    PetscInt distinct = 1;

    for (PetscInt i = 0; i < rows; i++) sorted[i] = raster->values[i * columns + a];
    qsort(sorted, (size_t)rows, sizeof *sorted, SGNCompareReals);
    for (PetscInt i = 1; i < rows; i++) distinct += sorted[i] != sorted[i - 1];
    nodes *= (PetscReal)distinct;
    range[a][0] = sorted[0];
    range[a][1] = sorted[rows - 1];
  }
  PetscCall(PetscFree(sorted));
  const int on_grid = nodes >= (PetscReal)rows && nodes <= 2 * (PetscReal)rows;
  const int disjoint = columns <= 12 && rows > 2 * columns && (range[0][1] < range[1][0] || range[1][1] < range[0][0]);
  SGNRequire(!on_grid && !disjoint, PETSC_COMM_SELF,
             "%s is a list of points with %" PetscInt_FMT
             " columns and no header; say which holds the bed, like -sgn_depth_variable 3, and give "
             "-sgn_depth_positive up or down",
             raster->path, columns);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNRasterFromMatrix(SGNRaster *raster, const SGNTable *table)
{
  PetscFunctionBegin;
  (void)snprintf(raster->format, sizeof raster->format, "FUNWAVE matrix, first row south");
  raster->unplaced = PETSC_TRUE;
  SGNLatticeSetCoordinates(&raster->lattice, SGN_IN_METRES);
  raster->sign = SGN_POSITIVE_DOWN;
  raster->sign_source = "the format";
  PetscCall(SGNRasterAllocate(raster, (PetscReal)table->columns, (PetscReal)table->rows));
  for (PetscInt a = 0; a < 2; a++)
    for (PetscInt i = 0; i < raster->lattice.n[a]; i++) raster->lattice.axis[a][i] = (PetscReal)i;
  PetscCall(SGNTableRead(table, 0, table->columns, PETSC_TRUE, raster->values));
  PetscCall(RefusePoints(raster));
  PetscFunctionReturn(PETSC_SUCCESS);
}
