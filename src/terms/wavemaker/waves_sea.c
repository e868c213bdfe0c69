/* A JONSWAP or TMA sea: the spectrum's own amplitudes, with random phases. The frequencies are in geometric
 * progression, so the sea never repeats. */
#include "terms/wavemaker/waves.h"

#include "base/random.h"
#include "terms/wavemaker/directions.h"

/* The band, in peak frequencies. */
static const PetscReal LOWEST = 0.65, HIGHEST = 3;
/* The share of the variance that may lie above the frequencies that can be made: in silence, and at all. */
static const PetscReal LITTLE_LOST = 0.1, MOST_LOST = 0.4;
enum { FEWEST = 16, USUAL = 48, MOST = 4096 };

/* In [0, 1). */
static PetscReal Uniform(PetscInt seed, PetscInt index)
{
  return ldexp((double)(SGNRandomBits((uint64_t)seed, (uint64_t)index) >> 11), -53);
}

/* S(f) = f^-5 exp(-5 f^-4 / 4) gamma^exp(-(f - 1)^2 / (2 sigma^2)), with f in peak frequencies. */
static PetscReal Spectrum(PetscReal f, PetscReal gamma)
{
  const PetscReal sigma = f < 1 ? 0.07 : 0.09;

  return pow(f, -5) * exp(-1.25 * pow(f, -4)) * pow(gamma, exp(-PetscSqr((f - 1) / sigma) / 2));
}

/* Kitaigorodskii's factor for finite depth, tanh^2(k h) / (1 + 2 k h / sinh(2 k h)), with Airy's wavenumber. */
static PetscReal DepthFactor(const SGNZone *zone, PetscReal frequency)
{
  const PetscReal w = frequency * frequency * zone->depth / zone->gravity;
  PetscReal kh = w / sqrt(tanh(w));

  for (int i = 0; i < 5; i++) kh -= (kh * tanh(kh) - w) / (tanh(kh) + kh / PetscSqr(cosh(kh)));
  return PetscSqr(tanh(kh)) / (1 + 2 * kh / sinh(2 * kh));
}

PetscErrorCode SGNWavesSea(SGNSettings settings, SGNZone *zone, PetscBool tma, SGNWaves *waves)
{
  PetscReal height = 0, gamma = 3.3, total = 0, kept = 0;
  PetscInt seed = 1, components = USUAL;
  SGNDirections directions;

  PetscFunctionBegin;
  PetscCall(SGNSettingsReal(settings, "-sgn_wave_height", SGN_NOT_NEGATIVE, &height, NULL));
  PetscCall(SGNSettingsReal(settings, "-sgn_wave_period", SGN_POSITIVE, &waves->period, NULL));
  PetscCall(SGNSettingsReal(settings, "-sgn_wave_gamma", SGN_POSITIVE, &gamma, NULL));
  SGNRequire(gamma >= 1 && gamma <= 20, settings->comm, "-sgn_wave_gamma must be from 1 to 20, not %.6g", gamma);
  PetscCall(SGNSettingsInt(settings, "-sgn_wave_seed", 0, INT32_MAX, &seed, NULL));
  PetscCall(SGNDirectionsRead(settings, zone->box, &directions));
  const PetscBool directional = directions.mean != 0 || directions.spread > 0 ? PETSC_TRUE : PETSC_FALSE;
  if (directional) SGNZoneNarrow(zone);
  const PetscReal peak = 2 * PETSC_PI / waves->period, top = SGNZoneTopFrequency(zone);
  const PetscReal k = SGNZoneWavenumber(zone, peak);
  PetscCall(SGNZoneCheckModel(settings->comm, zone, waves->period));
  PetscCall(SGNZoneCheckGrid(settings->comm, zone, (PetscReal[]){k, 0}));
  if (directional) components = (PetscInt)PetscMin(SGNDirectionsComponents(zone, directions, k), MOST);
  PetscCall(SGNSettingsInt(settings, "-sgn_wave_components", FEWEST, MOST, &components, NULL));

  PetscCall(PetscMalloc2(components, &waves->frequency, components, &waves->amplitude));
  for (PetscInt j = 0; j < components; j++) {
    const PetscReal f = LOWEST * pow(HIGHEST / LOWEST, ((PetscReal)j + 0.5) / (PetscReal)components);
    /* A bin's width is proportional to f. */
    const PetscReal variance = f * Spectrum(f, gamma) * (tma ? DepthFactor(zone, f * peak) : 1);

    total += variance;
    if (f * peak > top) continue;
    kept += variance;
    waves->frequency[j] = f * peak;
    waves->amplitude[j] = sqrt(2 * variance) * cexp(2 * PETSC_PI * I * Uniform(seed, waves->count));
    waves->count++;
  }
  const PetscReal lost = 1 - kept / total;
  SGNRequire(lost <= MOST_LOST, settings->comm, "%.0f%% of this sea's energy is at periods below %.3g, " SGN_TOO_SHORT,
             100 * lost, 2 * PETSC_PI / top);
  if (lost > LITTLE_LOST)
    PetscCall(SGNWarn(settings->comm,
                      "%.0f%% of this sea's energy was moved to longer waves from periods below %.3g, " SGN_TOO_SHORT,
                      100 * lost, 2 * PETSC_PI / top));

  const PetscReal highest = waves->frequency[waves->count - 1];
  waves->scales = (SGNSourceScales){.frequency = PetscMin(1.5 * peak, highest), .amplitude = height};
  (void)snprintf(waves->description, sizeof waves->description,
                 "%s, Hs %.6g, peak period %.6g (wavelength %.4g), seed %" PetscInt_FMT ", %" PetscInt_FMT
                 " periods from %.3g to %.3g",
                 tma ? "TMA" : "JONSWAP", height, waves->period, 2 * PETSC_PI / k, seed, waves->count,
                 2 * PETSC_PI / highest, 2 * PETSC_PI / waves->frequency[0]);
  if (directional) PetscCall(SGNDirectionsAssign(settings->comm, zone, directions, Uniform(seed, MOST), waves));
  /* Hs = 4 sqrt(variance) */
  for (PetscInt j = 0; j < waves->count; j++) waves->amplitude[j] *= height / (4 * sqrt(kept));
  PetscFunctionReturn(PETSC_SUCCESS);
}
