/* The pace of a run: the step that the flow allows, and the solver's tolerance that goes with that step. */
#include "base/arrays.h"
#include "constraint/warm_start.h"
#include "core/stages.h"

/* The automatic step is at most this share of the stable one. It never grows, and is cut back when the flow asks for
 * less than the second share of it. */
static const PetscReal SAFE = 0.7, CUT_BACK = 0.8;
/* It aims at this relative error in the dominant frequency: for second-order schemes, and for the others. */
static const PetscReal SECOND_ORDER_ERROR = 1e-4, HIGH_ORDER_ERROR = 1e-6;
/* The solver's tolerance is this share of the scheme's relative error, within these limits. */
static const PetscReal SOLVER_SHARE = 0.1, LEAST_RTOL = 1e-13, GREATEST_RTOL = 1e-3;

/* The present flow, with the waves that the tank is yet to make. */
static PetscErrorCode MeasureFlow(SGN sgn, SGNFlow *flow)
{
  Vec state;

  PetscFunctionBegin;
  PetscCall(SGNUpdate(sgn));
  PetscCall(TSGetSolution(sgn->ts, &state));
  PetscCall(SGNFlowMeasure(sgn->model, state, sgn->clock->scheme.order, flow));
  flow->dominant = PetscMax(flow->dominant, SGNSourcesGetScales(sgn->model).frequency);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode FindStableStep(SGN sgn, const SGNFlow *flow)
{
  const SGNScheme *scheme = &sgn->clock->scheme;
  PetscReal least, damping;

  PetscFunctionBegin;
  SGNSourcesGetDamping(sgn->model, sgn->model->scratch);
  PetscCall(SGNRangeOf(sgn->comm, sgn->grid->points, sgn->model->scratch, &least, &damping));
  damping += SGNSourcesGetScales(sgn->model).damping;
  sgn->clock->stable = 1 / (flow->fastest / scheme->wave_limit + damping / scheme->damping_limit);
  PetscFunctionReturn(PETSC_SUCCESS);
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

/* The smaller of the stable and the accurate step, rounded down to two digits. */
static PetscReal AutomaticStep(SGNClock clock, const SGNFlow *flow)
{
  const PetscReal error = clock->scheme.order > 2 ? HIGH_ORDER_ERROR : SECOND_ORDER_ERROR;
  const PetscReal phase = pow(error / clock->scheme.error, 1 / (PetscReal)clock->scheme.order);
  const PetscReal step = 1 / PetscMax(1 / (SAFE * clock->stable), flow->dominant / phase);
  const PetscReal scale = pow(10, 1 - floor(log10(step)));

  return floor(step * scale) / scale;
}

PetscErrorCode SGNPaceChoose(SGN sgn)
{
  SGNClock clock = sgn->clock;
  PetscReal end, step = clock->step;
  PetscBool fixed, petsc;
  SGNFlow flow;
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
  PetscCall(MeasureFlow(sgn, &flow));
  const PetscReal radians = end < PETSC_MAX_REAL / 4 ? end * flow.fastest : 2000 * PETSC_PI;
  PetscCall(SGNSchemeDescribe(sgn->ts, 5 / PetscMax(radians, 100), &clock->scheme));
  SGNWarmStartSetPeriod(sgn->constraint->warm_start, clock->scheme.rates);
  PetscCall(MeasureFlow(sgn, &flow)); /* now for the scheme's order */
  PetscCall(FindStableStep(sgn, &flow));
  if (clock->automatic) step = AutomaticStep(clock, &flow);
  SGNRequire(step > 0 && isfinite(step), sgn->comm,
             "No time step suits this flow; check the units of the box, the bed and the initial state");
  clock->largest = clock->step = step;
  PetscCall(TSSetTimeStep(sgn->ts, step));
  PetscCall(SGNSettingsRecord(sgn->settings, "-ts_type", type));
  PetscCall(SGNSettingsRecordReals(sgn->settings, "-ts_dt", 1, &step));
  PetscCall(SetTolerance(sgn, &flow, step));
  if (!sgn->constraint->rtol_given) PetscCall(SGNSettingsRecordReals(sgn->settings, "-ksp_rtol", 1, &clock->rtol));
  clock->review_due = PETSC_TRUE;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscReal SGNPaceEvenStep(SGNClock clock, PetscReal remaining)
{
  /* A trial step of an adaptive scheme far past stability could run dry before it is rejected. */
  const PetscReal largest = clock->adaptive ? PetscMin(clock->largest, 2 * clock->stable) : clock->largest;

  return remaining / PetscMax(1, ceil(remaining / largest * (1 - 1e-12) - 1e-7));
}

PetscErrorCode SGNPaceReview(SGN sgn, PetscInt number, PetscReal remaining)
{
  SGNClock clock = sgn->clock;
  SGNFlow flow;

  PetscFunctionBegin;
  PetscCall(MeasureFlow(sgn, &flow));
  PetscCall(SGNFlowWarn(sgn->model, &flow, SGNSourcesGetScales(sgn->model).amplitude, &clock->warned));
  PetscCall(FindStableStep(sgn, &flow));
  if (clock->automatic && !clock->adaptive && number % SGN_REVIEW == 0 && remaining > 0) {
    const PetscReal step = AutomaticStep(clock, &flow);

    if (step < CUT_BACK * clock->largest) clock->largest = step;
  }
  clock->review_due = PETSC_FALSE;
  if (remaining == 0) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(SetTolerance(sgn, &flow, SGNPaceEvenStep(clock, remaining)));
  Advise(sgn, SGNPaceEvenStep(clock, remaining));
  PetscFunctionReturn(PETSC_SUCCESS);
}
