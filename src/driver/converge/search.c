/* Which trials to run. docs/accuracy.md describes the stages. */
#include "driver/converge/search.h"

/* Each refinement has this many times the points along an axis, and a third of the last one's -sgn_accuracy. */
static const PetscReal REFINEMENT = 1.5;
/* Shares of the accuracy. The reference's own error should be below the first. With that error included, a grid must
 * meet the second while its step aims at the third, and then the grid and its step together must meet the last. */
static const PetscReal REFERENCE_SHARE = 0.25, GRID_SHARE = 0.7, SHORT_STEP_SHARE = 0.1, TOTAL_SHARE = 0.9;
/* A bisection ends when its two ends are within this factor. */
static const PetscReal CLOSE = 1.1;

enum { FEWEST_POINTS = 4, MOST_SHORTENINGS = 4 };

static PetscBool IsQuickToTransform(PetscInt n)
{
  if (n % 2) return PETSC_FALSE;
  for (PetscInt factor = 2; factor <= 5; factor++)
    while (n % factor == 0) n /= factor;
  return (PetscBool)(n == 1);
}

/* The even product of twos, threes and fives that is nearest to factor * n. An axis of one point stays so. */
static PetscInt Scale(PetscInt n, PetscReal factor)
{
  const PetscReal wanted = fmax(factor * (PetscReal)n, FEWEST_POINTS);
  PetscInt below = (PetscInt)wanted, above = below;

  if (n == 1 || (factor <= 1 && n <= FEWEST_POINTS)) return n;
  while (!IsQuickToTransform(below)) below--;
  while (!IsQuickToTransform(above)) above++;
  return wanted * wanted < (PetscReal)below * (PetscReal)above && (factor <= 1 || below > n) ? below : above;
}

/* Sums the changes that further refinements would make, if each were the same share of the one before. That share is
 * the measured one, but never better than order 2.3, since a kink can hide under a spectral fall. Order 1 is taken
 * where there is no measurement, and is the best that is granted to a shoreline or a bore. */
static PetscReal ErrorLeft(const SGNSearch *search, PetscReal refinement)
{
  const PetscReal best = search->reference->surfaces.smooth ? 2.3 : 1;
  const PetscReal order = isnan(search->order) ? 1 : PetscClipInterval(search->order, 0.25, best);

  return search->change.error / (pow(refinement, order) - 1);
}

