#include "problem/regrid.h"

#include "base/arrays.h"
#include "spectral/resample.h"

enum { STENCIL = 4, FINEST = 1 << 24 };

/* Coordinates in single precision are this far off, relative to their size. */
static const PetscReal coordinate_round_off = 2e-7;

PetscBool SGNRegridReaches(PetscInt count, const PetscReal points[], PetscReal position)
{
  const PetscReal reach = 1.001;

  return (PetscBool)(count == 1 || (position >= points[0] - reach * (points[1] - points[0]) &&
                                    position <= points[count - 1] + reach * (points[count - 1] - points[count - 2])));
}

PetscBool SGNRegridCovers(const SGNBox *box, PetscInt axis, PetscInt count, const PetscReal points[])
{
  return (PetscBool)(SGNRegridReaches(count, points, SGNBoxCoordinate(box, axis, 0)) &&
                     SGNRegridReaches(count, points, SGNBoxCoordinate(box, axis, box->n[axis] - 1)));
}

void SGNRotate(PetscInt count, PetscInt first, PetscReal values[])
{
  SGNReverse(first, values);
  SGNReverse(count - first, values + first);
  SGNReverse(count, values);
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

/* Lagrange's form. */
SGNStencil SGNRegridStencil(PetscInt count, const PetscReal points[], PetscReal position)
{
  SGNStencil stencil = {0, 0, {0}};

  if (!SGNRegridReaches(count, points, position)) return stencil;
  stencil.width = PetscMin(count, STENCIL);
  stencil.first = PetscClipInterval(SGNCountUpTo(count, points, position) - STENCIL / 2, 0, count - stencil.width);
  const PetscReal *node = points + stencil.first;
  for (PetscInt j = 0; j < stencil.width; j++) {
    stencil.weight[j] = 1;
    for (PetscInt k = 0; k < stencil.width; k++)
      if (k != j) stencil.weight[j] *= (position - node[k]) / (node[j] - node[k]);
  }
  return stencil;
}

/* Where the box reaches further than the points do, a cubic would stray beyond them, so the last value is held
 * for one spacing. */
static void FindStencils(const SGNBox *box, PetscInt axis, PetscInt count, const PetscReal points[],
                         const PetscBool ends_inside[2], SGNStencil stencils[])
{
  for (PetscInt i = 0; i < box->n[axis]; i++) {
    PetscReal x = SGNBoxCoordinate(box, axis, i);

    if ((ends_inside[0] && x < points[0]) || (ends_inside[1] && x > points[count - 1])) {
      if (SGNRegridReaches(count, points, x)) x = PetscClipInterval(x, points[0], points[count - 1]);
    } else if (!SGNRegridReaches(count, points, x))
      x = PetscClipInterval(x, 2 * points[0] - points[1], 2 * points[count - 1] - points[count - 2]);
    stencils[i] = SGNRegridStencil(count, points, x);
  }
}

static void Interpolate(PetscInt count, const SGNStencil stencils[], const PetscReal in[], PetscReal out[])
{
  for (PetscInt i = 0; i < count; i++) {
    out[i] = 0;
    for (PetscInt j = 0; j < stencils[i].width; j++)
      if (stencils[i].weight[j] != 0) out[i] += stencils[i].weight[j] * in[stencils[i].first + j];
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
  const PetscBool ends_inside[2] = {(PetscBool)!SGNRegridReaches(from, points, SGNBoxCoordinate(box, axis, 0)),
                                    (PetscBool)!SGNRegridReaches(from, points, SGNBoxCoordinate(box, axis, to - 1))};
  SGNBox between = *box;
  SGNStencil *stencils;
  SGNResampler resampler = NULL;
  PetscReal *result, *line, *on_grid, *done;

  PetscFunctionBegin;
  if (is_grid) between.n[axis] = from;
  else if (from > 1) {
    const PetscReal ratio = SGNBoxSpacing(box, axis) * (PetscReal)(from - 1) / (points[from - 1] - points[0]);

    between.n[axis] = to * (PetscInt)fmax(1, fmin(round(ratio), (PetscReal)FINEST / (PetscReal)to));
  }
  if (between.n[axis] != to)
    PetscCall(SGNResamplerCreate(box->wall[axis] ? wall_kind : SGN_LINE_PERIODIC, between.n[axis], to, &resampler));
  PetscCall(PetscMalloc1((size_t)to * (size_t)lines, &result));
  PetscCall(PetscMalloc4(from, &line, between.n[axis], &on_grid, to, &done, is_grid ? 0 : between.n[axis], &stencils));
  if (!is_grid) FindStencils(&between, axis, from, points, ends_inside, stencils);
  for (PetscInt l = 0; l < lines; l++) {
    const PetscReal *values = line;

    for (size_t i = 0; i < (size_t)from; i++) line[i] = (*field)[axis ? i * lines + l : (size_t)l * from + i];
    if (!is_grid) {
      Interpolate(between.n[axis], stencils, values, on_grid);
      values = on_grid;
    }
    if (resampler) {
      SGNResamplerApply(resampler, values, done);
      values = done;
    }
    for (size_t i = 0; i < (size_t)to; i++) result[axis ? i * lines + l : (size_t)l * to + i] = values[i];
  }
  PetscCall(PetscFree4(line, on_grid, done, stencils));
  PetscCall(SGNResamplerDestroy(&resampler));
  PetscCall(PetscFree(*field));
  *field = result;
  n[axis] = to;
  PetscFunctionReturn(PETSC_SUCCESS);
}
