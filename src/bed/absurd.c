/* Beds that no sea has. They come from a wrong unit, or from a marker of missing data that the file does not declare.
 */
#include "bed/file_impl.h"

/* Metres. No sea this wide is so shallow everywhere, and no ocean in kilometres is deeper. */
static const PetscReal ocean_width = 3e5, ocean_depth_in_km = 11;

/* A sample is a spike if it differs from the next by this many times their distance, and by this many metres. */
static const PetscReal spike_slope = 10, spike_height = 80;

/* The deeper end of the highest step that is steep enough to be a spike; -1 if there is none. */
static PetscInt FindSpike(const SGNBedPatch *patch, PetscReal *height)
{
  const PetscInt nx = patch->n[0];
  PetscInt found = -1;

  *height = spike_height;
  for (PetscInt j = 1; j < patch->n[1]; j++)
    for (PetscInt i = 1; i < nx; i++)
      for (int a = 0; a < 2; a++) {
        const PetscInt k = j * nx + i, before = k - (a ? nx : 1), index = a ? j : i;
        const PetscReal step = fabs(patch->depth[k] - patch->depth[before]);

        if (step <= *height || step <= spike_slope * (patch->node[a][index] - patch->node[a][index - 1]) ||
            fmax(patch->depth[k], patch->depth[before]) <= 0)
          continue;
        *height = step;
        found = fabs(patch->depth[k]) > fabs(patch->depth[before]) ? k : before;
      }
  return found;
}

PetscErrorCode SGNBedFileWarnIfAbsurd(SGNBedFile bed, const SGNBox *box, const SGNBedPatch *patch)
{
  const PetscReal deepest = bed->report.file_range[1];
  const PetscReal width = fmax((bed->extent[0][1] - bed->extent[0][0]) * bed->scale[0],
                               (bed->extent[1][1] - bed->extent[1][0]) * bed->scale[1]);
  char text[SGN_FRAME_TEXT_SIZE], place[SGN_PLACE_SIZE];
  PetscReal height;

  PetscFunctionBegin;
  const int too_deep = deepest > 2 * fmax(width, box->length[0]);
  const int too_shallow = !bed->raster.unit.kind && deepest < ocean_depth_in_km && patch->n[1] > 1 &&
                          fmin(box->length[0], box->length[1]) > ocean_width;
  PetscInt spike = FindSpike(patch, &height);
  /* In a bed that is too deep throughout, a steep step is no marker. */
  if (too_deep && bed->report.file_range[0] > width) spike = -1;
  if (!too_deep && !too_shallow && spike < 0) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(SGNFrameDescribe(&(SGNFrame){*box, bed->frame.system}, text));
  if (too_deep && spike < 0)
    PetscCall(SGNWarn(PETSC_COMM_SELF,
                      "%s is %.6g deep but only %.6g wide, in a box that has %s; check that its positions are not "
                      "degrees or kilometres, and -sgn_depth_unit",
                      bed->path, deepest, width, text));
  else if (too_shallow)
    PetscCall(SGNWarn(
        PETSC_COMM_SELF,
        "%s is nowhere deeper than %.6g m, in a box that has %s; say what its values are with -sgn_depth_unit km or m",
        bed->path, deepest, text));
  else
    PetscCall(SGNWarn(PETSC_COMM_SELF,
                      "the depth in %s leaps by %.6g to %.6g at %s; if that marks missing data, fill it in or leave it "
                      "out with -sgn_depth_crop",
                      bed->path, height, patch->depth[spike], SGNBedFileNamePlace(bed, patch, spike, place)));
  PetscFunctionReturn(PETSC_SUCCESS);
}
