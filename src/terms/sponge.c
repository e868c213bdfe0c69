/* A layer is one bump of relaxation. At a wall it is centred on the wall, so that it is smooth in the mirror image;
 * on a periodic axis the two widths make a single bump across the edge. */
#include "terms/sponge.h"

#include "terms/ramp.h"
#include "terms/relaxation.h"

/* A long wave that crosses a whole bump keeps exp(-ABSORPTION) of its amplitude; slower waves keep less. */
static const PetscReal ABSORPTION = 7;
static const PetscReal LEAST_CELLS = 4;

static const SGNOption options[] = {
    {"-sgn_sponge_x", SGN_OPTION_VALUE, "left,right", "0,0", "widths of the absorbing layers at the ends of x"},
    {"-sgn_sponge_y", SGN_OPTION_VALUE, "low,high", "0,0", "widths of the absorbing layers at the ends of y"},
    {NULL, SGN_OPTION_VALUE, NULL, NULL, NULL}};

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
  PetscCall(SGNSettingsReals(settings, options[axis].name, SGN_NOT_NEGATIVE, 2, width, &count));
  SGNRequire(count != 1, settings->comm,
             "%s takes a width for each end; write %.6g,%.6g, or 0 for an end with no layer", options[axis].name,
             width[0], width[0]);
  if (width[0] + width[1] == 0) PetscFunctionReturn(PETSC_SUCCESS);
  SGNRequire(axis < box->dim, settings->comm, "%s needs a 2D problem; remove it, or give -sgn_n nx,ny",
             options[axis].name);
  SGNRequire(width[0] + width[1] < box->length[axis], settings->comm,
             "%s %.6g,%.6g covers the whole box, which is %.6g long; give narrower layers", options[axis].name,
             width[0], width[1], box->length[axis]);
  for (PetscInt end = 0; end < 2; end++)
    SGNRequire(width[end] == 0 || BumpWidth(sponges, axis, end) >= least, settings->comm,
               "%s: a layer %.6g wide is too thin for this grid; make it at least %.6g wide, and best two wavelengths",
               options[axis].name, width[end], box->wall[axis] ? least / 2 : least);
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

PetscReal SGNSpongesRate(const SGNSponges *sponges, PetscInt axis, PetscReal coordinate, PetscReal depth)
{
  const PetscReal from_start = coordinate - sponges->box->origin[axis];
  const PetscReal distance[2] = {from_start, sponges->box->length[axis] - from_start};

  for (PetscInt end = 0; end < 2; end++) {
    const PetscReal inside = sponges->width[axis][end] - distance[end];

    if (sponges->width[axis][end] > 0 && inside > 0)
      return ABSORPTION * sqrt(sponges->gravity * PetscMax(depth, 0)) *
             SGNBump(inside, 0, BumpWidth(sponges, axis, end));
  }
  return 0;
}

typedef struct {
  SGNRelaxation relaxation;
  SGNSponges sponges;
} Source;

static PetscErrorCode Create(SGNModel model, void **self)
{
  SGNGrid grid = model->grid;
  PetscReal *gamma = model->scratch, position[2];
  SGNSponges sponges;
  Source *source;

  PetscFunctionBegin;
  PetscCall(SGNSpongesRead(model->settings, &grid->box, model->gravity, &sponges));
  if (!AxisHasLayers(&sponges, 0) && !AxisHasLayers(&sponges, 1)) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(PetscNew(&source));
  *self = source;
  source->sponges = sponges;
  for (PetscInt i = 0; i < grid->points; i++) {
    SGNGridPosition(grid, i, position);
    gamma[i] = 0;
    for (PetscInt axis = 0; axis < 2; axis++)
      gamma[i] += SGNSpongesRate(&sponges, axis, position[axis], model->water->bed->unmoved[i]);
  }
  PetscCall(SGNRelaxationSetUp(model->water, gamma, &source->relaxation));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode View(void *self, PetscViewer viewer)
{
  const SGNSponges *sponges = &((Source *)self)->sponges;

  PetscFunctionBegin;
  for (PetscInt axis = 0; axis < 2; axis++) {
    const PetscReal *width = sponges->width[axis], start = sponges->box->origin[axis];
    const char letter = "xy"[axis];
    char low[48] = "", high[48] = "";

    if (!AxisHasLayers(sponges, axis)) continue;
    if (width[0] > 0)
      (void)snprintf(low, sizeof low, "%c < %.*g", letter, SGNBoxDigits(sponges->box), start + width[0]);
    if (width[1] > 0)
      (void)snprintf(high, sizeof high, "%c > %.*g", letter, SGNBoxDigits(sponges->box),
                     start + sponges->box->length[axis] - width[1]);
    PetscCall(PetscViewerASCIIPrintf(viewer, "%-10s %s%s%s\n", "sponge", low, *low && *high ? " and " : "", high));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

const SGNSourceType SGNSpongeSource = {.title = "Sponges",
                                       .options = options,
                                       .create = Create,
                                       .destroy = SGNRelaxationDestroy,
                                       .add_initial = SGNRelaxationWarnOfLevel,
                                       .add = SGNRelaxationAdd,
                                       .add_damping = SGNRelaxationAddDamping,
                                       .view = View};
