/* Where a file's lattice lies in the box. */
#include "problem/gridded.h"

#include "base/arrays.h"
#include "problem/regrid.h"

enum { MOST_POINTS = 1 << 28, MARGIN = 2 /* the samples that a cubic needs beyond a point */ };

static PetscReal Middle(const SGNLattice *lattice, PetscInt a)
{
  return (lattice->axis[a][0] + lattice->axis[a][lattice->n[a] - 1]) / 2;
}

/* "x from 0 to 3.5", and the box. */
static PetscErrorCode Describe(const SGNGridded *gridded, char file[SGN_FRAME_TEXT_SIZE], char box[SGN_FRAME_TEXT_SIZE])
{
  const SGNLattice *lattice = gridded->lattice;
  const int degrees = lattice->coordinates == SGN_IN_DEGREES;
  int used = 0;

  for (PetscInt a = 0; a < 2 && lattice->n[a] > 1; a++)
    used += snprintf(file + used, SGN_FRAME_TEXT_SIZE - (size_t)used, "%s from %.8g to %.8g",
                     a         ? (degrees ? " and latitude" : " and y")
                     : degrees ? "longitude"
                               : "x",
                     lattice->axis[a][0], lattice->axis[a][lattice->n[a] - 1]);
  return SGNFrameDescribe(gridded->frame, box);
}

