/* The rates of eta and U = eta V. With the mask theta, D the derivative of SGNCoastRemainder, D4 the central one, and f
 * and M the finite volumes' mass flux and force,
 *
 *   eta_t = -div F          F = theta (the flux whose difference is D(eta u)) + (1 - theta) f
 *   U_t   = theta eta (-D B + vorticity (u_2, -u_1)) + (1 - theta) (M - eta D4 B_d) + V eta_t + chi D4 Q
 *   B     = g zeta + |u|^2 / 2 + B_d
 *   B_d   = u . (V - u) - a_d phi w^2 / 2 + (a_d - 1) (g / 3) (phi eta |D zeta|^2 - div(phi eta^2 D zeta))
 *   Q     = nu phi eta div u
 *
 * Where theta is 1 and nothing breaks, these are the rates of model/hamiltonian.c. */
#include "coast/coast_impl.h"

/* The part of B_d that a_d > 1 adds along one axis. */
static PetscErrorCode AddDispersivePotential(SGNCoast *coast, PetscInt axis)
{
  const SGNRows points = coast->halo->points;
  const PetscInt s = coast->halo->next[axis];
  const PetscReal weight = (coast->model->water->dispersion - 1) * coast->model->gravity / 3,
                  per_dx = 1 / coast->spacing[axis];
  const PetscReal *zeta = coast->zeta, *eta = coast->eta, *phi = coast->model->water->masks->phi;
  PetscReal *c = coast->work[0], *flux = coast->work[1], *B = coast->B, *B_d = coast->dispersive;

  PetscFunctionBegin;
  PetscCall(SGNCoastRemainder(coast, axis, SGN_EVEN, zeta, c));
  SGN_FOR_ROWS (i, points) {
    const PetscReal tilt = (SGNCentral(zeta, i, s) * (1.0 / 12) + SGNSecond(c, i, s)) * per_dx;
    const PetscReal part = weight * phi[SGN_PLAIN(i)] * eta[i] * tilt;

    flux[i] = part * eta[i] * per_dx;
    B_d[i] += part * tilt;
    B[i] += part * tilt;
  }
  PetscCall(SGNSymbolApply(coast->filtered, axis, 1, points.pitch, flux + points.first));
  SGN_FOR_ROWS (i, points) {
    B_d[i] -= flux[i];
    B[i] -= flux[i];
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode FormPotentials(SGNCoast *coast)
{
  SGNModel model = coast->model;
  const SGNMasks *masks = model->water->masks;
  const SGNRows points = coast->halo->points;
  const SGNPair velocity = SGNPairFrom(model->grid, model->u, 0);
  const PetscReal *Vx = coast->V[0], *Vy = coast->V[1], *zeta = coast->zeta, *w = model->w, *nu = coast->viscosity;
  const PetscReal *phi = masks->phi, *hx = masks->slope[0], *hy = masks->slope[1], *h_t = model->water->bed->rate;
  const PetscReal g = model->gravity, a_d = model->water->dispersion;
  PetscReal *u = coast->u[0], *v = coast->u[1], *B = coast->B, *B_d = coast->dispersive, *Q = coast->viscous;

  PetscFunctionBegin;
  SGN_FOR_ROWS (i, points) {
    const PetscInt p = SGN_PLAIN(i);
    const PetscReal x = velocity.x[p], y = velocity.y[p],
                    dispersive = x * (Vx[i] - x) + y * (Vy[i] - y) - a_d * phi[p] * w[p] * w[p] / 2;

    u[i] = x;
    v[i] = y;
    B_d[i] = dispersive;
    B[i] = g * zeta[i] + (x * x + y * y) / 2 + dispersive;
    Q[i] = nu[p] * phi[p] * (w[p] - hx[p] * x - hy[p] * y);
  }
  if (h_t) {
    SGN_FOR_ROWS (i, points) Q[i] -= nu[SGN_PLAIN(i)] * phi[SGN_PLAIN(i)] * h_t[SGN_PLAIN(i)];
  }
  for (PetscInt axis = 0; axis < coast->dim; axis++) {
    PetscCall(SGNHaloFill(coast->halo, SGNOdd(axis), coast->u[axis]));
    if (a_d > 1) PetscCall(AddDispersivePotential(coast, axis));
  }
  PetscCall(SGNHaloFill(coast->halo, SGN_EVEN, B));
  PetscCall(SGNHaloFill(coast->halo, SGN_EVEN, B_d));
  PetscCall(SGNHaloFill(coast->halo, SGN_EVEN, Q));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode FormSpectralFlux(SGNCoast *coast, PetscInt axis)
{
  const SGNRows faces = coast->halo->faces[axis];
  const PetscInt s = coast->halo->next[axis], size = coast->halo->size;
  const PetscReal *eta = coast->eta, *u = coast->u[axis], *theta = coast->theta;
  PetscReal *q = coast->work[1], *c = coast->work[0], *flux = coast->flux[axis];

  PetscFunctionBegin;
#pragma omp simd
  for (PetscInt i = 0; i < size; i++) q[i] = eta[i] * u[i];
  PetscCall(SGNCoastRemainder(coast, axis, SGNOdd(axis), q, c));
  SGN_FOR_ROWS (i, faces)
    flux[i] = (theta[i] + theta[i + s]) / 2 *
              ((7 * (q[i] + q[i + s]) - (q[i - s] + q[i + 2 * s])) * (1.0 / 12) + (c[i + s] - c[i]));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static void FormMassRate(SGNCoast *coast, PetscReal eta_t[])
{
  const SGNRows points = coast->halo->points;
  const PetscReal *x = coast->flux[0], *y = coast->flux[1], per_dx = 1 / coast->spacing[0],
                  per_dy = 1 / coast->spacing[1];
  const PetscInt s = SGNAcross(coast);
  PetscReal *kept = coast->eta_t;

  SGN_FOR_ROWS (i, points)
    kept[SGN_PLAIN(i)] = eta_t[SGN_PLAIN(i)] = (x[i - 1] - x[i]) * per_dx + (y[i - s] - y[i]) * per_dy;
}

static PetscErrorCode FormVorticity(SGNCoast *coast, PetscReal vorticity[])
{
  const SGNRows points = coast->halo->points;
  const PetscReal *Vx = coast->V[0], *Vy = coast->V[1], per_dx = 1 / coast->spacing[0], per_dy = 1 / coast->spacing[1];
  const PetscInt s = coast->halo->next[1];
  PetscReal *cx = coast->work[0], *cy = coast->work[1];

  PetscFunctionBegin;
  PetscCall(SGNCoastRemainder(coast, 0, SGN_ODD_Y, Vy, cx));
  PetscCall(SGNCoastRemainder(coast, 1, SGN_ODD_X, Vx, cy));
  SGN_FOR_ROWS (i, points)
    vorticity[i] = (SGNCentral(Vy, i, 1) * (1.0 / 12) + SGNSecond(cx, i, 1)) * per_dx -
                   (SGNCentral(Vx, i, s) * (1.0 / 12) + SGNSecond(cy, i, s)) * per_dy;
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode FormMomentumRate(SGNCoast *coast, PetscInt axis, const PetscReal vorticity[], PetscReal U_t[])
{
  const SGNRows points = coast->halo->points;
  const PetscInt s = coast->halo->next[axis];
  const PetscReal *theta = coast->theta, *chi = coast->model->water->masks->chi, *eta = coast->eta,
                  *eta_t = coast->eta_t;
  const PetscReal *B = coast->B, *B_d = coast->dispersive, *Q = coast->viscous, *M = coast->local_force[axis];
  const PetscReal *V = coast->V[axis], *across = coast->u[1 - axis], sign = axis ? -1 : 1;
  const PetscReal per_dx = 1 / coast->spacing[axis], central = per_dx / 12;
  PetscReal *c = coast->work[0];

  PetscFunctionBegin;
  PetscCall(SGNCoastRemainder(coast, axis, SGN_EVEN, B, c));
  SGN_FOR_ROWS (i, points) {
    const PetscReal spectral =
        sign * vorticity[i] * across[i] - central * SGNCentral(B, i, s) - per_dx * SGNSecond(c, i, s);
    const PetscReal local = M[i] - eta[i] * central * SGNCentral(B_d, i, s);

    U_t[SGN_PLAIN(i)] = theta[i] * eta[i] * spectral + (1 - theta[i]) * local + V[i] * eta_t[SGN_PLAIN(i)] +
                        chi[SGN_PLAIN(i)] * central * SGNCentral(Q, i, s);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Either scheme alone makes no energy, but their blend can make a little. A drag on the finite volumes takes it back.
 */
static PetscErrorCode RemoveSpuriousEnergy(SGNCoast *coast, PetscReal rate[])
{
  SGNGrid grid = coast->model->grid;
  const SGNRows points = coast->halo->points;
  const PetscReal *theta = coast->theta, *eta = coast->eta, *B = coast->B, *u = coast->u[0], *v = coast->u[1];
  const PetscReal *Vx = coast->V[0], *Vy = coast->V[1], *eta_t = rate;
  PetscReal *Ux_t = rate + grid->points, *Uy_t = coast->dim > 1 ? Ux_t + grid->points : coast->eta_t, made = 0,
            moving = 0;

  PetscFunctionBegin;
  SGN_FOR_ROWS_WITH (i, points, reduction(+ : made, moving)) {
    const PetscInt p = SGN_PLAIN(i);

    made += (B[i] - u[i] * Vx[i] - v[i] * Vy[i]) * eta_t[p] + u[i] * Ux_t[p] + v[i] * Uy_t[p];
    moving += (1 - theta[i]) * eta[i] * (u[i] * u[i] + v[i] * v[i]);
  }
  PetscReal sums[] = {made, moving};
  PetscCall(SGNReduce(grid->comm, MPI_SUM, 2, sums));
  if (!(sums[0] > 0 && sums[1] > 0)) PetscFunctionReturn(PETSC_SUCCESS);
  const PetscReal drag = PetscMin(sums[0] / sums[1], 1 / coast->model->step);
  for (PetscInt c = 0; c < coast->dim; c++) {
    const PetscReal *velocity = coast->u[c];
    PetscReal *U_t = Ux_t + (size_t)c * grid->points;

    SGN_FOR_ROWS (i, points) U_t[SGN_PLAIN(i)] -= drag * (1 - theta[i]) * eta[i] * velocity[i];
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A row at a time. The sources see the water's height above the still sea, or on land above the ground. */
static void AddSources(SGNCoast *coast, PetscReal rate[])
{
  SGNModel model = coast->model;
  SGNGrid grid = model->grid;
  const PetscInt n = grid->box.n[0];
  PetscReal *mass = coast->row_work, *x = mass + n, *y = x + n, *height = y + n, *depth = height + n;

  for (PetscInt row = 0; row < grid->rows; row++) {
    const PetscInt first = row * n;
    const SGNPair u = SGNPairFrom(grid, model->u, first), V = SGNPairFrom(grid, coast->plain_V, first);
    const PetscReal *eta = model->water->eta + first, *h = model->water->bed->depth + first, empty = coast->empty;
    const SGNSourceBlock block = {model->time, row,        1,          first, n,      depth,
                                  height,      {u.x, u.y}, {V.x, V.y}, mass,  {x, y}, 1 / model->step};
    PetscReal *eta_t = rate + first, *Ux_t = eta_t + grid->points,
              *Uy_t = SGNSecondWrite(grid, rate + grid->points) + first;

#pragma omp simd
    for (PetscInt i = 0; i < n; i++) {
      mass[i] = x[i] = y[i] = 0;
      height[i] = eta[i] - PetscMax(h[i], 0);
      depth[i] = PetscMax(eta[i], empty);
    }
    for (SGNSource s = model->sources; s; s = s->next) s->type->add(s->self, &block);
#pragma omp simd
    for (PetscInt i = 0; i < n; i++) {
      eta_t[i] += mass[i];
      Ux_t[i] += eta[i] * x[i] + V.x[i] * mass[i];
      Uy_t[i] += eta[i] * y[i] + V.y[i] * mass[i];
    }
  }
}

PetscErrorCode SGNCoastRate(SGNModel model, PetscReal rate[])
{
  SGNCoast *coast = model->data;
  PetscReal *vorticity = coast->dim > 1 ? coast->work[2] : coast->V[1];

  PetscFunctionBegin;
  PetscCall(FormPotentials(coast));
  for (PetscInt axis = 0; axis < coast->dim; axis++) PetscCall(FormSpectralFlux(coast, axis));
  PetscCall(SGNCoastFiniteVolumes(coast));
  FormMassRate(coast, rate);
  if (coast->dim > 1) PetscCall(FormVorticity(coast, vorticity));
  for (PetscInt axis = 0; axis < coast->dim; axis++)
    PetscCall(FormMomentumRate(coast, axis, vorticity, rate + (size_t)(1 + axis) * model->grid->points));
  PetscCall(RemoveSpuriousEnergy(coast, rate));
  if (model->sources) AddSources(coast, rate);
  PetscFunctionReturn(PETSC_SUCCESS);
}
