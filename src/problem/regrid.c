#include "problem/regrid.h"

#include "spectral/resample.h"

enum { STENCIL = 4 };

/* Coordinates in single precision are this far off, relative to their size. */
static const PetscReal coordinate_round_off = 2e-7;

PetscBool SGNRegridCovers(const SGNBox *box, PetscInt axis, PetscInt count, const PetscReal points[])
{
  const PetscReal reach = 1.001;

  return (PetscBool)(count >= 2 && SGNBoxCoordinate(box, axis, 0) >= points[0] - reach * (points[1] - points[0]) &&
                     SGNBoxCoordinate(box, axis, box->n[axis] - 1) <=
                         points[count - 1] + reach * (points[count - 1] - points[count - 2]));
}

/* Whether the points are those of another grid on the same box. */
static PetscBool IsGrid(SGNBox box, PetscInt axis, PetscInt count, const PetscReal points[])
{
  box.n[axis] = count;
  const PetscReal tolerance =
      fmin(coordinate_round_off * (fabs(box.origin[axis]) + box.length[axis]), 1e-3 * SGNBoxSpacing(&box, axis));

  for (PetscInt i = 0; i < count; i++)
    if (fabs(points[i] - SGNBoxCoordinate(&box, axis, i)) > tolerance) return PETSC_FALSE;
  return PETSC_TRUE;
}

/* The cubic through the four nearest points, in Lagrange's form. */
static void Interpolate(const SGNBox *box, PetscInt axis, PetscInt count, const PetscReal points[],
                        const PetscReal in[], PetscReal out[])
{
  const PetscInt width = PetscMin(count, STENCIL);
  PetscInt first = 0;

  for (PetscInt i = 0; i < box->n[axis]; i++) {
    const PetscReal x = SGNBoxCoordinate(box, axis, i);

    while (first + width < count && points[first + STENCIL / 2] <= x) first++;
    out[i] = 0;
    for (PetscInt j = first; j < first + width; j++) {
      PetscReal weight = 1;

      for (PetscInt k = first; k < first + width; k++)
        if (k != j) weight *= (x - points[k]) / (points[j] - points[k]);
      out[i] += weight * in[j];
    }
  }
}

/* A line takes up to two steps. Points that are no grid on the box go by cubics to one that is about as fine as
 * they are. From a grid, the line goes spectrally to the box's, which drops what that cannot hold. */
PetscErrorCode SGNRegridAxis(const SGNBox *box, PetscInt axis, const PetscReal points[], PetscBool odd, PetscInt n[2],
                             PetscReal **field)
{
  const PetscInt from = n[axis], to = box->n[axis], lines = n[1 - axis];
  const PetscBool is_grid = (PetscBool)(from > 1 && IsGrid(*box, axis, from, points));
  const SGNLineKind wall_kind = odd ? SGN_LINE_ODD : SGN_LINE_EVEN;
  SGNBox between = *box;
  SGNResampler resampler = NULL;
  PetscReal *result, *line, *on_grid, *done;

  PetscFunctionBegin;
  if (is_grid) between.n[axis] = from;
  else if (from > 1) {
    const PetscReal ratio = SGNBoxSpacing(box, axis) * (PetscReal)(from - 1) / (points[from - 1] - points[0]);

    between.n[axis] = to * (PetscInt)fmax(1, round(ratio));
  }
  if (between.n[axis] != to)
    PetscCall(SGNResamplerCreate(box->wall[axis] ? wall_kind : SGN_LINE_PERIODIC, between.n[axis], to, &resampler));
  PetscCall(PetscMalloc1((size_t)to * (size_t)lines, &result));
  PetscCall(PetscMalloc3(from, &line, between.n[axis], &on_grid, to, &done));
  for (PetscInt l = 0; l < lines; l++) {
    const PetscReal *values = line;

    for (size_t i = 0; i < (size_t)from; i++) line[i] = (*field)[axis ? i * lines + l : (size_t)l * from + i];
    if (!is_grid) {
      Interpolate(&between, axis, from, points, values, on_grid);
      values = on_grid;
    }
    if (resampler) {
      SGNResamplerApply(resampler, values, done);
      values = done;
    }
    for (size_t i = 0; i < (size_t)to; i++) result[axis ? i * lines + l : (size_t)l * to + i] = values[i];
  }
  PetscCall(PetscFree3(line, on_grid, done));
  PetscCall(SGNResamplerDestroy(&resampler));
  PetscCall(PetscFree(*field));
  *field = result;
  n[axis] = to;
  PetscFunctionReturn(PETSC_SUCCESS);
}
