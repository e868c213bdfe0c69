/* From the patch of a bed file to the grid: land, the shelf, and smoothing. */
#include "bed/file_impl.h"

static PetscErrorCode CheckWet(SGNBedFile bed, const SGNBedPatch *patch, PetscReal min_depth)
{
  const SGNRaster *raster = &bed->raster;
  const int up = raster->sign == SGN_POSITIVE_UP;
  PetscReal *range = bed->report.file_range;
  PetscInt shallowest = 0;

  PetscFunctionBegin;
  range[1] = patch->depth[0];
  for (PetscInt k = 0; k < patch->n[0] * patch->n[1]; k++) {
    if (patch->depth[k] < patch->depth[shallowest]) shallowest = k;
    range[1] = PetscMax(range[1], patch->depth[k]);
  }
  range[0] = patch->depth[shallowest];
  SGNRequire(range[1] > 0 || bed->shoreline, PETSC_COMM_SELF,
             "the whole box is land if %s is positive %s (from %s); if it holds %s, give -sgn_depth_positive %s",
             raster->path, up ? "up" : "down", raster->sign_source, up ? "depths" : "elevations", up ? "down" : "up");
  SGNRequire(range[1] > min_depth || bed->shoreline, PETSC_COMM_SELF,
             "the whole box is shallower than -sgn_min_depth %.6g: %s reaches only %.6g; lower it", min_depth,
             raster->path, range[1]);
  bed->report.sign = raster->sign;
  (void)SGNBedFileNamePlace(bed, patch, shallowest, bed->report.shallowest_place);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscBool HasLand(SGNBedFile bed)
{
  return (PetscBool)(bed->shoreline && bed->report.file_range[0] <= 0);
}

static PetscReal MeanSpacing(SGNBedFile bed, const SGNBox *box, PetscInt a)
{
  const PetscInt n = bed->axis_size[a];
  const PetscReal *axis = bed->raster.lattice.axis[a];
  const PetscInt first = PetscClipInterval(SGNCountUpTo(n, axis, box->origin[a]) - 1, 0, n - 2);
  const PetscInt last = PetscClipInterval(SGNCountUpTo(n, axis, box->origin[a] + box->length[a]), first + 1, n - 1);

  return (axis[last] - axis[first]) / (PetscReal)(last - first);
}

/* A cell of the grid, which leaves 0.7% of the shortest wave that the grid holds; for a coarser raster half a cell of
 * the file, which rounds off its creases. Both axes get the same, unless that is over twice what one needs. Land
 * gets half as much, which keeps more of its dikes and gullies. */
static void ChooseSmoothing(SGNBedFile bed, const SGNBox *box, PetscReal sigma[2])
{
  const PetscReal share = HasLand(bed) ? 0.5 : 1;
  PetscReal needed[2];

  sigma[0] = sigma[1] = share * SGNBoxSpacing(box, 0);
  if (bed->raster.lattice.n[1] == 1) return;
  for (PetscInt a = 0; a < 2; a++) needed[a] = PetscMax(SGNBoxSpacing(box, a), MeanSpacing(bed, box, a) / 2);
  for (PetscInt a = 0; a < 2; a++) sigma[a] = share * PetscMin(PetscMax(needed[0], needed[1]), 2 * needed[a]);
}

/* Too little smoothing aliases if the file is finer than the grid and smoothing over half a cell would change it. */
static PetscErrorCode WarnOfAliasing(SGNBedFile bed, const SGNBox *box, const SGNBedPatch *patch,
                                     const PetscReal depth[], PetscReal work[])
{
  const PetscReal *sigma = bed->report.smoothing;
  /* At a shore the local depth is no scale. */
  const PetscReal *range = bed->report.file_range, least_scale = range[0] > 0 || bed->report.min_depth > 0
                                                                     ? 0
                                                                     : (range[1] > 0 ? range[1] : range[1] - range[0]);
  PetscReal safe[2] = {sigma[0], sigma[1]}, change = 0;

  PetscFunctionBegin;
  for (PetscInt a = 0; a < 2; a++)
    if (patch->n[a] > box->n[a] + 2) safe[a] = PetscMax(sigma[a], SGNBoxSpacing(box, a) / 2);
  if (safe[0] == sigma[0] && safe[1] == sigma[1]) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(SGNBedPatchResample(patch, box, safe, work));
  for (PetscInt k = 0; k < box->n[0] * box->n[1]; k++)
    change = PetscMax(change, fabs(depth[k] - work[k]) / PetscMax(work[k], least_scale));
  if (change > SGN_BED_NOTICEABLE)
    PetscCall(SGNWarn(PETSC_COMM_SELF,
                      "%s has detail finer than the grid, which aliases by about %.0f%% of the depth; raise "
                      "-sgn_depth_smoothing or -sgn_n",
                      bed->raster.path, 100 * change));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Smooth(SGNBedFile bed, const SGNBox *box, const SGNBedPatch *patch, PetscReal depth[],
                             PetscReal work[])
{
  const PetscInt points = box->n[0] * box->n[1];
  PetscReal squares = 0;

  PetscFunctionBegin;
  PetscCall(SGNBedPatchResample(patch, box, bed->report.smoothing, depth));
  PetscCall(SGNBedPatchResample(patch, box, (PetscReal[]){0, 0}, work));
  bed->report.greatest_change = 0;
  for (PetscInt k = 0; k < points; k++) {
    if (bed->report.min_depth > 0) depth[k] = PetscMax(depth[k], bed->report.min_depth);
    bed->report.greatest_change = PetscMax(bed->report.greatest_change, fabs(depth[k] - work[k]));
    squares += PetscSqr(depth[k] - work[k]);
  }
  bed->report.rms_change = sqrt(squares / (PetscReal)points);
  PetscCall(WarnOfAliasing(bed, box, patch, depth, work));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Sample(SGNBedFile bed, const SGNBox *box, SGNBedPatch *patch, PetscReal depth[],
                             PetscReal shelf[], PetscReal work[])
{
  const PetscReal min_depth = bed->report.min_depth;

  PetscFunctionBegin;
  PetscCall(SGNBedFileCut(bed, box, patch));
  PetscCall(CheckWet(bed, patch, min_depth));
  if (bed->report.smoothing[0] < 0) ChooseSmoothing(bed, box, bed->report.smoothing);
  PetscCall(SGNBedFileWarnIfAbsurd(bed, box, patch));
  PetscCall(SGNBedPatchWarnOfJumps(patch, box, min_depth, SGN_BED_NOTICEABLE));
  if (min_depth > 0) PetscCall(SGNBedFileMakeShelf(bed, box, patch, shelf));
  PetscCall(Smooth(bed, box, patch, depth, work));
  if (HasLand(bed)) PetscCall(SGNBedFileWarnOfLostShelter(bed, box, patch, depth));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNBedFileSampleWhole(SGNBedFile bed, const SGNBox *box, PetscReal *smoothing, PetscReal min_depth,
                                     PetscReal depth[], PetscReal shelf[])
{
  PetscReal *sigma = bed->report.smoothing, *work;
  SGNBedPatch patch = {0};

  PetscFunctionBegin;
  bed->report.min_depth = PetscMax(min_depth, 0);
  sigma[0] = sigma[1] = *smoothing;
  PetscCall(PetscMalloc1((size_t)box->n[0] * (size_t)box->n[1], &work));
  const PetscErrorCode code = Sample(bed, box, &patch, depth, shelf, work);
  *smoothing = PetscMax(sigma[0], sigma[1]);
  PetscCall(SGNBedPatchDestroy(&patch));
  PetscCall(PetscFree(work));
  bed->report.sampled = code ? PETSC_FALSE : PETSC_TRUE;
  PetscFunctionReturn(code);
}
