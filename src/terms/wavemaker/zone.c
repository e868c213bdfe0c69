#include "terms/wavemaker/zone.h"

#include "model/dispersion.h"
#include "terms/ramp.h"

/* The wave's envelope rises across the zone, which spreads its wavenumber. The room left for that, below the top
 * wavenumber of the dealiased grid, is counted in cycles across the zone. */
static const PetscReal AMPLE_ROOM = 1.6, LEAST_ROOM = 0.5;
/* The narrowest rise of the envelope, in cells and in depths. */
static const PetscReal RISE_CELLS = 24, RISE_DEPTHS = 2;
/* The range of the depth in the zone, over its mean. */
static const PetscReal NEARLY_FLAT = 0.05, FAR_FROM_FLAT = 0.5;
/* The error in phase speed, against Airy's theory, that ends the model's range. */
static const PetscReal SPEED_ERROR = 0.15;

static PetscErrorCode MeasureDepth(SGNWater water, SGNZone *zone)
{
  SGNGrid grid = water->grid;
  PetscReal sum = 0, extremes[2] = {0, -PETSC_MAX_REAL}; /* of h and of -h */

  PetscFunctionBegin;
  for (PetscInt row = 0; row < grid->rows; row++) {
    for (PetscInt i = 0; i < zone->columns; i++) {
      const PetscReal depth = water->bed->depth[row * grid->box.n[0] + zone->first_column + i];

      sum += depth;
      extremes[0] = PetscMax(extremes[0], depth);
      extremes[1] = PetscMax(extremes[1], -depth);
    }
  }
  PetscCall(SGNReduce(grid->comm, MPI_SUM, 1, &sum));
  PetscCall(SGNReduce(grid->comm, MPI_MAX, 2, extremes));
  const PetscReal deepest = extremes[0], shallowest = -extremes[1];
  zone->depth = PetscClipInterval(sum / (PetscReal)(zone->columns * grid->box.n[1]), shallowest, deepest);
  SGNRequire(
      shallowest > 0 && deepest - shallowest <= FAR_FROM_FLAT * zone->depth, grid->comm,
      "the wavemaker needs a level bed, but the depth in -sgn_wave_zone runs from %.6g to %.6g; move the zone or "
      "level the bed under it",
      shallowest, deepest);
  if (deepest - shallowest > NEARLY_FLAT * zone->depth)
    PetscCall(
        SGNWarn(grid->comm,
                "the depth in -sgn_wave_zone runs from %.6g to %.6g, but the waves are made for a level bed at %.6g, "
                "so their amplitude is approximate",
                shallowest, deepest, zone->depth));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscReal SGNZoneGridWavenumber(const SGNZone *zone, PetscInt axis)
{
  return 2 * PETSC_PI / (3 * SGNBoxSpacing(zone->box, axis));
}

PetscReal SGNZonePointsFor(const SGNZone *zone, PetscInt axis, PetscReal k)
{
  return floor((PetscReal)zone->box->n[axis] * k / SGNZoneGridWavenumber(zone, axis)) + 1;
}

PetscReal SGNZoneModeSpacing(const SGNZone *zone)
{
  return (zone->box->wall[1] ? 1 : 2) * PETSC_PI / zone->box->length[1];
}

static PetscReal Room(const SGNZone *zone, PetscReal cycles)
{
  return 2 * PETSC_PI * cycles / zone->rise;
}

PetscErrorCode SGNZoneRead(SGNSettings settings, SGNWater water, const SGNSponges *sponges, SGNZone *zone)
{
  const SGNBox *box = &water->grid->box;
  const PetscReal left = box->origin[0], right = left + box->length[0], slack = 1e-9 * box->length[0];
  const PetscReal open[2] = {left + sponges->width[0][0], right - sponges->width[0][1]};
  MPI_Comm comm = settings->comm;
  PetscReal x[2];
  PetscInt count;

  PetscFunctionBegin;
  PetscCall(SGNSettingsReals(settings, "-sgn_wave_zone", SGN_ANY, 2, x, &count));
  SGNRequire(count == 2 && x[0] < x[1], comm, "-sgn_wave_zone takes the zone's two ends, x0,x1, with x0 < x1");
  SGNRequire(x[0] >= left - slack && x[1] <= right + slack, comm,
             "-sgn_wave_zone %.10g,%.10g is not inside the box; keep it between x = %.10g and %.10g", x[0], x[1], left,
             right);
  SGNRequire(
      x[1] >= open[0] - slack && x[1] <= open[1] + slack, comm,
      "waves would leave -sgn_wave_zone at x = %.10g, inside a sponge layer; end the zone between x = %.10g and %.10g",
      x[1], open[0], open[1]);
  *zone = (SGNZone){.box = box, .start = x[0], .end = x[1], .width = x[1] - x[0], .rise = x[1] - x[0]};
  zone->gravity = sponges->gravity;
  zone->dispersion = water->dispersion;
  SGNRequire(Room(zone, AMPLE_ROOM) < SGNZoneGridWavenumber(zone, 0), comm,
             "-sgn_wave_zone is only %.2g cells wide; make it a wavelength wide or more, on a grid that resolves it",
             zone->width / SGNBoxSpacing(box, 0));
  for (PetscInt i = 0; i < box->n[0]; i++) {
    if (SGNBoxCoordinate(box, 0, i) <= zone->start) zone->first_column++;
    else if (SGNBoxCoordinate(box, 0, i) < zone->end) zone->columns++;
  }
  zone->first_source = zone->first_column;
  zone->sources = zone->columns;
  PetscCall(MeasureDepth(water, zone));
  SGNRequire(
      zone->width >= zone->depth, comm,
      "-sgn_wave_zone is %.6g wide, less than the depth of %.6g, and could not absorb; make it a wavelength wide",
      zone->width, zone->depth);
  PetscFunctionReturn(PETSC_SUCCESS);
}

void SGNZoneNarrow(SGNZone *zone)
{
  zone->rise = PetscMin(zone->width, PetscMax(RISE_CELLS * SGNBoxSpacing(zone->box, 0), RISE_DEPTHS * zone->depth));
  for (; SGNBoxCoordinate(zone->box, 0, zone->first_source) <= zone->end - zone->rise; zone->first_source++)
    zone->sources--;
}

void SGNZoneEnvelope(const SGNZone *zone, PetscReal x, PetscReal m[4])
{
  const PetscReal s = 1 + (x - zone->end) / zone->rise;

  m[0] = SGNRamp(s);
  for (int order = 1; order < 4; order++) m[order] = SGNRampDerivative(order, s) / pow(zone->rise, order);
}

/* With q = (k h)^2 and w = omega^2 h / g, the dispersion relation is (a_d - 1) q^2 / 3 + (1 - a_d w / 3) q = w. */
PetscReal SGNZoneWavenumber(const SGNZone *zone, PetscReal frequency)
{
  const PetscReal w = frequency * frequency * zone->depth / zone->gravity, b = 1 - zone->dispersion * w / 3;
  const PetscReal divisor = b + sqrt(b * b + 4 * (zone->dispersion - 1) * w / 3);

  return divisor > 0 && isfinite(divisor) ? sqrt(2 * w / divisor) / zone->depth : INFINITY;
}

static PetscReal Frequency(const SGNZone *zone, PetscReal k)
{
  return SGNFrequency(zone->gravity, zone->dispersion, zone->depth, k);
}

PetscReal SGNZonePhaseSpeed(const SGNZone *zone, PetscReal wavenumber)
{
  return wavenumber > 0 ? Frequency(zone, wavenumber) / wavenumber : sqrt(zone->gravity * zone->depth);
}

/* Airy's theory has omega^2 = g k tanh(k h). */
static PetscReal SpeedError(const SGNZone *zone, PetscReal k)
{
  return fabs(Frequency(zone, k) / sqrt(zone->gravity * k * tanh(k * zone->depth)) - 1);
}

PetscReal SGNZoneTopFrequency(const SGNZone *zone)
{
  const PetscReal top = SGNZoneGridWavenumber(zone, 0) - Room(zone, AMPLE_ROOM), increment = 0.01 / zone->depth;
  PetscReal k = 0;

  while (k < top && SpeedError(zone, k + increment) < SPEED_ERROR) k += increment;
  return Frequency(zone, PetscMin(k, top));
}

PetscErrorCode SGNZoneCheckModel(MPI_Comm comm, const SGNZone *zone, PetscReal period)
{
  const PetscReal k = SGNZoneWavenumber(zone, 2 * PETSC_PI / period);
  const char *cure = zone->dispersion > 1 ? "" : ", or -sgn_dispersion 1.159";

  PetscFunctionBegin;
  SGNRequire(isfinite(k), comm,
             "-sgn_wave_period %.6g is too short: at a depth of %.6g the classical equations carry no wave of period "
             "below %.4g; give a longer period%s",
             period, zone->depth, 2 * PETSC_PI * sqrt(zone->depth / (3 * zone->gravity)), cure);
  if (k * zone->depth > 1 && SpeedError(zone, k) > SPEED_ERROR)
    PetscCall(SGNWarn(comm,
                      "waves of period %.6g have k h = %.3g, where the model's phase speed is %.0f%% off real water's; "
                      "consider a longer period%s",
                      period, k * zone->depth, 100 * SpeedError(zone, k), cure));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNZoneCheckGrid(MPI_Comm comm, const SGNZone *zone, const PetscReal k[2])
{
  const SGNBox *box = zone->box;
  const PetscReal spare = SGNZoneGridWavenumber(zone, 0) - k[0], wavelength = 2 * PETSC_PI / k[0];
  const PetscReal points = wavelength / SGNBoxSpacing(box, 0),
                  enough = SGNZonePointsFor(zone, 0, k[0] + Room(zone, AMPLE_ROOM));

  PetscFunctionBegin;
  SGNRequire(spare >= Room(zone, LEAST_ROOM), comm,
             "the grid is too coarse for this wave period: a wavelength of %.4g spans %.2g points in x; give -sgn_n "
             "at least %.0f points in x, or a longer period",
             wavelength, points, enough);
  SGNRequire(k[1] == 0 || fabs(k[1]) < SGNZoneGridWavenumber(zone, 1), comm,
             "the grid is too coarse in y for this wave period and angle; give -sgn_n at least %.0f points in y",
             SGNZonePointsFor(zone, 1, fabs(k[1])));
  if (spare < Room(zone, AMPLE_ROOM))
    PetscCall(SGNWarn(comm,
                      "with %.2g points a wavelength and this zone, the waves' amplitude may be off by more than 2%%; "
                      "give -sgn_n at least %.0f points in x, or widen -sgn_wave_zone",
                      points, enough));
  PetscFunctionReturn(PETSC_SUCCESS);
}
