/* The integrals of the flow, and the spectrum of its waves in open water. */
#include "coast/coast_impl.h"

/* (a_d - 1) g phi eta^2 |D zeta|^2 / 3, summed over this rank's points */
static PetscErrorCode SumDispersiveEnergy(SGNCoast *coast, PetscReal *result)
{
  SGNWater water = coast->model->water;
  const SGNRows points = coast->halo->points;
  const PetscReal *zeta = coast->zeta, *eta = coast->eta, *phi = water->masks->phi;
  PetscReal *c = coast->work[0], sum = 0;

  PetscFunctionBegin;
  for (PetscInt axis = 0; axis < coast->dim && water->dispersion > 1; axis++) {
    const PetscInt s = coast->halo->next[axis];
    const PetscReal per_dx = 1 / coast->spacing[axis];

    PetscCall(SGNCoastRemainder(coast, axis, SGN_EVEN, zeta, c));
    SGN_FOR_ROWS_WITH (i, points, reduction(+ : sum))
      sum += phi[SGN_PLAIN(i)] * PetscSqr(eta[i] * (SGNCentral(zeta, i, s) / 12 + SGNSecond(c, i, s)) * per_dx);
  }
  *result = (water->dispersion - 1) * coast->model->gravity / 3 * sum;
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The mass and the potential energy are those above still water at level 0, in which land has none. */
PetscErrorCode SGNCoastInvariants(SGNModel model, PetscReal sums[4])
{
  SGNCoast *coast = model->data;
  SGNGrid grid = model->grid;
  SGNWater water = model->water;
  const SGNMasks *masks = water->masks;
  const SGNPair u = SGNPairFrom(grid, model->u, 0), V = SGNPairFrom(grid, coast->plain_V, 0);

  PetscFunctionBegin;
  sums[0] = sums[1] = sums[2] = 0;
  PetscCall(SumDispersiveEnergy(coast, &sums[3]));
  for (PetscInt i = 0; i < grid->points; i++) {
    const PetscReal eta = water->eta[i], zeta = model->zeta[i], ground = PetscMax(-water->bed->depth[i], 0),
                    w = model->w[i];
    const PetscReal s =
        masks->slope[0][i] * u.x[i] + masks->slope[1][i] * u.y[i] + (water->bed->rate ? water->bed->rate[i] : 0);
    const PetscReal vertical = water->dispersion * masks->phi[i] * (w * w + w * s + s * s) / 3;

    sums[0] += zeta - ground;
    sums[1] += eta * V.x[i];
    sums[2] += eta * V.y[i];
    sums[3] +=
        model->gravity * (zeta - ground) * (zeta + ground) + eta * (u.x[i] * u.x[i] + u.y[i] * u.y[i] + vertical);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The finite volumes are good to about this share of the waves in them. Nothing else need be more accurate. */
static const PetscReal LOCAL_ERROR = 1e-2;

static PetscErrorCode FindLeastError(SGNCoast *coast, const PetscReal eta_t[])
{
  const SGNRows points = coast->halo->points;
  const PetscReal *theta = coast->theta;
  PetscReal local = 0, all = 0, cells = 0;

  PetscFunctionBegin;
  SGN_FOR_ROWS_WITH (i, points, reduction(+ : local, all, cells)) {
    all += PetscSqr(eta_t[SGN_PLAIN(i)]);
    local += (1 - theta[i]) * PetscSqr(eta_t[SGN_PLAIN(i)]);
    cells += 1 - theta[i];
  }
  PetscReal sums[] = {local, all, cells};
  PetscCall(SGNReduce(coast->model->grid->comm, MPI_SUM, 3, sums));
  /* Round-off in still water is no wave. */
  const PetscReal noise = 1e-26 * PetscSqr(coast->numbers.depth / coast->numbers.stable_step) * sums[2];
  if (sums[1] > noise) coast->numbers.local_share = PetscMax(coast->numbers.local_share, sums[0] / sums[1]);
  coast->model->least_error = LOCAL_ERROR * sqrt(coast->numbers.local_share);
  coast->model->masked = (PetscBool)(sums[2] > 0);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The modes of theta zeta and theta V, and of their rates. */
PetscErrorCode SGNCoastToModes(SGNModel model, const PetscReal **state, const PetscReal **rate)
{
  SGNCoast *coast = model->data;
  SGNGrid grid = model->grid;
  const SGNRows points = coast->halo->points;
  const PetscReal *theta = coast->theta, *eta = coast->eta, *eta_t = *rate, *h_t = model->water->bed->rate;
  PetscReal *field = model->scratch, *modes = coast->modes, *rates = modes + (size_t)(1 + coast->dim) * grid->modes;

  PetscFunctionBegin;
  PetscCall(FindLeastError(coast, eta_t));
  for (PetscInt c = 0; c <= coast->dim; c++) {
    const PetscReal *value = c ? coast->V[c - 1] : coast->zeta, *change = eta_t + (size_t)c * grid->points;

    SGN_FOR_ROWS (i, points) field[SGN_PLAIN(i)] = theta[i] * value[i];
    PetscCall(SGNGridForward(grid, SGNStateParity(c), field, modes + (size_t)c * grid->modes));
    SGN_FOR_ROWS (i, points) {
      const PetscInt p = SGN_PLAIN(i);

      if (c) field[p] = eta[i] > 0 ? theta[i] * (change[p] - value[i] * eta_t[p]) / eta[i] : 0;
      else field[p] = theta[i] * (change[p] - (h_t ? h_t[p] : 0));
    }
    PetscCall(SGNGridForward(grid, SGNStateParity(c), field, rates + (size_t)c * grid->modes));
  }
  *state = modes;
  *rate = rates;
  PetscFunctionReturn(PETSC_SUCCESS);
}
