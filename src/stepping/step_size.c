#include "stepping/step_size.h"

#include "constraint/warm_start.h"
#include "stepping/accuracy.h"

/* Steps between looks at the flow: always, and with -sgn_accuracy, whose steps can be long. An automatic step also has
 * a look at each power of two before the first. */
enum { REVIEW = 32, GLANCE = 8 };

/* The automatic step is at most this share of the stable one: by default, and with -sgn_accuracy. */
static const PetscReal SAFE = 0.7, BOLD = 0.9;
/* It changes only by more than the first factor, and grows by at most the second at a time. */
static const PetscReal WORTH_A_CHANGE = 1.1, MOST_GROWTH = 1.5;
/* A measured error moves it by at most this factor from what the spectrum asks for. */
static const PetscReal MOST_CORRECTION = 4;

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

/* Multistep schemes hide a part of their error from the defect, and masks add their own. */
static PetscBool MeasuresError(SGNStepControl control)
{
  return (PetscBool)(control->automatic && !control->adaptive && control->scheme.rates > 1 &&
                     control->scheme.order < 6 && !control->model->discretisation->to_modes);
}

/* The step that gives the allowed error in linear waves with the flow's spectrum. */
static PetscReal SpectralStep(SGNStepControl control, const SGNFlow *flow, PetscBool starting)
{
  const PetscReal power = 1 / (PetscReal)control->scheme.order;

  return pow(SGNAllowedError(control, flow) / control->scheme.error, power) / RateOfChange(flow, starting);
}

/* Compares that with the step that the error of the last steps asks for, if it was measured. */
static PetscErrorCode FindCorrection(SGNStepControl control, const SGNFlow *flow, PetscBool starting)
{
  SGNModel model = control->model;
  const PetscReal allowed = SGNAllowedError(control, flow), power = 1 / (PetscReal)control->scheme.order;
  PetscReal size, rtol;
  PetscBool whole;

  PetscFunctionBegin;
  PetscCall(SGNDefectFinish(&control->defect, control->rate, &whole));
  PetscCall(KSPGetTolerances(model->constraint->ksp, &rtol, NULL, NULL, NULL));
  /* No step would make up for a loose solver. */
  if (!whole || flow->waves == 0 || (model->constraint->rtol_given && rtol > allowed * flow->wave_share))
    PetscFunctionReturn(PETSC_SUCCESS);
  for (int pass = 0; pass < 2 && model->dealias == SGN_DEALIAS_FILTER; pass++)
    PetscCall(SGNModelFilter(model, model->grid->box.dim + 1, control->defect.sum));
  PetscCall(SGNFlowSizeOf(model, flow, control->defect.sum, &size));
  const PetscReal error = (size - flow->round_off / control->defect.step) / (flow->waves * flow->frequency);
  const PetscReal ratio = control->defect.step * pow(allowed / error, power) / SpectralStep(control, flow, starting);
  control->correction = error > 0 ? PetscClipInterval(ratio, 1 / MOST_CORRECTION, MOST_CORRECTION) : 1;
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The smaller of the stable and the accurate step, rounded down to two digits, or to three with -sgn_accuracy. */
static PetscReal AutomaticStep(SGNStepControl control, const SGNFlow *flow, PetscBool starting)
{
  /* A discretisation with its own limit applies that at every step. */
  const PetscReal most = (control->model->stable_step > 0 ? 4 : control->accuracy > 0 ? BOLD : SAFE) * control->stable;
  const PetscReal least = control->model->masked ? control->stable / 8 : 0;
  const PetscReal step = PetscClipInterval(control->correction * SpectralStep(control, flow, starting), least, most);
  const PetscReal scale = pow(10, (control->accuracy > 0 ? 2 : 1) - floor(log10(step)));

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
  control->defect.steps = -1;
  control->correction = 1;
  if (control->automatic) step = AutomaticStep(control, &flow, PETSC_TRUE);
  SGNRequire(step > 0 && isfinite(step), model->grid->comm,
             "No time step suits this flow; check the units of the box, the bed and the initial state");
  control->largest = control->step = step;
  PetscCall(TSSetTimeStep(control->ts, step));
  PetscCall(SGNSettingsRecordReals(model->settings, "-ts_dt", 1, &step));
  PetscCall(SGNSetTolerances(control, &flow, step));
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

static PetscBool IsReviewed(SGNStepControl control, PetscInt number)
{
  return (PetscBool)(number % REVIEW == 0 || (control->automatic && number < REVIEW && !(number & (number - 1))));
}

static PetscErrorCode FollowFlow(SGNStepControl control, const SGNFlow *flow, PetscBool starting)
{
  PetscFunctionBegin;
  control->greatest_waves = PetscMax(control->greatest_waves, flow->waves);
  if (!control->automatic || control->adaptive) PetscFunctionReturn(PETSC_SUCCESS);
  const PetscBool measured = (PetscBool)(control->defect.steps == SGN_DEFECT_STEPS);
  PetscCall(FindCorrection(control, flow, starting));
  const PetscReal step = AutomaticStep(control, flow, starting);
  if (control->model->stable_step > 0) control->largest = step;
  else if (step * WORTH_A_CHANGE < control->largest) /* a flow that is quickening will go on until the next look */
    control->largest = step * (control->accuracy > 0 && !starting ? PetscMax(step / control->largest, 0.5) : 1);
  else if (step > WORTH_A_CHANGE * control->largest && (measured || !starting))
    control->largest = PetscMin(step, MOST_GROWTH * control->largest);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNStepSizeReview(SGNStepControl control, PetscInt number, PetscReal remaining)
{
  PetscErrorCode (*own_warnings)(SGNModel) = control->model->discretisation->warn_at_end;
  const PetscBool regular = (PetscBool)(IsReviewed(control, number) || (control->accuracy > 0 && number % GLANCE == 0));
  SGNFlow flow;

  PetscFunctionBegin;
  if (regular || control->review_due || remaining == 0) {
    control->review_due = PETSC_FALSE;
    PetscCall(MeasureFlow(control, &flow));
    if (!own_warnings) PetscCall(SGNFlowWarn(control->model, &flow, &control->warned));
    else if (remaining == 0) PetscCall(own_warnings(control->model));
    if (remaining == 0) PetscFunctionReturn(PETSC_SUCCESS);
    FindStableStep(control, &flow);
    if (regular) PetscCall(FollowFlow(control, &flow, (PetscBool)(number < REVIEW)));
    PetscCall(SGNSetTolerances(control, &flow, SGNStepSizeEven(control, remaining)));
    Advise(control, SGNStepSizeEven(control, remaining));
  }
  if (number > 0 && IsReviewed(control, number + SGN_DEFECT_STEPS) && MeasuresError(control)) control->defect.steps = 0;
  PetscFunctionReturn(PETSC_SUCCESS);
}
