/* The options of a moving bed, and the sum of its sources. */
#include "motion/motion_impl.h"

#include "base/arrays.h"
#include "io/text.h"
#include "model/dispersion.h"
#include "motion/kajiura.h"
#include "spectral/modes.h"

#include <inttypes.h>

const SGNOption SGNMotionOptions[] = {
    {"-sgn_uplift", SGN_OPTION_FORMULA, "FORMULA", NULL,
     "the rise of the bed, in x, y and t; with no t it is sudden, at t = 0"},
    {"-sgn_uplift_file", SGN_OPTION_INPUT, "FILE", NULL, "the same from a GeoClaw dtopo or a NetCDF file"},
    {"-sgn_uplift_filter", SGN_OPTION_FLAG, "", NULL,
     "send all of the motion through Kajiura's filter, for a source that is short beside the depth"},
    {"-sgn_fault_file", SGN_OPTION_INPUT, "FILE", NULL,
     "a table of Okada's rectangles: lon, lat (or x, y), depth, length, width, strike, dip, rake, slip, and perhaps "
     "start and rise"},
    {"-sgn_fault_reference", SGN_OPTION_VALUE, "top|centroid|bottom|corner|sift", "top",
     "the point of each rectangle that the table places; top is the middle of the upper edge"},
    {NULL, SGN_OPTION_VALUE, NULL, NULL, NULL}};

static const struct {
  const char *option;
  PetscErrorCode (*make)(SGNPart part, const char value[]);
} kinds[SGN_MOST_PARTS] = {
    {"-sgn_uplift", SGNPartFromFormula}, {"-sgn_uplift_file", SGNPartFromFile}, {"-sgn_fault_file", SGNPartFromFaults}};

PetscReal SGNMotionFirstBreak(SGNMotion motion, PetscReal after, PetscReal until)
{
  PetscReal first = INFINITY;

  for (SGNPart part = motion->parts; part < motion->parts + motion->count; part++)
    first = fmin(first, part->ops->first_break(part, after, until));
  return first;
}

/* The time itself, or at a break a time on the side of it that is wanted. */
static PetscReal BesideBreaks(SGNMotion motion, PetscReal time)
{
  const PetscReal instant = SGNSceneInstant(&motion->scene, time);

  if (time >= motion->stop - instant) return fmin(time, motion->stop - instant);
  return isfinite(SGNMotionFirstBreak(motion, time - instant, time + instant)) ? time + instant : time;
}

static void Subtract(SGNPart part, PetscBool first, SGNBed bed)
{
  const PetscInt points = bed->grid->points;
  const PetscReal *from = first ? bed->unmoved : bed->depth, *rise = part->rise, *speed = part->speed;
  const PetscReal kept = !first, weight = part->moving, seen = part->moving && !part->spread;
  PetscReal *depth = bed->depth, *rate = bed->rate, *inflow = bed->inflow;

#pragma omp simd
  for (PetscInt i = 0; i < points; i++) {
    depth[i] = from[i] - rise[i];
    rate[i] = kept * rate[i] - seen * speed[i];
    inflow[i] = kept * inflow[i] + weight * speed[i];
  }
  bed->moving = (PetscBool)(part->moving || (!first && bed->moving));
}

