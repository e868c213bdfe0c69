#include "terms/wavemaker/waves.h"

#include "terms/ramp.h"

enum { REGULAR, JONSWAP, RECORDED };
static const char *const types[] = {"regular", "jonswap", "file", NULL};

typedef enum { UNUSED, OPTIONAL, REQUIRED } Use;

/* How each type uses each option. */
static const struct {
  const char *name;
  Use use[3];
} uses[] = {
    {"-sgn_wave_type", {OPTIONAL, OPTIONAL, OPTIONAL}},   {"-sgn_wave_ramp", {OPTIONAL, OPTIONAL, OPTIONAL}},
    {"-sgn_wave_amplitude", {REQUIRED, UNUSED, UNUSED}},  {"-sgn_wave_height", {UNUSED, REQUIRED, UNUSED}},
    {"-sgn_wave_period", {REQUIRED, REQUIRED, UNUSED}},   {"-sgn_wave_angle", {OPTIONAL, UNUSED, UNUSED}},
    {"-sgn_wave_seed", {UNUSED, OPTIONAL, UNUSED}},       {"-sgn_wave_gamma", {UNUSED, OPTIONAL, UNUSED}},
    {"-sgn_wave_components", {UNUSED, OPTIONAL, UNUSED}}, {"-sgn_wave_file", {UNUSED, UNUSED, REQUIRED}},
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
    SGNRequire(given[i] || uses[i].use[type] != REQUIRED, settings->comm,
               "-sgn_wave_type %s needs %s; give it, or choose another type", types[type], uses[i].name);
  }
  for (PetscInt i = 0; i < OPTIONS; i++) {
    if (!given[i] || uses[i].use[type] != UNUSED) continue;
    if (!strcmp(uses[i].name, "-sgn_wave_angle")) {
      PetscReal angle = 0;

      PetscCall(SGNSettingsReal(settings, uses[i].name, SGN_ANY, &angle, NULL));
      SGNRequire(angle == 0, settings->comm, "only regular waves can be oblique; remove -sgn_wave_angle");
    } else {
      PetscCall(SGNWarn(settings->comm, "%s has no effect with -sgn_wave_type %s", uses[i].name, types[type]));
    }
  }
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

    PetscCall((type == REGULAR ? SGNWavesRegular : SGNWavesJonswap)(settings, zone, waves));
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
