/* The TS: its options, and its steps towards a target time. */
#include "core/stages.h"

const SGNOption SGNSteppingOptions[] = {
    {"-ts_max_time", SGN_OPTION_VALUE, "T", NULL, "the final time"},
    {"-ts_dt", SGN_OPTION_VALUE, "DT", "a stable, accurate step", "the largest step; an adaptive scheme's first"},
    {"-ts_type", SGN_OPTION_VALUE, "rk4|ab2|ab3|ab4|sbdf2|sbdf3|sbdf4|rk|ssp", "rk4",
     "the scheme; rk and ssp are PETSc's, with their -ts_ options"},
    {"-sgn_form", SGN_OPTION_VALUE, "hamiltonian|momentum", "hamiltonian",
     "evolve V = G u / eta, or the paper's U = G u"},
    {"-sgn_dealias", SGN_OPTION_VALUE, "two_thirds|filter|none", "two_thirds",
     "truncate the rates, or filter the state after each step, which resolves more"},
    {"-sgn_fftw_planning", SGN_OPTION_VALUE, "auto|estimate|measure", "auto",
     "when to measure FFTW plans that are not cached; auto does if the run gains by it"},
    {"-sgn_sbdf_frozen", SGN_OPTION_FLAG, "", NULL, "keep the initial A in an sbdf scheme, as the paper does"},
    {"-sgn_sbdf_delta", SGN_OPTION_VALUE, "DELTA", "the largest that is stable",
     "the member of the sbdf family; 1 is plain SBDF"},
    {NULL, SGN_OPTION_VALUE, NULL, NULL, NULL}};

