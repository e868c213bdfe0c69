/* A layer is one bump of relaxation. At a wall it is centred on the wall, so that it is smooth in the mirror image;
 * on a periodic axis the two widths make a single bump across the edge. */
#include "model/tank/sponge.h"

#include "model/tank/ramp.h"

#include <petscviewer.h>

/* A long wave that crosses a whole bump keeps exp(-ABSORPTION) of its amplitude; slower waves keep less. */
static const PetscReal ABSORPTION = 7;
static const PetscReal LEAST_CELLS = 4;

static const char *const names[] = {"-sgn_sponge_x", "-sgn_sponge_y"};

static PetscReal BumpWidth(const SGNSponges *sponges, PetscInt axis, PetscInt end)
{
  const PetscReal *width = sponges->width[axis];

  return sponges->box->wall[axis] ? 2 * width[end] : width[0] + width[1];
}

static PetscErrorCode ReadAxis(SGNSettings settings, PetscInt axis, SGNSponges *sponges)
{
  const SGNBox *box = sponges->box;
  const PetscReal least = LEAST_CELLS * SGNBoxSpacing(box, axis);
  PetscReal *width = sponges->width[axis];
  PetscInt count;

  PetscFunctionBegin;
  PetscCall(SGNSettingsReals(settings, names[axis], SGN_NOT_NEGATIVE, 2, width, &count));
  SGNRequire(count != 1, settings->comm,
             "%s takes a width for each end; write %.6g,%.6g, or 0 for an end with no layer", names[axis], width[0],
             width[0]);
  if (width[0] + width[1] == 0) PetscFunctionReturn(PETSC_SUCCESS);
  SGNRequire(axis < box->dim, settings->comm, "%s needs a 2D problem; remove it, or give -sgn_n nx,ny", names[axis]);
  SGNRequire(width[0] + width[1] < box->length[axis], settings->comm,
             "%s %.6g,%.6g covers the whole box, which is %.6g long; give narrower layers", names[axis], width[0],
             width[1], box->length[axis]);
  for (PetscInt end = 0; end < 2; end++)
    SGNRequire(width[end] == 0 || BumpWidth(sponges, axis, end) >= least, settings->comm,
               "%s: a layer %.6g wide is too thin for this grid; make it at least %.6g wide, and best two wavelengths",
               names[axis], width[end], box->wall[axis] ? least / 2 : least);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNSpongesRead(SGNSettings settings, const SGNBox *box, PetscReal gravity, SGNSponges *sponges)
{
  PetscFunctionBegin;
  *sponges = (SGNSponges){.box = box, .gravity = gravity};
  for (PetscInt axis = 0; axis < 2; axis++) PetscCall(ReadAxis(settings, axis, sponges));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscBool AxisHasLayers(const SGNSponges *sponges, PetscInt axis)
{
  return sponges->width[axis][0] + sponges->width[axis][1] > 0 ? PETSC_TRUE : PETSC_FALSE;
}

PetscBool SGNSpongesExist(const SGNSponges *sponges)
{
  return AxisHasLayers(sponges, 0) || AxisHasLayers(sponges, 1) ? PETSC_TRUE : PETSC_FALSE;
}

PetscReal SGNSpongesRate(const SGNSponges *sponges, PetscInt axis, PetscReal coordinate, PetscReal depth)
{
  const PetscReal from_start = coordinate - sponges->box->origin[axis];
  const PetscReal distance[2] = {from_start, sponges->box->length[axis] - from_start};

  for (PetscInt end = 0; end < 2; end++) {
    const PetscReal inside = sponges->width[axis][end] - distance[end];

    if (sponges->width[axis][end] > 0 && inside > 0)
      return ABSORPTION * sqrt(sponges->gravity * depth) * SGNBump(inside, 0, BumpWidth(sponges, axis, end));
  }
  return 0;
}

void SGNSpongesAddRate(const SGNSponges *sponges, SGNMedium medium, PetscReal rate[])
{
  for (PetscInt i = 0; i < medium->grid->points; i++) {
    PetscReal position[2];

    SGNGridPosition(medium->grid, i, position);
    for (PetscInt axis = 0; axis < sponges->box->dim; axis++)
      rate[i] += SGNSpongesRate(sponges, axis, position[axis], medium->depth[i]);
  }
}

PetscErrorCode SGNSpongesView(const SGNSponges *sponges, PetscViewer viewer)
{
  PetscFunctionBegin;
  for (PetscInt axis = 0; axis < 2; axis++) {
    const PetscReal *width = sponges->width[axis], start = sponges->box->origin[axis];
    const char letter = "xy"[axis];
    char low[48] = "", high[48] = "";

    if (!AxisHasLayers(sponges, axis)) continue;
    if (width[0] > 0) (void)snprintf(low, sizeof low, "%c < %.6g", letter, start + width[0]);
    if (width[1] > 0)
      (void)snprintf(high, sizeof high, "%c > %.6g", letter, start + sponges->box->length[axis] - width[1]);
    PetscCall(PetscViewerASCIIPrintf(viewer, "%-10s %s%s%s\n", "sponge", low, *low && *high ? " and " : "", high));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}
