/* The forcing is the residual of the paper's equations for eta and U = G u, differentiated by hand. It shares nothing
 * with the model's rates, so a run that converges to the solution checks them. In 2D nothing depends on y. */
#include "terms/manufactured.h"

#include "model/model.h"

static const PetscReal wavenumber = 2 * PETSC_PI, frequency = 10, mean_depth = 2;

typedef struct {
  SGNGrid grid;
  PetscReal gravity;
  PetscReal *sine, *cosine; /* of 2 pi x, along a row */
} Manufactured;

/* The sines and cosines of 2 pi x and of 10 t. */
typedef struct {
  PetscReal sin_x, cos_x, sin_t, cos_t;
} Phase;

typedef struct {
  PetscReal mass, momentum;
} Forcing;

static PetscErrorCode Create(SGNModel model, void **result)
{
  SGNGrid grid = model->grid;
  const SGNBox *box = &grid->box;
  PetscBool wanted = PETSC_FALSE;
  Manufactured *self;

  PetscFunctionBegin;
  PetscCall(SGNSettingsFlag(model->settings, "-sgn_manufactured", &wanted));
  if (!wanted) PetscFunctionReturn(PETSC_SUCCESS);
  SGNRequire(model->water->dispersion == 1, grid->comm,
             "the manufactured solution's forcing is for the classical equations; leave out -sgn_dispersion");
  PetscCall(PetscNew(&self));
  *result = self;
  self->grid = grid;
  self->gravity = model->gravity;
  PetscCall(PetscMalloc2(box->n[0], &self->sine, box->n[0], &self->cosine));
  for (PetscInt i = 0; i < box->n[0]; i++) {
    self->sine[i] = sin(wavenumber * SGNBoxCoordinate(box, 0, i));
    self->cosine[i] = cos(wavenumber * SGNBoxCoordinate(box, 0, i));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Destroy(void *self)
{
  PetscFunctionBegin;
  PetscCall(PetscFree2(((Manufactured *)self)->sine, ((Manufactured *)self)->cosine));
  PetscCall(PetscFree(self));
  PetscFunctionReturn(PETSC_SUCCESS);
}

void SGNManufacturedSolution(SGNGrid grid, PetscReal time, PetscReal depth[], PetscReal zeta[], PetscReal u[])
{
  for (PetscInt i = 0; i < grid->points; i++) {
    const PetscReal phase = wavenumber * SGNBoxCoordinate(&grid->box, 0, i % grid->box.n[0]);

    if (depth) depth[i] = mean_depth + sin(phase);
    if (zeta) zeta[i] = sin(phase) * (sin(frequency * time) - 1);
    if (u) u[i] = cos(phase) * cos(frequency * time);
  }
}

/* f_eta = eta_t + (eta u)_x = m
 * f_U   = U_t + g eta zeta_x + (eta u^2)_x - F = (eta u)_t + (eta u^2)_x + g eta zeta_x - P_x + h_x Q
 *
 * P = eta^3 a / 3 + eta^2 b / 2 + eta m w      a = u_xt + u u_xx - u_x^2      w = eta u_x + h_x u
 * Q = eta^2 a / 2 + eta b + m w                b = h_x u_t + u (h_x u)_x */
static inline Forcing Residual(PetscReal gravity, Phase phase)
{
  const PetscReal k = wavenumber, k2 = k * k;
  const PetscReal h_x = k * phase.cos_x, h_xx = -k2 * phase.sin_x, h_xxx = -k2 * h_x;
  const PetscReal eta = mean_depth + phase.sin_x * phase.sin_t;
  const PetscReal eta_x = k * phase.cos_x * phase.sin_t, eta_xx = -k2 * phase.sin_x * phase.sin_t;
  const PetscReal eta_t = frequency * phase.sin_x * phase.cos_t, eta_xt = frequency * k * phase.cos_x * phase.cos_t;
  const PetscReal u = phase.cos_x * phase.cos_t, u_x = -k * phase.sin_x * phase.cos_t;
  const PetscReal u_t = -frequency * phase.cos_x * phase.sin_t, u_xt = frequency * k * phase.sin_x * phase.sin_t;
  const PetscReal u_xx = -k2 * u, u_xxx = -k2 * u_x, u_xxt = -k2 * u_t;

  const PetscReal m = eta_t + eta_x * u + eta * u_x, m_x = eta_xt + eta_xx * u + 2 * eta_x * u_x + eta * u_xx;
  const PetscReal s_x = h_xx * u + h_x * u_x, s_xx = h_xxx * u + 2 * h_xx * u_x + h_x * u_xx; /* s = h_x u */
  const PetscReal w = eta * u_x + h_x * u, w_x = eta_x * u_x + eta * u_xx + s_x;
  const PetscReal a = u_xt + u * u_xx - u_x * u_x, a_x = u_xxt + u * u_xxx - u_x * u_xx;
  const PetscReal b = h_x * u_t + u * s_x, b_x = h_xx * u_t + h_x * u_xt + u_x * s_x + u * s_xx;

  const PetscReal P_x =
      eta_x * (eta * eta * a + eta * b + m * w) + eta * (eta * eta * a_x / 3 + eta * b_x / 2 + m_x * w + m * w_x);
  const PetscReal Q = eta * eta * a / 2 + eta * b + m * w;
  const PetscReal inertia = u * m + eta * (u_t + u * u_x); /* (eta u)_t + (eta u^2)_x */

  return (Forcing){m, inertia + gravity * eta * (eta_x - h_x) - P_x + h_x * Q};
}

/* U = eta V, so V_t gains (f_U - V f_eta) / eta; f_U has no y component. */
static void Add(void *context, const SGNSourceBlock *block)
{
  const Manufactured *self = context;
  const PetscInt nx = self->grid->box.n[0];
  const PetscReal sin_t = sin(frequency * block->time), cos_t = cos(frequency * block->time);

  for (PetscInt row = 0; row < block->rows; row++)
    for (PetscInt i = 0; i < nx; i++) {
      const Forcing f = Residual(self->gravity, (Phase){self->sine[i], self->cosine[i], sin_t, cos_t});
      const PetscInt point = row * nx + i;

      block->mass[point] += f.mass;
      block->force[0][point] += (f.momentum - block->V[0][point] * f.mass) / block->eta[point];
      if (self->grid->box.dim == 2) block->force[1][point] -= block->V[1][point] * f.mass / block->eta[point];
    }
}

const SGNSourceType SGNManufacturedSource = {.create = Create, .destroy = Destroy, .add = Add};
