#include "constraint/velocity/coefficients.h"

const char *const SGNCoefficientSets[] = {"paper", "simple", "balanced", NULL};

static PetscReal Cube(PetscReal x)
{
  return x * x * x;
}

/* The paper's sigma* = max eta (1 + a_d lambda_+ |grad h|^2) */
static PetscErrorCode PaperSigma(SGNWater water, PetscReal *sigma)
{
  const PetscReal weight = water->dispersion * SGN_LAMBDA_PLUS;
  const PetscInt n = water->grid->points;
  PetscReal greatest = 0;

  PetscFunctionBegin;
  *sigma = water->eta_max;
  if (water->bed->flat) PetscFunctionReturn(PETSC_SUCCESS);
#pragma omp simd reduction(max : greatest)
  for (PetscInt i = 0; i < n; i++)
    greatest = PetscMax(greatest, water->eta[i] * (1 + weight * SGNSlopeSquared(water->bed, i)));
  *sigma = greatest;
  PetscCall(SGNReduce(water->grid->comm, MPI_MAX, 1, sigma));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The paper's alpha* = a_d lambda_+ eta_max^3, with 1/3 for lambda_+ on a flat bed */
static PetscReal PaperAlpha(SGNWater water)
{
  return water->dispersion * (water->bed->flat ? 1.0 / 3 : SGN_LAMBDA_PLUS) * Cube(water->eta_max);
}

PetscErrorCode SGNCoefficientsChoose(SGNWater water, SGNCoefficientRule rule, PetscReal *sigma, PetscReal *alpha)
{
  PetscFunctionBegin;
  *alpha = PaperAlpha(water);
  if (rule.set == SGN_COEFFICIENTS_PAPER) {
    PetscCall(PaperSigma(water, sigma));
  } else if (rule.set == SGN_COEFFICIENTS_SIMPLE) {
    *sigma = water->eta_max * (1 + water->dispersion * SGN_LAMBDA_PLUS * PetscSqr(water->bed->slope_max));
  } else {
    *sigma = sqrt(water->eta_min * water->eta_max);
    *alpha = water->dispersion * Cube(*sigma) / 3;
  }
  if (rule.sigma > 0) *sigma = rule.sigma;
  if (rule.alpha > 0) *alpha = rule.alpha;
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The theorem brackets G's energy density between eta_min |u|^2 + a_d lambda_- eta_min^3 (div u)^2 and
 * sigma* |u|^2 + alpha* (div u)^2, which bounds lambda for any sigma and alpha. */
PetscErrorCode SGNCoefficientsCompute(SGNWater water, SGNCoefficientRule rule, SGNCoefficients *c)
{
  const PetscReal least_alpha =
      water->dispersion * (water->bed->flat ? 1.0 / 3 : SGN_LAMBDA_MINUS) * Cube(water->eta_min);
  PetscReal paper_sigma;

  PetscFunctionBegin;
  PetscCall(SGNCoefficientsChoose(water, rule, &c->sigma, &c->alpha));
  PetscCall(PaperSigma(water, &paper_sigma));
  c->lower = PetscMin(water->eta_min / c->sigma, least_alpha / c->alpha);
  c->upper = PetscMax(paper_sigma / c->sigma, PaperAlpha(water) / c->alpha);
  c->kappa_ub = c->upper / c->lower;
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* In the velocity along the slope s and in div u, G's density is [eta (1 + a_d s^2), a_d eta^2 s / 2; ., a_d eta^3 /
 * 3]. Across the slope it is eta, which is also the bound that the paper takes in 1D. */
PetscErrorCode SGNCoefficientsLocalBounds(SGNWater water, PetscReal sigma, PetscReal alpha, PetscReal *lower,
                                          PetscReal *upper)
{
  const PetscReal ad = water->dispersion, per_sigma = 1 / sigma, per_alpha = 1 / alpha;
  const PetscInt n = water->grid->points;
  PetscReal least = water->eta_min / sigma, greatest = 0;

  PetscFunctionBegin;
#pragma omp simd reduction(min : least) reduction(max : greatest)
  for (PetscInt i = 0; i < n; i++) {
    const PetscReal eta = water->eta[i], s2 = SGNSlopeSquared(water->bed, i);
    const PetscReal a = eta * (1 + ad * s2) * per_sigma, d = ad * Cube(eta) / 3 * per_alpha;
    const PetscReal b2 = PetscSqr(ad * eta * eta / 2) * s2 * per_sigma * per_alpha;
    const PetscReal large = (a + d) / 2 + sqrt(PetscSqr(a - d) / 4 + b2), small = (a * d - b2) / large;

    least = PetscMin(least, small);
    greatest = PetscMax(greatest, large);
  }
  PetscReal both[2] = {-least, greatest};
  PetscCall(SGNReduce(water->grid->comm, MPI_MAX, 2, both));
  *lower = -both[0];
  *upper = both[1];
  PetscFunctionReturn(PETSC_SUCCESS);
}
