/* A regular wave, which may be oblique. */
#include "terms/wavemaker/waves.h"

/* In degrees: how far a heading may be from one that fits the box. */
static const PetscReal TOLERANCE = 0.1;

/* Moves the angle to the nearest at which a whole number of wavelengths spans the periodic y axis. */
static PetscErrorCode FitAngle(MPI_Comm comm, const SGNBox *box, PetscReal k, PetscReal *angle)
{
  PetscFunctionBegin;
  PetscCall(SGNWavesCheckAngle(comm, box, *angle));
  const PetscReal most = k * box->length[1] / (2 * PETSC_PI), crests = most * sin(*angle * SGN_DEGREE);
  const PetscReal inner = asin(trunc(crests) / most) / SGN_DEGREE + 0;
  const PetscReal outer = asin(PetscClipInterval((trunc(crests) + PetscSignReal(crests)) / most, -1, 1)) / SGN_DEGREE;
  const PetscReal nearest = fabs(*angle - inner) < fabs(*angle - outer) ? inner : outer;
  char choices[64];

  if (fabs(outer) > SGN_STEEPEST) (void)snprintf(choices, sizeof choices, "%.2f", inner);
  else (void)snprintf(choices, sizeof choices, "%.2f or %.2f", inner, outer);
  SGNRequire(fabs(nearest - *angle) <= TOLERANCE, comm,
             "crests at -sgn_wave_angle %.6g do not join across the periodic y axis; give %s, or make the box a "
             "multiple of %.6g wide",
             *angle, choices, box->length[1] / fabs(crests));
  *angle = nearest;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNWavesRegular(SGNSettings settings, const SGNZone *zone, SGNWaves *waves)
{
  PetscReal amplitude = 0, angle = 0;

  PetscFunctionBegin;
  PetscCall(SGNSettingsReal(settings, "-sgn_wave_amplitude", SGN_NOT_NEGATIVE, &amplitude, NULL));
  PetscCall(SGNSettingsReal(settings, "-sgn_wave_period", SGN_POSITIVE, &waves->period, NULL));
  PetscCall(SGNSettingsReal(settings, "-sgn_wave_angle", SGN_ANY, &angle, NULL));
  PetscCall(SGNZoneCheckModel(settings->comm, zone, waves->period));
  const PetscReal frequency = 2 * PETSC_PI / waves->period, k = SGNZoneWavenumber(zone, frequency);
  if (angle != 0) PetscCall(FitAngle(settings->comm, zone->box, k, &angle));
  const PetscReal ky = k * sin(angle * SGN_DEGREE);
  PetscCall(SGNZoneCheckGrid(settings->comm, zone, (PetscReal[]){k * cos(angle * SGN_DEGREE), ky}));

  if (ky != 0) {
    PetscCall(PetscMalloc1(1, &waves->mode));
    waves->mode[0] = (PetscInt)round(ky / SGNZoneModeSpacing(zone));
  }
  waves->count = 1;
  PetscCall(PetscMalloc2(1, &waves->frequency, 1, &waves->amplitude));
  waves->frequency[0] = frequency;
  waves->amplitude[0] = amplitude;
  waves->scales = (SGNSourceScales){.frequency = frequency, .amplitude = amplitude};

  char heading[48] = "";
  if (angle != 0) (void)snprintf(heading, sizeof heading, ", heading %.6g degrees", angle);
  (void)snprintf(waves->description, sizeof waves->description,
                 "regular, amplitude %.6g, period %.6g, wavelength %.6g, k h = %.3g%s", amplitude, waves->period,
                 2 * PETSC_PI / k, k * zone->depth, heading);
  PetscFunctionReturn(PETSC_SUCCESS);
}
