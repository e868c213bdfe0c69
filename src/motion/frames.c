#include "motion/frames.h"

#include "base/arrays.h"
#include "motion/kajiura.h"

#include <unistd.h>

/* A step across a periodic edge is worth a warning above this share of the uplift. */
static const PetscReal NOTICEABLE = 0.02;

typedef struct {
  const char *name;
  PetscInt count;
  PetscReal *times, *fields;
  PetscReal *changes; /* the greatest in each interval: number k ends at time k, and number count has no end */
  PetscInt interval;  /* that the part's fields are in */
} Frames;

PetscReal *SGNFramesField(SGNPart part, PetscInt index)
{
  return ((Frames *)part->self)->fields + (size_t)index * part->scene->grid->points;
}

static PetscErrorCode Update(SGNPart part, PetscReal time)
{
  Frames *frames = part->self;
  SGNGrid grid = part->scene->grid;
  const PetscInt k = SGNCountUpTo(frames->count, frames->times, time), points = grid->points;
  const PetscBool entered = (PetscBool)(k != frames->interval);
  const PetscReal *from = SGNFramesField(part, PetscMax(k - 1, 0));

  PetscFunctionBegin;
  frames->interval = k;
  part->moving = (PetscBool)(frames->changes[k] > 0);
  part->version += entered || part->moving;
  if (!part->moving) PetscFunctionReturn(entered ? PetscArraycpy(part->rise, from, points) : PETSC_SUCCESS);
  const PetscReal *to = SGNFramesField(part, k), duration = frames->times[k] - frames->times[k - 1];
  const PetscReal share = (time - frames->times[k - 1]) / duration;
  PetscReal *rise = part->rise;

#pragma omp simd
  for (PetscInt i = 0; i < points; i++) rise[i] = from[i] + share * (to[i] - from[i]);
  if (!entered) PetscFunctionReturn(PETSC_SUCCESS);
  for (PetscInt i = 0; i < points; i++) part->speed[i] = (to[i] - from[i]) / duration;
  if (part->spread && !part->on_request)
    PetscCall(SGNKajiuraSpread(grid, part->scene->bed->unmoved, part->speed, part->spread));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscReal FirstBreak(SGNPart part, PetscReal after, PetscReal until)
{
  const Frames *frames = part->self;

  for (PetscInt k = SGNCountUpTo(frames->count, frames->times, after); k < frames->count && frames->times[k] <= until;
       k++)
    if (frames->changes[k] > 0 || frames->changes[k + 1] > 0) return frames->times[k];
  return INFINITY;
}

static PetscErrorCode Pace(SGNPart part, SGNPace *pace)
{
  const Frames *frames = part->self;

  if (frames->changes[SGNCountUpTo(frames->count, frames->times, pace->time + pace->step / 2)] > 0)
    pace->moves = PETSC_TRUE;
  return PETSC_SUCCESS;
}

static PetscErrorCode Destroy(SGNPart part)
{
  Frames *frames = part->self;

  PetscFunctionBegin;
  SGNArrayDestroy(&frames->fields);
  PetscCall(PetscFree2(frames->times, frames->changes));
  PetscCall(PetscFree(part->self));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Allocate(Frames *frames, SGNGrid grid)
{
  const PetscReal bytes = sizeof(PetscReal) * (PetscReal)frames->count * (PetscReal)grid->points;

  PetscFunctionBegin;
  SGNRequire(bytes < (PetscReal)sysconf(_SC_PHYS_PAGES) * (PetscReal)sysconf(_SC_PAGESIZE) / 2, PETSC_COMM_SELF,
             "the %" PetscInt_FMT " times of %.300s need %.3g GB on this grid, which is too much; give fewer",
             frames->count - 1, frames->name, bytes / 1e9);
  PetscCall(SGNArrayCreate((size_t)frames->count * grid->points, &frames->fields));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNFramesCreate(SGNPart part, const char name[], PetscInt count, const PetscReal times[])
{
  static const SGNPartOps ops = {Update, FirstBreak, Pace, Destroy};
  SGNGrid grid = part->scene->grid;
  Frames *frames;

  PetscFunctionBegin;
  PetscCall(PetscNew(&frames));
  *frames = (Frames){.name = name, .count = count, .interval = -1};
  part->self = frames;
  part->ops = &ops;
  PetscCall(PetscCalloc2(count, &frames->times, count + 1, &frames->changes));
  PetscCall(PetscArraycpy(frames->times, times, count));
  SGNCallShared(grid->comm, Allocate(frames, grid));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The greatest step across an axis's ends that the slopes beside them do not explain. */
static PetscReal StepAtEdge(const SGNBox *box, PetscInt axis, const PetscReal whole[])
{
  const size_t stride = axis ? (size_t)box->n[0] : 1, last = stride * (size_t)(box->n[axis] - 1);
  PetscReal greatest = 0;

  for (PetscInt line = 0; line < box->n[1 - axis] && box->n[axis] > 1 && !box->wall[axis]; line++) {
    const PetscReal *f = whole + (size_t)line * (axis ? 1 : box->n[0]);

    greatest = fmax(greatest, fabs(f[0] - f[last]) - fabs(f[stride] - f[0]) - fabs(f[last] - f[last - stride]));
  }
  return greatest;
}

static PetscErrorCode WarnOfEdges(SGNPart part, PetscReal size)
{
  const Frames *frames = part->self;
  SGNGrid grid = part->scene->grid;
  const PetscBool root = SGNIsRoot(grid->comm);
  PetscReal *whole;

  PetscFunctionBegin;
  PetscCall(PetscMalloc1(root ? (size_t)grid->box.n[0] * grid->box.n[1] : 0, &whole));
  PetscCall(SGNGridGather(grid, SGNFramesField(part, frames->count - 1), whole));
  const PetscReal step = root ? fmax(StepAtEdge(&grid->box, 0, whole), StepAtEdge(&grid->box, 1, whole)) : 0;
  PetscCall(PetscFree(whole));
  if (step > NOTICEABLE * size)
    PetscCall(SGNWarn(PETSC_COMM_SELF,
                      "the uplift of %.300s jumps by %.3g across a periodic edge of the box, which makes false waves; "
                      "give -sgn_boundary wall",
                      frames->name, step));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The times at which the first change begins and the last ends. */
static void FindSpan(const Frames *frames, PetscReal span[2])
{
  span[0] = span[1] = frames->times[0];
  for (PetscInt k = 1, found = 0; k < frames->count; k++) {
    if (!(frames->changes[k] > 0)) continue;
    if (!found++) span[0] = frames->times[k - 1];
    span[1] = frames->times[k];
  }
}

PetscErrorCode SGNFramesFinish(SGNPart part, PetscBool filtered, PetscReal *size)
{
  const SGNScene *scene = part->scene;
  const size_t used = strlen(part->text);
  Frames *frames = part->self;
  PetscReal range[2] = {0, 0}, span[2];
  char when[80];

  PetscFunctionBegin;
  for (PetscInt k = 0; k < frames->count; k++) {
    const PetscReal *field = SGNFramesField(part, k), *before = SGNFramesField(part, PetscMax(k - 1, 0));

    for (PetscInt i = 0; i < scene->grid->points; i++) {
      frames->changes[k] = PetscMax(frames->changes[k], fabs(field[i] - before[i]));
      range[0] = PetscMax(range[0], -field[i]);
      range[1] = PetscMax(range[1], field[i]);
    }
  }
  PetscCall(SGNReduce(scene->grid->comm, MPI_MAX, frames->count, frames->changes));
  PetscCall(SGNReduce(scene->grid->comm, MPI_MAX, 2, range));
  *size = fmax(range[0], range[1]);
  FindSpan(frames, span);
  if (filtered && span[0] < span[1]) PetscCall(SGNArrayCreate((size_t)scene->grid->points + 1, &part->spread));
  if (span[0] == span[1]) (void)snprintf(when, sizeof when, "suddenly at t = %.6g", span[0]);
  else (void)snprintf(when, sizeof when, "from t = %.6g to %.6g", span[0], span[1]);
  (void)snprintf(part->text + used, sizeof part->text - used,
                 "\nthe bed rises by up to %.4g and sinks by up to %.4g, %s%s", range[1], fabs(range[0]), when,
                 filtered ? ", through Kajiura's filter" : "");
  if (span[1] < scene->start || span[0] > scene->end)
    PetscCall(SGNWarn(scene->grid->comm, "%.300s moves the bed %s, %s, so it makes no waves", frames->name, when,
                      span[1] < scene->start ? "before the run begins" : "after the run ends"));
  PetscCall(WarnOfEdges(part, *size));
  PetscFunctionReturn(PETSC_SUCCESS);
}
