#include "terms/wavemaker/wavemaker.h"

#include "terms/ramp.h"
#include "terms/wavemaker/sources.h"
#include "terms/wavemaker/waves.h"

#include <petscviewer.h>

/* The integral of gamma across the zone, over the waves' phase speed. */
static const PetscReal ABSORPTION = 6;

struct _n_SGNWavemaker {
  SGNGrid grid;
  SGNWater water;
  SGNZone zone;
  SGNWaves waves;
  PetscReal strength;  /* the integral of gamma */
  PetscReal start;     /* the run's first time */
  PetscBool continued; /* from an earlier run's output, which holds the waves already */
  PetscInt size;       /* of a profile: the sources' columns of mass, of force in x, and perhaps of a third field:
                        * the force in y for oblique waves, or the free wave's zeta for a record */
  PetscReal *table;    /* for each wave, the real and then the imaginary profile of a unit amplitude */
  SGNHeightSources *of_height; /* for a record, in each column */
  double complex *row_phase;   /* exp(i ky (y - y0)) */
  PetscReal time;              /* that the rest hold for */
  double complex *terms;
  PetscReal *profile;
};

static PetscReal Rate(SGNWavemaker maker, PetscReal x)
{
  return maker->strength * SGNBump(x, maker->zone.start, maker->zone.width);
}

static PetscBool IsRecord(SGNWavemaker maker)
{
  return maker->waves.lead > 0 ? PETSC_TRUE : PETSC_FALSE;
}

