/* A train of steady waves. Its terms are the harmonics of its period, from the mean on, each with an amplitude of 1:
 * their sources hold the wave's size. */
#include "terms/wavemaker/waves.h"

/* The share of the crest's height that may lie in harmonics beyond the grid: in silence, and at all. */
static const PetscReal LITTLE_LOST = 0.01, MOST_LOST = 0.1;

static PetscErrorCode CheckHarmonics(MPI_Comm comm, const SGNZone *zone, const SGNSteadyWave *wave, PetscReal crest)
{
  PetscReal lost = 0, tail = 0;
  PetscInt needed = 1;

  PetscFunctionBegin;
  for (PetscInt n = wave->harmonics; n > 1; n--) {
    tail += fabs(wave->amplitude[n]) / crest;
    if ((PetscReal)n * wave->k >= SGNZoneGridWavenumber(zone, 0)) lost = tail;
    if (tail > LITTLE_LOST) needed = PetscMax(needed, n);
  }
  const PetscReal points = SGNZonePointsFor(zone, 0, (PetscReal)needed * wave->k);
  SGNRequire(lost <= MOST_LOST, comm,
             "the grid is too coarse for this steady wave's crest; give -sgn_n at least %.0f points in x", points);
  if (lost > LITTLE_LOST)
    PetscCall(SGNWarn(
        comm,
        "%.0f%% of this steady wave's crest is in harmonics beyond the grid; give -sgn_n at least %.0f points in x",
        100 * lost, points));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNWavesSteady(SGNSettings settings, const SGNZone *zone, SGNWaves *waves)
{
  SGNSteadyWave *wave = &waves->steady;
  PetscReal height = 0, crest[3], trough[3], m0 = 0, m2 = 0;

  PetscFunctionBegin;
  PetscCall(SGNSettingsReal(settings, "-sgn_wave_height", SGN_POSITIVE, &height, NULL));
  PetscCall(SGNSettingsReal(settings, "-sgn_wave_period", SGN_POSITIVE, &waves->period, NULL));
  PetscCall(SGNZoneCheckModel(settings->comm, zone, waves->period));
  SGNRequire(SGNSteadyWaveFind(zone->gravity, zone->dispersion, zone->depth, height, waves->period, wave),
             settings->comm,
             "no steady wave was found of height %.6g and period %.6g at a depth of %.6g; give a lower one, or for "
             "crests that far apart use solitary waves",
             height, waves->period, zone->depth);
  SGNSteadyWaveSurface(wave, 0, crest);
  SGNSteadyWaveSurface(wave, PETSC_PI, trough);
  PetscCall(SGNZoneCheckGrid(settings->comm, zone, (PetscReal[]){wave->k, 0}));
  PetscCall(CheckHarmonics(settings->comm, zone, wave, crest[0]));

  /* The grid carries no wave of a higher harmonic; the envelope spreads each a little. */
  waves->count = 3 + (PetscInt)PetscMin((PetscReal)wave->harmonics, SGNZoneGridWavenumber(zone, 0) / wave->k);
  PetscCall(PetscMalloc2(waves->count, &waves->frequency, waves->count, &waves->amplitude));
  for (PetscInt n = 0; n < waves->count; n++) {
    waves->frequency[n] = 2 * PETSC_PI * (PetscReal)n / waves->period;
    waves->amplitude[n] = 1;
  }
  for (PetscInt n = 1; n <= wave->harmonics; n++) {
    m0 += PetscSqr(wave->amplitude[n] / height);
    m2 += PetscSqr((PetscReal)n * wave->amplitude[n] / height);
  }
  waves->scales.frequency = waves->frequency[1] * sqrt(m2 / m0);
  waves->scales.amplitude = crest[0];
  (void)snprintf(waves->description, sizeof waves->description,
                 "steady, height %.6g (crest %.6g, trough %.6g), period %.6g, wavelength %.6g, k h = %.3g", height,
                 crest[0], trough[0], waves->period, 2 * PETSC_PI / wave->k, wave->k * zone->depth);
  PetscFunctionReturn(PETSC_SUCCESS);
}
