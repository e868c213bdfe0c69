#include "constraint/velocity/A.h"

#include "base/events.h"
#include "constraint/shell.h"
#include "spectral/modes.h"

/* One line of the modes of two vectors, with its wavenumbers. */
typedef struct {
  const PetscReal *kx, *ky;
  SGNPair in;
  PetscReal *x, *y;
} Line;

static Line LineOf(SGNGrid grid, PetscInt line, const PetscReal in[], PetscReal out[])
{
  const size_t start = (size_t)line * grid->line_size;
  const PetscReal *k[2];

  SGNModesWavenumbers(grid, line, k);
  if (grid->box.dim == 1) return (Line){k[0], k[1], {in, grid->zeros}, out, grid->discard};
  return (Line){k[0], k[1], {in + start, in + grid->modes + start}, out + start, out + grid->modes + start};
}

/* A u = sigma u + alpha k (k . u) */
PetscErrorCode SGNApplyA(const SGNOperatorA *A, const PetscReal u[], PetscReal Au[])
{
  SGNGrid grid = A->water->grid;

  for (PetscInt line = 0; line < grid->lines; line++) {
    const Line l = LineOf(grid, line, u, Au);

    for (PetscInt m = 0; m < grid->line_size; m++) {
      const PetscReal k_dot_u = l.kx[m] * l.in.x[m] + l.ky[m] * l.in.y[m];

      l.x[m] = A->sigma * l.in.x[m] + A->alpha * l.kx[m] * k_dot_u;
      l.y[m] = A->sigma * l.in.y[m] + A->alpha * l.ky[m] * k_dot_u;
    }
  }
  return PETSC_SUCCESS;
}

/* A^-1 r = (r - alpha k (k . r) / (sigma + alpha |k|^2)) / sigma */
PetscErrorCode SGNSolveA(const SGNOperatorA *A, const PetscReal r[], PetscReal u[])
{
  SGNGrid grid = A->water->grid;
  const PetscReal sigma = A->sigma, alpha = A->alpha, per_sigma = 1 / sigma;
  const PetscInt size = grid->line_size;

  PetscFunctionBegin;
  PetscCall(SGNEventBegin(SGN_EVENT_A));
  for (PetscInt line = 0; line < grid->lines; line++) {
    const Line l = LineOf(grid, line, r, u);

#pragma omp simd
    for (PetscInt m = 0; m < size; m++) {
      const PetscReal kx = l.kx[m], ky = l.ky[m], rx = l.in.x[m], ry = l.in.y[m];
      const PetscReal along = alpha * (kx * rx + ky * ry) / (sigma + alpha * (kx * kx + ky * ky));

      l.x[m] = (rx - kx * along) * per_sigma;
      l.y[m] = (ry - ky * along) * per_sigma;
    }
  }
  PetscCall(SGNEventEnd(SGN_EVENT_A));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNUpdateA(SGNOperatorA *A)
{
  PetscFunctionBegin;
  if (A->version != A->water->version) PetscCall(SGNCoefficientsChoose(A->water, *A->rule, &A->sigma, &A->alpha));
  A->version = A->water->version;
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode PCSetUp_A(PC pc)
{
  SGNOperatorA *A;

  PetscFunctionBegin;
  PetscCall(PCShellGetContext(pc, &A));
  PetscCall(SGNUpdateA(A));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode PCApply_A(PC pc, Vec r, Vec u)
{
  SGNOperatorA *A;

  PetscFunctionBegin;
  PetscCall(PCShellGetContext(pc, &A));
  SGN_CALL_ON_ARRAYS(SGNSolveA, A, r, u);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNViewA(const SGNOperatorA *A, PetscViewer viewer)
{
  return PetscViewerASCIIPrintf(viewer, "A = sigma - alpha grad div, by FFTW: sigma %.6g, alpha %.6g (%s)\n", A->sigma,
                                A->alpha, SGNCoefficientSets[A->rule->set]);
}

static PetscErrorCode PCView_A(PC pc, PetscViewer viewer)
{
  SGNOperatorA *A;

  PetscFunctionBegin;
  PetscCall(PCShellGetContext(pc, &A));
  PetscCall(SGNViewA(A, viewer));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNPCSetA(PC pc, SGNOperatorA *A)
{
  return SGNPCSetShell(pc, (SGNPCShell){"A", PCSetUp_A, PCApply_A, PCView_A}, A);
}
