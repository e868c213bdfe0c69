#include "steppers/splitting.h"

/* The interval must exceed the spectrum's spread, because stability at a finite step fades towards its ends. The
 * first choice leaves more room than is needed later, so that delta need not follow small changes. */
static const PetscReal FIRST_ROOM = 1.3, LEAST_ROOM = 1.15;

static PetscBool Fits(const SGNSplitting *s, const PetscReal lambda[2], PetscReal interval[2])
{
  SGNSBDFInterval(s->order, s->delta, &interval[0], &interval[1]);
  return lambda[0] > interval[0] && lambda[1] < interval[1] ? PETSC_TRUE : PETSC_FALSE;
}

/* Takes the shape of A from the rule, then delta and the scale of A from the bounds on the spectrum. */
static PetscErrorCode Choose(SGNModel model, PetscReal room, PetscErrorCode code, SGNSplitting *s)
{
  PetscReal lambda[2], interval[2];

  PetscFunctionBegin;
  PetscCall(SGNCoefficientsChoose(model->water, s->rule, &s->A.sigma, &s->A.alpha));
  s->delta = s->first_delta;
  /* The paper's theorem puts lambda in (0, 1]. */
  if (s->order == 2 && s->rule.set != SGN_COEFFICIENTS_BALANCED && !SGNCoefficientsAreByHand(s->rule))
    PetscFunctionReturn(PETSC_SUCCESS);

  PetscCall(SGNCoefficientsLocalBounds(model->water, s->A.sigma, s->A.alpha, &lambda[0], &lambda[1]));
  const PetscReal ratio = lambda[1] / lambda[0];
  PetscCheck(SGNSBDFLargestDelta(s->order, LEAST_ROOM * ratio) > 0, model->grid->comm, code,
             "No delta makes sbdf%" PetscInt_FMT
             " stable at t = %.6g: the eigenvalues of inv(A) G spread over a factor of "
             "%.3g; use -ts_type sbdf2 or rk4",
             s->order, model->time, ratio);
  if (!s->delta_given)
    s->delta = PetscClipInterval(SGNSBDFLargestDelta(s->order, room * ratio), SGN_LEAST_DELTA, s->first_delta);
  SGNSBDFInterval(s->order, s->delta, &interval[0], &interval[1]);
  if (!SGNCoefficientsAreByHand(s->rule)) {
    const PetscReal scale = s->order == 2 ? lambda[1] : sqrt(lambda[0] * lambda[1] / (interval[0] * interval[1]));

    s->A.sigma *= scale;
    s->A.alpha *= scale;
    lambda[0] /= scale;
    lambda[1] /= scale;
  }
  PetscCheck(Fits(s, lambda, interval), model->grid->comm, code,
             "At t = %.6g the eigenvalues of inv(A) G lie in [%.3g, %.3g], but sbdf%" PetscInt_FMT " is stable only in "
             "(%.3g, %.3g); leave out %s, or use -ts_type rk4",
             model->time, lambda[0], lambda[1], s->order, interval[0], interval[1],
             SGNCoefficientsAreByHand(s->rule) ? "-sgn_sigma and -sgn_alpha" : "-sgn_sbdf_delta");
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNSplittingStart(SGNModel model, PetscInt order, const PetscReal saved[3], SGNSplitting *s)
{
  PetscFunctionBegin;
  *s = (SGNSplitting){.order = order, .rule = model->constraint->rule, .A.water = model->water, .first_delta = 1};
  if (!model->constraint->set_given && !SGNCoefficientsAreByHand(s->rule))
    s->rule.set = order == 2 ? SGN_COEFFICIENTS_PAPER : SGN_COEFFICIENTS_BALANCED;
  PetscCall(SGNSettingsRecord(model->settings, "-sgn_coefficients", SGNCoefficientSets[s->rule.set]));
  PetscCall(SGNSettingsFlag(model->settings, "-sgn_sbdf_frozen", &s->frozen));
  PetscCall(SGNSettingsReal(model->settings, "-sgn_sbdf_delta", SGN_POSITIVE, &s->first_delta, &s->delta_given));
  SGNRequire(s->first_delta >= SGN_LEAST_DELTA && s->first_delta <= 1, model->grid->comm,
             "-sgn_sbdf_delta must be from %.6g to 1, not %.6g", SGN_LEAST_DELTA, s->first_delta);
  if (saved[0] > 0) { /* a restart goes on as the unbroken run would */
    s->delta = s->first_delta = saved[0];
    s->A.sigma = saved[1];
    s->A.alpha = saved[2];
    PetscFunctionReturn(PETSC_SUCCESS);
  }
  PetscCall(Choose(model, FIRST_ROOM, PETSC_ERR_USER_INPUT, s));
  s->first_delta = s->delta;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNSplittingFollow(SGNModel model, SGNSplitting *s)
{
  PetscReal lambda[2], interval[2];

  PetscFunctionBegin;
  if (!s->frozen) {
    PetscCall(Choose(model, LEAST_ROOM, PETSC_ERR_NOT_CONVERGED, s));
    PetscFunctionReturn(PETSC_SUCCESS);
  }
  PetscCall(SGNCoefficientsLocalBounds(model->water, s->A.sigma, s->A.alpha, &lambda[0], &lambda[1]));
  PetscCheck(
      Fits(s, lambda, interval), model->grid->comm, PETSC_ERR_NOT_CONVERGED,
      "The frozen coefficients no longer hold at t = %.6g: the eigenvalues of inv(A) G reach [%.4g, %.4g], outside the "
      "stable (%.4g, %.4g); leave out -sgn_sbdf_frozen, so that A follows the solution",
      model->time, lambda[0], lambda[1], interval[0], interval[1]);
  PetscFunctionReturn(PETSC_SUCCESS);
}
