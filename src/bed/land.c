/* The one refusal of land. */
#include "bed/file_impl.h"

PetscErrorCode SGNBedRefuseLand(SGNBedFile file, SGNGrid grid, const PetscReal depth[])
{
  char place[SGN_PLACE_SIZE], source[400] = "";
  PetscReal least;

  PetscFunctionBegin;
  PetscCall(SGNGridLocateLeast(grid, depth, &least, place));
  /* Smoothing may have sunk a file's islets. */
  if (file && file->report.sampled && file->report.min_depth == 0 && file->report.file_range[0] <= 0) {
    least = file->report.file_range[0];
    PetscCall(PetscArraycpy(place, file->report.shallowest_place, SGN_PLACE_SIZE));
    (void)snprintf(source, sizeof source, " in %.300s, read as positive %s", file->path,
                   file->report.sign == SGN_POSITIVE_UP ? "up" : "down");
  }
  SGNRequire(least > 0, grid->comm,
             "The depth must be positive, but is %.6g at %s%s; for land, give -sgn_shoreline, or -sgn_min_depth D, "
             "which turns all that is "
             "shallower than D into an absorbing shelf",
             least, place, source);
  PetscFunctionReturn(PETSC_SUCCESS);
}