/* Makes a trial that ran to the end the reference. */
static PetscErrorCode Promote(SGNSearch *search, SGNTrial *trial)
{
  const SGNTrial *coarse = search->reference;
  const PetscReal last_change = search->change.error;
  PetscReal size = SGNIsRoot(search->sgn->comm) ? SGNSurfacesSize(&trial->surfaces) : 0;

  PetscFunctionBegin;
  PetscCall(SGNReduce(search->sgn->comm, MPI_MAX, 1, &size));
  if (size == 0) PetscFunctionReturn(PETSC_SUCCESS); /* the waves may lie between its points */
  search->reference = trial;
  if (!coarse) PetscFunctionReturn(PETSC_SUCCESS);
  const PetscReal refinement = fmax((PetscReal)trial->n[0] / (PetscReal)coarse->n[0], 1.2);
  PetscCall(SGNTrialCompare(search, coarse, trial, &search->change));
  trial->change = search->change.error;
  search->order = isfinite(last_change) ? log(last_change / search->change.error) / log(refinement) : NAN;
  search->reference_error = ErrorLeft(search, refinement);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The reference is at least as fine as the case's own grid, since two coarser ones could agree in missing a feature. */
static PetscErrorCode Refine(SGNSearch *search)
{
  const PetscInt *own = search->sgn->box.n;
  SGNTrial next = {.stage = SGN_STAGE_REFINE, .n = {Scale(own[0], 1 / REFINEMENT), Scale(own[1], 1 / REFINEMENT)}};
  SGNTrial *trial;

  PetscFunctionBegin;
  for (int level = 0; search->reference_error > REFERENCE_SHARE * search->accuracy; level++) {
    if (level > 1 && (PetscInt64)next.n[0] * next.n[1] > search->most_points) break;
    next.accuracy = fmax(SHORT_STEP_SHARE * search->accuracy / pow(3, PetscMin(level, 4)), 1e-12);
    PetscCall(SGNTrialRun(search, next, &trial));
    if (!trial->failure.code) PetscCall(Promote(search, trial));
    if (search->begun) SGNSearchReportTrial(search, trial, trial->change);
    for (int axis = 0; axis < 2; axis++) next.n[axis] = level ? Scale(next.n[axis], REFINEMENT) : own[axis];
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Measure(const SGNSearch *search, SGNTrial *trial)
{
  SGNDifference difference;

  PetscFunctionBegin;
  if (trial->failure.code) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(SGNTrialCompare(search, trial, search->reference, &difference));
  trial->error = difference.error;
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscBool Meets(const SGNSearch *search, const SGNTrial *trial, PetscReal share)
{
  return (PetscBool)(trial->error + search->reference_error <= share * search->accuracy);
}

/* A grid is tried only once with an automatic step, unless with another dealiasing. */
static PetscErrorCode RunAndMeasure(SGNSearch *search, SGNTrial settings, const SGNTrial **result)
{
  SGNTrial *trial;

  PetscFunctionBegin;
  for (PetscInt i = 0; i < search->count; i++) {
    trial = &search->trials[i];
    *result = trial;
    if (trial->n[0] == settings.n[0] && trial->n[1] == settings.n[1] && trial->step == settings.step &&
        (!settings.dealias || settings.dealias == trial->dealias))
      PetscFunctionReturn(PETSC_SUCCESS);
  }
  PetscCall(SGNTrialRun(search, settings, &trial));
  PetscCall(Measure(search, trial));
  PetscCall(PetscFree(trial->surfaces.zeta));
  SGNSearchReportTrial(search, trial, trial->error + search->reference_error);
  *result = trial;
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Halves the points along the axes from `first` to `last` until a grid fails, and then bisects. A grid that has been
 * coarsened before has seldom much to give, so its first factor is milder. A NULL dealiasing is left to each trial. */
static PetscErrorCode Coarsen(SGNSearch *search, int first, int last, PetscReal first_factor, const char *dealias,
                              const SGNTrial **grid)
{
  const SGNTrial *start = *grid, *trial = start;
  PetscReal good = 1, bad = 0;

  PetscFunctionBegin;
  while (good > CLOSE * bad && good * (PetscReal)PetscMax(start->n[first], start->n[last]) > FEWEST_POINTS) {
    const PetscReal factor = bad > 0 ? sqrt(good * bad) : good == 1 ? first_factor : good / 2;
    SGNTrial next = {.stage = SGN_STAGE_GRID, .n = {start->n[0], start->n[1]}, .dealias = dealias};

    next.accuracy = SHORT_STEP_SHARE * search->accuracy;
    for (int axis = first; axis <= last; axis++) next.n[axis] = PetscMin(Scale(start->n[axis], factor), start->n[axis]);
    PetscCall(RunAndMeasure(search, next, &trial));
    if (Meets(search, trial, GRID_SHARE)) {
      good = factor;
      *grid = trial;
    } else {
      bad = factor;
    }
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* With so many steps to an interval. The step is rounded up to four digits, which leaves that number as it is. */
static PetscErrorCode TryStep(SGNSearch *search, const SGNTrial *grid, PetscReal steps, const SGNTrial **trial)
{
  const PetscReal step = search->interval / steps, scale = pow(10, 3 - floor(log10(step)));
  const SGNTrial next = {.stage = SGN_STAGE_STEP,
                         .n = {grid->n[0], grid->n[1]},
                         .accuracy = search->accuracy,
                         .step = ceil(step * scale - 1e-9) / scale,
                         .tolerance = grid->tolerance * fmin(SHORT_STEP_SHARE * search->accuracy / grid->accuracy, 10),
                         .dealias = grid->dealias,
                         .adaptive = grid->adaptive};

  return RunAndMeasure(search, next, trial);
}

/* Bisects the number of steps to an interval, from half of what the grid took. */
static PetscErrorCode Lengthen(SGNSearch *search, const SGNTrial *grid)
{
  PetscReal steps = ceil((PetscReal)grid->steps * search->interval / (search->end - search->start) / 2);
  PetscReal good = INFINITY, bad = 0;
  const SGNTrial *trial = grid;

  PetscFunctionBegin;
  for (int shortenings = 0; good > fmax(CLOSE * bad, bad + 1) && shortenings <= MOST_SHORTENINGS;) {
    PetscCall(TryStep(search, grid, steps, &trial));
    if (!Meets(search, trial, TOTAL_SHARE)) {
      bad = steps;
    } else {
      if (search->best && trial->steps >= search->best->steps) break; /* the flow limits the step by itself */
      good = steps;
      search->best = trial;
    }
    shortenings += !search->best;
    steps = !search->best ? ceil(1.5 * bad) : bad > 0 ? fmax(floor(sqrt(good * bad)), bad + 1) : ceil(good / 2);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* What every grid refuses is the user's to mend. */
static PetscErrorCode RefuseIfNothingRan(const SGNSearch *search)
{
  const SGNTrial *own = &search->trials[1], *finest = &search->trials[search->count - 1];

  PetscFunctionBegin;
  PetscCheck(search->begun, search->sgn->comm, own->failure.code, "%s", own->failure.message);
  SGNRequire(search->reference || finest->failure.code, search->sgn->comm,
             "The surface stays level, so there is no error to measure; give waves, such as -sgn_zeta");
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNSearchRun(SGNSearch *search)
{
  PetscFunctionBegin;
  search->change.error = search->reference_error = INFINITY;
  search->order = NAN;
  PetscCall(Refine(search));
  PetscCall(RefuseIfNothingRan(search));
  const SGNTrial *grid = search->reference;
  for (PetscInt i = search->count - 1; i >= 0 && grid; i--) {
    PetscCall(Measure(search, &search->trials[i]));
    if (grid == &search->trials[i + 1] && Meets(search, &search->trials[i], GRID_SHARE)) grid = &search->trials[i];
  }
  if (!grid || !Meets(search, grid, TOTAL_SHARE)) PetscFunctionReturn(PETSC_SUCCESS);
  SGNSearchReportReference(search);
  PetscCall(Coarsen(search, 0, 1, 0.5, NULL, &grid));
  /* The filter keeps waves that the two-thirds rule cuts. */
  if (grid->dealias == SGNDealiasings[SGN_DEALIAS_TWO_THIRDS] && !SGNSettingsInForce(search->originals, "-sgn_dealias"))
    PetscCall(Coarsen(search, 0, 1, 0.7, SGNDealiasings[SGN_DEALIAS_FILTER], &grid));
  for (int axis = 0; axis < 2 && search->sgn->box.dim > 1; axis++)
    PetscCall(Coarsen(search, axis, axis, 0.84, grid->dealias, &grid));
  PetscCall(Lengthen(search, grid));
  PetscFunctionReturn(PETSC_SUCCESS);
}
