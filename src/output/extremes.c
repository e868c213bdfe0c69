/* The maps of the extremes of the surface and the speed. */
#include "output/quantity.h"

enum { HIGHEST, LOWEST, OLDER, NEWER };

/* Between steps more unequal than this, a parabola would magnify the solution's errors. Nor does it suit a
 * surface that jumped or turned with the bed. */
static const PetscReal greatest_step_ratio = 10;

/* A crest or a trough seldom falls on a step: at 20 steps a period the steps alone miss up to 1.2% of it. So where
 * the middle of three surfaces is an extreme, take the vertex z - b^2 / (4 a) of the parabola z + b t + a t^2. */
static PetscErrorCode Add(const SGNSample *sample, const PetscReal times[3])
{
  PetscReal *restrict highest = sample->running[HIGHEST], *restrict lowest = sample->running[LOWEST];
  PetscReal *restrict older = sample->running[OLDER], *restrict newer = sample->running[NEWER];
  const PetscReal *zeta = sample->values, before = times[1] - times[0], after = times[2] - times[1];
  const PetscInt points = sample->grid->points;
  const PetscBool fit = (PetscBool)(times[0] >= fmax(sample->bed->broke_at, 0) &&
                                    before < greatest_step_ratio * after && after < greatest_step_ratio * before);
  const PetscReal by_before = fit ? 1 / before : 0, by_after = fit ? 1 / after : 0,
                  by_both = fit ? 1 / (before + after) : 0;

  PetscFunctionBegin;
  PetscCall(SGNSampleGetField(sample, SGN_FIELD_ZETA));
  for (PetscInt i = 0; times[1] < 0 && i < points; i++) highest[i] = lowest[i] = NAN;
#pragma omp simd
  for (PetscInt i = 0; i < points; i++) {
    const PetscReal rise = (newer[i] - older[i]) * by_before, next_rise = (zeta[i] - newer[i]) * by_after;
    const PetscReal a = (next_rise - rise) * by_both, b = rise + a * before;
    const PetscReal vertex = rise * next_rise <= 0 && a != 0 ? newer[i] - b * b / (4 * a) : zeta[i];

    highest[i] = SGNGreater(highest[i], PetscMax(vertex, zeta[i]));
    lowest[i] = -SGNGreater(-lowest[i], -PetscMin(vertex, zeta[i]));
    older[i] = newer[i];
    newer[i] = zeta[i];
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static const SGNAccumulator extremes = {{"zeta_highest", "zeta_lowest", "zeta_older", "zeta_newer"}, Add};

static PetscErrorCode Get(const SGNSample *sample, int from_trough)
{
  for (PetscInt i = 0; i < sample->grid->points; i++)
    sample->values[i] = sample->running[HIGHEST][i] - (from_trough ? sample->running[LOWEST][i] : 0);
  return PETSC_SUCCESS;
}

static PetscErrorCode AddSpeed(const SGNSample *sample, const PetscReal times[3])
{
  const PetscInt points = sample->grid->points;
  const PetscReal *component = sample->values, across = sample->grid->box.dim > 1;
  PetscReal *greatest = sample->running[0], *along = sample->running[1];

  PetscFunctionBegin;
  for (PetscInt i = 0; times[1] < 0 && i < points; i++) greatest[i] = NAN;
  PetscCall(SGNSampleGetField(sample, SGN_FIELD_U));
  PetscCall(PetscArraycpy(along, component, points));
  if (sample->grid->box.dim > 1) PetscCall(SGNSampleGetField(sample, SGN_FIELD_V));
#pragma omp simd
  for (PetscInt i = 0; i < points; i++)
    greatest[i] = SGNGreater(greatest[i], along[i] * along[i] + across * component[i] * component[i]);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static const SGNAccumulator speeds = {{"speed_squared_max", "u_newer"}, AddSpeed};

static PetscErrorCode GetSpeed(const SGNSample *sample, int which)
{
  for (PetscInt i = 0; i < sample->grid->points; i++) sample->values[i] = sqrt(sample->running[0][i]);
  return PETSC_SUCCESS;
}

const SGNQuantity SGNExtremeQuantities[] = {
    {{"zeta_max", SGN_MAP, "greatest surface elevation in the time window", .units = "m"},
     Get,
     0,
     .accumulator = &extremes},
    {{"wave_height", SGN_MAP, "highest minus lowest surface in the time window", .units = "m"},
     Get,
     1,
     .accumulator = &extremes},
    {{"speed_max", SGN_MAP, "greatest depth-averaged speed in the time window", .units = "m s-1"},
     GetSpeed,
     .accumulator = &speeds},
    {.variable.name = NULL}};
