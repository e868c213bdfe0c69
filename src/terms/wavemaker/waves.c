#include "terms/wavemaker/waves.h"

#include "terms/ramp.h"

enum { REGULAR, JONSWAP, RECORDED, STEADY, TMA };
static const char *const types[] = {"regular", "jonswap", "file", "steady", "tma", NULL};

/* Sets of types. */
enum {
  SINE = 1 << REGULAR,
  SEAS = 1 << JONSWAP | 1 << TMA,
  FILES = 1 << RECORDED,
  CNOIDAL = 1 << STEADY,
  ALL = SINE | SEAS | FILES | CNOIDAL
};

/* The types that use each option, and those that need it. To ignore a direction would be to make other waves. */
static const struct {
  const char *name;
  unsigned used, needed;
  PetscBool direction;
} uses[] = {
    {.name = "-sgn_wave_type", .used = ALL},
    {.name = "-sgn_wave_ramp", .used = ALL},
    {.name = "-sgn_wave_amplitude", .used = SINE, .needed = SINE},
    {.name = "-sgn_wave_height", .used = SEAS | CNOIDAL, .needed = SEAS | CNOIDAL},
    {.name = "-sgn_wave_period", .used = ALL & ~FILES, .needed = ALL & ~FILES},
    {.name = "-sgn_wave_angle", .used = SINE | SEAS, .direction = PETSC_TRUE},
    {.name = "-sgn_wave_spread", .used = SEAS, .direction = PETSC_TRUE},
    {.name = "-sgn_wave_seed", .used = SEAS},
    {.name = "-sgn_wave_gamma", .used = SEAS},
    {.name = "-sgn_wave_components", .used = SEAS},
    {.name = "-sgn_wave_file", .used = FILES, .needed = FILES},
};
enum { OPTIONS = sizeof uses / sizeof *uses };

PetscErrorCode SGNWavesWanted(SGNSettings settings, PetscBool *wanted)
{
  PetscFunctionBegin;
  PetscCall(PetscOptionsHasName(NULL, settings->prefix, "-sgn_wave_zone", wanted));
  for (PetscInt i = 0; i < OPTIONS && !*wanted; i++) {
    PetscBool given;

    PetscCall(PetscOptionsHasName(NULL, settings->prefix, uses[i].name, &given));
    SGNRequire(!given, settings->comm, "%s needs a wavemaker; give its place with -sgn_wave_zone x0,x1", uses[i].name);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* An option that the type does not use is only warned of: a case's type can then be changed on the command line. */
static PetscErrorCode CheckOptions(SGNSettings settings, PetscInt type)
{
  PetscBool given[OPTIONS];

  PetscFunctionBegin;
  for (PetscInt i = 0; i < OPTIONS; i++) {
    PetscCall(PetscOptionsHasName(NULL, settings->prefix, uses[i].name, &given[i]));
    SGNRequire(given[i] || !(uses[i].needed & 1U << type), settings->comm,
               "-sgn_wave_type %s needs %s; give it, or choose another type", types[type], uses[i].name);
  }
  for (PetscInt i = 0; i < OPTIONS; i++) {
    if (!given[i] || uses[i].used & 1U << type) continue;
    if (uses[i].direction) {
      PetscReal angle = 0;

      PetscCall(SGNSettingsReal(settings, uses[i].name, SGN_ANY, &angle, NULL));
      SGNRequire(angle == 0, settings->comm,
                 "-sgn_wave_type %s cannot have %s; remove it, or choose a jonswap or tma sea", types[type],
                 uses[i].name);
    } else {
      PetscCall(SGNWarn(settings->comm, "%s has no effect with -sgn_wave_type %s", uses[i].name, types[type]));
    }
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNWavesCheckAngle(MPI_Comm comm, const SGNBox *box, PetscReal angle)
{
  PetscFunctionBegin;
  SGNRequire(box->dim == 2, comm, "-sgn_wave_angle needs a 2D problem; remove it, or give -sgn_n nx,ny");
  SGNRequire(!box->wall[1], comm, "oblique waves need a periodic y axis; remove -sgn_wave_angle, or the walls in y");
  SGNRequire(fabs(angle) <= SGN_STEEPEST, comm,
             "waves leave the zone towards +x: give -sgn_wave_angle from %.6g to %.6g", -SGN_STEEPEST, SGN_STEEPEST);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNWavesRead(SGNSettings settings, SGNZone *zone, const SGNWaveRecord *record, SGNWaves *waves)
{
  PetscInt type = record && record->count ? RECORDED : REGULAR;

  PetscFunctionBegin;
  PetscCall(SGNSettingsChoice(settings, "-sgn_wave_type", types, &type, NULL));
  PetscCall(CheckOptions(settings, type));
  if (type == RECORDED) {
    SGNZoneNarrow(zone);
    PetscCall(SGNWavesRecorded(settings, zone, record, waves));
  } else {
    PetscBool given;

    if (type == REGULAR) PetscCall(SGNWavesRegular(settings, zone, waves));
    else if (type == STEADY) PetscCall(SGNWavesSteady(settings, zone, waves));
    else PetscCall(SGNWavesSea(settings, zone, type == TMA ? PETSC_TRUE : PETSC_FALSE, waves));
    waves->segments = 1;
    waves->finish = INFINITY;
    waves->ramp = 3 * waves->period;
    PetscCall(SGNSettingsReal(settings, "-sgn_wave_ramp", SGN_POSITIVE, &waves->ramp, &given));
  }
  SGNRequire(
      waves->scales.amplitude < zone->depth, settings->comm,
      "the waves asked for reach %.6g from the still level, in water only %.6g deep; give smaller ones, measured "
      "from the still level and in the depth's units",
      waves->scales.amplitude, zone->depth);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNWavesDestroy(SGNWaves *waves)
{
  PetscFunctionBegin;
  PetscCall(PetscFree2(waves->frequency, waves->amplitude));
  PetscCall(PetscFree(waves->mode));
  PetscFunctionReturn(PETSC_SUCCESS);
}

void SGNWavesEvaluate(const SGNWaves *waves, PetscReal time, double complex terms[])
{
  const PetscReal envelope = waves->ramp > 0 ? SGNRamp((time - waves->begin) / waves->ramp) : 1;
  const double complex *before = waves->amplitude, *after = before;
  PetscReal blend = 0;

  if (waves->segments > 1) {
    const PetscReal place = (time - waves->epoch) / waves->hop;
    const PetscInt segment = PetscMin((PetscInt)place, waves->segments - 2);

    before += (size_t)segment * waves->count;
    after = before + waves->count;
    blend = SGNRamp(place - (PetscReal)segment);
  }
  for (PetscInt j = 0; j < waves->count; j++) {
    const PetscReal phase = waves->frequency[j] * (time - waves->epoch);

    terms[j] = envelope * (before[j] + blend * (after[j] - before[j])) * (cos(phase) - I * sin(phase));
  }
}
