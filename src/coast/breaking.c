/* Breaking, as an eddy viscosity nu = MIXING eta eta_t on the front of a wave, after Kennedy, Chen, Kirby and Dalrymple
 * (2000). It starts where eta_t passes ONSET sqrt(g eta). Beside a point that has broken in the last MEMORY
 * sqrt(eta / g), the threshold falls to CEASE. The constants were chosen on Hansen and Svendsen's tests. */
#include "coast/coast_impl.h"

static const PetscReal ONSET = 0.55, CEASE = 0.1, MIXING = 2.5, MEMORY = 5;
/* The threshold is passed smoothly, over this share of it. */
static const PetscReal WIDTH = 0.3;
/* The viscosity damps no wave by more than this in a step, so it never shortens the step. */
static const PetscReal MOST_DAMPING = 1.5;

/* It overwrites the first two work fields and B. */
PetscErrorCode SGNCoastUpdateBreaking(SGNCoast *coast, PetscReal step, const PetscReal shore[])
{
  const SGNRows points = coast->halo->points;
  const PetscReal *eta = coast->eta, g = coast->model->gravity;
  PetscReal *nu = coast->work[0], *rise = coast->work[1], *beside = coast->B, *marker = coast->marker;

  PetscFunctionBegin;
  SGNHaloPad(coast->halo, coast->eta_t, nu);
  PetscCall(SGNHaloFill(coast->halo, SGN_EVEN, nu));
  PetscCall(SGNCoastSmooth(coast, nu, rise));
  PetscCall(SGNHaloFill(coast->halo, SGN_EVEN, marker));
  PetscCall(SGNCoastDilate(coast, marker, beside));
  SGN_FOR_ROWS (i, points) {
    const PetscReal depth = shore[i] > 0 ? 1 : eta[i], c = sqrt(g * depth), near = 2 * beside[i];
    const PetscReal threshold = ONSET - (ONSET - CEASE) * PetscMin(1, near), inverse = 1 / (c * threshold);
    const PetscReal active = (1 - shore[i]) * SGNSmoothStep((rise[i] * inverse - 1) / WIDTH);
    const PetscReal faded = marker[i] - step * g * inverse * threshold / MEMORY;

    marker[i] = (1 - shore[i]) * PetscMax(active, faded);
    nu[i] = active * MIXING * depth * rise[i];
  }
  PetscCall(SGNHaloFill(coast->halo, SGN_EVEN, nu));
  PetscCall(SGNCoastSmooth(coast, nu, rise));
  SGNHaloStrip(coast->halo, rise, coast->viscosity);
  PetscFunctionReturn(PETSC_SUCCESS);
}

void SGNCoastLimitViscosity(SGNCoast *coast)
{
  SGNWater water = coast->model->water;
  const PetscReal *eta = water->eta, *phi = water->masks->phi, a_d = water->dispersion;
  const PetscReal rate = MOST_DAMPING / coast->numbers.stable_step,
                  area = PetscSqr(coast->cell) / (2.7 * (PetscReal)coast->dim);
  const PetscInt n = water->grid->points;
  PetscReal *nu = coast->viscosity;

#pragma omp simd
  for (PetscInt i = 0; i < n; i++) {
    const PetscReal most = rate * ((phi[i] > 0 ? area / phi[i] : 0) + a_d * eta[i] * eta[i] / 3);

    nu[i] = PetscMin(nu[i], most);
  }
}

void SGNCoastGetBreaking(SGNModel model, PetscReal field[])
{
  const SGNCoast *coast = model->data;

  SGN_FOR_ROWS (i, coast->halo->points) field[SGN_PLAIN(i)] = coast->marker[i] > 0.5 ? 1 : 0;
}
