/* A profile: a table of positions along a line, in either direction, with a value at each. */
#include "io/raster_format.h"

/* A position out of order is more likely a slip than a shuffled table, so it is not sorted into place. */
PetscErrorCode SGNRasterFromProfile(SGNRaster *raster, const SGNTable *table, const SGNRasterColumns *columns)
{
  const PetscInt count = table->rows;
  const char *label = SGNTableLabel(table, columns->x);

  PetscFunctionBegin;
  SGNRequire(!SGNLabelHasWord(label, SGN_WORDS_LONGITUDE " " SGN_WORDS_LATITUDE), PETSC_COMM_SELF,
             "%s is a profile along '%s'; give the distance along it, in metres", raster->path, label);
  (void)snprintf(raster->format, sizeof raster->format, "profile");
  SGNLatticeSetCoordinates(&raster->lattice, SGN_IN_METRES);
  if (!*label && !*SGNTableLabel(table, columns->value)) {
    raster->sign = SGN_POSITIVE_DOWN;
    raster->sign_source = "the format";
  }
  PetscCall(SGNRasterAllocate(raster, (PetscReal)count, 1));
  PetscReal *x = raster->lattice.axis[0];
  PetscCall(SGNTableReadColumn(table, columns->x, SGN_UNIT_LENGTH, PETSC_FALSE, x));
  PetscCall(SGNTableReadColumn(table, columns->value, SGN_UNIT_LENGTH, PETSC_FALSE, raster->values));
  const PetscReal direction = x[count - 1] < x[0] ? -1 : 1;
  for (PetscInt i = 1; i < count; i++)
    SGNRequireAt(direction * (x[i] - x[i - 1]) >= 0, raster->path, table->lines[i],
                 "x turns back from %.10g to %.10g; mend it, or sort the rows by x", x[i - 1], x[i]);
  SGNRequire(x[count - 1] != x[0], PETSC_COMM_SELF, "%s has only one position in x; a bed needs at least two",
             raster->path);
  if (direction < 0) {
    SGNReverse(count, x);
    SGNReverse(count, raster->values);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}
