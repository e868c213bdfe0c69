/* Operators on grid values that transform along one axis at a time. */
#include "base/arrays.h"
#include "spectral/transform.h"

static PetscErrorCode DifferentiateSheet(SGNGrid grid, PetscInt odd)
{
  static const PetscBool first_sheet[SGN_MAX_FIELDS] = {PETSC_TRUE};

  PetscFunctionBegin;
  PetscCall(SGNExchange(grid, SGN_FORWARD, first_sheet));
  PetscCall(SGNColumnsDerivative(grid, odd, 0));
  PetscCall(SGNExchange(grid, SGN_INVERSE, first_sheet));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static void Sum(PetscInt count, const PetscReal *a, const PetscReal *b, PetscReal *sum)
{
#pragma omp simd
  for (PetscInt i = 0; i < count; i++) sum[i] = a[i] + b[i];
}

PetscErrorCode SGNGridFlux(SGNGrid grid, SGNFluxParts parts, const PetscReal p[], SGNKernel kernel, const void *context,
                           PetscReal result[])
{
  SGNTransform t = grid->transform;
  const PetscInt n = t->x.n;
  const PetscBool plane = grid->box.dim > 1 ? PETSC_TRUE : PETSC_FALSE;
  const int gradient = parts & SGN_FLUX_GRADIENT, divergence = parts & SGN_FLUX_DIVERGENCE;
  SGNBlock block = {.in = {t->in[0], plane ? t->in[1] : t->zeros}, .out = {t->out[0], t->out[1], t->out[2]}};

  PetscFunctionBegin;
  if (gradient && plane) {
    SGNSheetWrite(t, 0, 0, grid->rows, n, n, p);
    PetscCall(DifferentiateSheet(grid, 0));
  }
  for (PetscInt row = 0; row < grid->rows; row += t->block) {
    const PetscInt rows = PetscMin(t->block, grid->rows - row);

    block.first = row * n;
    block.count = rows * n;
    if (gradient) {
      PetscCall(PetscArraycpy(t->in[2], p + block.first, block.count));
      PetscCall(SGNRowsDerivative(t, 0, rows, t->in[2], t->in[0]));
      if (plane) SGNSheetRead(t, 0, row, rows, n, n, t->in[1]);
    }
    kernel(context, &block);
    if (!divergence) continue;
    if (plane) SGNSheetWrite(t, 0, row, rows, n, n, t->out[1]);
    PetscCall(SGNRowsDerivative(t, 1, rows, t->out[0], t->in[0]));
    Sum(block.count, t->out[2], t->in[0], result + block.first);
  }
  if (!divergence || !plane) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(DifferentiateSheet(grid, 1));
  for (PetscInt row = 0; row < grid->rows; row++) {
    SGNSheetRead(t, 0, row, 1, n, n, t->in[0]);
    Sum(n, result + (size_t)row * n, t->in[0], result + (size_t)row * n);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNGridRemoveNyquist(SGNGrid grid, PetscReal field[])
{
  SGNTransform t = grid->transform;
  const PetscInt n = t->x.n;
  const PetscReal weight_x = t->x.wall || n % 2 ? 0 : 1 / (PetscReal)n;
  const PetscReal weight_y = t->y.wall || t->y.n % 2 ? 0 : 1 / (PetscReal)t->y.n;
  const PetscReal *restrict sign = t->signs;
  PetscReal *restrict columns = t->alternating;

  PetscFunctionBegin;
  if (weight_x == 0 && weight_y == 0) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(PetscArrayzero(columns, n));
  for (PetscInt j = 0; j < grid->rows; j++) {
    PetscReal *restrict row = field + (size_t)j * n;
    const PetscReal share = (grid->first_row + j) % 2 ? -weight_y : weight_y, mode = weight_x * SGNDot(n, sign, row);

    for (PetscInt i = 0; i < n; i++) {
      row[i] -= mode * sign[i];
      columns[i] += share * row[i];
    }
  }
  if (weight_y == 0) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(SGNReduce(grid->comm, MPI_SUM, n, columns));
  for (PetscInt j = grid->rows - 1; j >= 0; j--) {
    PetscReal *restrict row = field + (size_t)j * n;
    const PetscReal share = (grid->first_row + j) % 2 ? -1 : 1;

    for (PetscInt i = 0; i < n; i++) row[i] -= share * columns[i];
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}
