/* Scaling sigma and alpha together does not change gamma, which leaves one unknown, t = ln(sigma / alpha). ln(gamma) is
 * convex in t, so a golden-section search finds the minimum. */
#include "analysis/optimal_coefficients.h"

static PetscErrorCode Evaluate(SGNWater water, PetscReal t, SGNOptimalCoefficients *trial)
{
  PetscReal lower, upper;

  PetscFunctionBegin;
  PetscCall(SGNCoefficientsLocalBounds(water, exp(t), 1, &lower, &upper));
  *trial = (SGNOptimalCoefficients){upper / lower, exp(t) * upper, upper};
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNOptimalCoefficientsCompute(SGNWater water, SGNOptimalCoefficients *optimum)
{
  /* At one point the best ratio is that of K's diagonal, from 3 / (a_d eta^2) to 1 + a_d |grad h|^2 times that. */
  const PetscReal a_d = water->dispersion, golden = (sqrt(5) - 1) / 2;
  const PetscReal steepest = 1 + a_d * water->bed->slope_max * water->bed->slope_max;
  PetscReal low = log(3 / (a_d * water->eta_max * water->eta_max)) - 1;
  PetscReal high = log(3 * steepest / (a_d * water->eta_min * water->eta_min)) + 1;
  SGNOptimalCoefficients left = {0}, right = {0};

  PetscFunctionBegin;
  PetscCall(Evaluate(water, high - golden * (high - low), &left));
  PetscCall(Evaluate(water, low + golden * (high - low), &right));
  while (high - low > 1e-11) {
    if (left.gamma < right.gamma) {
      high = low + golden * (high - low);
      right = left;
      PetscCall(Evaluate(water, high - golden * (high - low), &left));
    } else {
      low = high - golden * (high - low);
      left = right;
      PetscCall(Evaluate(water, low + golden * (high - low), &right));
    }
  }
  *optimum = left;
  PetscFunctionReturn(PETSC_SUCCESS);
}
