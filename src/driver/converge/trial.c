/* A trial is a problem of its own that is only set up and stepped, so it opens none of the case's outputs. */
#include "base/clock.h"
#include "driver/converge/search.h"
#include "stepping/accuracy.h"

/* A trial whose steps shrink is given up once it has taken this many times those that it began with. */
static const PetscReal MOST_SLOWING = 100;

static void KeepWarning(const char message[], void *context)
{
  SGNTrial *trial = context;
  int i = 0;

  while (i < SGN_TRIAL_WARNINGS && trial->warnings[i]) i++;
  if (i < SGN_TRIAL_WARNINGS) (void)PetscStrallocpy(message, &trial->warnings[i]);
}

static PetscInt64 Landings(const SGNSearch *search)
{
  return (PetscInt64)ceil((search->end - search->start) / search->interval - 1e-6);
}

static PetscInt64 LandingOfSurface(const SGNSearch *search, PetscInt index)
{
  return Landings(search) * (index + 1) / SGN_SURFACE_TIMES;
}

static PetscReal LandingTime(const SGNSearch *search, PetscInt64 landing)
{
  return landing < Landings(search) ? search->start + (PetscReal)landing * search->interval : search->end;
}

PetscReal SGNTrialTime(const SGNSearch *search, PetscInt index)
{
  return LandingTime(search, LandingOfSurface(search, index));
}

static PetscErrorCode Advance(const SGNSearch *search, SGNTrial *trial, SGN problem, PetscReal target,
                              PetscReal most_steps)
{
  SGN sgn = search->sgn;
  PetscReal time;

  PetscFunctionBegin;
  PetscCall(SGNGetTime(problem, &time));
  while (time < target) {
    PetscCall(SGNPoll(sgn, (SGNProgress){.done = -1, .time = time, .steps = trial->steps}, NULL));
    PetscCheck(!sgn->stopped_by[0], sgn->comm, PETSC_ERR_NOT_CONVERGED, "stopped by %s", sgn->stopped_by);
    PetscCheck((PetscReal)trial->steps++ < most_steps, sgn->comm, PETSC_ERR_NOT_CONVERGED,
               "The step kept shrinking, so the trial was given up at t = %.6g", time);
    SGNCallWithin(problem, SGNStepControlStep(problem->control, target));
    PetscCall(SGNGetTime(problem, &time));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode KeepSurface(SGNTrial *trial, SGN problem, Vec field, PetscInt index)
{
  const size_t points = (size_t)trial->n[0] * trial->n[1];
  const PetscReal *values;

  PetscFunctionBegin;
  if (!index && SGNIsRoot(problem->comm)) PetscCall(PetscMalloc1(SGN_SURFACE_TIMES * points, &trial->surfaces.zeta));
  PetscCall(SGNGetField(problem, SGN_FIELD_ZETA, field));
  PetscCall(VecGetArrayRead(field, &values));
  PetscCall(SGNGridGather(problem->grid, values, trial->surfaces.zeta ? trial->surfaces.zeta + index * points : NULL));
  PetscCall(VecRestoreArrayRead(field, &values));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Evolve(const SGNSearch *search, SGNTrial *trial, SGN problem, Vec *field)
{
  SGNStepControl control = problem->control;
  const PetscReal first_step = fmin(fmin(control->largest, control->stable), search->interval);
  const PetscReal most_steps = MOST_SLOWING * (search->end - search->start) / first_step;
  PetscInt64 landing = 0;
  PetscReal area;

  PetscFunctionBegin;
  trial->surfaces = (SGNSurfaces){.box = problem->box, .smooth = (PetscBool)!problem->breaking, .run_up = NAN};
  PetscCall(SGNCreateField(problem, field));
  for (PetscInt index = 0; index < SGN_SURFACE_TIMES; index++) {
    while (landing < LandingOfSurface(search, index))
      PetscCall(Advance(search, trial, problem, LandingTime(search, ++landing), most_steps));
    PetscCall(KeepSurface(trial, problem, *field, index));
  }
  if (problem->shoreline) PetscCall(SGNCoastGetFlood(problem->model, &trial->surfaces.run_up, &area));
  if (trial->step > 0) PetscFunctionReturn(PETSC_SUCCESS);
  trial->tolerance = SGNToleranceByHand(control);
  trial->dealias = problem->breaking ? NULL : SGNDealiasings[problem->model->dealias];
  trial->adaptive = control->adaptive;
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Bad input and a failed computation reach every rank, and are kept. Anything else ends the search. */
static PetscErrorCode Keep(const SGNSearch *search, SGNFailure *failure, PetscErrorCode code)
{
  PetscFunctionBegin;
  PetscCall(PetscPopErrorHandler());
  failure->code = code;
  PetscCheck(!code || code == PETSC_ERR_USER_INPUT || code == PETSC_ERR_NOT_CONVERGED, PETSC_COMM_SELF, code, "%s",
             failure->message);
  PetscCheck(!search->sgn->stopped_by[0], search->sgn->comm, code, "%s", failure->message);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Try(SGNSearch *search, SGNTrial *trial, SGN problem, Vec *field)
{
  PetscFunctionBegin;
  problem->box = search->given_box;
  problem->gravity = search->sgn->gravity;
  PetscCall(SGNSetOptionsPrefix(problem, search->sgn->settings->prefix));
  PetscCall(SGNSetWarningHandler(problem, KeepWarning, trial));
  PetscCall(SGNTrialOptionsSet(search, trial));
  PetscCall(PetscPushErrorHandler(SGNFailureHandler, &trial->failure));
  PetscCall(Keep(search, &trial->failure, SGNSetUp(problem)));
  if (trial->failure.code) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(SGNPoll(search->sgn, (SGNProgress){.done = -1}, NULL)); /* the handler may start to watch for signals */
  if (!search->begun) PetscCall(SGNSearchReportBegin(search));
  PetscCall(PetscPushErrorHandler(SGNFailureHandler, &trial->failure));
  PetscCall(Keep(search, &trial->failure, Evolve(search, trial, problem, field)));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNTrialRun(SGNSearch *search, SGNTrial settings, SGNTrial **result)
{
  const double started = SGNWallTime();
  Vec field = NULL;
  SGN problem;

  PetscFunctionBegin;
  PetscCheck(search->count < SGN_MOST_TRIALS, search->sgn->comm, PETSC_ERR_NOT_CONVERGED,
             "the search did not end within %d trials; start it from a finer -sgn_n", SGN_MOST_TRIALS);
  SGNTrial *trial = *result = &search->trials[search->count++];
  *trial = settings;
  trial->error = trial->change = NAN;
  PetscCall(SGNCreate(search->sgn->comm, &problem));
  const PetscErrorCode code = Try(search, trial, problem, &field);
  PetscCall(VecDestroy(&field));
  PetscCall(SGNDestroy(&problem));
  trial->seconds = SGNWallTime() - started;
  PetscFunctionReturn(code);
}

PetscErrorCode SGNTrialCompare(const SGNSearch *search, const SGNTrial *coarse, const SGNTrial *fine,
                               SGNDifference *difference)
{
  MPI_Comm comm = search->sgn->comm;

  PetscFunctionBegin;
  SGNCallOnRoot(comm, SGNSurfacesCompare(&coarse->surfaces, &fine->surfaces, difference));
  PetscCallMPI(MPI_Bcast(difference, (int)sizeof *difference, MPI_BYTE, 0, comm));
  PetscFunctionReturn(PETSC_SUCCESS);
}
