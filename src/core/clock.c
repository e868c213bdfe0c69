/* The TS, its step, and the solver's tolerance that goes with that step. */
#include "constraint/warm_start.h"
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

enum { REVIEW = 32 }; /* steps between looks at the flow */

/* The automatic step is this share of the stable one, and is cut back when it passes the second. */
static const PetscReal SAFE = 0.7, UNSAFE = 0.9;
/* It aims at this relative error in the dominant frequency: for second-order schemes, and for the others. */
static const PetscReal SECOND_ORDER_ERROR = 1e-4, HIGH_ORDER_ERROR = 1e-6;
/* The solver's tolerance is this share of the scheme's relative error, within these limits. */
#define SOLVER_SHARE (getenv("SHARE") ? atof(getenv("SHARE")) : 0.03)
static const PetscReal LEAST_RTOL = 1e-13, GREATEST_RTOL = 1e-3;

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

static SGNTankScales TankScales(SGN sgn)
{
  return sgn->tank ? SGNTankGetScales(sgn->tank) : (SGNTankScales){0, 0, 0};
}

/* The present flow, with the waves that the tank is yet to make. */
static PetscErrorCode MeasureFlow(SGN sgn, SGNFlow *flow)
{
  Vec state;

  PetscFunctionBegin;
  PetscCall(SGNUpdate(sgn));
  PetscCall(TSGetSolution(sgn->ts, &state));
  PetscCall(SGNFlowMeasure(sgn->model, state, sgn->clock->scheme.order, flow));
  flow->dominant = PetscMax(flow->dominant, TankScales(sgn).frequency);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static void FindStableStep(SGN sgn, const SGNFlow *flow)
{
  const SGNScheme *scheme = &sgn->clock->scheme;

  sgn->clock->stable = 1 / (flow->fastest / scheme->wave_limit + TankScales(sgn).damping / scheme->damping_limit);
}

static void Advise(SGN sgn, PetscReal step)
{
  char *advice = sgn->model->advice;
  const size_t size = sizeof sgn->model->advice;

  if (sgn->clock->advised_unstable) return;
  sgn->clock->advised_unstable = step > sgn->clock->stable && !sgn->clock->adaptive ? PETSC_TRUE : PETSC_FALSE;
  if (sgn->clock->advised_unstable)
    (void)snprintf(advice, size, "the step is above the stable one, so try -ts_dt %.2g, or leave it out",
                   SAFE * sgn->clock->stable);
  else
    (void)snprintf(advice, size, "try smaller waves, a deeper bed, a larger -sgn_n%s or a smaller -ts_dt",
                   sgn->model->dealias == SGN_DEALIAS_NONE ? ", -sgn_dealias two_thirds" : "");
}

/* An error in u of rtol perturbs each rate by that share, as the scheme's own error does. */
static PetscErrorCode SetTolerance(SGN sgn, const SGNFlow *flow, PetscReal step)
{
  SGNClock clock = sgn->clock;
  KSP ksp = sgn->constraint->ksp;
  PetscReal rtol, atol, dtol, error = clock->scheme.error * pow(flow->dominant * step, (PetscReal)clock->scheme.order);
  PetscInt most;

  PetscFunctionBegin;
  PetscCall(KSPGetTolerances(ksp, &rtol, &atol, &dtol, &most));
  if (rtol != clock->rtol) sgn->constraint->rtol_given = PETSC_TRUE;
  if (sgn->constraint->rtol_given) PetscFunctionReturn(PETSC_SUCCESS);
  if (clock->adaptive) {
    PetscReal relative;

    PetscCall(TSGetTolerances(sgn->ts, NULL, NULL, &relative, NULL));
    error = PetscMin(error, relative);
  }
  clock->rtol = PetscClipInterval(SOLVER_SHARE * error, LEAST_RTOL, GREATEST_RTOL);
  PetscCall(KSPSetTolerances(ksp, clock->rtol, atol, dtol, most));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Rounds down to two digits. */
static PetscReal Tidy(PetscReal step)
{
  const PetscReal scale = pow(10, 1 - floor(log10(step)));

  return floor(step * scale) / scale;
}

/* Sets the TS up, and unless the user gave one, picks a step for its scheme. */
static PetscErrorCode ChooseStep(SGN sgn, SGNFlow *flow)
{
  SGNClock clock = sgn->clock;
  PetscReal end, step = clock->step;
  PetscBool fixed, petsc;
  TSAdapt adapt;
  TSType type;

  PetscFunctionBegin;
  PetscCall(TSGetType(sgn->ts, &type));
  PetscCall(PetscStrncpy(clock->type, type, sizeof clock->type));
  PetscCall(TSSetUp(sgn->ts));
  PetscCall(TSRestartStep(sgn->ts));
  PetscCall(TSGetAdapt(sgn->ts, &adapt));
  PetscCall(PetscObjectTypeCompare((PetscObject)adapt, TSADAPTNONE, &fixed));
  PetscCall(PetscObjectTypeCompare((PetscObject)sgn->ts, TSRK, &petsc));
  SGNRequire(fixed || petsc, sgn->comm,
             "-ts_type %s has no error estimate for -ts_adapt_type; use -ts_type rk -ts_rk_type 5dp", type);
  clock->adaptive = fixed ? PETSC_FALSE : PETSC_TRUE;

  /* Round-off in the fastest mode may grow by e^5 over the run, taken as a thousand periods if it has no end. */
  PetscCall(TSGetMaxTime(sgn->ts, &end));
  PetscCall(MeasureFlow(sgn, flow));
  const PetscReal radians = end < PETSC_MAX_REAL / 4 ? end * flow->fastest : 2000 * PETSC_PI;
  PetscCall(SGNSchemeDescribe(sgn->ts, 5 / PetscMax(radians, 100), &clock->scheme));
  PetscCall(SGNWarmStartSetPeriod(sgn->constraint, clock->scheme.rates));
  PetscCall(MeasureFlow(sgn, flow)); /* now for the scheme's order */
  FindStableStep(sgn, flow);
  if (clock->automatic) {
    const PetscReal error = clock->scheme.order > 2 ? HIGH_ORDER_ERROR : SECOND_ORDER_ERROR;
    const PetscReal phase = pow(error / clock->scheme.error, 1 / (PetscReal)clock->scheme.order);

    step = Tidy(1 / PetscMax(1 / (SAFE * clock->stable), flow->dominant / phase));
  }
  SGNRequire(step > 0 && isfinite(step), sgn->comm,
             "No time step suits this flow; check the units of the box, the bed and the initial state");
  clock->largest = clock->step = step;
  PetscCall(TSSetTimeStep(sgn->ts, step));
  PetscCall(SGNSettingsRecord(sgn->settings, "-ts_type", type));
  PetscCall(SGNSettingsRecordReals(sgn->settings, "-ts_dt", 1, &step));
  clock->review_due = PETSC_TRUE;
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ReadOptions(SGN sgn)
{
  static const char *const types[] = {"rk4", "ab2", "ab3", "ab4", "sbdf2", "sbdf3", "sbdf4", TSRK, TSSSP, NULL};
  const PetscReal scale = sgn->medium->depth_max;
  PetscReal end = 0, step = 0;
  PetscInt type = 0;
  PetscBool given, has_end;

  PetscFunctionBegin;
  PetscCall(SGNSettingsChoice(sgn->settings, "-ts_type", types, &type, NULL));
  PetscCall(SGNSettingsReal(sgn->settings, "-ts_max_time", SGN_NOT_NEGATIVE, &end, &has_end));
  PetscCall(SGNSettingsReal(sgn->settings, "-ts_dt", SGN_POSITIVE, &step, &given));
#if PETSC_VERSION_GE(3, 25, 0)
  if (!given) PetscCall(SGNSettingsReal(sgn->settings, "-ts_time_step", SGN_POSITIVE, &step, &given));
#endif
  SGNRequire(!given || end / step < PETSC_MAX_INT, sgn->comm,
             "-ts_max_time %g takes %.3g steps of -ts_dt %g, which is too many; use a larger step", end, end / step,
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
  SGNFlow flow;

  PetscFunctionBegin;
  PetscCall(PetscNew(&sgn->clock));
  PetscCall(KSPGetTolerances(sgn->constraint->ksp, &sgn->clock->rtol, NULL, NULL, NULL));
  PetscCall(TSCreate(sgn->comm, &sgn->ts));
  PetscCall(TSSetOptionsPrefix(sgn->ts, sgn->settings->prefix));
  PetscCall(TSSetSolution(sgn->ts, state));
  PetscCall(SGNSteppersAttach(sgn->ts, sgn->model));
  PetscCall(ReadOptions(sgn));
  (void)snprintf(sgn->model->advice, sizeof sgn->model->advice, "try a smoother initial state or a larger -sgn_n");
  PetscCall(ChooseStep(sgn, &flow));
  PetscCall(SetTolerance(sgn, &flow, sgn->clock->largest));
  PetscCall(Tune(sgn));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Takes up what a library user has changed through the TS. */
static PetscErrorCode FollowUser(SGN sgn)
{
  SGNClock clock = sgn->clock;
  PetscReal step;
  SGNFlow flow;
  TSType type;

  PetscFunctionBegin;
  PetscCall(TSGetTimeStep(sgn->ts, &step));
  if (step != clock->step) {
    SGNRequire(step > 0, sgn->comm, "The time step must be positive, not %g", step);
    clock->automatic = PETSC_FALSE;
    clock->review_due = PETSC_TRUE;
    clock->largest = step;
  }
  clock->step = clock->largest;
  PetscCall(TSGetType(sgn->ts, &type));
  if (strcmp(type, clock->type) != 0) PetscCall(ChooseStep(sgn, &flow));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Equal steps, none above the largest, that end on the target. */
static PetscReal EvenStep(SGNClock clock, PetscReal remaining)
{
  /* A trial step of an adaptive scheme far past stability could run dry before it is rejected. */
  const PetscReal largest = clock->adaptive ? PetscMin(clock->largest, 2 * clock->stable) : clock->largest;

  return remaining / PetscMax(1, ceil(remaining / largest * (1 - 1e-12) - 1e-7));
}

static PetscErrorCode Review(SGN sgn, PetscInt number, PetscReal remaining)
{
  SGNClock clock = sgn->clock;
  SGNFlow flow;

  PetscFunctionBegin;
  PetscCall(MeasureFlow(sgn, &flow));
  PetscCall(SGNFlowWarn(sgn->model, &flow, TankScales(sgn).amplitude, &clock->warned));
  FindStableStep(sgn, &flow);
  if (clock->automatic && !clock->adaptive && number % REVIEW == 0 && clock->largest > UNSAFE * clock->stable)
    clock->largest = Tidy(SAFE * clock->stable);
  clock->review_due = PETSC_FALSE;
  if (remaining == 0) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(SetTolerance(sgn, &flow, EvenStep(clock, remaining)));
  Advise(sgn, EvenStep(clock, remaining));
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
  if (clock->review_due || number % REVIEW == 0) PetscCall(Review(sgn, number, target - time));

  const PetscReal step = EvenStep(clock, target - time);
  PetscCheck(time + step > time, sgn->comm, PETSC_ERR_NOT_CONVERGED,
             "The step fell to %g at t = %g, so the solution is blowing up; %s", step, time, sgn->model->advice);
  PetscCall(TSSetTimeStep(ts, step));
  if (number == 0) PetscCall(TSMonitor(ts, number, time, state));
  PetscCall(TSSetErrorIfStepFails(ts, PETSC_FALSE));
  PetscCall(TSPreStep(ts));
  PetscCall(TSStep(ts));
  PetscCall(TSGetConvergedReason(ts, &reason));
  PetscCheck(reason >= 0, sgn->comm, PETSC_ERR_NOT_CONVERGED,
             "The adaptive scheme found no step at t = %g (%s); try a larger -ts_rtol or -sgn_n", time,
             TSConvergedReasons[reason]);
  PetscCall(TSPostStep(ts));

  PetscCall(TSGetTime(ts, &time));
  if (fabs(target - time) < 1e-6 * step) PetscCall(TSSetTime(ts, time = target));
  PetscCall(TSGetTimeStep(ts, &clock->step));
  if (clock->adaptive) clock->largest = clock->step;
  PetscCall(TSMonitor(ts, number + 1, time, state));
  if (time == end) PetscCall(Review(sgn, number + 1, 0));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscReal SGNGetLargestStep(SGN sgn)
{
  return sgn->clock->largest;
}
