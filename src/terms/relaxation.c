#include "terms/relaxation.h"

/* A level is a tide's if it is the first share of the greatest elevation, and holds the second of the layer's mean
 * square. */
static const PetscReal NOTICED = 0.02, EVEN = 0.96;

PetscErrorCode SGNRelaxationSetUp(SGNWater water, const PetscReal gamma[], SGNRelaxation *relaxation)
{
  SGNGrid grid = water->grid;
  const PetscInt columns = grid->box.n[0];
  PetscInt spans = 0, points = 0;

  PetscFunctionBegin;
  for (PetscInt i = 0; i < grid->points; i++) {
    points += gamma[i] > 0;
    spans += gamma[i] > 0 && (i % columns == 0 || gamma[i - 1] <= 0);
  }
  relaxation->water = water;
  PetscCall(
      PetscCalloc3(grid->rows + 1, &relaxation->first_span, spans, &relaxation->spans, points, &relaxation->gamma));
  spans = points = 0;
  for (PetscInt i = 0; i < grid->points; i++) {
    if (gamma[i] > 0) {
      if (i % columns == 0 || gamma[i - 1] <= 0)
        relaxation->spans[spans++] = (SGNSpan){i, 0, relaxation->gamma + points};
      relaxation->spans[spans - 1].count++;
      relaxation->gamma[points++] = gamma[i];
    }
    relaxation->first_span[i / columns + 1] = spans;
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNRelaxationDestroy(void *self)
{
  SGNRelaxation *relaxation = self;

  PetscFunctionBegin;
  PetscCall(PetscFree3(relaxation->first_span, relaxation->spans, relaxation->gamma));
  PetscCall(PetscFree(self));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static void Relax(PetscInt count, const PetscReal *restrict gamma, const PetscReal *restrict value,
                  PetscReal *restrict source)
{
  for (PetscInt i = 0; i < count; i++) source[i] -= gamma[i] * value[i];
}

void SGNRelaxationAdd(void *self, const SGNSourceBlock *block)
{
  const SGNRelaxation *relaxation = self;
  const PetscInt *first_span = relaxation->first_span + block->first_row;

  for (PetscInt s = first_span[0]; s < first_span[block->rows]; s++) {
    const SGNSpan span = relaxation->spans[s];
    const PetscInt at = span.first - block->first;

    Relax(span.count, span.gamma, block->zeta + at, block->mass + at);
    for (PetscInt c = 0; c < relaxation->water->grid->box.dim; c++)
      Relax(span.count, span.gamma, block->V[c] + at, block->force[c] + at);
  }
}

void SGNRelaxationAddDamping(void *self, SGNModel model, PetscReal rate[])
{
  const SGNRelaxation *relaxation = self;

  for (PetscInt s = 0; s < relaxation->first_span[model->grid->rows]; s++) {
    const SGNSpan span = relaxation->spans[s];

    for (PetscInt i = 0; i < span.count; i++) rate[span.first + i] += span.gamma[i];
  }
}

PetscErrorCode SGNRelaxationWarnOfLevel(void *self, PetscReal zeta[], PetscReal u[])
{
  const SGNRelaxation *relaxation = self;
  SGNGrid grid = relaxation->water->grid;
  const PetscReal *depth = relaxation->water->bed->depth;
  PetscReal sums[3] = {0, 0, 0}, highest = 0; /* of gamma, and of that times zeta and its square */

  PetscFunctionBegin;
  for (PetscInt s = 0; s < relaxation->first_span[grid->rows]; s++) {
    const SGNSpan span = relaxation->spans[s];

    for (PetscInt i = 0; i < span.count; i++) {
      const PetscReal level = zeta[span.first + i], weight = depth[span.first + i] > 0 ? span.gamma[i] : 0;

      sums[0] += weight;
      sums[1] += weight * level;
      sums[2] += weight * level * level;
    }
  }
  for (PetscInt i = 0; i < grid->points; i++) highest = PetscMax(highest, depth[i] > 0 ? fabs(zeta[i]) : 0);
  PetscCall(SGNReduce(grid->comm, MPI_SUM, 3, sums));
  PetscCall(SGNReduce(grid->comm, MPI_MAX, 1, &highest));
  const PetscReal mean = sums[0] > 0 ? sums[1] / sums[0] : 0;
  if (fabs(mean) > NOTICED * highest && mean * sums[1] > EVEN * sums[2])
    PetscCall(SGNWarn(grid->comm,
                      "the sea starts at level %.3g in an absorbing layer, which will bring it to level 0; for a tide, "
                      "add that to the depth instead",
                      mean));
  PetscFunctionReturn(PETSC_SUCCESS);
}
