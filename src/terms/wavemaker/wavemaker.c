#include "terms/wavemaker/wavemaker.h"

#include "terms/ramp.h"
#include "terms/wavemaker/forcing.h"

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
  SGNForcing forcing;
};

static PetscReal Rate(SGNWavemaker maker, PetscReal x)
{
  return maker->strength * SGNBump(x, maker->zone.start, maker->zone.width);
}

static PetscErrorCode CreateForcing(SGNWavemaker maker, const SGNSponges *sponges)
{
  const SGNZone *zone = &maker->zone;
  PetscReal *gamma;

  PetscFunctionBegin;
  PetscCall(PetscMalloc1(zone->sources, &gamma));
  for (PetscInt i = 0; i < zone->sources; i++) {
    const PetscReal x = SGNBoxCoordinate(zone->box, 0, zone->first_source + i);

    gamma[i] = Rate(maker, x) + SGNSpongesRate(sponges, 0, x, zone->depth);
  }
  PetscCall(SGNForcingCreate(zone, &maker->waves, gamma, &maker->forcing));
  PetscCall(PetscFree(gamma));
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
  PetscCall(CreateForcing(*maker, sponges));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNWavemakerDestroy(SGNWavemaker *maker)
{
  PetscFunctionBegin;
  if (!*maker) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(SGNWavesDestroy(&(*maker)->waves));
  PetscCall(SGNForcingDestroy(&(*maker)->forcing));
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

void SGNWavemakerAdd(SGNWavemaker maker, const SGNSourceBlock *block)
{
  SGNForcingAdd(maker->forcing, maker->grid->first_row, block);
}

/* The free wave times the envelope, and downstream of x1 as far as the record's lead has run. */
PetscErrorCode SGNWavemakerAddInitial(SGNWavemaker maker, PetscReal zeta[], PetscReal u[])
{
  const SGNZone *zone = &maker->zone;
  const SGNWaves *waves = &maker->waves;
  const SGNBox *box = zone->box;
  const PetscReal h = zone->depth, c = SGNZonePhaseSpeed(zone, 0);
  const PetscReal reach = PetscMin(2 * c * waves->lead, box->origin[0] + box->length[0] - zone->end);
  double complex *terms;

  PetscFunctionBegin;
  if (waves->lead == 0 || maker->continued || maker->start <= waves->begin || maker->start >= waves->finish)
    PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(PetscMalloc1(waves->count, &terms));
  SGNWavesEvaluate(waves, maker->start, terms);
  for (PetscInt i = zone->first_source; i < box->n[0] && SGNBoxCoordinate(box, 0, i) < zone->end + reach; i++) {
    const PetscReal x = SGNBoxCoordinate(box, 0, i), past = x - zone->end;
    PetscReal m[4], surface = 0, velocity = 0;

    SGNZoneEnvelope(zone, x, m);
    if (past > 0) m[0] = SGNRamp(2 * (1 - past / reach));
    for (PetscInt j = 0; j < waves->count; j++) {
      const PetscReal k = SGNZoneWavenumber(zone, waves->frequency[j]);
      const PetscReal part = m[0] * creal(terms[j] * cexp(I * k * past));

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
  PetscCall(PetscFree(terms));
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
  PetscCall(PetscViewerASCIIPrintf(viewer, "%-10s from x = %.10g to %.10g at depth %.6g%s\n", "wavemaker",
                                   maker->zone.start, maker->zone.end, maker->zone.depth, ramp));
  PetscCall(PetscViewerASCIIPrintf(viewer, "%-10s %s\n", "waves", maker->waves.description));
  PetscFunctionReturn(PETSC_SUCCESS);
}
