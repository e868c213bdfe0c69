/* FUNWAVE's depth file: a bare matrix, positive down, whose first row is the southern one. It holds no positions. */
#include "io/raster_format.h"

PetscErrorCode SGNRasterFromMatrix(SGNRaster *raster, const SGNTable *table)
{
  PetscFunctionBegin;
  (void)snprintf(raster->format, sizeof raster->format, "FUNWAVE matrix, first row south");
  raster->unplaced = PETSC_TRUE;
  raster->coordinates = SGN_IN_METRES;
  raster->sign = SGN_POSITIVE_DOWN;
  raster->sign_source = "the format";
  PetscCall(SGNRasterAllocate(raster, (PetscReal)table->columns, (PetscReal)table->rows));
  for (PetscInt a = 0; a < 2; a++)
    for (PetscInt i = 0; i < raster->n[a]; i++) raster->axis[a][i] = (PetscReal)i;
  PetscCall(SGNTableRead(table, 0, table->columns, PETSC_TRUE, raster->values));
  PetscFunctionReturn(PETSC_SUCCESS);
}
