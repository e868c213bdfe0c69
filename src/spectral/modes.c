#include "spectral/modes.h"

#include "spectral/transform.h"

/* Spreads a table of each axis over one line. */
static void Spread(SGNGrid grid, const PetscReal x[], const PetscReal y[], PetscInt line, const PetscReal *values[2])
{
  SGNTransform t = grid->transform;
  const PetscReal *pair = grid->box.dim == 1 ? y : x + 2 * (size_t)SGNColumnOf(t, line);
  const PetscReal re = pair[0], im = pair[1];
  const size_t size = (size_t)grid->line_size;
  PetscReal *across = t->across;

  for (size_t w = 0; w < size; w += 2) {
    across[w] = re;
    across[w + 1] = im;
  }
  values[0] = grid->box.dim == 1 ? x : across;
  values[1] = grid->box.dim == 1 ? across : y;
}

void SGNModesWavenumbers(SGNGrid grid, PetscInt line, const PetscReal *k[2])
{
  Spread(grid, grid->transform->x.k, grid->transform->y.k, line, k);
}

void SGNModesFilteredWavenumbers(SGNGrid grid, PetscInt line, const PetscReal *k[2])
{
  Spread(grid, grid->transform->x.filtered_k, grid->transform->y.filtered_k, line, k);
}

void SGNModesMagnitudes(SGNGrid grid, PetscInt line, const PetscReal *k[2])
{
  Spread(grid, grid->transform->x.magnitude[0], grid->transform->y.magnitude[0], line, k);
}

PetscInt SGNModesLineNumber(SGNGrid grid, PetscInt line)
{
  return SGNColumnOf(grid->transform, line);
}

PetscReal SGNModesTop(SGNGrid grid, PetscInt axis)
{
  return grid->box.n[axis] > 1 ? PETSC_PI / SGNBoxSpacing(&grid->box, axis) : 0;
}

static void Multiply(SGNGrid grid, const PetscReal x[], const PetscReal y[], PetscReal modes[])
{
  const PetscInt size = grid->line_size;

  for (PetscInt line = 0; line < grid->lines; line++, modes += size) {
    const PetscReal *factor[2];

    Spread(grid, x, y, line, factor);
#pragma omp simd
    for (PetscInt w = 0; w < size; w++) modes[w] *= factor[0][w] * factor[1][w];
  }
}

void SGNModesTruncate(SGNGrid grid, SGNParity parity, PetscReal modes[])
{
  Multiply(grid, grid->transform->x.band[parity & 1], grid->transform->y.band[parity >> 1], modes);
}

void SGNModesFilter(SGNGrid grid, SGNParity parity, PetscReal modes[])
{
  Multiply(grid, grid->transform->x.filter[parity & 1], grid->transform->y.filter[parity >> 1], modes);
}

void SGNModesFilterKernel(SGNGrid grid, SGNParity parity, PetscReal modes[])
{
  SGNTransform t = grid->transform;
  const PetscInt size = grid->line_size, odd_x = parity & 1, odd_y = parity >> 1;
  PetscReal *laplacian = t->lines[1];

  for (PetscInt line = 0; line < grid->lines; line++, modes += size) {
    const PetscReal *factor[2];

    Spread(grid, t->x.stencil[odd_x], t->y.stencil[grid->box.dim > 1 ? odd_y : 0], line, factor);
    for (PetscInt w = 0; w < size; w++) laplacian[w] = factor[0][w] + factor[1][w];
    Spread(grid, t->x.filter[odd_x], t->y.filter[odd_y], line, factor);
#pragma omp simd
    for (PetscInt w = 0; w < size; w++)
      modes[w] *= (1 - factor[0][w] * factor[1][w]) / PetscMax(laplacian[w] * laplacian[w], 1e-3); /* 0 at long waves */
  }
}

/* The first or last entry m of the real FFT along x is real, so its line is a phase times the transform of a real
 * column. */
static void ProjectColumn(SGNGrid grid, SGNParity parity, PetscInt m, PetscReal modes[])
{
  SGNTransform t = grid->transform;
  const PetscInt n = t->y.n, line = grid->box.dim == 1 ? m : m ? grid->lines - 1 : 0;
  const double complex phase = SGNAxisPhase(&t->x, m, parity & 1) * (parity >> 1 && !t->y.mixed ? I : 1);

  if (!grid->lines || SGNColumnOf(t, line) != m) return;
  double complex *z = (double complex *)modes + (size_t)line * n;
  for (PetscInt j = 0; j < n; j++) {
    const PetscInt mirror = t->y.mixed || !j ? j : n - j;

    if (mirror < j) continue;
    const double complex mean = (conj(phase) * z[j] + phase * conj(z[mirror])) / 2;
    z[j] = phase * mean;
    z[mirror] = phase * conj(mean);
  }
}

void SGNModesProject(SGNGrid grid, SGNParity parity, PetscReal modes[])
{
  ProjectColumn(grid, parity, 0, modes);
  if (grid->box.n[0] % 2 == 0) ProjectColumn(grid, parity, grid->box.n[0] / 2, modes);
}

void SGNModesProjectVector(SGNGrid grid, PetscReal modes[])
{
  for (PetscInt c = 0; c < grid->box.dim; c++) SGNModesProject(grid, SGNOdd(c), modes + (size_t)c * grid->modes);
}
