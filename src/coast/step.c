/* What happens between two steps: the filter, new masks and viscosity, and the limit of the next step. */
#include "coast/coast_impl.h"
#include "spectral/modes.h"

/* The greatest omega dt where the scheme is spectral, and the Courant number of the finite volumes. */
static const PetscReal SPECTRAL_LIMIT = 2.8, LOCAL_LIMIT = 1.2;
/* Dispersion does not slow the waves that the derivative's filter takes out, and an uneven depth mixes those with the
 * others. So the second limit also holds in open water, in this proportion to the relative change of depth in a cell.
 */
static const PetscReal UNEVEN = 8;
/* A Froude number that only an instability reaches. */
static const PetscReal RUNAWAY = 300;

/* change = L (weight K (weight L f)), which is what the filter takes from f where the weight is 1 throughout. It is a
 * Laplacian, so it takes no water. It is a plain field. */
static PetscErrorCode FilterChange(SGNCoast *coast, SGNParity parity, const PetscReal weight[], const PetscReal f[],
                                   PetscReal change[])
{
  SGNGrid grid = coast->model->grid;
  const SGNRows points = coast->halo->points;
  const PetscInt s = SGNAcross(coast);
  PetscReal *inner = coast->work[0];

  PetscFunctionBegin;
  SGN_FOR_ROWS (i, points) change[SGN_PLAIN(i)] = weight[i] * (SGNSecond(f, i, 1) + SGNSecond(f, i, s));
  PetscCall(SGNGridForward(grid, parity, change, coast->modes));
  SGNModesFilterKernel(grid, parity, coast->modes);
  PetscCall(SGNGridInverse(grid, parity, coast->modes, change));
  SGN_FOR_ROWS (i, points) inner[i] = weight[i] * change[SGN_PLAIN(i)];
  PetscCall(SGNHaloFill(coast->halo, parity, inner));
  SGN_FOR_ROWS (i, points) change[SGN_PLAIN(i)] = SGNSecond(inner, i, 1) + SGNSecond(inner, i, s);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Short waves in V carry little energy where the cells are finer than the depth. A full filter under a mask would turn
 * them into the highest mode, which carries much, and be unstable. So V's filter is weaker there. */
static PetscErrorCode Filter(SGNCoast *coast, Vec state)
{
  const SGNRows points = coast->halo->points;
  const PetscInt n = coast->model->grid->points;
  const PetscReal *eta = coast->eta, *theta = coast->theta, empty = coast->empty;
  const PetscReal softening = 3.3 * (PetscReal)coast->dim / PetscSqr(coast->cell);
  PetscReal *y, *change = coast->model->scratch, *weight = coast->work[1];

  PetscFunctionBegin;
  PetscCall(VecGetArray(state, &y));
  PetscCall(FilterChange(coast, SGN_EVEN, theta, coast->zeta, change));
  SGN_FOR_ROWS (i, points) {
    y[SGN_PLAIN(i)] -= change[SGN_PLAIN(i)];
    weight[i] = theta[i] / sqrt(1 + softening * eta[i] * eta[i]);
  }
  for (PetscInt c = 0; c < coast->dim; c++) {
    const PetscReal *V = coast->plain_V + (size_t)c * n;
    PetscReal *U = y + (size_t)(1 + c) * n;

    PetscCall(FilterChange(coast, SGNOdd(c), weight, coast->V[c], change));
#pragma omp simd
    for (PetscInt i = 0; i < n; i++) U[i] = (y[i] < empty ? 0 : y[i]) * (V[i] - change[i]);
  }
  PetscCall(VecRestoreArray(state, &y));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Where dispersion is taken away the water keeps its u, and not its V, which would add energy. */
static PetscErrorCode ReleasePressure(SGNCoast *coast, Vec state)
{
  const SGNRows points = coast->halo->points;
  const PetscReal *theta = coast->theta, *phi = coast->model->water->masks->phi;
  PetscReal *lost = coast->model->scratch, *p = coast->p, *older = coast->older_p, any = 0;

  PetscFunctionBegin;
  SGN_FOR_ROWS_WITH (i, points, reduction(+ : any)) {
    const PetscInt j = SGN_PLAIN(i);
    const PetscReal next = SGNDispersiveShare(theta[i]), share = next < phi[j] ? next / phi[j] : 1;

    lost[j] = p[j] * (share - 1);
    any += fabs(lost[j]);
    p[j] *= share;
    older[j] *= share;
  }
  PetscCall(SGNReduce(coast->model->grid->comm, MPI_SUM, 1, &any));
  if (any > 0) PetscCall(SGNCoastAddPressure(coast, lost, state));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The velocity is the model's, from the last stage. */
static PetscErrorCode FindLimits(SGNCoast *coast)
{
  SGNModel model = coast->model;
  const SGNRows points = coast->halo->points;
  const SGNMasks *masks = model->water->masks;
  const SGNPair u = SGNPairFrom(model->grid, model->u, 0);
  const PetscReal *eta = coast->eta, *theta = coast->theta, *phi = masks->phi, *hx = masks->slope[0],
                  *hy = masks->slope[1];
  const PetscReal g = model->gravity, a_d = model->water->dispersion;
  const PetscReal per_dx = 1 / coast->spacing[0], per_dy = coast->dim > 1 ? 1 / coast->spacing[1] : 0,
                  top = PETSC_PI * hypot(per_dx, per_dy);
  const PetscReal empty = coast->empty;
  const PetscInt s = SGNAcross(coast);
  PetscReal *reach = coast->work[0], *near = coast->work[1], *speed_limit = coast->speed_limit, fastest = 0;

  PetscFunctionBegin;
  SGN_FOR_ROWS_WITH (i, points, reduction(max : fastest)) {
    const PetscInt p = SGN_PLAIN(i);
    const PetscReal wet = eta[i] > 0 ? 1 : 0, x = wet * fabs(u.x[p]), y = wet * fabs(u.y[p]), c = sqrt(g * eta[i]);
    const PetscReal drift = x * per_dx + y * per_dy, third = phi[p] * PetscSqr(top * eta[i]) / 3;
    const PetscReal waves =
        (PETSC_PI * drift + top * c * sqrt((1 + (a_d - 1) * third) / (1 + a_d * third))) / SPECTRAL_LIMIT;
    const PetscReal volumes = (1.5 * drift + c * (per_dx + per_dy) * sqrt(1 + 0.06 * (a_d - 1) * third)) / LOCAL_LIMIT;
    const PetscReal uneven = UNEVEN * (fabs(eta[i + 1] - eta[i - 1]) + fabs(eta[i + s] - eta[i - s])) / 2;
    const PetscReal share = theta[i] < 1 ? 1 : PetscMin(uneven / PetscMax(eta[i], empty), 1);
    const PetscReal spectral = theta[i] > 0 ? waves : 0, rate = PetscMax(spectral, share * volumes);

    fastest = PetscMax(fastest, rate);
    reach[i] = PetscMax(x, y) + 2 * c;
  }
  PetscReal greatest = fastest;
  PetscCall(SGNReduce(model->grid->comm, MPI_MAX, 1, &greatest));
  PetscCheck(!(greatest * coast->cell > RUNAWAY * sqrt(g * PetscMax(coast->numbers.depth, model->water->eta_max))),
             model->grid->comm, PETSC_ERR_NOT_CONVERGED,
             "At t = %.6g the water is far faster than any wave, so the solution is blowing up; try a smaller -ts_dt",
             model->time);
  const PetscReal step = model->step = model->stable_step = coast->numbers.stable_step = 1 / greatest;
  PetscCall(SGNHaloFill(coast->halo, SGN_EVEN, reach));
  PetscCall(SGNCoastDilate(coast, reach, near));
  SGN_FOR_ROWS (i, points) {
    const PetscReal x = fabs(hx[SGN_PLAIN(i)]), y = fabs(hy[SGN_PLAIN(i)]);

    speed_limit[SGN_PLAIN(i)] = near[i] + g * step * PetscMax(x, y);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNCoastPrepareStep(SGNCoast *coast, PetscReal step, Vec state)
{
  SGNModel model = coast->model;
  PetscReal *shore = coast->work[2];

  PetscFunctionBegin;
  PetscCall(SGNCoastUnpack(coast, state));
  if (!(model->water->eta_max > 0)) PetscCall(SGNModelFailForDepth(model));
  PetscCall(SGNCoastFindShore(coast, shore));
  PetscCall(SGNCoastUpdateBreaking(coast, step, shore));
  PetscCall(SGNCoastUpdateFlag(coast, step, shore));
  PetscCall(SGNCoastUpdateTheta(coast));
  PetscCall(ReleasePressure(coast, state));
  PetscCall(SGNCoastUpdateMasks(coast));
  PetscCall(FindLimits(coast));
  SGNCoastLimitViscosity(coast);
  PetscCall(PetscArraycpy(coast->available, model->water->eta, model->grid->points));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNCoastEndStep(SGNModel model, PetscReal step, Vec state)
{
  SGNCoast *coast = model->data;

  PetscFunctionBegin;
  PetscCall(SGNCoastUnpack(coast, state));
  PetscCall(Filter(coast, state));
  PetscCall(SGNCoastPrepareStep(coast, step, state));
  PetscCall(SGNCoastFollowWaterline(coast, PETSC_FALSE));
  PetscFunctionReturn(PETSC_SUCCESS);
}