static PetscErrorCode AddSpread(SGNPart part, SGNBed bed)
{
  PetscFunctionBegin;
  if (!part->spread || !part->moving) PetscFunctionReturn(PETSC_SUCCESS);
  if (part->on_request) PetscCall(SGNKajiuraSpread(bed->grid, bed->depth, part->speed, part->spread));
  for (PetscInt i = 0; i < bed->grid->points; i++) bed->inflow[i] += part->spread[i];
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Follow(void *context, PetscReal time, SGNBed bed, PetscBool *changed)
{
  SGNMotion motion = context;
  PetscInt64 version = 0;

  PetscFunctionBegin;
  const PetscReal beside = BesideBreaks(motion, time);
  if (beside > time) bed->broke_at = time;
  for (SGNPart part = motion->parts; part < motion->parts + motion->count; part++) {
    PetscCall(part->ops->update(part, beside));
    version += part->version;
  }
  *changed = (PetscBool)(version != motion->version);
  motion->version = version;
  for (int k = 0; k < motion->count && *changed; k++) Subtract(&motion->parts[k], (PetscBool)!k, bed);
  for (int k = 0; k < motion->count && *changed; k++) PetscCall(AddSpread(&motion->parts[k], bed));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ReadScene(SGNScene *scene)
{
  const PetscReal top = hypot(SGNModesTop(scene->grid, 0), SGNModesTop(scene->grid, 1));
  PetscBool given;

  PetscFunctionBegin;
  scene->deepest = scene->bed->depth_max;
  SGNRequire(scene->deepest > 0, scene->grid->comm,
             "a bed that moves needs a sea, but the whole box is land; check the depth");
  scene->tick = 2 / SGNFrequency(scene->gravity, 1, scene->deepest, top);
  scene->end = PETSC_MAX_REAL;
  PetscCall(SGNSettingsReal(scene->settings, "-ts_init_time", SGN_ANY, &scene->start, &given));
  PetscCall(SGNSettingsReal(scene->settings, "-ts_max_time", SGN_NOT_NEGATIVE, &scene->end, &given));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode MakeParts(SGNMotion motion, const char *const values[], Vec uplift)
{
  const SGNScene *scene = &motion->scene;
  PetscBool filter = PETSC_FALSE;
  char text[32];

  PetscFunctionBegin;
  PetscCall(SGNSettingsFlag(scene->settings, "-sgn_uplift_filter", &filter));
  uint64_t checksum = filter;
  for (int k = 0; k < SGN_MOST_PARTS; k++) {
    const PetscBool field = (PetscBool)(uplift && kinds[k].make == SGNPartFromFormula);

    if (!values[k] && !field) continue;
    SGNPart part = &motion->parts[motion->count++];

    part->scene = scene;
    PetscCall(SGNArrayCreate((size_t)scene->grid->points, &part->rise));
    PetscCall(SGNArrayCreate((size_t)scene->grid->points, &part->speed));
    PetscCall(field ? SGNPartFromField(part, uplift) : kinds[k].make(part, values[k]));
    part->on_request = (PetscBool)(filter && !part->spread);
    if (part->on_request) PetscCall(SGNArrayCreate((size_t)scene->grid->points + 1, &part->spread));
    checksum = SGNRandomBits(checksum, part->checksum);
  }
  PetscCallMPI(MPI_Bcast(&checksum, 1, MPI_UINT64_T, 0, scene->grid->comm));
  (void)snprintf(text, sizeof text, "%016" PRIx64, checksum);
  PetscCall(SGNSettingsRecord(scene->settings, SGN_MOTION_CHECKSUM, text));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNMotionCreate(SGNSettings settings, SGNBed bed, const SGNFrame *frame, PetscReal gravity, Vec uplift,
                               SGNMotion *result)
{
  const char *values[SGN_MOST_PARTS];
  int count = 0;
  SGNMotion motion;

  PetscFunctionBegin;
  *result = NULL;
  for (int k = 0; k < SGN_MOST_PARTS; k++) {
    PetscCall(SGNSettingsText(settings, kinds[k].option, &values[k]));
    count += values[k] != NULL;
  }
  if (!count && !uplift) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(PetscNew(&motion));
  *result = motion;
  motion->scene = (SGNScene){.settings = settings, .grid = bed->grid, .bed = bed, .frame = frame, .gravity = gravity};
  motion->version = -1;
  PetscCall(ReadScene(&motion->scene));
  PetscCall(MakeParts(motion, values, uplift));

  const PetscReal start = motion->scene.start, instant = SGNSceneInstant(&motion->scene, start);
  motion->stop = SGNMotionFirstBreak(motion, start - instant, start + instant);
  PetscCall(SGNBedSetMotion(bed, (SGNBedMotion){Follow, motion}));
  PetscCall(SGNBedSetTime(bed, start));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNMotionDestroy(SGNMotion *motion)
{
  PetscFunctionBegin;
  for (int k = 0; *motion && k < (*motion)->count; k++) {
    SGNPart part = &(*motion)->parts[k];

    if (part->self) PetscCall(part->ops->destroy(part));
    SGNArrayDestroy(&part->rise);
    SGNArrayDestroy(&part->speed);
    SGNArrayDestroy(&part->spread);
  }
  PetscCall(PetscFree(*motion));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNMotionView(SGNMotion motion, PetscViewer viewer)
{
  PetscFunctionBegin;
  for (int k = 0; motion && k < motion->count; k++) {
    SGNSpan rest = SGNSpanOf(motion->parts[k].text), line;

    for (const char *label = "uplift"; SGNSpanNextWord(&rest, "\n", &line); label = "")
      PetscCall(PetscViewerASCIIPrintf(viewer, "%-10s %.*s\n", label, (int)(line.end - line.start), line.start));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}
