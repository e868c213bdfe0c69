/* The absorber that -sgn_min_depth puts in place of land and shallows.
 *
 * With l the larger of its depth D and a cell, gamma = sqrt(g D) / l well inside it, where a long wave then decays by e
 * over each length l. The edge is smoothed, for the Fourier method, mostly on its landward side. */
#include "spectral/halo.h"
#include "terms/ramp.h"
#include "terms/relaxation.h"

/* The smoothing kernel's radius, in lengths l. */
static const PetscReal RADIUS = 4;

/* Replaces a whole array by its averages along an axis, weighted by a bump. */
static PetscErrorCode Blur(const SGNBox *box, PetscInt axis, PetscReal radius, PetscReal whole[])
{
  const PetscInt n = box->n[axis], stride = axis ? box->n[0] : 1, line_stride = axis ? 1 : box->n[0];
  const PetscReal cells = PetscMin(radius / SGNBoxSpacing(box, axis), (PetscReal)n);
  const PetscInt reach = (PetscInt)cells;
  PetscReal *weight, *line, total = 0;
  PetscBool mirrored;

  PetscFunctionBegin;
  PetscCall(PetscMalloc2(2 * reach + 1, &weight, n + 2 * reach, &line));
  for (PetscInt j = 0; j <= 2 * reach; j++) {
    weight[j] = SGNBump((PetscReal)(j - reach), -cells, 2 * cells);
    total += weight[j];
  }
  for (PetscInt other = 0; other < box->n[1 - axis]; other++) {
    PetscReal *values = whole + (size_t)other * line_stride;

    for (PetscInt i = 0; i < n + 2 * reach; i++)
      line[i] = values[(size_t)SGNImageOf(box, axis, i - reach, &mirrored) * stride];
    for (PetscInt i = 0; i < n; i++) {
      PetscReal sum = 0;

      for (PetscInt j = 0; j <= 2 * reach; j++) sum += weight[j] * line[i + j];
      values[(size_t)i * stride] = sum / total;
    }
  }
  PetscCall(PetscFree2(weight, line));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Create(SGNModel model, void **self)
{
  SGNGrid grid = model->grid;
  SGNBed bed = model->water->bed;
  const SGNBox *box = &grid->box;
  PetscReal length = bed->depth_min, *whole, *gamma = model->scratch;
  SGNRelaxation *relaxation;

  PetscFunctionBegin;
  if (!bed->absorber) PetscFunctionReturn(PETSC_SUCCESS);
  for (PetscInt axis = 0; axis < box->dim; axis++) length = PetscMax(length, SGNBoxSpacing(box, axis));
  PetscCall(PetscMalloc1(SGNIsRoot(grid->comm) ? box->n[0] * box->n[1] : 0, &whole));
  PetscCall(SGNGridGather(grid, bed->absorber, whole));
  for (PetscInt axis = 0; axis < box->dim; axis++) SGNCallOnRoot(grid->comm, Blur(box, axis, RADIUS * length, whole));
  PetscCall(SGNGridScatter(grid, whole, gamma));
  PetscCall(PetscFree(whole));
  for (PetscInt i = 0; i < grid->points; i++) gamma[i] *= gamma[i] * sqrt(model->gravity * bed->depth_min) / length;
  PetscCall(PetscNew(&relaxation));
  *self = relaxation;
  PetscCall(SGNRelaxationSetUp(model->water, gamma, relaxation));
  PetscFunctionReturn(PETSC_SUCCESS);
}

const SGNSourceType SGNAbsorberSource = {.create = Create,
                                         .destroy = SGNRelaxationDestroy,
                                         .add_initial = SGNRelaxationWarnOfLevel,
                                         .add = SGNRelaxationAdd,
                                         .add_damping = SGNRelaxationAddDamping};
