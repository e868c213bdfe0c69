/* Where the scheme is spectral, and where it is finite volumes. */
#include "coast/coast_impl.h"

/* A surface is rough where its sixth difference passes this share of the depth, and that is remembered for as long as a
 * long wave takes to cross so many cells. */
static const PetscReal ROUGH = 2e-3, ROUGH_MEMORY = 8;

static inline PetscReal Jump(const PetscReal f[], PetscInt i, PetscInt s)
{
  const PetscReal left = fabs(f[i] - f[i - s]), right = fabs(f[i + s] - f[i]);

  return PetscMax(left, right);
}

/* The shore is where the water is thin, or no deeper than its own or the bed's change to the next point. */
PetscErrorCode SGNCoastFindShore(SGNCoast *coast, PetscReal shore[])
{
  const SGNRows points = coast->halo->points;
  const PetscReal *eta = coast->eta, *h = coast->h, thin = coast->thin;
  const PetscInt s = SGNAcross(coast);

  SGN_FOR_ROWS (i, points) {
    const PetscReal a = Jump(eta, i, 1), b = Jump(eta, i, s), c = Jump(h, i, 1), d = Jump(h, i, s);
    const PetscReal jump = 1.01 * PetscMax(PetscMax(a, b), PetscMax(c, d));

    shore[i] = eta[i] < PetscMax(thin, jump) ? 1 : 0;
  }
  return SGNHaloFill(coast->halo, SGN_EVEN, shore);
}

/* It overwrites the first two work fields and B. */
PetscErrorCode SGNCoastUpdateFlag(SGNCoast *coast, PetscReal step, const PetscReal shore[])
{
  const SGNRows points = coast->halo->points;
  const PetscReal *zeta = coast->zeta, *eta = coast->eta, g = coast->model->gravity, per_cell = 1 / coast->cell;
  PetscReal *second = coast->work[0], *sixth = coast->work[1], *near_shore = coast->B, *flag = coast->flag;

  PetscFunctionBegin;
  PetscCall(SGNCoastDilate(coast, shore, second));
  PetscCall(SGNCoastDilate(coast, second, near_shore));
  for (PetscInt axis = 0; axis < coast->dim; axis++) {
    const PetscInt s = coast->halo->next[axis];
    const PetscReal kept = axis ? 1 : 0;

    SGN_FOR_ROWS (i, points) second[i] = SGNSecond(zeta, i, s);
    PetscCall(SGNHaloFill(coast->halo, SGN_EVEN, second));
    SGN_FOR_ROWS (i, points)
      sixth[i] = kept * sixth[i] +
                 fabs(SGNSecond(second, i + s, s) - 2 * SGNSecond(second, i, s) + SGNSecond(second, i - s, s)) / 64;
  }
  SGN_FOR_ROWS (i, points) {
    /* In cells much finer than the depth, dispersion and breaking act before a front needs capturing. */
    const PetscReal threshold = ROUGH * eta[i] * (1 + PetscSqr(eta[i] * per_cell));
    const PetscReal rough = near_shore[i] > 0 ? 0 : SGNSmoothStep(sixth[i] / threshold - 1);
    const PetscReal faded = flag[i] - step * sqrt(g * eta[i]) * per_cell / ROUGH_MEMORY, land = shore[i];

    flag[i] = PetscMax(PetscMax(rough, land), faded);
  }
  PetscCall(SGNHaloFill(coast->halo, SGN_EVEN, flag));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* theta rises from 0 to 1 between the first and the fifth cell from a flag, and chi within the first. */
PetscErrorCode SGNCoastUpdateTheta(SGNCoast *coast)
{
  const PetscInt size = coast->halo->size;
  PetscReal *a = coast->work[0], *b = coast->work[1], *theta = coast->theta;

  PetscFunctionBegin;
  PetscCall(SGNCoastDilate(coast, coast->flag, a));
  PetscCall(SGNCoastDilate(coast, a, b));
  PetscCall(SGNCoastDilate(coast, b, a));
  PetscCall(SGNCoastSmooth(coast, a, b));
  PetscCall(SGNCoastSmooth(coast, b, a));
  for (PetscInt i = 0; i < size; i++) theta[i] = 1 - a[i];
  SGNCoastListStrips(coast);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNCoastUpdateMasks(SGNCoast *coast)
{
  const SGNRows points = coast->halo->points;
  SGNMasks *masks = coast->model->water->masks;
  const PetscReal *theta = coast->theta;
  PetscReal *smooth = coast->work[0], *phi = masks->phi, *chi = masks->chi;

  PetscFunctionBegin;
  PetscCall(SGNCoastSmooth(coast, coast->flag, smooth));
  SGN_FOR_ROWS (i, points) {
    phi[SGN_PLAIN(i)] = SGNDispersiveShare(theta[i]);
    chi[SGN_PLAIN(i)] = 1 - smooth[i];
  }
  masks->version++;
  SGNModelForget(coast->model);
  PetscFunctionReturn(PETSC_SUCCESS);
}
