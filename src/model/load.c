/* From a state's modes to the grid. */
#include "model/rates.h"
#include "spectral/modes.h"

/* A curl below this share of the divergence is round-off. */
static const PetscReal NO_VORTICITY = 1e-12;

enum { ZETA = 2, VORTICITY }; /* the fields after the evolved vector's two */

static void LoadKernel(const void *context, const SGNBlock *block)
{
  SGNModel model = *(const SGNModel *)context;
  const size_t bytes = sizeof(PetscReal) * (size_t)block->count;

  for (PetscInt c = 0; c < model->grid->box.dim; c++)
    memcpy(model->U + (size_t)c * model->grid->points + block->first, block->in[c], bytes);
  memcpy(model->zeta + block->first, block->in[ZETA], bytes);
  if (model->rotational) memcpy(model->vorticity + block->first, block->in[VORTICITY], bytes);
}

/* U = eta V */
static void MultiplyByDepth(SGNModel model)
{
  const PetscInt n = model->grid->points;
  const PetscReal *eta = model->water->eta;
  PetscReal *x = model->U, *y = SGNSecondWrite(model->grid, model->U);

#pragma omp simd
  for (PetscInt i = 0; i < n; i++) {
    x[i] *= eta[i];
    y[i] *= eta[i];
  }
}

/* Vorticity comes only from the initial state and from sources. Until there is any, its three transforms are saved. */
static PetscErrorCode LookForVorticity(SGNModel model, const PetscReal V[])
{
  SGNGrid grid = model->grid;
  const PetscInt lines = model->dealias == SGN_DEALIAS_TWO_THIRDS ? grid->band.lines : grid->lines,
                 size = grid->line_size;
  PetscReal curl = 0, divergence = 0;

  PetscFunctionBegin;
  if (model->rotational || grid->box.dim == 1 || model->form != SGN_FORM_HAMILTONIAN)
    PetscFunctionReturn(PETSC_SUCCESS);
  for (PetscInt line = 0; line < lines; line++, V += size) {
    const PetscReal *k[2], *x = V, *y = V + grid->modes;

    SGNModesWavenumbers(grid, line, k);
    const PetscReal *kx = k[0], *ky = k[1];
#pragma omp simd reduction(+ : curl, divergence)
    for (PetscInt w = 0; w < size; w++) {
      curl += PetscSqr(kx[w] * y[w] - ky[w] * x[w]);
      divergence += PetscSqr(kx[w] * x[w] + ky[w] * y[w]);
    }
  }
  PetscReal excess = curl - PetscSqr(NO_VORTICITY) * divergence;
  PetscCall(SGNReduce(grid->comm, MPI_SUM, 1, &excess));
  model->rotational = excess > 0 ? PETSC_TRUE : PETSC_FALSE;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNLoadGridValues(SGNModel model, Vec state)
{
  SGNGrid grid = model->grid;
  SGNPipeline pipeline = {.read_band = model->dealias == SGN_DEALIAS_TWO_THIRDS ? PETSC_TRUE : PETSC_FALSE};
  const PetscReal *modes;

  PetscFunctionBegin;
  PetscCall(VecGetArrayRead(state, &modes));
  PetscCall(LookForVorticity(model, modes + grid->modes));
  SGNPipelineRead(&pipeline, ZETA, SGN_EVEN, SGN_VALUE, 1, modes);
  for (PetscInt c = 0; c < grid->box.dim; c++) {
    const PetscReal *component = modes + (size_t)(1 + c) * grid->modes;

    SGNPipelineRead(&pipeline, c, SGNOdd(c), SGN_VALUE, 1, component);
    if (model->rotational) /* d V_2 / dx - d V_1 / dy */
      SGNPipelineRead(&pipeline, VORTICITY, SGNOdd(c), 1 - c, c ? 1 : -1, component);
  }
  PetscCall(SGNPipelineRun(grid, &pipeline, LoadKernel, &model));
  PetscCall(VecRestoreArrayRead(state, &modes));
  PetscCall(SGNConstraintSetSurface(model->constraint, model->zeta));
  if (model->form == SGN_FORM_HAMILTONIAN) MultiplyByDepth(model);
  PetscFunctionReturn(PETSC_SUCCESS);
}