static PetscErrorCode Tabulate(SGNWavemaker maker, const SGNSponges *sponges)
{
  const SGNZone *zone = &maker->zone;
  const SGNWaves *waves = &maker->waves;
  const PetscInt fields = waves->ky != 0 || IsRecord(maker) ? 3 : 2, size = fields * zone->sources;
  SGNGrid grid = maker->grid;

  PetscFunctionBegin;
  maker->size = size;
  maker->time = NAN;
  PetscCall(PetscMalloc5(2 * (size_t)waves->count * size, &maker->table, grid->rows, &maker->row_phase, waves->count,
                         &maker->terms, size, &maker->profile, zone->sources, &maker->of_height));
  for (PetscInt i = 0; i < zone->sources; i++) {
    const PetscReal x = SGNBoxCoordinate(zone->box, 0, zone->first_source + i);
    const PetscReal gamma = Rate(maker, x) + SGNSpongesRate(sponges, 0, x, zone->depth);

    maker->of_height[i] = SGNSourcesOfHeight(zone, x, gamma);
    for (PetscInt j = 0; j < waves->count; j++) {
      PetscReal *real = maker->table + 2 * (size_t)j * size, *imaginary = real + size;
      double complex sources[3];

      SGNSourcesOfLinearWave(zone, waves->frequency[j], waves->ky, x, gamma, sources);
      if (IsRecord(maker)) sources[2] = cexp(I * SGNZoneWavenumber(zone, waves->frequency[j]) * (x - zone->end));
      for (PetscInt field = 0; field < fields; field++) {
        real[field * zone->sources + i] = creal(sources[field]);
        imaginary[field * zone->sources + i] = cimag(sources[field]);
      }
    }
  }
  for (PetscInt row = 0; row < grid->rows; row++)
    maker->row_phase[row] = cexp(I * waves->ky * (PetscReal)(grid->first_row + row) * SGNBoxSpacing(zone->box, 1));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNWavemakerCreate(SGNSettings settings, SGNWater water, const SGNSponges *sponges,
                                  const SGNWaveRecord *record, SGNWavemaker *maker)
{
  PetscBool wanted;

  PetscFunctionBegin;
  *maker = NULL;
  PetscCall(SGNWavesWanted(settings, &wanted));
  if (!wanted) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(PetscNew(maker));
  SGNZone *zone = &(*maker)->zone;
  SGNWaves *waves = &(*maker)->waves;
  (*maker)->grid = water->grid;
  (*maker)->water = water;
  PetscCall(PetscOptionsGetReal(NULL, settings->prefix, "-ts_init_time", &(*maker)->start, NULL));
  if ((*maker)->start != 0)
    PetscCall(PetscOptionsHasName(NULL, settings->prefix, "-sgn_initial_file", &(*maker)->continued));
  PetscCall(SGNZoneRead(settings, water, sponges, zone));
  PetscCall(SGNWavesRead(settings, zone, record, waves));
  (*maker)->strength = ABSORPTION * SGNZonePhaseSpeed(zone, SGNZoneWavenumber(zone, 2 * PETSC_PI / waves->period));
  PetscCall(Tabulate(*maker, sponges));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNWavemakerDestroy(SGNWavemaker *maker)
{
  PetscFunctionBegin;
  if (!*maker) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(SGNWavesDestroy(&(*maker)->waves));
  PetscCall(PetscFree5((*maker)->table, (*maker)->row_phase, (*maker)->terms, (*maker)->profile, (*maker)->of_height));
  PetscCall(PetscFree(*maker));
  PetscFunctionReturn(PETSC_SUCCESS);
}

void SGNWavemakerAddRate(SGNWavemaker maker, PetscReal rate[])
{
  const SGNZone *zone = &maker->zone;

  for (PetscInt row = 0; row < maker->grid->rows; row++)
    for (PetscInt i = zone->first_column; i < zone->first_column + zone->columns; i++)
      rate[row * zone->box->n[0] + i] += Rate(maker, SGNBoxCoordinate(zone->box, 0, i));
}

/* profile = Re sum_j phase terms_j table_j */
static void Superpose(SGNWavemaker maker, double complex phase)
{
  const PetscInt size = maker->size;
  PetscReal *restrict profile = maker->profile;

  for (PetscInt i = 0; i < size; i++) profile[i] = 0;
  for (PetscInt j = 0; j < maker->waves.count; j++) {
    const PetscReal *restrict table = maker->table + 2 * (size_t)j * size;
    const PetscReal real = creal(phase * maker->terms[j]), imaginary = cimag(phase * maker->terms[j]);

    for (PetscInt i = 0; i < size; i++) profile[i] += real * table[i] - imaginary * table[size + i];
  }
}

static void AddHeight(SGNWavemaker maker)
{
  const PetscInt columns = maker->zone.sources;
  const PetscReal *zeta = maker->profile + 2 * (size_t)columns, dx = SGNBoxSpacing(maker->zone.box, 0);

  for (PetscInt i = 1; i < columns - 1; i++) { /* they vanish at both ends */
    const SGNHeightSources *of = &maker->of_height[i];
    const PetscReal square = PetscSqr(zeta[i]), slope = (PetscSqr(zeta[i + 1]) - PetscSqr(zeta[i - 1])) / (2 * dx);

    for (PetscInt field = 0; field < 2; field++)
      maker->profile[field * columns + i] += of->square[field] * square + of->slope[field] * slope;
  }
}

static void Accumulate(PetscInt count, const PetscReal *restrict profile, PetscReal *restrict source)
{
  for (PetscInt i = 0; i < count; i++) source[i] += profile[i];
}

void SGNWavemakerAdd(SGNWavemaker maker, const SGNSourceBlock *block)
{
  const PetscInt columns = maker->zone.sources;
  const PetscBool oblique = maker->waves.ky != 0 ? PETSC_TRUE : PETSC_FALSE;

  if (block->time <= maker->waves.begin || block->time >= maker->waves.finish) return;
  if (block->time != maker->time) {
    maker->time = block->time;
    SGNWavesEvaluate(&maker->waves, block->time, maker->terms);
    if (!oblique) Superpose(maker, 1);
    if (IsRecord(maker)) AddHeight(maker);
  }
  for (PetscInt row = 0; row < block->rows; row++) {
    const PetscInt at = row * maker->zone.box->n[0] + maker->zone.first_source;

    if (oblique) Superpose(maker, maker->row_phase[block->first_row + row]);
    Accumulate(columns, maker->profile, block->mass + at);
    Accumulate(columns, maker->profile + columns, block->force[0] + at);
    if (oblique) Accumulate(columns, maker->profile + 2 * (size_t)columns, block->force[1] + at);
  }
}

/* The free wave times the envelope, and downstream of x1 as far as the record's lead has run. */
PetscErrorCode SGNWavemakerAddInitial(SGNWavemaker maker, PetscReal zeta[], PetscReal u[])
{
  const SGNZone *zone = &maker->zone;
  const SGNWaves *waves = &maker->waves;
  const SGNBox *box = zone->box;
  const PetscReal h = zone->depth, c = SGNZonePhaseSpeed(zone, 0);
  const PetscReal reach = PetscMin(2 * c * waves->lead, box->origin[0] + box->length[0] - zone->end);

  PetscFunctionBegin;
  if (!IsRecord(maker) || maker->continued || maker->start <= waves->begin || maker->start >= waves->finish)
    PetscFunctionReturn(PETSC_SUCCESS);
  maker->time = NAN;
  SGNWavesEvaluate(waves, maker->start, maker->terms);
  for (PetscInt i = zone->first_source; i < box->n[0] && SGNBoxCoordinate(box, 0, i) < zone->end + reach; i++) {
    const PetscReal x = SGNBoxCoordinate(box, 0, i), past = x - zone->end;
    PetscReal m[4], surface = 0, velocity = 0;

    SGNZoneEnvelope(zone, x, m);
    if (past > 0) m[0] = SGNRamp(2 * (1 - past / reach));
    for (PetscInt j = 0; j < waves->count; j++) {
      const PetscReal k = SGNZoneWavenumber(zone, waves->frequency[j]);
      const PetscReal part = m[0] * creal(maker->terms[j] * cexp(I * k * past));

      surface += part;
      velocity += part * SGNZonePhaseSpeed(zone, k) / h;
    }
    velocity -= c * PetscSqr(surface / h) / 4;
    for (PetscInt at = i; at < maker->grid->points; at += box->n[0]) {
      const PetscReal share = PetscClipInterval(maker->water->bed->depth[at] / h, 0, 1); /* a shoal must stay wet */

      zeta[at] += share * surface;
      u[at] += share * velocity;
    }
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

SGNSourceScales SGNWavemakerGetScales(SGNWavemaker maker)
{
  return maker->waves.scales;
}

PetscErrorCode SGNWavemakerView(SGNWavemaker maker, PetscViewer viewer)
{
  char ramp[48] = "";

  PetscFunctionBegin;
  if (maker->waves.ramp > 0) (void)snprintf(ramp, sizeof ramp, ", rising over a time of %.4g", maker->waves.ramp);
  PetscCall(PetscViewerASCIIPrintf(viewer, "%-10s from x = %.6g to %.6g at depth %.6g%s\n", "wavemaker",
                                   maker->zone.start, maker->zone.end, maker->zone.depth, ramp));
  PetscCall(PetscViewerASCIIPrintf(viewer, "%-10s %s\n", "waves", maker->waves.description));
  PetscFunctionReturn(PETSC_SUCCESS);
}
