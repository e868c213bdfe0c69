/* The shelf of -sgn_min_depth. It is cut before smoothing, so that the height of the land does not reach the water. */
#include "bed/file_impl.h"

/* A profile's points may be far apart, so the shelf's edge gets a node of its own, and the slope up to it stays. */
static PetscErrorCode AddShelfEdges(SGNBedPatch *patch, PetscReal min_depth)
{
  PetscReal *old_x = patch->node[0], *old_h = patch->depth, *x, *h;
  PetscInt count = 0;

  PetscFunctionBegin;
  PetscCall(PetscMalloc1(2 * patch->n[0], &x));
  PetscCall(PetscMalloc1(2 * patch->n[0], &h));
  for (PetscInt k = 0; k < patch->n[0]; k++) {
    if (k && (old_h[k - 1] - min_depth) * (old_h[k] - min_depth) < 0) {
      const PetscReal edge =
          old_x[k - 1] + (old_x[k] - old_x[k - 1]) * (min_depth - old_h[k - 1]) / (old_h[k] - old_h[k - 1]);

      x[count] = PetscClipInterval(edge, old_x[k - 1], old_x[k]);
      h[count++] = min_depth;
    }
    x[count] = old_x[k];
    h[count++] = old_h[k];
  }
  patch->n[0] = count;
  patch->node[0] = x;
  patch->depth = h;
  PetscCall(PetscFree(old_x));
  PetscCall(PetscFree(old_h));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Splits each interval of an axis into equal parts, which leaves the bed as it is. On a raster coarser than the grid,
 * this keeps the shelf's edge within a cell of the grid. */
static PetscErrorCode Subdivide(SGNBedPatch *patch, PetscInt a, PetscInt parts)
{
  const SGNBedPatch old = *patch;
  const PetscInt stride = a ? old.n[0] : 1;
  PetscReal *old_node = old.node[a], *old_depth = old.depth;

  PetscFunctionBegin;
  if (parts == 1) PetscFunctionReturn(PETSC_SUCCESS);
  patch->n[a] = (old.n[a] - 1) * parts + 1;
  PetscCall(PetscMalloc1(patch->n[a], &patch->node[a]));
  PetscCall(PetscMalloc1((size_t)patch->n[0] * (size_t)patch->n[1], &patch->depth));
  for (PetscInt k = 0; k < patch->n[a]; k++) {
    const PetscInt lower = PetscMin(k / parts, old.n[a] - 2);
    const PetscReal weight = (PetscReal)(k - lower * parts) / (PetscReal)parts;

    patch->node[a][k] = (1 - weight) * old_node[lower] + weight * old_node[lower + 1];
    for (PetscInt line = 0; line < old.n[1 - a]; line++) {
      const PetscReal *h = old_depth + (a ? line : line * old.n[0]) + lower * stride;

      patch->depth[a ? k * patch->n[0] + line : line * patch->n[0] + k] = h[0] + weight * (h[stride] - h[0]);
    }
  }
  PetscCall(PetscFree(old_node));
  PetscCall(PetscFree(old_depth));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNBedFileMakeShelf(SGNBedFile bed, const SGNBox *box, SGNBedPatch *patch, PetscReal shelf[])
{
  const PetscReal min_depth = bed->report.min_depth;
  const PetscInt points = box->n[0] * box->n[1];
  PetscReal marked = 0;

  PetscFunctionBegin;
  PetscCall(SGNBedPatchResample(patch, box, (PetscReal[]){0, 0}, shelf));
  for (PetscInt k = 0; k < points; k++) {
    shelf[k] = shelf[k] < min_depth * (1 - 1e-12);
    marked += shelf[k];
  }
  bed->report.shelf_share = marked / (PetscReal)points;
  if (patch->n[1] == 1) PetscCall(AddShelfEdges(patch, min_depth));
  else
    for (PetscInt a = 0; a < 2; a++) PetscCall(Subdivide(patch, a, box->n[a] / (patch->n[a] - 1) + 1));
  for (PetscInt k = 0; k < patch->n[0] * patch->n[1]; k++) patch->depth[k] = PetscMax(patch->depth[k], min_depth);
  PetscFunctionReturn(PETSC_SUCCESS);
}
