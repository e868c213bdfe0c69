#include "model/tank/damping.h"

PetscErrorCode SGNDampingCreate(SGNGrid grid, SGNDamping *damping)
{
  PetscFunctionBegin;
  damping->grid = grid;
  PetscCall(PetscCalloc1(grid->points, &damping->rate));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNDampingDestroy(SGNDamping *damping)
{
  PetscFunctionBegin;
  PetscCall(PetscFree(damping->rate));
  PetscCall(PetscFree(damping->first_span));
  PetscCall(PetscFree(damping->spans));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Counts the spans, and stores them if there is room for them yet. */
static PetscInt FindSpans(SGNDamping *damping)
{
  const PetscInt columns = damping->grid->box.n[0];
  PetscInt count = 0;

  for (PetscInt row = 0; row < damping->grid->rows; row++) {
    const PetscReal *rate = damping->rate + (size_t)row * columns;

    for (PetscInt i = 0; i < columns; i++) {
      const PetscInt first = i;

      while (i < columns && rate[i] > 0) i++;
      if (i == first) continue;
      if (damping->spans) {
        damping->spans[count][0] = first;
        damping->spans[count][1] = i;
      }
      count++;
    }
    damping->first_span[row + 1] = count;
  }
  return count;
}

PetscErrorCode SGNDampingFinish(SGNDamping *damping)
{
  SGNGrid grid = damping->grid;

  PetscFunctionBegin;
  PetscCall(PetscCalloc1(grid->rows + 1, &damping->first_span));
  const PetscInt count = FindSpans(damping);
  PetscCall(PetscMalloc1(count, &damping->spans));
  (void)FindSpans(damping);
  for (PetscInt i = 0; i < grid->points; i++) damping->greatest = PetscMax(damping->greatest, damping->rate[i]);
  PetscCall(SGNReduce(grid->comm, MPI_MAX, 1, &damping->greatest));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static void Relax(PetscInt count, const PetscReal *restrict rate, const PetscReal *restrict value,
                  PetscReal *restrict source)
{
  for (PetscInt i = 0; i < count; i++) source[i] -= rate[i] * value[i];
}

void SGNDampingAdd(const SGNDamping *damping, const SGNSourceBlock *block)
{
  const SGNBox *box = &damping->grid->box;
  const PetscReal *rate = damping->rate + (size_t)block->first_row * box->n[0];
  const PetscInt *first_span = damping->first_span + block->first_row;

  for (PetscInt row = 0; row < block->rows; row++) {
    for (PetscInt span = first_span[row]; span < first_span[row + 1]; span++) {
      const PetscInt at = row * box->n[0] + damping->spans[span][0];
      const PetscInt count = damping->spans[span][1] - damping->spans[span][0];

      Relax(count, rate + at, block->zeta + at, block->mass + at);
      for (PetscInt c = 0; c < box->dim; c++) Relax(count, rate + at, block->V[c] + at, block->force[c] + at);
    }
  }
}
