/* The run-up and the flooded land. */
#include "coast/coast_impl.h"

/* A run-up over fewer cells than this was 10% off or more. */
static const PetscReal TRUSTED_CELLS = 4;

/* The level of the waterline between a wet point and its dry, higher neighbour at i + s. Water that fills less than the
 * sloping cell stands lower than the point's zeta, but no lower than the water behind it. */
static PetscReal Level(const SGNCoast *coast, PetscInt i, PetscInt s, PetscReal *rise)
{
  const PetscReal *h = coast->h, eta = coast->eta[i], zeta = coast->zeta[i];

  *rise = PetscMax(PetscMin(h[i] - h[i + s], h[i - s] - h[i]), 0);
  if (2 * eta >= *rise) return zeta;
  return PetscMax(sqrt(2 * eta * *rise) - *rise / 2 - h[i], PetscMin(zeta, coast->zeta[i - s]));
}

PetscErrorCode SGNCoastFollowWaterline(SGNCoast *coast, PetscBool first)
{
  const SGNRows points = coast->halo->points;
  const PetscReal *eta = coast->eta, *h = coast->h, dry = coast->model->water->masks->dry;
  SGNCoastNumbers *numbers = &coast->numbers;
  PetscReal *reached = coast->reached, highest = -INFINITY, rise_there = 0, rise;

  PetscFunctionBegin;
  SGN_FOR_ROWS (i, points) {
    const PetscReal before = reached[SGN_PLAIN(i)];

    reached[SGN_PLAIN(i)] = eta[i] > dry && before == 0 ? (first ? -1 : 1) : before;
  }
  /* A face between a wet and a dry point is in a strip. Its wet point may be a ghost, which has its own neighbours. */
  for (PetscInt axis = 0; axis < coast->dim; axis++)
    for (const SGNStrip *strip = coast->strips[axis]; strip < coast->strips[axis] + coast->strip_count[axis]; strip++)
      for (PetscInt i = strip->first, s = coast->halo->next[axis]; i < strip->first + strip->count; i++) {
        if ((eta[i] > dry) == (eta[i + s] > dry)) continue;
        const PetscInt wet = eta[i] > dry ? i : i + s, landward = wet == i ? s : -s;
        if (h[wet + landward] >= h[wet]) continue;
        const PetscReal level = Level(coast, wet, landward, &rise);

        if (level > highest) rise_there = rise;
        highest = PetscMax(highest, level);
      }
  PetscReal all = highest;
  PetscCall(SGNReduce(coast->model->grid->comm, MPI_MAX, 1, &all));
  if (first) numbers->first_level = numbers->run_up = -PETSC_MAX_REAL;
  if (all <= numbers->run_up) PetscFunctionReturn(PETSC_SUCCESS);
  numbers->run_up = all;
  if (numbers->first_level == -PETSC_MAX_REAL) numbers->first_level = all;
  numbers->rise = highest == all ? rise_there : 0;
  PetscCall(SGNReduce(coast->model->grid->comm, MPI_MAX, 1, &numbers->rise));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNCoastWarnOfRunUp(SGNModel model)
{
  const SGNCoastNumbers *numbers = &((SGNCoast *)model->data)->numbers;
  const PetscReal climb = numbers->run_up - numbers->first_level;

  PetscFunctionBegin;
  if (climb > model->water->masks->dry && climb < TRUSTED_CELLS * numbers->rise)
    PetscCall(SGNWarn(
        model->grid->comm,
        "the run-up of %.3g spans only %.2g cells of the beach, which is too few to trust it; use a larger -sgn_n",
        numbers->run_up, climb / numbers->rise));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNCoastGetFlood(SGNModel model, PetscReal *run_up, PetscReal *area)
{
  const SGNCoast *coast = model->data;

  *run_up = coast->numbers.run_up > -PETSC_MAX_REAL ? coast->numbers.run_up : NAN;
  *area = 0;
  for (PetscInt i = 0; i < model->grid->points; i++) *area += coast->reached[i] > 0 ? model->grid->cell : 0;
  return SGNReduce(model->grid->comm, MPI_SUM, 1, area);
}

PetscBool SGNCoastBeganDry(SGNModel model, PetscInt point)
{
  return (PetscBool)(((SGNCoast *)model->data)->reached[point] >= 0);
}
