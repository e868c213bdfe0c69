/* A stretch of time with no break is cut into pieces. Over each, the uplift's change is compared with the trapezoidal
 * rule on its speed. For a frequency omega the defect is (omega duration)^2 / 12 of the change, and pieces are halved
 * until that shows them to be under a radian. Sizes are sums of magnitudes over the grid, in which an edge that travels
 * counts for little. */
#include "motion/survey.h"

enum { MOST_TICKS = 256, LEAST_PIECES = 8, DEEPEST = 64 };

/* A change does not matter below these shares of the whole motion, or of the depth. */
static const PetscReal NEGLIGIBLE = 1e-7, ROUND_OFF = 1e-14;

typedef struct {
  PetscReal start, end, change, defect;
} Piece;

typedef struct {
  PetscInt count, room;
  Piece *pieces;
} List;

struct _n_SGNSurvey {
  SGNPart part;
  SGNTimedFormula formula;
  List coarse, fine;
  PetscInt next;               /* no step needs the fine pieces before this one */
  PetscReal size;              /* the greatest distance so far from the uplift at the start of a stretch */
  PetscReal *first;            /* that uplift */
  PetscReal *rise, *speed, at; /* a copy of the part's fields, and its time */
};

static PetscErrorCode Append(List *list, Piece piece)
{
  PetscFunctionBegin;
  if (list->count == list->room) {
    list->room = 2 * list->room + 64;
    PetscCall(PetscRealloc((size_t)list->room * sizeof piece, &list->pieces));
  }
  list->pieces[list->count++] = piece;
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Measure(SGNSurvey survey, Piece *piece)
{
  SGNPart part = survey->part;
  const PetscInt points = part->scene->grid->points;
  const PetscReal *rise = part->rise, *speed = part->speed, *first = survey->first,
                  half = (piece->end - piece->start) / 2;
  PetscReal *old_rise = survey->rise, *old_speed = survey->speed, change = 0, defect = 0, distance = 0;

  PetscFunctionBegin;
  if (survey->at != piece->start) {
    PetscCall(part->ops->update(part, piece->start));
    PetscCall(PetscArraycpy(old_rise, rise, points));
    PetscCall(PetscArraycpy(old_speed, speed, points));
  }
  const PetscInt64 version = part->version;
  PetscCall(part->ops->update(part, survey->at = piece->end));
  piece->change = piece->defect = 0;
  if (part->version == version && !part->moving) PetscFunctionReturn(PETSC_SUCCESS);
#pragma omp simd reduction(+ : change, defect, distance)
  for (PetscInt i = 0; i < points; i++) {
    const PetscReal difference = rise[i] - old_rise[i];

    change += PetscMax(fabs(difference), half * (fabs(speed[i]) + fabs(old_speed[i])));
    defect += fabs(difference - half * (speed[i] + old_speed[i]));
    distance += fabs(rise[i] - first[i]);
    old_rise[i] = rise[i];
    old_speed[i] = speed[i];
  }
  PetscReal sums[3] = {change, defect, distance};
  PetscCall(SGNReduce(part->scene->grid->comm, MPI_SUM, 3, sums));
  piece->change = sums[0];
  piece->defect = sums[1];
  survey->size = fmax(survey->size, sums[2]);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscBool Matters(SGNSurvey survey, const Piece *piece)
{
  const SGNScene *scene = survey->part->scene;
  const PetscReal points = (PetscReal)scene->grid->box.n[0] * (PetscReal)scene->grid->box.n[1];

  return (PetscBool)(piece->change > NEGLIGIBLE * survey->size + ROUND_OFF * scene->deepest * points);
}

static PetscReal Radians(SGNSurvey survey, const Piece *piece)
{
  return Matters(survey, piece) ? sqrt(12 * piece->defect / piece->change) : 0;
}

/* Appends a measured piece to the fine ones, halved as often as it needs. */
static PetscErrorCode Refine(SGNSurvey survey, Piece piece)
{
  const SGNScene *scene = survey->part->scene;
  PetscReal ends[DEEPEST];
  int waiting = 0;

  PetscFunctionBegin;
  for (;;) {
    if (Radians(survey, &piece) > 1) {
      SGNRequire(waiting < DEEPEST && piece.end - piece.start > SGNSceneInstant(scene, piece.end), scene->grid->comm,
                 "-sgn_uplift jumps or has an infinite speed at t = %.6g, in a way that no step can follow; round off "
                 "edges that travel, as with tanh",
                 piece.end);
      ends[waiting++] = piece.end;
      piece.end = (piece.start + piece.end) / 2;
    } else {
      PetscCall(Append(&survey->fine, piece));
      if (!waiting) PetscFunctionReturn(PETSC_SUCCESS);
      piece = (Piece){.start = piece.end, .end = ends[--waiting]};
    }
    PetscCall(Measure(survey, &piece));
  }
}

/* The pieces are uneven, so that they miss no periodic motion, and end where a pulse may peak. */
static PetscErrorCode SurveyStretch(SGNSurvey survey, PetscReal start, PetscReal end)
{
  SGNPart part = survey->part;
  const PetscReal spacing = fmin(part->scene->tick, (end - start) / LEAST_PIECES);
  const PetscReal instant = SGNSceneInstant(part->scene, end);

  PetscFunctionBegin;
  survey->coarse.count = survey->fine.count = survey->next = 0;
  survey->at = NAN;
  PetscCall(part->ops->update(part, start));
  PetscCall(PetscArraycpy(survey->first, part->rise, part->scene->grid->points));
  Piece piece = {.end = start};
  while (piece.end < end) {
    piece.start = piece.end;
    piece.end = fmin(piece.start + instant + spacing * (1 + 0.3 * sin(survey->coarse.count)), end);
    if (piece.end > piece.start + instant)
      piece.end =
          fmin(piece.end, SGNTimedFormulaFind(survey->formula, SGN_ZEROS, piece.start + instant, piece.end, instant));
    PetscCall(Measure(survey, &piece));
    PetscCall(Append(&survey->coarse, piece));
  }
  for (PetscInt k = 0; k < survey->coarse.count; k++) PetscCall(Refine(survey, survey->coarse.pieces[k]));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A motion that is a share of the whole may have a step longer by the fifth root of that, for the same error. */
static PetscReal Frequency(SGNSurvey survey, PetscInt k)
{
  if (k < 0 || k >= survey->fine.count) return 0;
  const Piece *piece = &survey->fine.pieces[k];
  const PetscReal radians = Radians(survey, piece);

  return radians > 0
             ? radians / (piece->end - piece->start) * pow(fmin(piece->change / (radians * survey->size), 1), 0.2)
             : 0;
}

PetscErrorCode SGNSurveyPace(SGNSurvey survey, SGNPace *pace)
{
  SGNPart part = survey->part;
  const SGNScene *scene = part->scene;
  const List *fine = &survey->fine;
  const PetscReal time = pace->time, end = time + pace->step, instant = SGNSceneInstant(scene, end);

  PetscFunctionBegin;
  if (pace->step < 16 * instant) PetscFunctionReturn(PETSC_SUCCESS);
  if (!fine->count || time < fine->pieces[survey->next].start - 4 * instant ||
      end > fine->pieces[fine->count - 1].end + 4 * instant) {
    const PetscReal horizon = fmax(end, fmin(time + MOST_TICKS * scene->tick, scene->end));
    const PetscReal last = fmin(horizon, part->ops->first_break(part, time + instant, horizon + instant));

    PetscCall(SurveyStretch(survey, time + instant, last - SGNSceneInstant(scene, last)));
  }
  while (survey->next < fine->count - 1 && fine->pieces[survey->next].end <= time + instant) survey->next++;
  for (PetscInt k = survey->next; k < fine->count && fine->pieces[k].start < time + pace->step; k++) {
    /* The defect may vanish by chance in one piece. */
    const PetscReal frequency = fmax(Frequency(survey, k), fmin(Frequency(survey, k - 1), Frequency(survey, k + 1)));
    const PetscReal lead = fine->pieces[k].start - time;

    if (frequency * pace->step > pace->phase) pace->step = fmax(lead, pace->phase / frequency);
    if (lead < pace->step && Matters(survey, &fine->pieces[k])) pace->moves = PETSC_TRUE;
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNSurveyCreate(SGNPart part, SGNTimedFormula formula, SGNSurvey *survey)
{
  const size_t points = (size_t)part->scene->grid->points;

  PetscFunctionBegin;
  PetscCall(PetscNew(survey));
  (*survey)->part = part;
  (*survey)->formula = formula;
  PetscCall(PetscMalloc3(points, &(*survey)->first, points, &(*survey)->rise, points, &(*survey)->speed));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNSurveyDestroy(SGNSurvey *survey)
{
  PetscFunctionBegin;
  if (!*survey) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(PetscFree((*survey)->coarse.pieces));
  PetscCall(PetscFree((*survey)->fine.pieces));
  PetscCall(PetscFree3((*survey)->first, (*survey)->rise, (*survey)->speed));
  PetscCall(PetscFree(*survey));
  PetscFunctionReturn(PETSC_SUCCESS);
}