PetscErrorCode SGNGriddedReportNothing(const SGNGridded *gridded)
{
  char file[SGN_FRAME_TEXT_SIZE], box[SGN_FRAME_TEXT_SIZE];

  PetscFunctionBegin;
  PetscCall(Describe(gridded, file, box));
  SGNRequire(gridded->covers, PETSC_COMM_SELF,
             "'%.300s' covers %s, and comes to nothing in the box, which has %s; check the file's coordinates, or move "
             "the box",
             gridded->path, file, box);
  PetscCall(SGNWarn(PETSC_COMM_SELF, "'%.300s' is 0 throughout the box, which has %s", gridded->path, box));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Positions with no units are degrees if as such they meet a box on the globe, and as metres do not cover it. */
static PetscErrorCode JudgeCoordinates(const SGNFrame *frame, SGNLattice *lattice)
{
  const SGNCoordinateSystem degrees = SGNCoordinatesOfMap(SGN_MAP_DEGREES);
  const SGNBox *box = &frame->box;
  PetscReal corners[2][2];
  int meets = 1, covers = 1;

  PetscFunctionBegin;
  if (!SGNFrameIsOnGlobe(frame) || !SGNLatticeFitsTheGlobe(lattice)) PetscFunctionReturn(PETSC_SUCCESS);
  for (PetscInt a = 0; a < 2; a++) {
    corners[a][0] = box->origin[a];
    corners[a][1] = box->origin[a] + box->length[a];
    covers &= SGNRegridCovers(box, a, lattice->n[a], lattice->axis[a]);
  }
  PetscCall(SGNCoordinatesConvert(&frame->system, &degrees, Middle(lattice, 0), 2, corners[0], corners[1]));
  for (PetscInt a = 0; a < 2; a++)
    meets &= corners[a][0] < lattice->axis[a][lattice->n[a] - 1] && corners[a][1] > lattice->axis[a][0];
  if (meets && !covers) SGNLatticeSetCoordinates(lattice, SGN_IN_DEGREES);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Keeps the part of an axis that is needed between two positions. */
static void Narrow(SGNGridded *gridded, PetscInt a, PetscReal least, PetscReal greatest)
{
  const PetscInt n = gridded->count[a];
  PetscReal *axis = gridded->axis[a];
  const PetscInt first = PetscMax(PetscMin(SGNCountUpTo(n, axis, least), n - MARGIN) - MARGIN, 0);
  const PetscInt end = PetscMin(PetscMax(SGNCountUpTo(n, axis, greatest), MARGIN) + MARGIN, n);

  gridded->start[a] = first;
  gridded->count[a] = end - first;
  memmove(axis, axis + first, (size_t)(end - first) * sizeof *axis);
}

/* A lattice round the globe, whose seam is in the box, is opened on the far side of the globe instead. */
static void MoveSeam(SGNGridded *gridded, PetscReal turn, PetscReal middle)
{
  PetscReal *axis = gridded->axis[0];
  PetscInt n = gridded->count[0];

  n = gridded->count[0] = SGNCountUpTo(n, axis, axis[0] + turn - (axis[1] - axis[0]) / 2);
  const PetscReal shift = axis[0] < middle - turn / 2 ? turn : 0;
  gridded->seam = SGNCountUpTo(n, axis, middle + turn / 2 - shift);
  for (PetscInt i = 0; i < n; i++) axis[i] += shift - (i < gridded->seam ? 0 : turn);
  SGNRotate(n, gridded->seam, axis);
}

static PetscErrorCode PlaceParallel(SGNGridded *gridded)
{
  const SGNLattice *lattice = gridded->lattice;
  const SGNCoordinateSystem *from = &lattice->system, *to = &gridded->frame->system;
  const SGNBox *box = &gridded->frame->box;
  const PetscReal middle = box->origin[0] + box->length[0] / 2;
  PetscReal centre[2] = {Middle(lattice, 0), Middle(lattice, 1)};

  PetscFunctionBegin;
  PetscCall(SGNCoordinatesConvert(from, to, middle, 1, &centre[0], &centre[1]));
  for (PetscInt a = 0; a < 2 && lattice->n[a] > 1; a++) {
    const PetscInt n = lattice->n[a];
    PetscReal *axis = gridded->axis[a];

    for (PetscInt i = 0; i < n && from->map && to->map; i++)
      axis[i] = centre[a] + (axis[i] - Middle(lattice, a)) * (to->scale[a] / from->scale[a]);
    const PetscReal turn = 360 * to->scale[0];
    if (!a && from->map == SGN_MAP_DEGREES && to->map && axis[n - 1] - axis[0] > turn - 1.5 * (axis[1] - axis[0]) &&
        (box->origin[0] < axis[0] || box->origin[0] + box->length[0] > axis[n - 1]))
      MoveSeam(gridded, turn, middle);
    else Narrow(gridded, a, box->origin[a], box->origin[a] + box->length[a]);
    if (!SGNRegridCovers(box, a, gridded->count[a], axis)) gridded->covers = PETSC_FALSE;
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode PlaceAskew(SGNGridded *gridded)
{
  const SGNBox *box = &gridded->frame->box;
  const PetscInt points = box->n[0] * box->n[1];

  PetscFunctionBegin;
  for (PetscInt a = 0; a < 2; a++) {
    PetscCall(PetscMalloc1(points, &gridded->at[a]));
    for (PetscInt k = 0; k < points; k++)
      gridded->at[a][k] = SGNBoxCoordinate(box, a, a ? k / box->n[0] : k % box->n[0]);
  }
  PetscCall(SGNCoordinatesConvert(&gridded->frame->system, &gridded->lattice->system, Middle(gridded->lattice, 0),
                                  points, gridded->at[0], gridded->at[1]));
  for (PetscInt a = 0; a < 2; a++) {
    PetscReal least = PETSC_MAX_REAL, greatest = PETSC_MIN_REAL;

    for (PetscInt k = 0; k < points; k++) {
      least = fmin(least, gridded->at[a][k]);
      greatest = fmax(greatest, gridded->at[a][k]);
      if (!SGNRegridReaches(gridded->count[a], gridded->axis[a], gridded->at[a][k])) gridded->covers = PETSC_FALSE;
    }
    Narrow(gridded, a, fmin(least, greatest), greatest);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNGriddedPlace(const SGNFrame *frame, const char path[], SGNLattice *lattice, SGNGridded *gridded)
{
  PetscFunctionBegin;
  *gridded = (SGNGridded){.path = path, .frame = frame, .lattice = lattice, .covers = PETSC_TRUE};
  SGNRequire(lattice->n[1] == 1 || frame->box.dim == 2, PETSC_COMM_SELF,
             "'%.300s' holds a 2D state; give two values to -sgn_n", path);
  if (lattice->coordinates == SGN_COORDINATES_UNSTATED) PetscCall(JudgeCoordinates(frame, lattice));
  SGNRequire(lattice->coordinates != SGN_IN_DEGREES || (SGNFrameIsOnGlobe(frame) && lattice->n[1] > 1), PETSC_COMM_SELF,
             "'%.300s' has the dimension 'lon' or its like, in degrees, but %s; give it x and y in metres, or use a "
             "grid and a bed that are both on the globe",
             path, lattice->n[1] > 1 ? "the box has no place on the globe" : "no latitudes");
  for (PetscInt a = 0; a < 2; a++) {
    gridded->count[a] = lattice->n[a];
    PetscCall(PetscMalloc1(lattice->n[a], &gridded->axis[a]));
    PetscCall(PetscArraycpy(gridded->axis[a], lattice->axis[a], lattice->n[a]));
  }
  gridded->parallel = SGNCoordinatesAreParallel(&lattice->system, &frame->system);
  PetscCall(gridded->parallel ? PlaceParallel(gridded) : PlaceAskew(gridded));
  SGNRequire((PetscInt64)gridded->count[0] * gridded->count[1] <= MOST_POINTS, PETSC_COMM_SELF,
             "'%.300s' has over 2^28 points in the box; thin it out", path);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNGriddedDestroy(SGNGridded *gridded)
{
  PetscFunctionBegin;
  for (PetscInt a = 0; a < 2; a++) {
    PetscCall(PetscFree(gridded->axis[a]));
    PetscCall(PetscFree(gridded->at[a]));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}
