#include "analysis/surfaces.h"

#include "problem/regrid.h"
#include "spectral/resample.h"

static size_t Points(const SGNBox *box)
{
  return (size_t)box->n[0] * box->n[1];
}

static PetscReal SizeAt(const SGNSurfaces *surfaces, PetscInt time)
{
  const size_t points = Points(&surfaces->box);
  const PetscReal *zeta = surfaces->zeta + time * points;
  PetscReal low = INFINITY, high = -INFINITY;

  for (size_t i = 0; i < points; i++) {
    low = fmin(low, zeta[i]);
    high = fmax(high, zeta[i]);
  }
  return high > low ? fmin(fmax(high, -low), high - low) : 0;
}

PetscReal SGNSurfacesSize(const SGNSurfaces *surfaces)
{
  PetscReal size = 0;

  for (PetscInt time = 0; time < SGN_SURFACE_TIMES; time++) size = fmax(size, SizeAt(surfaces, time));
  return size;
}

/* Cubics, which keep a kink or a dry point from spreading along the line. */
static void InterpolateLocally(const SGNBox *from, const SGNBox *to, PetscInt axis, const PetscReal points[],
                               const PetscReal in[], PetscReal out[])
{
  for (PetscInt i = 0; i < to->n[axis]; i++) {
    const SGNStencil stencil = SGNRegridStencil(from->n[axis], points, SGNBoxCoordinate(to, axis, i));

    out[i] = stencil.width ? 0 : NAN;
    for (PetscInt k = 0; k < stencil.width; k++) out[i] += stencil.weight[k] * in[stencil.first + k];
  }
}

/* Along x for each of the coarse rows, or along y for each of the fine columns. */
static PetscErrorCode Interpolate(const SGNSurfaces *coarse, const SGNBox *to, PetscInt axis, const PetscReal field[],
                                  PetscReal result[])
{
  const SGNBox *from = &coarse->box;
  const size_t old = (size_t)from->n[axis], new = (size_t)to->n[axis];
  const size_t lines = (size_t)(axis ? to->n[0] : from->n[1]), stride = axis ? lines : 1;
  PetscReal *points, *in, *out;
  SGNResampler resampler = NULL;

  PetscFunctionBegin;
  if (old == new) PetscFunctionReturn(PetscArraycpy(result, field, old * lines));
  PetscCall(PetscCalloc3(old, &points, old, &in, new, &out));
  for (PetscInt i = 0; i < from->n[axis]; i++) points[i] = SGNBoxCoordinate(from, axis, i);
  if (coarse->smooth)
    PetscCall(
        SGNResamplerCreate(to->wall[axis] ? SGN_LINE_EVEN : SGN_LINE_PERIODIC, from->n[axis], to->n[axis], &resampler));
  for (size_t line = 0; line < lines; line++) {
    for (size_t i = 0; i < old; i++) in[i] = field[(axis ? line : line * old) + i * stride];
    if (resampler) SGNResamplerApply(resampler, in, out);
    else InterpolateLocally(from, to, axis, points, in, out);
    for (size_t i = 0; i < new; i++) result[(axis ? line : line * new) + i * stride] = out[i];
  }
  PetscCall(SGNResamplerDestroy(&resampler));
  PetscCall(PetscFree3(points, in, out));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static void CompareAt(const SGNSurfaces *fine, PetscInt time, PetscReal size, const PetscReal other[],
                      SGNDifference *difference)
{
  const SGNBox *box = &fine->box;
  const PetscReal *zeta = fine->zeta + time * Points(box);
  size_t wet = 0, compared = 0;

  for (PetscInt i = 0; i < box->n[0] * box->n[1]; i++) {
    const PetscReal error = fabs(other[i] - zeta[i]) / size;

    wet += !isnan(zeta[i]);
    compared += !isnan(error);
    if (error > difference->error)
      *difference = (SGNDifference){
          error, PETSC_FALSE, time, {SGNBoxCoordinate(box, 0, i % box->n[0]), SGNBoxCoordinate(box, 1, i / box->n[0])}};
  }
  if (2 * compared < wet) difference->error = INFINITY;
}

PetscErrorCode SGNSurfacesCompare(const SGNSurfaces *coarse, const SGNSurfaces *fine, SGNDifference *difference)
{
  const PetscReal size = SGNSurfacesSize(fine);
  PetscReal *rows, *other;

  PetscFunctionBegin;
  *difference = (SGNDifference){0};
  PetscCall(PetscCalloc2((size_t)fine->box.n[0] * coarse->box.n[1], &rows, Points(&fine->box), &other));
  for (PetscInt time = 0; time < SGN_SURFACE_TIMES; time++) {
    PetscCall(Interpolate(coarse, &fine->box, 0, coarse->zeta + time * Points(&coarse->box), rows));
    PetscCall(Interpolate(coarse, &fine->box, 1, rows, other));
    CompareAt(fine, time, time == SGN_SURFACE_TIMES - 1 ? fmax(SizeAt(fine, time), size / 10) : size, other,
              difference);
  }
  PetscCall(PetscFree2(rows, other));
  const PetscReal in_run_up = fabs(coarse->run_up - fine->run_up) / fmax(size, fine->run_up);
  if (in_run_up > difference->error) *difference = (SGNDifference){.error = in_run_up, .in_run_up = PETSC_TRUE};
  PetscFunctionReturn(PETSC_SUCCESS);
}
