/* The warning of a dike that smoothing or the grid has lowered. A point's shelter is the level to which the sea must
 * rise to reach it from the deepest point. It is found for the file and for the grid, by flooding each in the order of
 * height, so that rocks and hills, which keep no water out, do not count. */
#include "bed/file_impl.h"

/* A point is exposed if the grid leaves it under this share of its shelter. The second number of them along each axis
 * is worth a warning. */
static const PetscReal least_share = 0.75, noticeable_cells = 4;

/* A binary heap of the points at the flood's edge, with the lowest on top. */
typedef struct {
  PetscInt size, room, *point;
  float *level; /* of all points; NaN until the flood has come */
} Flood;

static PetscErrorCode Push(Flood *flood, PetscInt point, PetscReal level)
{
  PetscInt at = flood->size++;

  PetscFunctionBegin;
  if (flood->size > flood->room) {
    flood->room *= 2;
    PetscCall(PetscRealloc((size_t)flood->room * sizeof *flood->point, &flood->point));
  }
  flood->level[point] = (float)level;
  for (; at > 0 && flood->level[flood->point[(at - 1) / 2]] > flood->level[point]; at = (at - 1) / 2)
    flood->point[at] = flood->point[(at - 1) / 2];
  flood->point[at] = point;
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscInt Pop(Flood *flood)
{
  PetscInt *point = flood->point, at = 0;
  const PetscInt lowest = point[0], last = point[--flood->size];

  for (PetscInt child = 1; child < flood->size; at = child, child = 2 * at + 1) {
    if (child + 1 < flood->size && flood->level[point[child + 1]] < flood->level[point[child]]) child++;
    if (flood->level[point[child]] >= flood->level[last]) break;
    point[at] = point[child];
  }
  point[at] = last;
  return lowest;
}

/* The caller frees the levels. None is below the base. */
static PetscErrorCode FindShelter(const PetscInt n[2], const PetscReal depth[], PetscInt source, PetscReal base,
                                  float **level)
{
  const PetscInt points = n[0] * n[1];
  Flood flood = {.room = 1024};

  PetscFunctionBegin;
  PetscCall(PetscMalloc1(points, level));
  PetscCall(PetscMalloc1(flood.room, &flood.point));
  flood.level = *level;
  for (PetscInt k = 0; k < points; k++) flood.level[k] = NAN;
  PetscCall(Push(&flood, source, fmax(base, -depth[source])));
  while (flood.size) {
    const PetscInt k = Pop(&flood), i = k % n[0];
    const PetscInt neighbours[] = {k - (i > 0), k + (i + 1 < n[0]), k >= n[0] ? k - n[0] : k,
                                   k + n[0] < points ? k + n[0] : k};

    for (int side = 0; side < 4; side++)
      if (isnan(flood.level[neighbours[side]]))
        PetscCall(Push(&flood, neighbours[side], fmax((PetscReal)flood.level[k], -depth[neighbours[side]])));
  }
  PetscCall(PetscFree(flood.point));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Of the patch's nodes round a point of the box, the one with the greatest depth. */
static PetscInt NodeAt(const SGNBedPatch *patch, const SGNBox *box, PetscInt point)
{
  PetscInt first[2] = {0, 0}, found;

  for (PetscInt a = 0; a < 2 && patch->n[a] > 1; a++) {
    const PetscReal position = SGNBoxCoordinate(box, a, a ? point / box->n[0] : point % box->n[0]);

    first[a] = PetscClipInterval(SGNCountUpTo(patch->n[a], patch->node[a], position) - 1, 0, patch->n[a] - 2);
  }
  found = first[1] * patch->n[0] + first[0];
  for (PetscInt corner = 1; corner < (patch->n[1] > 1 ? 4 : 2); corner++) {
    const PetscInt node = (first[1] + corner / 2) * patch->n[0] + first[0] + corner % 2;

    if (patch->depth[node] > patch->depth[found]) found = node;
  }
  return found;
}

PetscErrorCode SGNBedFileWarnOfLostShelter(SGNBedFile bed, const SGNBox *box, const SGNBedPatch *patch,
                                           const PetscReal depth[])
{
  const PetscInt points = box->n[0] * box->n[1];
  const PetscReal base = fmax(0, -bed->report.file_range[1]);
  PetscInt deepest = 0, exposed = 0, worst = 0;
  PetscReal levels[2] = {0, 0};
  float *in_file, *on_grid;
  char place[SGN_PLACE_SIZE];

  PetscFunctionBegin;
  for (PetscInt k = 0; k < points; k++)
    if (depth[k] > depth[deepest]) deepest = k;
  PetscCall(FindShelter(patch->n, patch->depth, NodeAt(patch, box, deepest), base, &in_file));
  PetscCall(FindShelter(box->n, depth, deepest, base, &on_grid));
  for (PetscInt k = 0; k < points; k++) {
    const PetscInt node = NodeAt(patch, box, k);
    const PetscReal before = in_file[node], after = on_grid[k];

    if (fmax(after, -patch->depth[node]) - base >= least_share * (before - base)) continue;
    exposed++;
    if (before - after <= levels[0] - levels[1]) continue;
    levels[0] = before;
    levels[1] = after;
    worst = node;
  }
  PetscCall(PetscFree(in_file));
  PetscCall(PetscFree(on_grid));
  if ((PetscReal)exposed >= pow(noticeable_cells, (PetscReal)box->dim))
    PetscCall(SGNWarn(PETSC_COMM_SELF,
                      "the grid has lowered a barrier: in %s the water must rise to %.4g to reach %s, but on the grid "
                      "only to %.4g; use a larger -sgn_n, or less -sgn_depth_smoothing",
                      bed->path, levels[0], SGNBedFileNamePlace(bed, patch, worst, place), levels[1]));
  PetscFunctionReturn(PETSC_SUCCESS);
}
