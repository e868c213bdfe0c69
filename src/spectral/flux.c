/* Operators on grid values that transform along one axis at a time. */
#include "spectral/modes.h"
#include "spectral/transform.h"

static void Sum(PetscInt count, const PetscReal *a, const PetscReal *b, PetscReal *sum)
{
#pragma omp simd
  for (PetscInt i = 0; i < count; i++) sum[i] = a[i] + b[i];
}

static void AddBuffer(SGNGrid grid, PetscReal result[])
{
  SGNTransform t = grid->transform;
  const PetscInt n = t->x.n;

  for (PetscInt row = 0; row < grid->rows; row++, result += n)
    for (PetscInt start = 0; start < n; start += 2 * t->chunk)
      Sum(PetscMin(2 * t->chunk, n - start), result + start, SGNBufferSegment(t, 0, row, start), result + start);
}

/* The y components stay in the buffer, so the kernel is called for each piece of a row there. */
static void RunKernel(SGNGrid grid, PetscInt first, PetscInt rows, SGNKernel kernel, const void *context)
{
  SGNTransform t = grid->transform;
  const PetscInt n = t->x.n;
  SGNBlock block = {.zeros = t->zeros};

  for (PetscInt row = 0; row < rows; row++)
    for (PetscInt start = 0; start < n; start += 2 * t->chunk) {
      const PetscInt place = row * n + start;

      block.first = first * n + place;
      block.count = PetscMin(2 * t->chunk, n - start);
      block.in[0] = t->in[0] + place;
      block.out[0] = t->out[0] + place;
      block.out[1] = SGNBufferSegment(t, 0, first + row, start);
      block.in[1] = grid->box.dim > 1 ? block.out[1] : t->zeros;
      block.out[2] = t->out[2] + place;
      kernel(context, &block);
      if (block.count % 2) block.out[1][block.count] = 0; /* the imaginary part of an odd row's last column */
    }
}

PetscErrorCode SGNGridFlux(SGNGrid grid, SGNFlux flux, SGNKernel kernel, const void *context)
{
  SGNTransform t = grid->transform;
  const PetscInt n = t->x.n;
  const PetscBool plane = grid->box.dim > 1 ? PETSC_TRUE : PETSC_FALSE;
  const PetscReal *of_columns = flux.stiffness ? flux.stiffness + grid->rows : NULL;
  const int gradient = flux.parts & SGN_FLUX_GRADIENT, divergence = flux.parts & SGN_FLUX_DIVERGENCE;
  const SGNTwiddle *slope = flux.parts & SGN_FLUX_FILTERED ? t->x.filtered_slope : t->x.slope;
  const PetscReal *ky = flux.parts & SGN_FLUX_FILTERED ? t->y.filtered_k : t->y.k;

  PetscFunctionBegin;
  if (gradient && plane) {
    SGNBufferWrite(t, 0, 0, grid->rows, n, n, flux.p);
    PetscCall(SGNColumnsDerivative(grid, 0, ky, of_columns));
  }
  for (PetscInt row = 0; row < grid->rows; row += t->block) {
    const PetscInt rows = PetscMin(t->block, grid->rows - row);
    const PetscReal *stiffness = flux.stiffness ? flux.stiffness + row : NULL;
    const size_t first = (size_t)row * n;

    if (gradient) PetscCall(SGNRowsDerivative(t, 0, slope, rows, stiffness, flux.p + first, t->in[0]));
    RunKernel(grid, row, rows, kernel, context);
    if (!divergence) continue;
    PetscCall(SGNRowsDerivative(t, 1, slope, rows, stiffness, t->out[0], t->in[0]));
    Sum(rows * n, t->out[2], t->in[0], flux.result + first);
  }
  if (!divergence || !plane) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(SGNColumnsDerivative(grid, 1, ky, of_columns));
  AddBuffer(grid, flux.result);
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
