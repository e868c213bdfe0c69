#include "stepping/step_size.h"

#include "constraint/warm_start.h"

enum { REVIEW = 32 }; /* steps between looks at the flow; before that, each power of two has one */

/* The automatic step is at most this share of the stable one. It never grows, and is cut back when the flow asks for
 * less than the second share of it. */
static const PetscReal SAFE = 0.7, CUT_BACK = 0.8;
/* It aims at this relative error in the dominant frequency: for second-order schemes, and for the others. */
static const PetscReal SECOND_ORDER_ERROR = 1e-4, HIGH_ORDER_ERROR = 1e-6;
/* An error that the discretisation makes anyway may be matched over so many radians. */
static const PetscReal RADIANS = 30;
/* The solver's error is this share of the scheme's, as a share of the waves within these limits, and as a share of the
 * whole flow no less than round-off. */
static const PetscReal SOLVER_SHARE = 0.1, LEAST_ERROR = 1e-13, GREATEST_ERROR = 1e-3, ROUND_OFF = 1e-15;

static PetscErrorCode MeasureFlow(SGNStepControl control, SGNFlow *flow)
{
  PetscReal time;
  Vec state;

  PetscFunctionBegin;
  PetscCall(TSGetTime(control->ts, &time));
  PetscCall(TSGetSolution(control->ts, &state));
  PetscCall(SGNModelRate(control->model, time, state, control->rate));
  PetscCall(SGNFlowMeasure(control->model, state, control->rate, control->scheme.order, flow));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscReal StableStep(SGNStepControl control, PetscReal undamped)
{
  return 1 / (1 / undamped + control->stiffest / control->scheme.damping_limit);
}

static void FindStableStep(SGNStepControl control, const SGNFlow *flow)
{
  const PetscReal own = control->model->stable_step;

  control->stiffest = flow->stiffest;
  control->stable = StableStep(control, own > 0 ? own : control->scheme.wave_limit / flow->fastest);
}

/* A flow that starts under damping changes at the rate gamma of that damping. Waves of frequency omega that run into
 * it later keep their frequency, and get an error like that of sqrt(gamma omega), which does not accumulate. */
static PetscReal RateOfChange(const SGNFlow *flow, PetscBool starting)
{
  const PetscReal damped = starting ? flow->damping : 0.7 * sqrt(flow->damping * flow->dominant);

  return PetscMax(flow->dominant, damped);
}

static void Advise(SGNStepControl control, PetscReal step)
{
  SGNModel model = control->model;

  if (control->advised_unstable) return;
  control->advised_unstable = (PetscBool)(step > control->stable && !control->adaptive);
  if (control->advised_unstable)
    (void)snprintf(model->advice, sizeof model->advice,
                   "the step is above the stable one, so try -ts_dt %.2g, or leave it out", SAFE * control->stable);
  else
    (void)snprintf(model->advice, sizeof model->advice,
                   "try smaller waves, a deeper bed, a larger -sgn_n%s or a smaller -ts_dt",
                   model->dealias == SGN_DEALIAS_NONE ? ", -sgn_dealias two_thirds" : "");
}

/* An adaptive scheme weighs each mode's error by atol + rtol |mode|, so atol sets the error of the many small modes. */
static PetscErrorCode SetSchemeTolerance(SGNStepControl control, const SGNFlow *flow, PetscReal *rtol)
{
  PetscReal atol;

  PetscFunctionBegin;
  PetscCall(TSGetTolerances(control->ts, &atol, NULL, rtol, NULL));
  if (atol != control->atol) control->atol_given = PETSC_TRUE;
  if (control->atol_given) PetscFunctionReturn(PETSC_SUCCESS);
  control->atol = PetscMax(*rtol / 10 * flow->wave_size, ROUND_OFF * flow->state_size + DBL_MIN);
  PetscCall(TSSetTolerances(control->ts, control->atol, NULL, *rtol, NULL));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* An error in u perturbs each rate by its share of the waves, as the scheme's own error does. The KSP measures it
 * against the whole flow, which a current can make far larger than the waves. */
static PetscErrorCode SetTolerances(SGNStepControl control, const SGNFlow *flow, PetscReal step)
{
  SGNConstraint constraint = control->model->constraint;
  const PetscReal phase = PetscMax(flow->dominant, flow->damping / 10) * step;
  PetscReal rtol, atol, dtol, error = control->scheme.error * pow(phase, (PetscReal)control->scheme.order);
  PetscInt most;

  PetscFunctionBegin;
  if (control->adaptive) {
    PetscCall(SetSchemeTolerance(control, flow, &rtol));
    error = PetscMin(error, rtol);
  }
  PetscCall(KSPGetTolerances(constraint->ksp, &rtol, &atol, &dtol, &most));
  if (rtol != control->rtol) constraint->rtol_given = PETSC_TRUE;
  if (constraint->rtol_given) PetscFunctionReturn(PETSC_SUCCESS);
  error = PetscMax(error, control->model->least_error);
  error = PetscClipInterval(SOLVER_SHARE * error, LEAST_ERROR, GREATEST_ERROR);
  control->rtol = PetscMax(error * flow->wave_share, ROUND_OFF);
  PetscCall(KSPSetTolerances(constraint->ksp, control->rtol, atol, dtol, most));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The smaller of the stable and the accurate step, rounded down to two digits. */
static PetscReal AutomaticStep(SGNStepControl control, const SGNFlow *flow, PetscBool starting)
{
  const PetscReal error = control->scheme.order > 2 ? HIGH_ORDER_ERROR : SECOND_ORDER_ERROR;
  const PetscReal allowed = PetscMax(error, control->model->least_error / RADIANS);
  const PetscReal phase = pow(allowed / control->scheme.error, 1 / (PetscReal)control->scheme.order);
  /* A discretisation with its own limit applies that at every step. */
  const PetscReal most = (control->model->stable_step > 0 ? 4 : SAFE) * control->stable;
  const PetscReal least = control->model->masked ? control->stable / 8 : 0;
  const PetscReal step = PetscMax(least, 1 / PetscMax(1 / most, RateOfChange(flow, starting) / phase));
  const PetscReal scale = pow(10, 1 - floor(log10(step)));

  return floor(step * scale) / scale;
}

static PetscErrorCode DescribeScheme(SGNStepControl control)
{
  PetscReal end;
  SGNFlow flow;

  PetscFunctionBegin;
  /* Round-off in the fastest mode may grow by e^5 over the run, taken as a thousand periods if it has no end. */
  PetscCall(TSGetMaxTime(control->ts, &end));
  PetscCall(MeasureFlow(control, &flow));
  const PetscReal radians = end < PETSC_MAX_REAL / 4 ? end * flow.fastest : 2000 * PETSC_PI;
  PetscCall(SGNSchemeDescribe(control->ts, 5 / PetscMax(radians, 100), &control->scheme));
  SGNWarmStartSetPeriod(control->model->constraint->warm_start, control->scheme.rates);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNStepSizeChoose(SGNStepControl control)
{
  SGNModel model = control->model;
  PetscReal step = control->step;
  SGNFlow flow;

  PetscFunctionBegin;
  PetscCall(DescribeScheme(control));
  PetscCall(MeasureFlow(control, &flow));
  FindStableStep(control, &flow);
  if (control->automatic) step = AutomaticStep(control, &flow, PETSC_TRUE);
  SGNRequire(step > 0 && isfinite(step), model->grid->comm,
             "No time step suits this flow; check the units of the box, the bed and the initial state");
  control->largest = control->step = step;
  PetscCall(TSSetTimeStep(control->ts, step));
  PetscCall(SGNSettingsRecordReals(model->settings, "-ts_dt", 1, &step));
  PetscCall(SetTolerances(control, &flow, step));
  if (control->rtol < LEAST_ERROR) SGNModelForget(model); /* the first solve was not that accurate */
  if (!model->constraint->rtol_given)
    PetscCall(SGNSettingsRecordReals(model->settings, "-ksp_rtol", 1, &control->rtol));
  control->review_due = PETSC_TRUE;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscReal SGNStepSizeLongest(SGNStepControl control)
{
  if (control->model->stable_step > 0)
    return PetscMin(control->largest, StableStep(control, control->model->stable_step));
  /* An error estimate does not see a wave that is unstable until it has grown. */
  return control->adaptive ? PetscMin(control->largest, control->stable) : control->largest;
}

PetscReal SGNStepSizeEven(SGNStepControl control, PetscReal remaining)
{
  return remaining / PetscMax(1, ceil(remaining / SGNStepSizeLongest(control) * (1 - 1e-12) - 1e-7));
}

PetscErrorCode SGNStepSizeReview(SGNStepControl control, PetscInt number, PetscReal remaining)
{
  const PetscBool starting = (PetscBool)(number < REVIEW);
  const PetscBool regular = (PetscBool)(starting ? !(number & (number - 1)) : number % REVIEW == 0);
  PetscErrorCode (*own_warnings)(SGNModel) = control->model->discretisation->warn_at_end;
  SGNFlow flow;

  PetscFunctionBegin;
  if (!regular && !control->review_due && remaining > 0) PetscFunctionReturn(PETSC_SUCCESS);
  control->review_due = PETSC_FALSE;
  PetscCall(MeasureFlow(control, &flow));
  if (!own_warnings) PetscCall(SGNFlowWarn(control->model, &flow, &control->warned));
  else if (remaining == 0) PetscCall(own_warnings(control->model));
  if (remaining == 0) PetscFunctionReturn(PETSC_SUCCESS);
  FindStableStep(control, &flow);
  if (control->automatic && !control->adaptive && regular) {
    const PetscReal step = AutomaticStep(control, &flow, starting);

    if (step < CUT_BACK * control->largest || control->model->stable_step > 0) control->largest = step;
  }
  PetscCall(SetTolerances(control, &flow, SGNStepSizeEven(control, remaining)));
  Advise(control, SGNStepSizeEven(control, remaining));
  PetscFunctionReturn(PETSC_SUCCESS);
}
