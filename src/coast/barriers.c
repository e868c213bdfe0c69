/* The warning of land between two waters that is too narrow for the grid. */
#include "coast/coast_impl.h"

/* Land is narrow if it has water on both sides within the first number of cells. In 2D it is a barrier, and not a rock
 * or a headland's tip, if the second number of such points are joined. */
enum { NARROW = 4, LONG = 16 };
enum { WATER, LAND, NARROW_LAND, COUNTED };

/* The point some cells along an axis from another; past a wall, -1. */
static PetscInt Shift(const SGNBox *box, PetscInt point, PetscInt axis, PetscInt cells)
{
  const PetscInt n = box->n[0], from = axis ? point / n : point % n;
  PetscBool mirrored;
  const PetscInt to = SGNImageOf(box, axis, from + cells, &mirrored);

  return mirrored ? -1 : point + (to - from) * (axis ? n : 1);
}

static PetscBool IsNarrow(const SGNBox *box, const PetscReal kind[], PetscInt point, PetscInt axis)
{
  PetscInt width = 1;

  for (PetscInt side = -1; side <= 1; side += 2)
    for (PetscInt cells = 1;; cells++, width++) {
      const PetscInt other = Shift(box, point, axis, side * cells);

      if (other < 0 || width > NARROW) return PETSC_FALSE;
      if (kind[other] == WATER) break;
    }
  return PETSC_TRUE;
}

/* Counts the narrow points that are joined to one, up to LONG. */
static PetscInt Count(const SGNBox *box, PetscReal kind[], PetscInt point)
{
  PetscInt found[LONG + 9] = {point}, count = 1;

  kind[point] = COUNTED;
  for (PetscInt next = 0; next < count && count < LONG; next++)
    for (PetscInt neighbour = 0; neighbour < 9; neighbour++) {
      const PetscInt beside = Shift(box, found[next], 0, neighbour % 3 - 1);
      const PetscInt other = beside < 0 ? -1 : Shift(box, beside, 1, neighbour / 3 - 1);

      if (other < 0 || kind[other] != NARROW_LAND) continue;
      kind[other] = COUNTED;
      found[count++] = other;
    }
  return count;
}

static PetscInt FindBarrier(const SGNBox *box, PetscReal kind[])
{
  const PetscInt points = box->n[0] * box->n[1], enough = PetscMin(LONG, PetscMin(box->n[0], box->n[1]));

  for (PetscInt i = 0; i < points; i++)
    for (PetscInt axis = 0; axis < box->dim && kind[i] == LAND; axis++)
      if (IsNarrow(box, kind, i, axis)) kind[i] = NARROW_LAND;
  for (PetscInt i = 0; i < points; i++)
    if (kind[i] == NARROW_LAND && Count(box, kind, i) >= enough) return i;
  return -1;
}

PetscErrorCode SGNCoastWarnOfBarriers(SGNCoast *coast)
{
  SGNGrid grid = coast->model->grid;
  const SGNBox *box = &grid->box;
  const PetscBool root = SGNIsRoot(grid->comm);
  PetscReal *kind = coast->model->scratch, *whole, place[3] = {0, 0, 0};
  char name[SGN_PLACE_SIZE];

  PetscFunctionBegin;
  for (PetscInt i = 0; i < grid->points; i++) kind[i] = coast->model->water->eta[i] > 0 ? WATER : LAND;
  PetscCall(PetscMalloc1(root ? box->n[0] * box->n[1] : 0, &whole));
  PetscCall(SGNGridGather(grid, kind, whole));
  const PetscInt point = root ? FindBarrier(box, whole) : -1;
  PetscCall(PetscFree(whole));
  if (point >= 0) {
    SGNGridPosition(grid, point, place); /* rank 0's points are numbered as the whole grid's */
    place[2] = 1;
  }
  PetscCall(SGNReduce(grid->comm, MPI_SUM, 3, place));
  if (place[2] > 0)
    PetscCall(
        SGNWarn(grid->comm,
                "the grid cannot resolve the barrier at %s: it is %d cells wide or less, so its crest may be too low, "
                "and some of a wave passes it; use a larger -sgn_n",
                SGNBoxNamePlace(box, place, name), NARROW));
  PetscFunctionReturn(PETSC_SUCCESS);
}
