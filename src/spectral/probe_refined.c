/* Rank 0 refines the field spectrally to twice as many points along each axis. The refined field holds only the lower
 * half of its grid's wavenumbers, so Shannon's series may be cut off by a window:
 *
 *   f(s) = sum over |s - j| < m of f_j sinc(s - j) sinh(beta sqrt(1 - (s - j)^2 / m^2)) / sinh(beta),
 *
 * with s in fine spacings and beta = pi m / 2. The error is about exp(-beta), which for m = 22 is 1e-15. */
#include "spectral/probe_refined.h"

#include "spectral/resample.h"

enum { HALF_WIDTH = 22, WIDTH = 2 * HALF_WIDTH };

/* The fine points, along one axis, that make up a value. */
typedef struct {
  int points[WIDTH];
  PetscReal weights[WIDTH];
} Stencil;

/* Only field is there on every rank. */
struct _n_SGNRefinedProbe {
  SGNGrid grid;
  PetscInt count;
  PetscReal *field, *whole, *fine, *column;
  SGNResampler resamplers[2];
  Stencil *stencils; /* [point][axis] */
};

static void FillStencil(const SGNBox *box, PetscInt axis, PetscBool odd, PetscReal position, Stencil *stencil)
{
  const PetscInt n = 2 * box->n[axis], period = box->wall[axis] ? 2 * n : n;
  const PetscReal s = (position - box->origin[axis]) / box->length[axis] * (PetscReal)n - (box->wall[axis] ? 0.5 : 0);
  const PetscReal beta = PETSC_PI * HALF_WIDTH / 2, below = floor(s);
  const PetscInt first = (PetscInt)fmod(below, (PetscReal)period) - HALF_WIDTH + 1;

  for (PetscInt w = 0; w < WIDTH; w++) {
    const PetscInt j = ((first + w) % period + period) % period;
    const PetscReal distance = (s - below) + (PetscReal)(HALF_WIDTH - 1 - w), ratio = distance / HALF_WIDTH;
    const PetscReal sinc = distance == 0 ? 1 : sin(PETSC_PI * distance) / (PETSC_PI * distance);

    stencil->points[w] = (int)(j < n ? j : period - 1 - j); /* beyond a wall lies the mirror image */
    stencil->weights[w] = (odd && j >= n ? -sinc : sinc) * sinh(beta * sqrt(1 - ratio * ratio)) / sinh(beta);
  }
}

PetscReal SGNRefinedProbeMemory(const SGNBox *box, PetscInt count)
{
  const PetscReal points = (PetscReal)box->n[0] * (PetscReal)box->n[1], lines = (PetscReal)(box->n[0] + box->n[1]);

  /* A resampler has three lines' worth of buffers, and FFTW about twice that in tables. */
  return sizeof(PetscReal) * (points * (PetscReal)(2 + 2 * box->dim) + 12 * lines) +
         (PetscReal)sizeof(Stencil) * (PetscReal)(box->dim * count);
}

PetscErrorCode SGNRefinedProbeCreate(SGNGrid grid, SGNParity parity, PetscInt count, const PetscReal x[],
                                     const PetscReal y[], SGNRefinedProbe *result)
{
  const SGNBox *box = &grid->box;
  const size_t points = (size_t)box->n[0] * (size_t)box->n[1];
  SGNRefinedProbe probe;

  PetscFunctionBegin;
  PetscCall(PetscNew(&probe));
  *probe = (struct _n_SGNRefinedProbe){.grid = grid, .count = count};
  *result = probe;
  PetscCall(PetscMalloc1(grid->points, &probe->field));
  if (!SGNIsRoot(grid->comm)) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(PetscMalloc4(points, &probe->whole, 2 * points * box->dim, &probe->fine, 2 * box->n[1], &probe->column,
                         count * box->dim, &probe->stencils));
  for (PetscInt axis = 0; axis < 2 && axis < box->dim; axis++) {
    const PetscBool odd = (PetscBool)((parity & SGNOdd(axis)) != 0);
    const SGNLineKind mirrored = odd ? SGN_LINE_ODD : SGN_LINE_EVEN;

    PetscCall(SGNResamplerCreate(box->wall[axis] ? mirrored : SGN_LINE_PERIODIC, box->n[axis], 2 * box->n[axis],
                                 &probe->resamplers[axis]));
    for (PetscInt i = 0; i < count; i++)
      FillStencil(box, axis, odd, axis ? y[i] : x[i], &probe->stencils[i * box->dim + axis]);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNRefinedProbeDestroy(SGNRefinedProbe *probe)
{
  PetscFunctionBegin;
  if (!*probe) PetscFunctionReturn(PETSC_SUCCESS);
  for (int axis = 0; axis < 2; axis++) PetscCall(SGNResamplerDestroy(&(*probe)->resamplers[axis]));
  PetscCall(PetscFree4((*probe)->whole, (*probe)->fine, (*probe)->column, (*probe)->stencils));
  PetscCall(PetscFree((*probe)->field));
  PetscCall(PetscFree(*probe));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static void Refine(SGNRefinedProbe probe)
{
  const size_t nx = (size_t)probe->grid->box.n[0], ny = (size_t)probe->grid->box.n[1], stride = 2 * nx;

  for (size_t j = 0; j < ny; j++)
    SGNResamplerApply(probe->resamplers[0], probe->whole + j * nx, probe->fine + j * stride);
  for (size_t i = 0; i < stride && probe->grid->box.dim > 1; i++) {
    for (size_t j = 0; j < ny; j++) probe->column[j] = probe->fine[j * stride + i];
    SGNResamplerApply(probe->resamplers[1], probe->column, probe->column);
    for (size_t j = 0; j < 2 * ny; j++) probe->fine[j * stride + i] = probe->column[j];
  }
}

static PetscReal Interpolate(const Stencil *stencil, const PetscReal row[])
{
  PetscReal sum = 0;

#pragma omp simd reduction(+ : sum)
  for (int w = 0; w < WIDTH; w++) sum += stencil->weights[w] * row[stencil->points[w]];
  return sum;
}

static PetscReal ValueAt(SGNRefinedProbe probe, PetscInt point)
{
  const SGNBox *box = &probe->grid->box;
  const Stencil *x = &probe->stencils[point * box->dim], *y = x + 1;
  PetscReal sum = 0;

  if (box->dim == 1) return Interpolate(x, probe->fine);
  for (int w = 0; w < WIDTH; w++)
    sum += y->weights[w] * Interpolate(x, probe->fine + 2 * (size_t)box->n[0] * (size_t)y->points[w]);
  return sum;
}

PetscErrorCode SGNRefinedProbeEvaluate(SGNRefinedProbe probe, const PetscReal modes[], PetscReal values[])
{
  PetscFunctionBegin;
  PetscCall(SGNGridInverse(probe->grid, SGN_EVEN, modes, probe->field));
  PetscCall(SGNRefinedProbeEvaluateValues(probe, probe->field, values));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNRefinedProbeEvaluateValues(SGNRefinedProbe probe, const PetscReal field[], PetscReal values[])
{
  SGNGrid grid = probe->grid;

  PetscFunctionBegin;
  PetscCall(SGNGridGather(grid, field, probe->whole));
  if (SGNIsRoot(grid->comm)) {
    Refine(probe);
    for (PetscInt i = 0; i < probe->count; i++) values[i] = ValueAt(probe, i);
  }
  PetscCallMPI(MPI_Bcast(values, (int)probe->count, MPIU_REAL, 0, grid->comm));
  PetscFunctionReturn(PETSC_SUCCESS);
}
