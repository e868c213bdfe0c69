/* Scaling sigma and alpha together does not change gamma, which leaves one unknown, t = ln(sigma / alpha). ln(gamma) is
 * convex in t, so a golden-section search finds the minimum. */
#include "analysis/optimal_coefficients.h"

static PetscErrorCode Evaluate(SGNMedium medium, PetscReal t, SGNOptimalCoefficients *trial)
{
  PetscReal lower, upper;

  PetscFunctionBegin;
  PetscCall(SGNCoefficientsLocalBounds(medium, exp(t), 1, &lower, &upper));
  *trial = (SGNOptimalCoefficients){upper / lower, exp(t) * upper, upper};
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNOptimalCoefficientsCompute(SGNMedium medium, SGNOptimalCoefficients *optimum)
{
  /* At one point the best ratio is that of M's diagonal, from 3 / (a_d eta^2) to 1 + a_d |grad h|^2 times that. */
  const PetscReal a_d = medium->dispersion, golden = (sqrt(5) - 1) / 2;
  const PetscReal steepest = 1 + a_d * medium->slope_max * medium->slope_max;
  PetscReal low = log(3 / (a_d * medium->eta_max * medium->eta_max)) - 1;
  PetscReal high = log(3 * steepest / (a_d * medium->eta_min * medium->eta_min)) + 1;
  SGNOptimalCoefficients left = {0}, right = {0};

  PetscFunctionBegin;
  PetscCall(Evaluate(medium, high - golden * (high - low), &left));
  PetscCall(Evaluate(medium, low + golden * (high - low), &right));
  while (high - low > 1e-11) {
    if (left.gamma < right.gamma) {
      high = low + golden * (high - low);
      right = left;
      PetscCall(Evaluate(medium, high - golden * (high - low), &left));
    } else {
      low = high - golden * (high - low);
      left = right;
      PetscCall(Evaluate(medium, low + golden * (high - low), &right));
    }
  }
  *optimum = left;
  PetscFunctionReturn(PETSC_SUCCESS);
}
