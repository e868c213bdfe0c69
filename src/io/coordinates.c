#include "io/coordinates.h"

PetscErrorCode SGNCoordinatesConvert(const SGNCoordinateSystem *from, const SGNCoordinateSystem *to, PetscReal near_x,
                                     PetscInt count, PetscReal x[], PetscReal y[])
{
  const PetscReal near_longitude = to->zero[0] + near_x / to->scale[0];

  PetscFunctionBegin;
  if (!from->map || !to->map) PetscFunctionReturn(PETSC_SUCCESS);
  for (PetscInt i = 0; i < count; i++) {
    x[i] = from->zero[0] + x[i] / from->scale[0];
    y[i] = from->zero[1] + y[i] / from->scale[1];
  }
  for (PetscInt i = 0; i < count; i++) {
    if (to->map == SGN_MAP_DEGREES && isfinite(near_x)) x[i] -= 360 * round((x[i] - near_longitude) / 360);
    x[i] = (x[i] - to->zero[0]) * to->scale[0];
    y[i] = (y[i] - to->zero[1]) * to->scale[1];
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}
