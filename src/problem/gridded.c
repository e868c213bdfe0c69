/* From the values in a placed lattice's window to the box's points. */
#include "problem/gridded.h"

#include "problem/regrid.h"

/* A step at the edge of a smaller file is worth a warning above this part of the field's size. */
static const PetscReal noticeable_step = 0.02;
/* Greater values are markers that the file does not declare. */
static const PetscReal huge = 1e19;

static PetscErrorCode InterpolateParallel(const SGNGridded *gridded, PetscInt component, const PetscReal window[],
                                          PetscReal whole[])
{
  const SGNBox *box = &gridded->frame->box;
  PetscInt n[2] = {gridded->count[0], gridded->count[1]};
  PetscReal *field;

  PetscFunctionBegin;
  PetscCall(PetscMalloc1(n[0] * n[1], &field));
  PetscCall(PetscArraycpy(field, window, n[0] * n[1]));
  for (PetscInt j = 0; j < n[1] && gridded->seam; j++) SGNRotate(n[0], gridded->seam, field + j * n[0]);
  for (PetscInt a = 0; a < 2 && a < box->dim; a++)
    PetscCall(SGNRegridAxis(box, a, gridded->axis[a], (PetscBool)(component == a), n, &field));
  PetscCall(PetscArraycpy(whole, field, n[0] * n[1]));
  PetscCall(PetscFree(field));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscReal SGNGriddedPosition(const SGNGridded *gridded, PetscInt axis, PetscInt point)
{
  const SGNBox *box = &gridded->frame->box;

  return gridded->parallel ? SGNBoxCoordinate(box, axis, axis ? point / box->n[0] : point % box->n[0])
                           : gridded->at[axis][point];
}

PetscReal SGNGriddedBicubic(const SGNGridded *gridded, const PetscReal window[], PetscInt point)
{
  const SGNStencil x = SGNRegridStencil(gridded->count[0], gridded->axis[0], SGNGriddedPosition(gridded, 0, point));
  const SGNStencil y = SGNRegridStencil(gridded->count[1], gridded->axis[1], SGNGriddedPosition(gridded, 1, point));
  PetscReal sum = 0;

  for (PetscInt j = 0; j < y.width; j++)
    for (PetscInt i = 0; i < x.width; i++)
      sum += y.weight[j] * x.weight[i] * window[(y.first + j) * gridded->count[0] + x.first + i];
  return sum;
}

static PetscErrorCode Interpolate(const SGNGridded *gridded, const char name[], const char cure[], PetscInt component,
                                  const PetscReal window[], PetscReal whole[])
{
  const SGNLattice *lattice = gridded->lattice;
  const PetscInt *count = gridded->count, points = gridded->frame->box.n[0] * gridded->frame->box.n[1];
  PetscBool spoiled = PETSC_FALSE;

  PetscFunctionBegin;
  if (gridded->parallel) PetscCall(InterpolateParallel(gridded, component, window, whole));
  else
    for (PetscInt k = 0; k < points; k++) whole[k] = SGNGriddedBicubic(gridded, window, k);
  for (PetscInt k = 0; k < points; k++)
    if (!(fabs(whole[k]) < 1e20)) spoiled = PETSC_TRUE;
  for (PetscInt k = 0; k < count[0] * count[1] && spoiled; k++)
    SGNRequire(fabs(window[k]) < huge, PETSC_COMM_SELF,
               "'%.300s': %s is missing at x = %.8g, y = %.8g, or outside its valid range; %s", gridded->path, name,
               lattice->axis[0][gridded->start[0] + k % count[0]], lattice->axis[1][gridded->start[1] + k / count[0]],
               cure);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNGriddedInterpolate(const SGNGridded *gridded, const char name[], PetscInt component,
                                     const PetscReal window[], PetscReal whole[])
{
  return Interpolate(gridded, name, "fill the gap", component, window, whole);
}

/* The lattice's x axis, seen in the box, is along the line on which its y stays the same. Its y axis is taken to be at
 * right angles to that, as on all conformal maps. */
PetscErrorCode SGNGriddedTurn(const SGNGridded *gridded, PetscReal u[], PetscReal v[])
{
  const SGNBox *box = &gridded->frame->box;
  const PetscInt nx = box->n[0], ny = box->n[1];
  const PetscReal *y = gridded->at[1];

  PetscFunctionBegin;
  for (PetscInt k = 0; k < nx * ny && !gridded->parallel && ny > 1; k++) {
    const PetscInt left = k - (k % nx > 0), right = k + (k % nx < nx - 1), below = k - (k >= nx ? nx : 0),
                   above = k + (k + nx < nx * ny ? nx : 0);
    const PetscReal along = (y[right] - y[left]) / ((PetscReal)(right - left) * SGNBoxSpacing(box, 0));
    const PetscReal across =
        (y[above] - y[below]) * (PetscReal)nx / ((PetscReal)(above - below) * SGNBoxSpacing(box, 1));
    const PetscReal angle = atan2(-along, across), east = u[k], north = v[k];

    if (isnan(angle)) continue;
    u[k] = east * cos(angle) - north * sin(angle);
    v[k] = east * sin(angle) + north * cos(angle);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Read(const SGNGridded *gridded, const SGNGriddedFile *file, const char name[], PetscInt component,
                           PetscInt record, PetscBool may_dry, PetscReal window[], PetscReal depth[], PetscReal whole[])
{
  const PetscBool has_ground = (PetscBool)(component < 0 && file->is_output && SGNGriddedFileHas(file, "depth"));
  PetscBool dry = PETSC_FALSE;

  PetscFunctionBegin;
  PetscCall(SGNGriddedFileRead(file, name, component < 0 ? SGN_UNIT_LENGTH : SGN_UNIT_SPEED, record, gridded->start,
                               gridded->count, window));
  for (PetscInt k = 0; k < gridded->count[0] * gridded->count[1] && may_dry; k++)
    if (!(fabs(window[k]) < huge)) {
      window[k] = NAN;
      dry = PETSC_TRUE;
    }
  if (!dry)
    PetscFunctionReturn(
        Interpolate(gridded, name, "fill the gap, or give -sgn_shoreline if it is dry land", component, window, whole));
  if (has_ground)
    PetscCall(SGNGriddedFileRead(file, "depth", SGN_UNIT_LENGTH, 0, gridded->start, gridded->count, depth));
  SGNGriddedInterpolateWet(gridded, window, has_ground ? depth : NULL, whole);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNGriddedRead(const SGNGridded *gridded, const SGNGriddedFile *file, const char name[],
                              PetscInt component, PetscInt record, PetscBool may_dry, PetscReal whole[])
{
  const PetscInt size = gridded->count[0] * gridded->count[1];
  PetscReal *window, *depth;

  PetscFunctionBegin;
  PetscCall(PetscCalloc2(size, &window, may_dry ? size : 0, &depth));
  const PetscErrorCode code = Read(gridded, file, name, component, record, may_dry, window, depth, whole);
  PetscCall(PetscFree2(window, depth));
  PetscFunctionReturn(code);
}

static PetscBool Reaches(const SGNGridded *gridded, PetscInt k)
{
  for (PetscInt a = 0; a < 2 && gridded->count[a] > 1; a++)
    if (!SGNRegridReaches(gridded->count[a], gridded->axis[a], SGNGriddedPosition(gridded, a, k))) return PETSC_FALSE;
  return PETSC_TRUE;
}

PetscErrorCode SGNGriddedWarnOfStep(const SGNGridded *gridded, const char name[], const PetscReal whole[])
{
  const PetscInt nx = gridded->frame->box.n[0], points = nx * gridded->frame->box.n[1];
  PetscReal size = 0, step = 0;
  char box[SGN_FRAME_TEXT_SIZE];

  PetscFunctionBegin;
  for (PetscInt k = 0; k < points && !gridded->covers; k++) {
    const PetscInt neighbours[2] = {k % nx ? k - 1 : k, k >= nx ? k - nx : k};

    size = fmax(size, fabs(whole[k]));
    for (int a = 0; a < 2; a++)
      if (Reaches(gridded, k) != Reaches(gridded, neighbours[a]))
        step = fmax(step, fabs(whole[k] - whole[neighbours[a]]));
  }
  if (step <= noticeable_step * size) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(SGNFrameDescribe(gridded->frame, box));
  PetscCall(SGNWarn(
      PETSC_COMM_SELF,
      "'%.300s' ends inside the box, which has %s, and %s drops there by %.3g to 0; give a file that reaches further",
      gridded->path, box, name, step));
  PetscFunctionReturn(PETSC_SUCCESS);
}
