/* Operators on grid values that transform along one axis at a time. */
#include "spectral/modes.h"
#include "spectral/transform.h"

static PetscErrorCode DifferentiateSheet(SGNGrid grid, PetscInt odd, const PetscReal stiffness[])
{
  static const PetscBool first_sheet[SGN_MAX_FIELDS] = {PETSC_TRUE};

  PetscFunctionBegin;
  PetscCall(SGNExchange(grid, SGN_FORWARD, first_sheet));
  PetscCall(SGNColumnsDerivative(grid, odd, stiffness ? stiffness + grid->rows : NULL, 0));
  PetscCall(SGNExchange(grid, SGN_INVERSE, first_sheet));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static void Sum(PetscInt count, const PetscReal *a, const PetscReal *b, PetscReal *sum)
{
#pragma omp simd
  for (PetscInt i = 0; i < count; i++) sum[i] = a[i] + b[i];
}

static void AddSheet(SGNGrid grid, PetscReal result[])
{
  SGNTransform t = grid->transform;
  const PetscInt n = t->x.n;

  for (PetscInt j = 0; j < grid->rows; j++, result += n) {
    if (t->ranks > 1) SGNSheetRead(t, 0, j, 1, n, n, t->in[0]);
    Sum(n, result, t->ranks > 1 ? t->in[0] : t->sheet[0] + (size_t)j * t->sheet_stride, result);
  }
}

PetscErrorCode SGNGridFlux(SGNGrid grid, SGNFlux flux, SGNKernel kernel, const void *context)
{
  SGNTransform t = grid->transform;
  const PetscInt n = t->x.n;
  const PetscBool plane = grid->box.dim > 1 ? PETSC_TRUE : PETSC_FALSE;
  const int gradient = flux.parts & SGN_FLUX_GRADIENT, divergence = flux.parts & SGN_FLUX_DIVERGENCE;
  SGNBlock block = {.in = {t->in[0], plane ? t->in[1] : t->zeros}, .out = {t->out[0], t->out[1], t->out[2]}};

  PetscFunctionBegin;
  if (gradient && plane) {
    SGNSheetWrite(t, 0, 0, grid->rows, n, n, flux.p);
    PetscCall(DifferentiateSheet(grid, 0, flux.stiffness));
  }
  for (PetscInt row = 0; row < grid->rows; row += t->block) {
    const PetscInt rows = PetscMin(t->block, grid->rows - row);
    const PetscReal *stiffness = flux.stiffness ? flux.stiffness + row : NULL;

    block.first = row * n;
    block.count = rows * n;
    if (gradient) {
      PetscCall(PetscArraycpy(t->in[2], flux.p + block.first, block.count));
      PetscCall(SGNRowsDerivative(t, 0, rows, stiffness, t->in[2], t->in[0]));
      if (plane) SGNSheetRead(t, 0, row, rows, n, n, t->in[1]);
    }
    kernel(context, &block);
    if (!divergence) continue;
    if (plane) SGNSheetWrite(t, 0, row, rows, n, n, t->out[1]);
    PetscCall(SGNRowsDerivative(t, 1, rows, stiffness, t->out[0], t->in[0]));
    Sum(block.count, t->out[2], t->in[0], flux.result + block.first);
  }
  if (!divergence || !plane) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(DifferentiateSheet(grid, 1, flux.stiffness));
  AddSheet(grid, flux.result);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNGridStiffness(SGNGrid grid, PetscInt axis, const PetscReal a[], PetscReal stiffness[])
{
  const PetscInt n = grid->box.n[0];
  const PetscReal weight = PetscSqr(SGNModesTop(grid, axis)) / (PetscReal)grid->box.n[axis];
  PetscReal *sums = axis ? stiffness + grid->rows : stiffness;

  PetscFunctionBegin;
  PetscCall(PetscArrayzero(sums, axis ? n : grid->rows));
  for (PetscInt i = 0; i < grid->points; i++) sums[axis ? i % n : i / n] += weight * a[i];
  if (axis) PetscCall(SGNReduce(grid->comm, MPI_SUM, n, sums));
  PetscFunctionReturn(PETSC_SUCCESS);
}
