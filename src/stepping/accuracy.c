#include "stepping/accuracy.h"

#include <float.h>

/* Without -sgn_accuracy: the error allowed to second-order schemes, and to the others. */
static const PetscReal SECOND_ORDER_ERROR = 1e-4, HIGH_ORDER_ERROR = 1e-6;
/* The share of -sgn_accuracy that is aimed at. The rest is left for errors that grow faster than the time, as when a
 * solitary wave splits; it was set so that the shipped cases stay within twice -sgn_accuracy. */
static const PetscReal AIM = 0.65;
/* The length of a run whose end is not known, and that over which an error that the discretisation makes anyway may be
 * matched. */
static const PetscReal RADIANS = 30;
/* The solver's error is the first share of the scheme's. As a share of the waves it lies within the next two limits,
 * and as a share of the whole flow it is no less than round-off. */
static const PetscReal SOLVER_SHARE = 0.1, LEAST_ERROR = 1e-13, GREATEST_ERROR = 1e-3, ROUND_OFF = 1e-15;

/* The solver's errors do not add up as the scheme's do, so -sgn_accuracy allows them to be this much larger. */
static const PetscReal LOOSER = 5;
/* And larger again before a solve's last step (pressure/correction.h). This was set on the shipped cases and the
 * harbour, where the solver's error then comes to about a tenth of -sgn_accuracy at most. */
static const PetscReal LAST_STEP_GAIN = 3;

/* A wave gathers error until the run ends, or until it has crossed the box into a sponge. */
static PetscReal RadiansOfLife(SGNStepControl control, const SGNFlow *flow)
{
  if (!flow) return RADIANS;
  const PetscReal life = PetscMin(control->duration, flow->crossing);

  return PetscMax(1, isfinite(life) ? flow->frequency * life : RADIANS);
}

PetscReal SGNAllowedError(SGNStepControl control, const SGNFlow *flow)
{
  PetscReal error = control->scheme.order > 2 ? HIGH_ORDER_ERROR : SECOND_ORDER_ERROR;

  if (control->accuracy > 0) error = AIM * control->accuracy / RadiansOfLife(control, flow);
  /* What is left of waves that have died down may be less accurate, within reason. */
  if (flow && flow->waves > 0) error *= PetscClipInterval(control->greatest_waves / flow->waves, 1, 3);
  return PetscMax(error, control->model->least_error / RADIANS);
}

/* An adaptive scheme weighs each mode's error by atol + rtol |mode|, so atol sets the error of the many small modes. */
static PetscErrorCode SetSchemeTolerance(SGNStepControl control, const SGNFlow *flow, PetscReal *rtol)
{
  PetscReal atol;

  PetscFunctionBegin;
  PetscCall(TSGetTolerances(control->ts, &atol, NULL, rtol, NULL));
  if (atol != control->atol) control->atol_given = PETSC_TRUE;
  if (control->accuracy > 0 && !control->ts_rtol_given) *rtol = SGNAllowedError(control, flow) / 3;
  if (!control->atol_given)
    atol = control->atol = PetscMax(*rtol / 10 * flow->wave_size, ROUND_OFF * flow->state_size + DBL_MIN);
  PetscCall(TSSetTolerances(control->ts, atol, NULL, *rtol, NULL));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* An error in u perturbs each rate by its share of the waves, as the scheme's own error does. The KSP measures it
 * against the whole flow, which a current can make far larger than the waves. */
PetscErrorCode SGNSetTolerances(SGNStepControl control, const SGNFlow *flow, PetscReal step)
{
  SGNConstraint constraint = control->model->constraint;
  const PetscReal phase = PetscMax(flow->dominant, flow->damping / 10) * step;
  PetscReal rtol, atol, dtol, error = control->scheme.error * pow(phase, (PetscReal)control->scheme.order);
  PetscInt most;

  PetscFunctionBegin;
  if (control->automatic || control->accuracy > 0) error = PetscMin(error, SGNAllowedError(control, flow));
  if (control->accuracy > 0 && control->automatic && phase > 0) error = LOOSER * SGNAllowedError(control, flow);
  if (control->adaptive) {
    PetscCall(SetSchemeTolerance(control, flow, &rtol));
    error = PetscMin(error, rtol);
  }
  PetscCall(KSPGetTolerances(constraint->ksp, &rtol, &atol, &dtol, &most));
  if (rtol != control->rtol) constraint->rtol_given = PETSC_TRUE;
  PetscCall(SGNConstraintChooseSolve(constraint));
  if (constraint->rtol_given) PetscFunctionReturn(PETSC_SUCCESS);
  /* On a slope s, G u outweighs u by 1 + s^2, and the solver's errors grow with it. */
  if (control->accuracy > 0) error /= 1 + PetscSqr(control->model->water->bed->slope_max);
  if (constraint->corrects) error *= LAST_STEP_GAIN;
  error = PetscMax(error, control->model->least_error);
  error = PetscClipInterval(SOLVER_SHARE * error, LEAST_ERROR, GREATEST_ERROR);
  rtol = PetscMax(error * flow->wave_share, ROUND_OFF);
  if (rtol < LEAST_ERROR && control->rtol >= LEAST_ERROR)
    SGNModelForget(control->model); /* the first solve was looser */
  PetscCall(KSPSetTolerances(constraint->ksp, control->rtol = rtol, atol, dtol, most));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscReal SGNToleranceByHand(SGNStepControl control)
{
  return control->rtol / (control->model->constraint->corrects ? LAST_STEP_GAIN : 1);
}