PetscErrorCode SGNUpdate(SGN sgn)
{
  PetscReal time;
  Vec state;

  PetscFunctionBegin;
  PetscCall(TSGetTime(sgn->ts, &time));
  PetscCall(TSGetSolution(sgn->ts, &state));
  PetscCall(SGNModelUpdate(sgn->model, time, state));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ReadOptions(SGN sgn)
{
  const PetscReal scale = sgn->bed->depth_max;
  PetscReal end = 0, step = 0;
  PetscBool given, has_end;

  PetscFunctionBegin;
  PetscCall(SGNSettingsReal(sgn->settings, "-ts_max_time", SGN_NOT_NEGATIVE, &end, &has_end));
  PetscCall(SGNSettingsReal(sgn->settings, "-ts_dt", SGN_POSITIVE, &step, &given));
#if PETSC_VERSION_GE(3, 25, 0)
  if (!given) PetscCall(SGNSettingsReal(sgn->settings, "-ts_time_step", SGN_POSITIVE, &step, &given));
#endif
  SGNRequire(!given || end / step < PETSC_MAX_INT, sgn->comm,
             "-ts_max_time %.6g takes %.3g steps of -ts_dt %.6g, which is too many; use a larger step", end, end / step,
             step);
  sgn->clock->automatic = given ? PETSC_FALSE : PETSC_TRUE;
  sgn->clock->step = step;
  PetscCall(TSSetMaxTime(sgn->ts, PETSC_MAX_REAL));
  PetscCall(TSSetTolerances(sgn->ts, 1e-8 * scale, NULL, 1e-6, NULL));
  PetscCall(TSSetFromOptions(sgn->ts));
  PetscCall(TSSetExactFinalTime(sgn->ts, TS_EXACTFINALTIME_STEPOVER)); /* SGNStep lands on times by itself */
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Measures FFTW's plans if the run is long enough to gain. A rate takes some 40 transforms with its solve. */
static PetscErrorCode Tune(SGN sgn)
{
  static const char *const efforts[] = {"auto", "estimate", "measure", NULL};
  PetscInt effort = 0, most;
  PetscReal end;

  PetscFunctionBegin;
  PetscCall(SGNSettingsChoice(sgn->settings, "-sgn_fftw_planning", efforts, &effort, NULL));
  PetscCall(TSGetMaxTime(sgn->ts, &end));
  PetscCall(TSGetMaxSteps(sgn->ts, &most));
  const PetscReal steps = end < PETSC_MAX_REAL ? PetscMin(end / sgn->clock->largest, (PetscReal)most) : 1000;
  if (effort != 1)
    PetscCall(SGNGridTune(sgn->grid, effort ? INFINITY : 40 * steps * (PetscReal)sgn->clock->scheme.rates));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNClockCreate(SGN sgn, Vec state)
{
  PetscFunctionBegin;
  PetscCall(PetscNew(&sgn->clock));
  PetscCall(KSPGetTolerances(sgn->constraint->ksp, &sgn->clock->rtol, NULL, NULL, NULL));
  PetscCall(TSCreate(sgn->comm, &sgn->ts));
  PetscCall(TSSetOptionsPrefix(sgn->ts, sgn->settings->prefix));
  PetscCall(TSSetSolution(sgn->ts, state));
  PetscCall(SGNSteppersAttach(sgn->ts, sgn->model));
  PetscCall(ReadOptions(sgn));
  (void)snprintf(sgn->model->advice, sizeof sgn->model->advice, "try a smoother initial state or a larger -sgn_n");
  PetscCall(SGNPaceChoose(sgn));
  PetscCall(Tune(sgn));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Takes up what a library user has changed through the TS. */
static PetscErrorCode FollowUser(SGN sgn)
{
  SGNClock clock = sgn->clock;
  PetscReal step;
  TSType type;

  PetscFunctionBegin;
  PetscCall(TSGetTimeStep(sgn->ts, &step));
  if (step != clock->step) {
    SGNRequire(step > 0, sgn->comm, "The time step must be positive, not %.6g", step);
    clock->automatic = PETSC_FALSE;
    clock->review_due = PETSC_TRUE;
    clock->largest = step;
  }
  clock->step = clock->largest;
  PetscCall(TSGetType(sgn->ts, &type));
  if (strcmp(type, clock->type) != 0) PetscCall(SGNPaceChoose(sgn));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNStep(SGN sgn, PetscReal target)
{
  SGNClock clock = sgn->clock;
  TS ts = sgn->ts;
  PetscReal time, end;
  PetscInt number;
  TSConvergedReason reason;
  Vec state;

  PetscFunctionBegin;
  PetscCall(FollowUser(sgn));
  PetscCall(TSGetTime(ts, &time));
  PetscCall(TSGetStepNumber(ts, &number));
  PetscCall(TSGetSolution(ts, &state));
  PetscCall(TSGetMaxTime(ts, &end));
  if (end == PETSC_MAX_REAL) PetscCall(TSSetMaxTime(ts, PETSC_MAX_REAL / 2)); /* TSStep wants one */
  if (clock->review_due || number % SGN_REVIEW == 0) PetscCall(SGNPaceReview(sgn, number, target - time));

  const PetscReal start = time, step = SGNPaceEvenStep(clock, target - time);
  PetscCheck(time + step > time, sgn->comm, PETSC_ERR_NOT_CONVERGED,
             "The step fell to %.6g at t = %.6g, so the solution is blowing up; %s", step, time, sgn->model->advice);
  PetscCall(TSSetTimeStep(ts, step));
  if (number == 0) PetscCall(TSMonitor(ts, number, time, state));
  PetscCall(TSSetErrorIfStepFails(ts, PETSC_FALSE));
  PetscCall(TSPreStep(ts));
  clock->stepping = PETSC_TRUE;
  PetscCall(TSStep(ts));
  PetscCall(TSGetConvergedReason(ts, &reason));
  PetscCheck(reason >= 0, sgn->comm, PETSC_ERR_NOT_CONVERGED,
             "The adaptive scheme found no step at t = %.6g (%s); try a larger -ts_rtol or -sgn_n", time,
             TSConvergedReasons[reason]);
  clock->stepping = PETSC_FALSE;
  PetscCall(TSPostStep(ts));

  PetscCall(TSGetTime(ts, &time));
  if (fabs(target - time) < 1e-6 * step) PetscCall(TSSetTime(ts, time = target));
  PetscCall(SGNSourcesEndStep(sgn->model, time, time - start, state));
  PetscCall(TSGetTimeStep(ts, &clock->step));
  if (clock->adaptive) clock->largest = clock->step;
  PetscCall(TSMonitor(ts, number + 1, time, state));
  if (time == end) PetscCall(SGNPaceReview(sgn, number + 1, 0));
  PetscFunctionReturn(PETSC_SUCCESS);
}
