/* The paper's momentum form. With d = div u, s = u . grad h and w = eta d + s,
 *
 *   zeta_t = -q
 *   U_t    = -eta grad(g zeta + the dispersive potential) - div(eta u u) + a_d (grad P - Q grad h)
 *
 *   P = eta^3 a / 3 + eta^2 b / 2 + eta q w      a = u . grad d - d^2      q = div(eta u)
 *   Q = eta^2 a / 2 + eta b + q w                b = u . grad s
 *
 * A first pass transforms what must be differentiated, and a second forms the rate of U. */
#include "model/rates.h"
#include "spectral/modes.h"

enum { FLUX, SCALARS = 2 };                              /* out of the first pass; the scalars are these three: */
enum { DIVERGENCE, BED_SPEED, POTENTIAL, SCALAR_COUNT }; /* their gradients go into the second, in pairs, and then q */
enum { MASS_FLUX = 2 * SCALAR_COUNT };
enum { FORCE, STRESS = 2, SHEAR = 4, MASS }; /* out of the second pass */

typedef struct {
  SGNModel model;
  const PetscReal *dispersive;
} Fields;

static void FirstKernel(const void *context, const SGNBlock *block)
{
  SGNModel model = ((const Fields *)context)->model;
  const PetscReal *dispersive = ((const Fields *)context)->dispersive, g = model->gravity;
  const SGNDepths at = SGNDepthsFrom(model->water, block->first);
  const SGNPair u = SGNPairFrom(model->grid, model->u, block->first);
  const PetscReal *zeta = model->zeta + block->first, *w = model->w + block->first;
  const PetscReal *extra = dispersive ? dispersive + block->first : block->zeros;
  PetscReal *flux_x = block->out[FLUX], *flux_y = block->out[FLUX + 1], *d = block->out[SCALARS + DIVERGENCE];
  PetscReal *s = block->out[SCALARS + BED_SPEED], *potential = block->out[SCALARS + POTENTIAL];

  SGN_FOR_POINTS (i, block) {
    flux_x[i] = at.eta[i] * u.x[i];
    flux_y[i] = at.eta[i] * u.y[i];
    s[i] = at.hx[i] * u.x[i] + at.hy[i] * u.y[i];
    d[i] = (w[i] - s[i]) / at.eta[i];
    potential[i] = g * zeta[i] + extra[i];
  }
}

static SGNPair Gradient(const SGNBlock *block, int scalar)
{
  const int field = 2 * scalar;

  return (SGNPair){block->in[field], block->in[field + 1]};
}

/* The sources' share of U_t = eta V_t + V eta_t. */
static void StartForce(SGNModel model, const SGNBlock *block)
{
  const PetscReal *eta = model->water->eta + block->first, *mass = block->out[MASS];
  PetscReal *x = block->out[FORCE], *y = block->out[FORCE + 1];

  memset(x, 0, sizeof *x * (size_t)block->count);
  memset(y, 0, sizeof *y * (size_t)block->count);
  if (!model->sources) return;
  const SGNPair V = SGNSourcesAdd(model, block, block->out[MASS], &block->out[FORCE]);
  SGN_FOR_POINTS (i, block) {
    x[i] = eta[i] * x[i] + V.x[i] * mass[i];
    y[i] = eta[i] * y[i] + V.y[i] * mass[i];
  }
}

static void SecondKernel(const void *context, const SGNBlock *block)
{
  SGNModel model = ((const Fields *)context)->model;
  const SGNDepths at = SGNDepthsFrom(model->water, block->first);
  const SGNPair velocity = SGNPairFrom(model->grid, model->u, block->first), grad_d = Gradient(block, DIVERGENCE);
  const SGNPair grad_s = Gradient(block, BED_SPEED), grad_potential = Gradient(block, POTENTIAL);
  const PetscReal *w = model->w + block->first, *q = block->in[MASS_FLUX];
  PetscReal *force_x = block->out[FORCE], *force_y = block->out[FORCE + 1];
  PetscReal *stress_x = block->out[STRESS], *stress_y = block->out[STRESS + 1], *shear = block->out[SHEAR];

  StartForce(model, block);
  SGN_FOR_POINTS (i, block) {
    const PetscReal eta = at.eta[i], u = velocity.x[i], v = velocity.y[i];
    const PetscReal s = at.hx[i] * u + at.hy[i] * v, d = (w[i] - s) / eta;
    const PetscReal a = u * grad_d.x[i] + v * grad_d.y[i] - d * d, b = u * grad_s.x[i] + v * grad_s.y[i];
    const PetscReal P = eta * eta * eta * a / 3 + eta * eta * b / 2 + eta * q[i] * w[i];
    const PetscReal Q = eta * eta * a / 2 + eta * b + q[i] * w[i];

    force_x[i] -= eta * grad_potential.x[i] + at.a_d * Q * at.hx[i];
    force_y[i] -= eta * grad_potential.y[i] + at.a_d * Q * at.hy[i];
    stress_x[i] = at.a_d * P - eta * u * u;
    stress_y[i] = at.a_d * P - eta * v * v;
    shear[i] = -eta * u * v;
  }
}

PetscErrorCode SGNMomentumRate(SGNModel model, const PetscReal dispersive[], PetscReal rate[])
{
  SGNGrid grid = model->grid;
  const PetscBool band = model->dealias == SGN_DEALIAS_TWO_THIRDS ? PETSC_TRUE : PETSC_FALSE;
  const Fields fields = {model, dispersive};
  SGNPipeline first = {0}, second = {.write_band = band, .keep = rate};

  PetscFunctionBegin;
  for (PetscInt scalar = 0; scalar < SCALAR_COUNT; scalar++) {
    PetscReal *modes = model->work + (size_t)scalar * grid->modes;

    if (scalar == BED_SPEED && model->water->bed->flat) continue;
    SGNPipelineWrite(&first, SCALARS + scalar, SGN_EVEN, SGN_VALUE, 1, modes);
    for (PetscInt c = 0; c < grid->box.dim; c++) SGNPipelineRead(&second, 2 * scalar + c, SGN_EVEN, c, 1, modes);
  }
  for (PetscInt c = 0; c < grid->box.dim; c++) {
    PetscReal *component = rate + (size_t)(1 + c) * grid->modes;

    SGNPipelineWrite(&first, FLUX + c, SGNOdd(c), c, -1, rate);
    SGNPipelineWrite(&second, FORCE + c, SGNOdd(c), SGN_VALUE, 1, component);
    SGNPipelineWrite(&second, STRESS + c, SGN_EVEN, c, 1, component);
    if (grid->box.dim > 1) SGNPipelineWrite(&second, SHEAR, SGN_ODD_XY, 1 - c, 1, component);
  }
  SGNPipelineRead(&second, MASS_FLUX, SGN_EVEN, SGN_VALUE, -1, rate);
  if (model->sources) SGNPipelineWrite(&second, MASS, SGN_EVEN, SGN_VALUE, 1, rate);

  PetscCall(SGNPipelineRun(grid, &first, FirstKernel, &fields));
  if (band) SGNModesTruncate(grid, SGN_EVEN, rate);
  PetscCall(SGNPipelineRun(grid, &second, SecondKernel, &fields));
  PetscFunctionReturn(PETSC_SUCCESS);
}
