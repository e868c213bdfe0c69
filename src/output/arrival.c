/* The map of the time at which the surface first departs by a threshold from where it was when the window began, or at
 * which ground that was dry then is first wet. */
#include "output/quantity.h"

enum { FIRST, SWING, ARRIVAL }; /* the swing is the greatest departure so far */

/* The default threshold is this share of the greatest wave so far, and above the round-off of the depth. */
static const PetscReal SHARE = 0.01, ROUND_OFF = 1e-11;

static PetscErrorCode GetThreshold(const SGNSample *sample, PetscReal *threshold)
{
  const PetscReal *first = sample->running[FIRST], *swing = sample->running[SWING], *zeta = sample->values;
  const PetscInt points = sample->grid->points;
  PetscReal highest = -INFINITY, lowest = INFINITY, greatest = 0;
  PetscBool given;

  PetscFunctionBegin;
  PetscCall(SGNSettingsReal(sample->settings, "-sgn_arrival_threshold", SGN_POSITIVE, threshold, &given));
  if (given) PetscFunctionReturn(PETSC_SUCCESS);
#pragma omp simd reduction(max : highest, greatest) reduction(min : lowest)
  for (PetscInt i = 0; i < points; i++) {
    const PetscReal top = isnan(first[i]) ? -INFINITY : first[i], bottom = isnan(first[i]) ? INFINITY : first[i];
    const PetscReal departure = SGNGreater(swing[i], fabs(zeta[i] - first[i]));

    highest = PetscMax(highest, top);
    lowest = PetscMin(lowest, bottom);
    greatest = PetscMax(greatest, departure);
  }
  PetscReal all[3] = {highest, -lowest, greatest};
  PetscCall(SGNReduce(sample->grid->comm, MPI_MAX, 3, all));
  *threshold = fmax(SHARE * fmax(all[0] + all[1], all[2]), ROUND_OFF * sample->bed->depth_max);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* An arrival is forgotten if the threshold outgrows that point's swing. */
static PetscErrorCode Add(const SGNSample *sample, const PetscReal times[3])
{
  PetscReal *restrict first = sample->running[FIRST], *restrict swing = sample->running[SWING];
  PetscReal *restrict arrival = sample->running[ARRIVAL], threshold = 0;
  const PetscReal *zeta = sample->values, before = times[1], now = times[2];
  const PetscInt points = sample->grid->points;

  PetscFunctionBegin;
  PetscCall(SGNSampleGetField(sample, SGN_FIELD_ZETA));
  for (PetscInt i = 0; before < 0 && i < points; i++) {
    first[i] = zeta[i];
    arrival[i] = NAN;
  }
  PetscCall(GetThreshold(sample, &threshold));
#pragma omp simd
  for (PetscInt i = 0; i < points; i++) {
    const PetscReal reached = SGNGreater(swing[i], fabs(zeta[i] - first[i]));
    const PetscReal crossing = before + (now - before) * (threshold - swing[i]) / (reached - swing[i]);
    const PetscReal at_sea = reached < threshold ? NAN : swing[i] < threshold ? crossing : arrival[i];
    const PetscReal on_land = isnan(arrival[i]) && !isnan(zeta[i]) ? now : arrival[i];

    arrival[i] = isnan(first[i]) ? on_land : at_sea;
    swing[i] = reached;
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static const SGNAccumulator arrivals = {{"zeta_first", "zeta_swing", "arrival"}, Add};

static PetscErrorCode Get(const SGNSample *sample, int which)
{
  return PetscArraycpy(sample->values, sample->running[ARRIVAL], sample->grid->points);
}

const SGNQuantity SGNArrivalQuantities[] = {
    {{"arrival_time", SGN_MAP, "time at which the first wave arrives", .units = "s"}, Get, .accumulator = &arrivals},
    {.variable.name = NULL}};
