/* Derivatives and averages that do not reach across the shore. */
#include "coast/coast_impl.h"
#include "spectral/modes.h"

/* The symbol of the derivative, times dx, with the filter. */
static PetscReal Filtered(PetscReal kappa)
{
  return kappa * SGNFilterAt(fabs(kappa) / PETSC_PI);
}

/* What that adds to the central derivative, over the symbol of two second differences. A series avoids the
 * cancellation in long waves. */
static PetscReal Remainder(PetscReal kappa)
{
  const PetscReal k2 = kappa * kappa, stencil = PetscSqr(2 * sin(kappa / 2));
  const PetscReal series = kappa * k2 * k2 * (1.0 / 30 - k2 * (1.0 / 252 - k2 / 4320));

  return (k2 < 1e-3 ? series : Filtered(kappa) - (8 * sin(kappa) - sin(2 * kappa)) / 6) / (stencil * stencil);
}

PetscErrorCode SGNCoastCreateSymbols(SGNCoast *coast)
{
  PetscFunctionBegin;
  PetscCall(SGNSymbolCreate(coast->model->grid, Remainder, &coast->remainder));
  PetscCall(SGNSymbolCreate(coast->model->grid, Filtered, &coast->filtered));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNCoastRemainder(SGNCoast *coast, PetscInt axis, SGNParity parity, const PetscReal f[], PetscReal c[])
{
  const SGNRows points = coast->halo->points;
  const PetscReal *theta = coast->theta;
  const PetscInt s = coast->halo->next[axis];

  PetscFunctionBegin;
  SGN_FOR_ROWS (i, points) c[i] = theta[i] * SGNSecond(f, i, s);
  PetscCall(SGNSymbolApply(coast->remainder, axis, !!(parity & SGNOdd(axis)), points.pitch, c + points.first));
  PetscCall(SGNHaloFill(coast->halo, (SGNParity)(parity ^ SGNOdd(axis)), c));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static inline PetscReal Greatest(const PetscReal f[], PetscInt i)
{
  const PetscReal left = f[i - 1], right = f[i + 1], middle = f[i], sides = PetscMax(left, right);

  return PetscMax(middle, sides);
}

PetscErrorCode SGNCoastDilate(SGNCoast *coast, const PetscReal f[], PetscReal result[])
{
  const SGNRows points = coast->halo->points;
  const PetscInt s = SGNAcross(coast);

  SGN_FOR_ROWS (i, points) {
    const PetscReal below = Greatest(f, i - s), level = Greatest(f, i), above = Greatest(f, i + s);

    result[i] = PetscMax(level, PetscMax(below, above));
  }
  return SGNHaloFill(coast->halo, SGN_EVEN, result);
}

static inline PetscReal Mean(const PetscReal f[], PetscInt i)
{
  return (2 * f[i] + (f[i - 1] + f[i + 1])) / 4;
}

PetscErrorCode SGNCoastSmooth(SGNCoast *coast, const PetscReal f[], PetscReal result[])
{
  const SGNRows points = coast->halo->points;
  const PetscInt s = SGNAcross(coast);

  SGN_FOR_ROWS (i, points) result[i] = (2 * Mean(f, i) + (Mean(f, i - s) + Mean(f, i + s))) / 4;
  return SGNHaloFill(coast->halo, SGN_EVEN, result);
}
