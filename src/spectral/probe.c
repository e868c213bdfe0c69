#include "spectral/probe.h"

#include "base/arrays.h"
#include "spectral/probe_refined.h"
#include "spectral/transform.h"

/* Summing the series costs a pass over the modes and a table for each point, so it is kept for a few points. */
enum { MOST_SUMMED = 256, MOST_TABLE_FIELDS = 16 };

/* For each point, the values there of the basis functions along x, then of those along y: the latter twice, as the
 * rows that give the real and the imaginary part of a line's sum. */
struct _n_SGNProbe {
  SGNGrid grid;
  PetscInt count;
  size_t stride;
  PetscReal *basis;
  SGNRefinedProbe refined; /* in place of the basis, for many points */
};

static PetscReal TableSize(const SGNBox *box, PetscInt count)
{
  return (PetscReal)count * ((PetscReal)box->n[0] + 2 + 4 * (PetscReal)box->n[1]);
}

static PetscBool IsFew(const SGNBox *box, PetscInt count)
{
  return (PetscBool)(count <= MOST_SUMMED &&
                     TableSize(box, count) <= MOST_TABLE_FIELDS * (PetscReal)box->n[0] * (PetscReal)box->n[1]);
}

PetscReal SGNProbeMemory(const SGNBox *box, PetscInt count)
{
  return IsFew(box, count) ? sizeof(PetscReal) * TableSize(box, count) : SGNRefinedProbeMemory(box, count);
}

static void FillX(const SGNAxis *x, PetscReal offset, PetscReal basis[])
{
  for (PetscInt w = 0; w < x->size; w += 2) {
    const PetscReal weight = SGNAxisWeight(x, w / 2);

    basis[w] = weight * cos(x->magnitude[0][w] * offset);
    basis[w + 1] = -weight * (x->wall ? cos(x->magnitude[0][w + 1] * offset) : sin(x->k[w] * offset));
  }
}

static void FillY(const SGNAxis *y, PetscReal offset, PetscReal real[], PetscReal imaginary[])
{
  for (PetscInt w = 0; w < y->size; w += 2) {
    const PetscReal weight = sqrt((y->wall && w ? 2.0 : 1.0) / (PetscReal)y->n);
    const PetscReal c = weight * cos(y->magnitude[0][w] * offset), s = y->wall ? 0 : weight * sin(y->k[w] * offset);

    real[w] = imaginary[w + 1] = y->mixed ? c + s : c;
    imaginary[w] = y->mixed ? 0 : s;
    real[w + 1] = -imaginary[w];
  }
}

PetscErrorCode SGNProbeCreate(SGNGrid grid, PetscInt count, const PetscReal x[], const PetscReal y[], SGNProbe *result)
{
  SGNTransform t = grid->transform;
  SGNProbe probe;

  PetscFunctionBegin;
  PetscCall(PetscNew(&probe));
  probe->grid = grid;
  probe->count = count;
  *result = probe;
  if (!IsFew(&grid->box, count)) {
    PetscCall(SGNRefinedProbeCreate(grid, SGN_EVEN, count, x, y, &probe->refined));
    PetscFunctionReturn(PETSC_SUCCESS);
  }
  probe->stride = (size_t)t->x.size + 2 * (size_t)t->y.size;
  PetscCall(PetscMalloc1(probe->stride * count, &probe->basis));
  for (PetscInt i = 0; i < count; i++) {
    PetscReal *basis = probe->basis + probe->stride * i;

    FillX(&t->x, x[i] - grid->box.origin[0], basis);
    if (grid->box.dim > 1) FillY(&t->y, y[i] - grid->box.origin[1], basis + t->x.size, basis + t->x.size + t->y.size);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNProbeCreateForValues(SGNGrid grid, SGNParity parity, PetscInt count, const PetscReal x[],
                                       const PetscReal y[], SGNProbe *probe)
{
  PetscFunctionBegin;
  PetscCall(PetscNew(probe));
  PetscCall(SGNRefinedProbeCreate(grid, parity, count, x, y, &(*probe)->refined));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNProbeEvaluateValues(SGNProbe probe, const PetscReal field[], PetscReal values[])
{
  return SGNRefinedProbeEvaluateValues(probe->refined, field, values);
}

PetscErrorCode SGNProbeDestroy(SGNProbe *probe)
{
  PetscFunctionBegin;
  if (!*probe) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(SGNRefinedProbeDestroy(&(*probe)->refined));
  PetscCall(PetscFree((*probe)->basis));
  PetscCall(PetscFree(*probe));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNProbeEvaluate(SGNProbe probe, const PetscReal modes[], PetscReal values[])
{
  SGNGrid grid = probe->grid;
  SGNTransform t = grid->transform;
  const PetscInt size = grid->line_size;

  PetscFunctionBegin;
  if (probe->refined) {
    PetscCall(SGNRefinedProbeEvaluate(probe->refined, modes, values));
    PetscFunctionReturn(PETSC_SUCCESS);
  }
  PetscCall(PetscArrayzero(values, probe->count));
  for (PetscInt line = 0; line < grid->lines; line++, modes += size)
    for (PetscInt i = 0; i < probe->count; i++) {
      const PetscReal *x = probe->basis + probe->stride * i, *y = x + t->x.size;
      const PetscInt w = 2 * SGNColumnOf(t, line);

      if (grid->box.dim == 1) values[i] = SGNDot(size, x, modes);
      else values[i] += x[w] * SGNDot(size, y, modes) + x[w + 1] * SGNDot(size, y + size, modes);
    }
  PetscCall(SGNReduce(grid->comm, MPI_SUM, probe->count, values));
  PetscFunctionReturn(PETSC_SUCCESS);
}
