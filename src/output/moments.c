/* The maps of the surface's mean and variance over the time that each point is wet, by the trapezoidal rule. */
#include "output/quantity.h"

enum { DURATION, MEAN, SPREAD, LAST }; /* the spread is the integral of the squared distance from the mean */

/* Each step's own mean and spread are merged into the running ones, so a high mean level costs no digits. */
static PetscErrorCode Add(const SGNSample *sample, const PetscReal times[3])
{
  PetscReal *restrict duration = sample->running[DURATION], *restrict mean = sample->running[MEAN];
  PetscReal *restrict spread = sample->running[SPREAD], *restrict last = sample->running[LAST];
  const PetscReal *zeta = sample->values, step = times[2] - times[1];
  const PetscInt points = sample->grid->points;

  PetscFunctionBegin;
  PetscCall(SGNSampleGetField(sample, SGN_FIELD_ZETA));
  for (PetscInt i = 0; times[1] < 0 && i < points; i++) mean[i] = last[i] = NAN;
#pragma omp simd
  for (PetscInt i = 0; i < points; i++) {
    const PetscReal half = (zeta[i] - last[i]) / 2, offset = last[i] + half - mean[i];
    const PetscReal share = step / (duration[i] + step);
    const int wet = !isnan(half);

    spread[i] += wet ? step * half * half + duration[i] * share * offset * offset : 0;
    mean[i] = wet ? mean[i] + share * offset : isnan(mean[i]) ? zeta[i] : mean[i];
    duration[i] += wet ? step : 0;
    last[i] = zeta[i];
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static const SGNAccumulator moments = {{"wet_duration", "zeta_running_mean", "zeta_spread", "zeta_last"}, Add};

static PetscErrorCode Get(const SGNSample *sample, int which)
{
  const PetscReal *duration = sample->running[DURATION], *mean = sample->running[MEAN];

  for (PetscInt i = 0; i < sample->grid->points; i++) {
    const PetscReal variance = duration[i] > 0 ? sample->running[SPREAD][i] / duration[i] : 0;

    sample->values[i] = which == MEAN || isnan(mean[i]) ? mean[i] : 4 * sqrt(variance);
  }
  return PETSC_SUCCESS;
}

const SGNQuantity SGNMomentQuantities[] = {
    {{"zeta_mean", SGN_MAP, "mean surface elevation in the time window", .units = "m"},
     Get,
     MEAN,
     .accumulator = &moments},
    {{"significant_height", SGN_MAP, "four standard deviations of the surface in the time window", .units = "m"},
     Get,
     SPREAD,
     .accumulator = &moments},
    {.variable.name = NULL}};
